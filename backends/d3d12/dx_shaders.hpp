#pragma once

#include "backends/draw_list.hpp"

#include <map>
#include <mutex>

namespace stencil::d3d12 {

/// The compiled forms of draw.hlsl. Any thread may ask for them, and they last as long as this.
class Shaders {
  public:
    std::string_view vertex(const ShaderVariant& variant);
    /// Empty for a draw without a pixel shader.
    std::string_view pixel(const ShaderVariant& variant);

  private:
    std::string_view find(const std::vector<std::string>& macros, const char* profile);

    std::mutex mutex_;
    std::map<std::string, std::string> byName_;
};

} // namespace stencil::d3d12
