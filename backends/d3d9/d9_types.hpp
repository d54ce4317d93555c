#pragma once

#include "backends/device.hpp"
#include "backends/direct3d/windows_system.hpp"

#include <d3d9.h>

// After the calling convention.
#include "backends/direct3d/recorded_call.hpp"

// The vocabulary in the terms of Direct3D 9.
namespace stencil::d3d9 {

using direct3d::ComPtr;

/// Windows has taken the device away, as it does when the screen locks. That is no fault of the
/// driver, and a reset brings the device back.
constexpr bool isTakenAway(HRESULT result) {
    return result == D3DERR_DEVICELOST || result == D3DERR_DEVICENOTRESET;
}

/// Throws `DeviceLost` or `DriverError` for a failure.
inline void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) {
        return;
    }
    const std::string text = direct3d::failureText(result, call);
    if (isTakenAway(result) || result == D3DERR_DEVICEREMOVED || result == D3DERR_DEVICEHUNG ||
        result == D3DERR_DRIVERINTERNALERROR) {
        throw DeviceLost(text);
    }
    if (result == D3DERR_OUTOFVIDEOMEMORY || result == E_OUTOFMEMORY) {
        throw OutOfMemory(text);
    }
    throw DriverError(text);
}

/// `Format::None` gives the colour image's.
inline D3DFORMAT toDx(Format format) {
    switch (format) {
    case Format::S8: return D3DFMT_S8_LOCKABLE;
    case Format::D24S8: return D3DFMT_D24S8;
    case Format::D16: return D3DFMT_D16;
    case Format::None: return D3DFMT_A8R8G8B8;
    case Format::D15S1: return D3DFMT_D15S1;
    case Format::D24X4S4: return D3DFMT_D24X4S4;
    case Format::D24FS8: return D3DFMT_D24FS8;
    case Format::Intz: return static_cast<D3DFORMAT>(MAKEFOURCC('I', 'N', 'T', 'Z'));
    default: return D3DFMT_UNKNOWN;
    }
}

// These two enums are in Direct3D's order, which counts from 1.
constexpr DWORD toDx(CompareOp op) { return static_cast<DWORD>(indexOf(op)) + 1; }
constexpr DWORD toDx(StencilOp op) { return static_cast<DWORD>(indexOf(op)) + 1; }

constexpr D3DCOLOR toDx(const Color& color) {
    return D3DCOLOR{color[3]} << 24U | D3DCOLOR{color[0]} << 16U | D3DCOLOR{color[1]} << 8U |
           color[2];
}

constexpr D3DMULTISAMPLE_TYPE multisampleTypeOf(int samples) {
    return samples == 1 ? D3DMULTISAMPLE_NONE : static_cast<D3DMULTISAMPLE_TYPE>(samples);
}

} // namespace stencil::d3d9
