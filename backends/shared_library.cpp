#include "backends/shared_library.hpp"

#include "backends/device.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace stencil {

SharedLibrary SharedLibrary::firstOf(std::span<const char* const> names,
                                     const std::string& advice) {
    std::string firstError;
    for (const char* name : names) {
        try {
            return {name, advice};
        } catch (const Unavailable& error) {
            firstError = firstError.empty() ? error.what() : firstError;
        }
    }
    throw Unavailable(firstError);
}

#ifdef _WIN32
SharedLibrary::SharedLibrary(const std::string& name, const std::string& advice)
    : handle_(LoadLibraryA(name.c_str())) {
    if (handle_ == nullptr) {
        throw Unavailable("cannot load " + name + "; " + advice);
    }
}

void* SharedLibrary::address(const char* symbol) const {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), symbol));
}
#else
SharedLibrary::SharedLibrary(const std::string& name, const std::string& advice)
    : handle_(dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) {
        throw Unavailable(std::string(dlerror()) + "; " + advice);
    }
}

void* SharedLibrary::address(const char* symbol) const { return dlsym(handle_, symbol); }
#endif

} // namespace stencil
