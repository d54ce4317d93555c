#pragma once

#include "base/files.hpp"

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <vector>

// Child processes. Each header of this folder has a source for POSIX, and one for Windows.
namespace stencil {

using Clock = std::chrono::steady_clock;

/// A copy of this program that dies with its parent, however that ends. Create it and destroy it on
/// one thread.
class Process {
  public:
    /// It gets this process's environment, and those of `defaults` that are not set there.
    Process(const std::vector<std::string>& arguments,
            const std::map<std::string, std::string>& defaults);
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

} // namespace stencil
