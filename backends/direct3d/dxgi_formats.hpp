#pragma once

#include "reference/target.hpp"

#ifdef _WIN32
#include <dxgiformat.h>
#else
#include <directx/dxgiformat.h>
#endif

namespace stencil::direct3d {

struct DxFormat {
    DXGI_FORMAT attachment = DXGI_FORMAT_UNKNOWN;
    DXGI_FORMAT typeless = DXGI_FORMAT_UNKNOWN;
    /// Of a shader's view, by `Aspect`.
    std::array<DXGI_FORMAT, 3> views{};
};

/// `Format::None` gives the colour image's.
constexpr DxFormat toDx(Format format) {
    switch (format) {
    case Format::D24S8:
        return {DXGI_FORMAT_D24_UNORM_S8_UINT,
                DXGI_FORMAT_R24G8_TYPELESS,
                {DXGI_FORMAT_X24_TYPELESS_G8_UINT, DXGI_FORMAT_R24_UNORM_X8_TYPELESS}};
    case Format::D32S8:
        return {DXGI_FORMAT_D32_FLOAT_S8X24_UINT,
                DXGI_FORMAT_R32G8X24_TYPELESS,
                {DXGI_FORMAT_X32_TYPELESS_G8X24_UINT, DXGI_FORMAT_R32_FLOAT_X8X24_TYPELESS}};
    case Format::D16:
        return {DXGI_FORMAT_D16_UNORM,
                DXGI_FORMAT_R16_TYPELESS,
                {DXGI_FORMAT_UNKNOWN, DXGI_FORMAT_R16_UNORM}};
    case Format::None:
        return {DXGI_FORMAT_R8G8B8A8_UNORM,
                DXGI_FORMAT_R8G8B8A8_UNORM,
                {DXGI_FORMAT_UNKNOWN, DXGI_FORMAT_UNKNOWN, DXGI_FORMAT_R8G8B8A8_UNORM}};
    default: return {};
    }
}

} // namespace stencil::direct3d
