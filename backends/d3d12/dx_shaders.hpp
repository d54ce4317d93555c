#pragma once

#include "backends/d3d12/dx_platform.hpp"
#include "backends/draw_list.hpp"

#include <map>
#include <mutex>

namespace stencil::d3d12 {

/// The compiled forms of draw.hlsl. Any thread may ask for them, and they last as long as this.
class Shaders {
  public:
    D3D12_SHADER_BYTECODE vertex(const ShaderVariant& variant);
    /// Empty for a draw without a pixel shader.
    D3D12_SHADER_BYTECODE pixel(const ShaderVariant& variant);

  private:
    D3D12_SHADER_BYTECODE find(const std::vector<std::string>& macros, const char* profile);

    std::mutex mutex_;
    std::map<std::string, std::string> byName_;
};

} // namespace stencil::d3d12
