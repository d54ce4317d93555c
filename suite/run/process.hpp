#pragma once

#include "base/files.hpp"

#include <chrono>
#include <memory>
#include <optional>
#include <vector>

// What the supervisor needs of the operating system. One of process_posix.cpp and
// process_windows.cpp is built.
namespace stencil {

using Clock = std::chrono::steady_clock;

/// A copy of this program that dies with its parent, however that ends. Create it and destroy it on
/// one thread.
class Process {
  public:
    explicit Process(const std::vector<std::string>& arguments);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    /// Kills it.
    ~Process();

    /// Gives up at the deadline, or if it has died, which the next `pump` will show.
    void send(std::string_view text, Clock::time_point deadline);
    /// Waits a moment for more of its standard output and error. False once it has ended.
    bool pump(std::string& output, std::string& errors);
    /// After it has ended: such as "SIGSEGV" or "exit status 1".
    std::string fate();

  private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

/// In a worker: from now on, what drivers print goes to standard error, and the file that is
/// returned is the only way to the real standard output.
std::FILE* takeStandardOutput();
std::size_t residentBytes();

/// From now on, Ctrl-C and its kin only set the flag below.
void catchInterrupts();
/// The signal's number, or 0.
int interruptSignal();

bool standardOutputIsTerminal();
std::string machineName();
/// In UTF-8, without the program's name.
std::vector<std::string> commandLineArguments(int argc, char** argv);

/// Holds a folder against other runs while it lives, and is let go by any kind of death.
class FolderLock {
  public:
    /// Throws `UnusableError` if another run has it.
    explicit FolderLock(const Path& folder);

  private:
    std::shared_ptr<void> handle_;
};

} // namespace stencil
