#include "suite/system/process.hpp"

#include "suite/system/handle.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <io.h>

#include <mutex>

namespace stencil {
namespace {

[[noreturn]] void failToStart() {
    throw UnusableError(fmt::format("cannot start a worker: error {}", GetLastError()));
}

struct Pipe {
    Pipe() {
        // Room for any request, so that a worker that hangs cannot block its supervisor.
        constexpr DWORD kSize = 16U << 20U;
        HANDLE readEnd = nullptr;
        HANDLE writeEnd = nullptr;
        if (CreatePipe(&readEnd, &writeEnd, nullptr, kSize) == 0) {
            failToStart();
        }
        reading.reset(readEnd);
        writing.reset(writeEnd);
    }

    Handle reading = own();
    Handle writing = own();
};

HANDLE inheritable(const Handle& handle) {
    SetHandleInformation(handle.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return handle.get();
}

/// Appends what is there without waiting, and says whether there was any.
bool drain(const Handle& pipe, std::string& into) {
    DWORD count = 0;
    if (PeekNamedPipe(pipe.get(), nullptr, 0, nullptr, &count, nullptr) == 0 || count == 0) {
        return false;
    }
    const std::size_t start = into.size();
    into.resize(start + count);
    ReadFile(pipe.get(), &into[start], count, &count, nullptr);
    into.resize(start + count);
    return true;
}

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
    Handle output = own();
    Handle errors = own();
};

Process::Process(const std::vector<std::string>& arguments,
                 const std::map<std::string, std::string>& defaults)
    : handles_(std::make_unique<Handles>()) {
    std::wstring program(32768, L'\0');
    program.resize(GetModuleFileNameW(nullptr, program.data(), static_cast<DWORD>(program.size())));
    std::wstring commandLine = L"stencil-cts";
    for (const std::string& argument : arguments) {
        // They are our own words and numbers, which need no quoting.
        commandLine += L" " + std::wstring(argument.begin(), argument.end());
    }
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(handles_->job.get(), JobObjectExtendedLimitInformation, &limits,
                            sizeof limits);

    // One at a time, or a worker would inherit another's pipes.
    static std::mutex starting;
    const std::lock_guard lock(starting);
    // The worker inherits them. They mean nothing to this process, which loads no driver.
    for (const auto& [name, value] : defaults) {
        if (GetEnvironmentVariableA(name.c_str(), nullptr, 0) == 0) {
            SetEnvironmentVariableA(name.c_str(), value.c_str());
        }
    }

    Pipe input;
    Pipe output;
    Pipe errors;
    STARTUPINFOW startup{.cb = sizeof startup,
                         .dwFlags = STARTF_USESTDHANDLES,
                         .hStdInput = inheritable(input.reading),
                         .hStdOutput = inheritable(output.writing),
                         .hStdError = inheritable(errors.writing)};
    PROCESS_INFORMATION started{};
    if (CreateProcessW(program.c_str(), commandLine.data(), nullptr, nullptr, TRUE,
                       CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP, nullptr, nullptr, &startup,
                       &started) == 0) {
        failToStart();
    }
    handles_->process.reset(started.hProcess);
    AssignProcessToJobObject(handles_->job.get(), started.hProcess);
    ResumeThread(own(started.hThread).get());
    handles_->input = std::move(input.writing);
    handles_->output = std::move(output.reading);
    handles_->errors = std::move(errors.reading);
}

Process::~Process() {
    TerminateProcess(handles_->process.get(), 1);
    WaitForSingleObject(handles_->process.get(), 2000);
}

void Process::send(std::string_view text, Clock::time_point /*deadline*/) {
    DWORD written = 0;
    WriteFile(handles_->input.get(), text.data(), static_cast<DWORD>(text.size()), &written,
              nullptr);
}

bool Process::pump(std::string& output, std::string& errors) {
    const bool printed = drain(handles_->errors, errors);
    if (drain(handles_->output, output) || printed) {
        return true;
    }
    if (WaitForSingleObject(handles_->process.get(), 1) != WAIT_OBJECT_0) {
        return true;
    }
    drain(handles_->errors, errors);
    drain(handles_->output, output);
    return false;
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
