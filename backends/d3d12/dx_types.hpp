#pragma once

#include "backends/d3d12/dx_platform.hpp"
#include "reference/commands.hpp"

// The vocabulary in Direct3D's terms.
namespace stencil::d3d12 {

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

// These two enums are in Direct3D's order, which counts from 1.
constexpr D3D12_COMPARISON_FUNC toDx(CompareOp op) {
    return static_cast<D3D12_COMPARISON_FUNC>(indexOf(op) + 1);
}
constexpr D3D12_STENCIL_OP toDx(StencilOp op) {
    return static_cast<D3D12_STENCIL_OP>(indexOf(op) + 1);
}

constexpr D3D12_RECT toDx(const Rect& rect) {
    return {rect.x, rect.y, rect.right(), rect.bottom()};
}

constexpr D3D12_PRIMITIVE_TOPOLOGY toDx(Primitive primitive) {
    return std::array{D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST, D3D_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP,
                      D3D_PRIMITIVE_TOPOLOGY_TRIANGLEFAN, D3D_PRIMITIVE_TOPOLOGY_LINELIST,
                      D3D_PRIMITIVE_TOPOLOGY_POINTLIST}[indexOf(primitive)];
}

inline D3D12_RESOURCE_DESC describeImage(const Target& target, DXGI_FORMAT format, bool isColor) {
    return {.Dimension = D3D12_RESOURCE_DIMENSION_TEXTURE2D,
            .Width = static_cast<UINT64>(target.width),
            .Height = static_cast<UINT>(target.height),
            .DepthOrArraySize = static_cast<UINT16>(target.layers),
            .MipLevels = static_cast<UINT16>(target.levels),
            .Format = format,
            .SampleDesc = {static_cast<UINT>(target.samples), 0},
            .Flags = isColor ? D3D12_RESOURCE_FLAG_ALLOW_RENDER_TARGET
                             : D3D12_RESOURCE_FLAG_ALLOW_DEPTH_STENCIL};
}

/// Null where the runtime is too old to have that version of the interface.
template <class Later, class Object> ComPtr<Later> as(const ComPtr<Object>& object) {
    ComPtr<Later> later;
    return SUCCEEDED(object->QueryInterface(IID_PPV_ARGS(&later))) ? later : nullptr;
}

} // namespace stencil::d3d12
