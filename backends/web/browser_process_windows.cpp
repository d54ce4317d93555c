#include "backends/web/browser_process.hpp"

#include "backends/device.hpp"
#include "base/handle.hpp"
#include "base/scratch_folder_windows.hpp"
#include "base/text.hpp"

namespace stencil::web {

struct BrowserProcess::Handles {
    Path profile;
    /// Closing the job, as any death of this process does, kills the browser's processes.
    Handle job = own(CreateJobObjectW(nullptr, nullptr));
};

BrowserProcess::BrowserProcess() : handles_(std::make_unique<Handles>()) {
    // A GoogleTest program may have several browsers.
    static int made = 0;
    handles_->profile = scratchFolderOf(GetCurrentProcessId()) / std::to_string(++made);
    std::error_code error;
    std::filesystem::remove_all(handles_->profile, error);
    if (!std::filesystem::create_directories(handles_->profile, error)) {
        throw Unavailable("cannot make a profile for the browser in the temporary folder: " +
                          error.message());
    }
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(handles_->job.get(), JobObjectExtendedLimitInformation, &limits,
                            sizeof limits);
}

BrowserProcess::~BrowserProcess() {
    TerminateJobObject(handles_->job.get(), 1);
    removeOnceFree(handles_->profile);
    std::error_code isNotEmpty;
    std::filesystem::remove(handles_->profile.parent_path(), isNotEmpty);
}

const Path& BrowserProcess::profile() const { return handles_->profile; }

void BrowserProcess::start(const std::vector<std::string>& command) {
    std::wstring line;
    for (const std::string& word : command) {
        line += pathOf(quoteForWindows(word)).wstring() + L" ";
    }
    STARTUPINFOW startup{.cb = sizeof startup};
    PROCESS_INFORMATION started{};
    if (CreateProcessW(pathOf(command.front()).c_str(), line.data(), nullptr, nullptr, FALSE,
                       CREATE_SUSPENDED, nullptr, nullptr, &startup, &started) == 0) {
        throw Unavailable("cannot start the browser: error " + std::to_string(GetLastError()));
    }
    AssignProcessToJobObject(handles_->job.get(), own(started.hProcess).get());
    ResumeThread(own(started.hThread).get());
}

bool BrowserProcess::hasEnded() const {
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION counts{};
    return QueryInformationJobObject(handles_->job.get(), JobObjectBasicAccountingInformation,
                                     &counts, sizeof counts, nullptr) != 0 &&
           counts.ActiveProcesses == 0;
}

std::size_t BrowserProcess::heldBytes() const {
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION used{};
    QueryInformationJobObject(handles_->job.get(), JobObjectExtendedLimitInformation, &used,
                              sizeof used, nullptr);
    return used.PeakJobMemoryUsed;
}

} // namespace stencil::web
