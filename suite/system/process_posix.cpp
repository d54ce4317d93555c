#include "suite/system/process.hpp"

#include "base/descriptor.hpp"
#include "suite/system/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <map>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace stencil {
namespace {

[[noreturn]] void failToStart() {
    throw UnusableError("cannot start a worker: " + lastSystemError().message());
}

struct Pipe {
    Pipe() {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) {
            failToStart();
        }
        reading = Descriptor(ends[0]);
        writing = Descriptor(ends[1]);
    }

    Descriptor reading;
    Descriptor writing;
};

/// Appends what is there without waiting, and closes the pipe at its end.
void drain(Descriptor& pipe, std::string& into) {
    std::array<char, 1U << 16U> chunk;
    const ssize_t count = pipe.number() < 0 ? -1 : read(pipe.number(), chunk.data(), chunk.size());
    if (count > 0) {
        into.append(chunk.data(), count);
    } else if (count == 0) {
        pipe = Descriptor();
    }
}

/// As "NAME=value".
std::vector<std::string> environmentWith(const std::map<std::string, std::string>& defaults) {
    std::vector<std::string> variables;
    for (char* const* variable = environ; *variable != nullptr; ++variable) {
        variables.emplace_back(*variable);
    }
    for (const auto& [name, value] : defaults) {
        if (std::getenv(name.c_str()) == nullptr) {
            variables.push_back(fmt::format("{}={}", name, value));
        }
    }
    return variables;
}

/// With the null at the end that `execve` wants.
std::vector<char*> pointersTo(std::vector<std::string>& texts) {
    std::vector<char*> pointers(texts.size() + 1);
    std::transform(texts.begin(), texts.end(), pointers.begin(),
                   [](std::string& text) { return text.data(); });
    return pointers;
}

constexpr int kPollMilliseconds = 20;

} // namespace

struct Process::Handles {
    pid_t id = -1;
    std::optional<int> status;
    Descriptor input;
    Descriptor output;
    Descriptor errors;

    bool hasEnded() {
        if (int ending = 0; !status && waitpid(id, &ending, WNOHANG) == id) {
            status = ending;
        }
        return status.has_value();
    }
};

Process::Process(const std::vector<std::string>& arguments,
                 const std::map<std::string, std::string>& defaults)
    : handles_(std::make_unique<Handles>()) {
    // By its path, so that process lists show its name; by the link if it has been replaced since.
    std::error_code ignored;
    const std::string program = std::filesystem::read_symlink("/proc/self/exe", ignored);
    std::vector<std::string> words = arguments;
    words.insert(words.begin(), program);
    std::vector<std::string> variables = environmentWith(defaults);
    const std::vector<char*> argv = pointersTo(words);
    const std::vector<char*> envp = pointersTo(variables);
    Pipe input;
    Pipe output;
    Pipe errors;
    const pid_t parent = getpid();
    handles_->id = fork();
    if (handles_->id == 0) {
        // Its own group keeps the terminal's Ctrl-C from looking like a driver's crash.
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() == parent && dup2(input.reading.number(), 0) == 0 &&
            dup2(output.writing.number(), 1) == 1 && dup2(errors.writing.number(), 2) == 2) {
            execve(argv[0], argv.data(), envp.data());
            execve("/proc/self/exe", argv.data(), envp.data());
        }
        _exit(127);
    }
    if (handles_->id < 0) {
        failToStart();
    }
    handles_->input = std::move(input.writing);
    handles_->output = std::move(output.reading);
    handles_->errors = std::move(errors.reading);
    for (const Descriptor* own : {&handles_->input, &handles_->output, &handles_->errors}) {
        fcntl(own->number(), F_SETFL, O_NONBLOCK);
    }
}

Process::~Process() {
    if (!handles_->hasEnded()) {
        kill(-handles_->id, SIGKILL);
        kill(handles_->id, SIGKILL);
    }
    // A process that is stuck inside a kernel driver cannot die, and must not hold up the run.
    const auto deadline = Clock::now() + std::chrono::seconds(2);
    // What it started shares its standard error, which so stays open until all have ended.
    std::string unwanted;
    while ((!handles_->hasEnded() || handles_->errors.number() >= 0) && Clock::now() < deadline) {
        poll(nullptr, 0, 1);
        drain(handles_->errors, unwanted);
    }
}

void Process::send(std::string_view text, Clock::time_point deadline) {
    while (!text.empty() && Clock::now() < deadline && interruptSignal() == 0) {
        const ssize_t count = write(handles_->input.number(), text.data(), text.size());
        if (count < 0 && errno != EAGAIN && errno != EINTR) {
            return;
        }
        text.remove_prefix(std::max<ssize_t>(count, 0));
        pollfd room{handles_->input.number(), POLLOUT, 0};
        poll(&room, 1, text.empty() ? 0 : kPollMilliseconds);
    }
}

bool Process::pump(std::string& output, std::string& errors) {
    // Asked first, so that all that it wrote before its end is read below.
    const bool ended = handles_->hasEnded();
    std::array<pollfd, 2> pipes{
        {{handles_->output.number(), POLLIN, 0}, {handles_->errors.number(), POLLIN, 0}}};
    poll(pipes.data(), pipes.size(),
         ended || handles_->output.number() < 0 ? 1 : kPollMilliseconds);
    drain(handles_->errors, errors);
    drain(handles_->output, output);
    return !ended;
}

std::string Process::fate() {
    const int status = handles_->status.value_or(0);
    if (!WIFSIGNALED(status)) {
        return fmt::format("exit status {}", WEXITSTATUS(status));
    }
    static const std::map<int, const char*> names{
        {SIGSEGV, "SIGSEGV"}, {SIGABRT, "SIGABRT"}, {SIGBUS, "SIGBUS"},   {SIGILL, "SIGILL"},
        {SIGFPE, "SIGFPE"},   {SIGKILL, "SIGKILL"}, {SIGTRAP, "SIGTRAP"}, {SIGTERM, "SIGTERM"}};
    const auto found = names.find(WTERMSIG(status));
    return found != names.end() ? found->second : fmt::format("signal {}", WTERMSIG(status));
}

std::FILE* takeStandardOutput() {
    std::FILE* real = fdopen(fcntl(1, F_DUPFD_CLOEXEC, 3), "w");
    dup2(2, 1);
    // So that a driver's last words are not lost in a buffer.
    setvbuf(stdout, nullptr, _IONBF, 0);
    return real;
}

} // namespace stencil
