#pragma once

#include "backends/capabilities.hpp"
#include "backends/draw_list.hpp"

#include <map>
#include <mutex>

namespace stencil::direct3d {

/// A shader of draw.hlsl by the system's compiler. Empty if there is none, or it cannot.
std::string compileShader(const std::vector<std::string>& macros, const std::string& profile);
/// False under Wine and vkd3d, which have no debug layer and whose compilers lack much of HLSL.
bool isMicrosoftsRuntime();

// These shaders have no committed form.
bool canCompileExport();
/// Takes away the features of geometry and tessellation shaders, unless they can be compiled.
void dropUncompilableStages(Capabilities& capabilities);

/// The compiled forms of draw.hlsl, each in the first shader model that has all it needs. Any
/// thread may ask for them, and they last as long as this.
class ShaderCode {
  public:
    std::string_view vertex(const ShaderVariant& variant);
    // These are empty for a draw without that stage.
    std::string_view hull(const ShaderVariant& variant);
    std::string_view domain(const ShaderVariant& variant);
    std::string_view geometry(const ShaderVariant& variant);
    std::string_view pixel(const ShaderVariant& variant);

  private:
    std::string_view find(const std::vector<std::string>& macros, const std::string& profile);

    std::mutex mutex_;
    std::map<std::string, std::string> byName_;
};

} // namespace stencil::direct3d
