#include "suite/system/process.hpp"

#include "base/handle.hpp"
#include "base/scratch_folder_windows.hpp"
#include "base/text.hpp"
#include "suite/system/host.hpp"
#include "suite/system/inflow.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <io.h>

#include <array>
#include <mutex>

namespace stencil {
namespace {

/// Room for any request, so that a worker that hangs cannot block its supervisor.
constexpr DWORD kRequestRoom = 16U << 20U;
/// How long a wait may last before the caller looks at its deadline, and for an interrupt.
constexpr DWORD kLongestWaitMilliseconds = 50;

HANDLE inheritable(const Handle& handle) {
    SetHandleInformation(handle.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return handle.get();
}

/// Names the only handles that a worker gets. Otherwise it would get each file that is open at that
/// moment, and Windows refuses to rename a file that another process holds.
class InheritedHandles {
  public:
    explicit InheritedHandles(const std::array<HANDLE, 3>& handles) : handles_(handles) {
        SIZE_T size = 0;
        InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
        storage_.resize(size);
        if (InitializeProcThreadAttributeList(list(), 1, 0, &size) == 0 ||
            UpdateProcThreadAttribute(list(), 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                      static_cast<void*>(handles_.data()), sizeof handles_, nullptr,
                                      nullptr) == 0) {
            failToStart();
        }
    }
    ~InheritedHandles() { DeleteProcThreadAttributeList(list()); }
    InheritedHandles(const InheritedHandles&) = delete;
    InheritedHandles& operator=(const InheritedHandles&) = delete;

    LPPROC_THREAD_ATTRIBUTE_LIST list() {
        return reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(storage_.data());
    }

  private:
    std::array<HANDLE, 3> handles_;
    std::vector<std::byte> storage_;
};

LONG WINAPI onCrash(EXCEPTION_POINTERS* crash) {
    TerminateProcess(GetCurrentProcess(), crash->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

} // namespace

struct Process::Handles {
    /// Closing the job, as any death of this process does, kills the worker.
    Handle job = own(CreateJobObjectW(nullptr, nullptr));
    Handle process = own();
    Handle input = own();
    Inflow output;
    Inflow errors;
};

Process::Process(const std::vector<std::string>& arguments,
                 const std::map<std::string, std::string>& defaults)
    : handles_(std::make_unique<Handles>()) {
    const Path program = programPath();
    std::wstring commandLine = L"stencil-cts";
    for (const std::string& argument : arguments) {
        commandLine += L" " + pathOf(quoteForWindows(argument)).wstring();
    }
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(handles_->job.get(), JobObjectExtendedLimitInformation, &limits,
                            sizeof limits);

    // One at a time, since the environment is shared.
    static std::mutex starting;
    const std::lock_guard lock(starting);
    // The worker inherits them. They mean nothing to this process, which loads no driver.
    for (const auto& [name, value] : defaults) {
        if (GetEnvironmentVariableA(name.c_str(), nullptr, 0) == 0) {
            SetEnvironmentVariableA(name.c_str(), value.c_str());
        }
    }

    HANDLE readEnd = nullptr;
    HANDLE writeEnd = nullptr;
    if (CreatePipe(&readEnd, &writeEnd, nullptr, kRequestRoom) == 0) {
        failToStart();
    }
    handles_->input.reset(writeEnd);
    const Handle input = own(readEnd);
    const Handle output = std::move(handles_->output.workersEnd);
    const Handle errors = std::move(handles_->errors.workersEnd);
    InheritedHandles inherited({inheritable(input), inheritable(output), inheritable(errors)});
    STARTUPINFOEXW startup{{.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .hStdInput = input.get(),
                            .hStdOutput = output.get(),
                            .hStdError = errors.get()},
                           inherited.list()};
    PROCESS_INFORMATION started{};
    if (CreateProcessW(program.c_str(), commandLine.data(), nullptr, nullptr, TRUE,
                       CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP | EXTENDED_STARTUPINFO_PRESENT,
                       nullptr, nullptr, &startup.StartupInfo, &started) == 0) {
        failToStart();
    }
    handles_->process.reset(started.hProcess);
    AssignProcessToJobObject(handles_->job.get(), started.hProcess);
    ResumeThread(own(started.hThread).get());
}

Process::~Process() {
    TerminateProcess(handles_->process.get(), 1);
    TerminateJobObject(handles_->job.get(), 1);
    WaitForSingleObject(handles_->process.get(), 2000);
    try {
        removeOnceFree(scratchFolderOf(GetProcessId(handles_->process.get())));
    } catch (const std::exception&) { // NOLINT(bugprone-empty-catch)
        // A folder that has no valid name was never made.
    }
}

void Process::send(std::string_view text, Clock::time_point /*deadline*/) {
    DWORD written = 0;
    WriteFile(handles_->input.get(), text.data(), static_cast<DWORD>(text.size()), &written,
              nullptr);
}

bool Process::pump(std::string& output, std::string& errors) {
    const std::array awaited{handles_->output.event(), handles_->errors.event(),
                             handles_->process.get()};
    WaitForMultipleObjects(static_cast<DWORD>(awaited.size()), awaited.data(), FALSE,
                           kLongestWaitMilliseconds);
    // Asked first, so that all that it wrote before its end is taken.
    const bool ended = WaitForSingleObject(handles_->process.get(), 0) == WAIT_OBJECT_0;
    const bool printed = handles_->errors.take(errors);
    return handles_->output.take(output) || printed || !ended;
}

std::string Process::fate() {
    DWORD code = 0;
    GetExitCodeProcess(handles_->process.get(), &code);
    return code >= 0x80000000U ? fmt::format("exception {:#x}", code)
                               : fmt::format("exit status {}", code);
}

std::FILE* takeStandardOutput() {
    // A crash must end the worker, not wait in a dialog or a debugger.
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    SetUnhandledExceptionFilter(onCrash);
    const int real = _dup(1);
    _setmode(real, _O_BINARY);
    _dup2(2, 1);
    SetStdHandle(STD_OUTPUT_HANDLE, GetStdHandle(STD_ERROR_HANDLE));
    setvbuf(stdout, nullptr, _IONBF, 0);
    return _fdopen(real, "wb");
}

} // namespace stencil
