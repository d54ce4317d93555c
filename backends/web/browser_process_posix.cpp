#include "backends/web/browser_process.hpp"

#include "backends/device.hpp"
#include "base/descriptor.hpp"

#include <array>
#include <csignal>
#include <fstream>
#include <map>
#include <sstream>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

// A worker may be killed at any moment, and can then tidy nothing. So a keeper stands between it
// and the browser: it sees the worker's pipe close, ends the browser's processes, and removes the
// profile.
namespace stencil::web {
namespace {

[[noreturn]] void failToStartBrowser() {
    throw Unavailable("cannot start the browser: " + lastSystemError().message());
}

std::vector<pid_t> descendantsOf(pid_t ancestor) {
    std::multimap<pid_t, pid_t> children;
    std::error_code ignored;
    for (std::filesystem::directory_iterator entry("/proc", ignored), end; entry != end;
         entry.increment(ignored)) {
        // The line is "ID (NAME) STATE PARENT ...", and the name may hold anything.
        std::string line;
        std::getline(std::ifstream(entry->path() / "stat"), line);
        pid_t id = 0;
        pid_t parent = 0;
        char state = 0;
        if (std::istringstream(entry->path().filename()) >> id &&
            std::istringstream(line.substr(line.rfind(')') + 1)) >> state >> parent) {
            children.emplace(parent, id);
        }
    }
    std::vector<pid_t> found{ancestor};
    for (std::size_t i = 0; i < found.size(); ++i) {
        while (const auto child = children.extract(found[i])) {
            found.push_back(child.mapped());
        }
    }
    return {found.begin() + 1, found.end()};
}

[[noreturn]] void becomeBrowser(std::vector<std::string> command, const Path& profile) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // Chromium puts a socket there, whose whole path must be short.
    constexpr std::size_t kLongestTemporaryFolder = 60;
    if (profile.native().size() <= kLongestTemporaryFolder) {
        setenv("TMPDIR", profile.c_str(), 1);
    }
    setenv("CHROME_CONFIG_HOME", profile.c_str(), 1);
    setenv("MOZ_CRASHREPORTER_DISABLE", "1", 1);
    std::vector<char*> words(command.size() + 1);
    std::transform(command.begin(), command.end(), words.begin(),
                   [](std::string& word) { return word.data(); });
    execv(words.front(), words.data());
    std::perror(words.front());
    _exit(127);
}

[[noreturn]] void becomeKeeper(int lifeline, const std::vector<std::string>& command,
                               const Path& profile) {
    // In a session of its own, it is not killed along with the worker.
    setsid();
    prctl(PR_SET_NAME, "browser-keeper");
    // Orphans become its children, so that none can get away.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    dup2(lifeline, 0);
    dup2(2, 1);
    closefrom(3);
    const pid_t browser = fork();
    if (browser == 0) {
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), 0);
        becomeBrowser(command, profile);
    }
    // A launcher may end before the browser that it has started, so it waits for all.
    pollfd worker{0, POLLIN, 0};
    while (poll(&worker, 1, 100) <= 0 && waitpid(-1, nullptr, WNOHANG) >= 0) {
    }
    for (bool hasChildren = true; hasChildren; hasChildren = wait(nullptr) > 0) {
        for (const pid_t each : descendantsOf(getpid())) {
            kill(each, SIGKILL);
        }
    }
    std::error_code ignored;
    std::filesystem::remove_all(profile, ignored);
    _exit(0);
}

} // namespace

struct BrowserProcess::Handles {
    Path profile;
    Descriptor lifeline;
    pid_t keeper = -1;
};

BrowserProcess::BrowserProcess() : handles_(std::make_unique<Handles>()) {
    std::error_code error;
    std::string name = std::filesystem::temp_directory_path(error) / "stencil-cts-XXXXXX";
    if (error || mkdtemp(name.data()) == nullptr) {
        throw Unavailable("cannot make a profile for the browser in the temporary folder: " +
                          (error ? error : lastSystemError()).message());
    }
    handles_->profile = name;
}

BrowserProcess::~BrowserProcess() {
    handles_->lifeline = Descriptor();
    if (handles_->keeper > 0) {
        waitpid(handles_->keeper, nullptr, 0);
    }
    std::error_code ignored;
    std::filesystem::remove_all(handles_->profile, ignored);
}

const Path& BrowserProcess::profile() const { return handles_->profile; }

void BrowserProcess::start(const std::vector<std::string>& command) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        failToStartBrowser();
    }
    const Descriptor keepersEnd(ends[0]);
    handles_->lifeline = Descriptor(ends[1]);
    handles_->keeper = fork();
    if (handles_->keeper == 0) {
        becomeKeeper(keepersEnd.number(), command, handles_->profile);
    }
    if (handles_->keeper < 0) {
        failToStartBrowser();
    }
}

bool BrowserProcess::hasEnded() const {
    // The keeper's end of the pipe closes with it.
    pollfd keeper{handles_->lifeline.number(), 0, 0};
    return poll(&keeper, 1, 0) > 0;
}

std::size_t BrowserProcess::heldBytes() const {
    std::size_t pages = 0;
    for (const pid_t each : descendantsOf(handles_->keeper)) {
        std::size_t total = 0;
        std::size_t resident = 0;
        std::size_t shared = 0;
        std::ifstream("/proc/" + std::to_string(each) + "/statm") >> total >> resident >> shared;
        // Otherwise the browser's code would count once for each process.
        pages += resident - shared;
    }
    return pages * sysconf(_SC_PAGESIZE);
}

} // namespace stencil::web
