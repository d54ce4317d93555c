#pragma once

#include <optional>
#include <string>
#include <vector>

// How the user talks to the program: its arguments, its terminal, and Ctrl-C.
namespace stencil {

/// In UTF-8, without the program's name.
std::vector<std::string> commandLineArguments(int argc, char** argv);

struct Terminal {
    int columns = 80;
    bool takesColor = false;
};
/// Nothing if standard output is a file or a pipe.
std::optional<Terminal> terminalOfOutput();

/// From now on, Ctrl-C and its kin only set the flag below.
void catchInterrupts();
/// The signal's number, or 0.
int interruptSignal();

} // namespace stencil
