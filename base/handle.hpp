#pragma once

#include <windows.h>

#include <memory>

namespace stencil {

/// Owns a Windows handle.
using Handle = std::unique_ptr<void, decltype(&CloseHandle)>;

inline Handle own(HANDLE handle = nullptr) {
    return {handle == INVALID_HANDLE_VALUE ? nullptr : handle, CloseHandle};
}

} // namespace stencil
