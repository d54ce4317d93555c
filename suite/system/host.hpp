#pragma once

#include "base/files.hpp"

#include <memory>

// The machine that the program runs on.
namespace stencil {

/// The file of this program.
Path programPath();
std::string machineName();
/// The operating system, as its users know it. Empty if it does not say.
std::string systemName();
std::string kernelName();
/// How much memory this process holds.
std::size_t residentBytes();

/// Holds a folder against other runs while it lives, and is let go by any kind of death.
class FolderLock {
  public:
    /// Throws `UnusableError` if another run has it.
    explicit FolderLock(const Path& folder);

  private:
    std::shared_ptr<void> handle_;
};

} // namespace stencil
