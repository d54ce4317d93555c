#include "suite/system/console.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>

#include <sys/ioctl.h>
#include <unistd.h>

namespace stencil {
namespace {

std::atomic<int>& caughtSignal() {
    static std::atomic<int> number{0};
    return number;
}

} // namespace

std::vector<std::string> commandLineArguments(int argc, char** argv) {
    return {argv + std::min(argc, 1), argv + argc};
}

std::optional<Terminal> terminalOfOutput() {
    if (isatty(1) == 0) {
        return std::nullopt;
    }
    const char* kind = std::getenv("TERM");
    Terminal terminal{.takesColor = kind == nullptr || std::string_view(kind) != "dumb"};
    if (winsize size{}; ioctl(1, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
        terminal.columns = size.ws_col;
    }
    return terminal;
}

void catchInterrupts() {
    struct sigaction action {};
    action.sa_handler = [](int number) { caughtSignal() = number; };
    action.sa_flags = SA_RESTART;
    for (const int number : {SIGINT, SIGTERM}) {
        sigaction(number, &action, nullptr);
    }
    // A dead worker or a file size limit should be an error from write, not the end of the run.
    action.sa_handler = SIG_IGN;
    for (const int number : {SIGPIPE, SIGXFSZ}) {
        sigaction(number, &action, nullptr);
    }
}

int interruptSignal() { return caughtSignal(); }

} // namespace stencil
