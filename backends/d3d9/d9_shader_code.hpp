#pragma once

#include "backends/d3d9/d9_types.hpp"
#include "backends/draw_list.hpp"

// The few pixel shaders are put together here, so that they need no compiler.
namespace stencil::d3d9 {

/// For `Effect::Color`, `Effect::Depth`, and a fetch of depth.
std::vector<DWORD> pixelShaderCode(const ShaderVariant& variant);

/// The shader's constants, from c0 on. `extent` is the size of a fetch's source.
std::vector<std::array<float, 4>> pixelShaderConstants(const ShaderParams& params,
                                                       const Rect& extent);

} // namespace stencil::d3d9
