#include "suite/system/console.hpp"

#include "base/files.hpp"

#include <windows.h>

#include <shellapi.h>

#include <atomic>
#include <csignal>
#include <memory>

namespace stencil {
namespace {

std::atomic<int>& caughtSignal() {
    static std::atomic<int> number{0};
    return number;
}

BOOL WINAPI onConsoleEvent(DWORD /*event*/) {
    caughtSignal() = SIGINT;
    return TRUE;
}

} // namespace

std::vector<std::string> commandLineArguments(int /*argc*/, char** /*argv*/) {
    SetConsoleOutputCP(CP_UTF8);
    int count = 0;
    const std::unique_ptr<LPWSTR, decltype(&LocalFree)> words(
        CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i) {
        const std::u8string word = Path(words.get()[i]).u8string();
        arguments.emplace_back(word.begin(), word.end());
    }
    return arguments;
}

std::optional<Terminal> terminalOfOutput() {
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
    DWORD mode = 0;
    if (GetConsoleMode(output, &mode) == 0) {
        return std::nullopt;
    }
    Terminal terminal{.takesColor =
                          SetConsoleMode(output, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0};
    if (CONSOLE_SCREEN_BUFFER_INFO screen{}; GetConsoleScreenBufferInfo(output, &screen) != 0) {
        terminal.columns = screen.srWindow.Right - screen.srWindow.Left + 1;
    }
    return terminal;
}

void catchInterrupts() { SetConsoleCtrlHandler(onConsoleEvent, TRUE); }

int interruptSignal() { return caughtSignal(); }

} // namespace stencil
