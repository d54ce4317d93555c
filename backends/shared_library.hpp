#pragma once

#include <span>
#include <string>

namespace stencil {

/// A library loaded at run time. It is never unloaded, because drivers leave threads and exit
/// handlers behind.
class SharedLibrary {
  public:
    /// Throws `Unavailable`, with `advice` on what to install.
    SharedLibrary(const std::string& name, const std::string& advice);

    /// If none of them loads, it throws the error of the first.
    static SharedLibrary firstOf(std::span<const char* const> names, const std::string& advice);

    /// Null if the library has no such symbol.
    template <class Function> Function find(const char* symbol) const {
        return reinterpret_cast<Function>(address(symbol));
    }

  private:
    void* address(const char* symbol) const;

    void* handle_;
};

} // namespace stencil
