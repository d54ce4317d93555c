#pragma once

#include "backends/d3d12/dx_platform.hpp"
#include "backends/direct3d/draw_inputs.hpp"
#include "backends/direct3d/dxgi_formats.hpp"
#include "reference/commands.hpp"

// The vocabulary in Direct3D's terms.
namespace stencil::d3d12 {

using direct3d::DxFormat;
using direct3d::toDx;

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
    if (FAILED(object->QueryInterface(IID_PPV_ARGS(&later)))) {
        return nullptr;
    }
    direct3d::recordInterface(later.Get(), object.Get());
    return later;
}

} // namespace stencil::d3d12
