#pragma once

#include "base/files.hpp"

#include <memory>
#include <vector>

// It has a source for POSIX, and one for Windows.
namespace stencil::web {

/// A browser and the folder of its profile. Both go when this does, or when this process dies.
class BrowserProcess {
  public:
    /// Makes the folder.
    BrowserProcess();
    ~BrowserProcess();
    BrowserProcess(const BrowserProcess&) = delete;
    BrowserProcess& operator=(const BrowserProcess&) = delete;

    const Path& profile() const;
    /// The first word is the program's path.
    void start(const std::vector<std::string>& command);
    bool hasEnded() const;
    /// Of all its processes.
    std::size_t heldBytes() const;

  private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

} // namespace stencil::web
