#include "backends/d3d12/dx_shaders.hpp"

#include "backends/d3d12/dx_runtime.hpp"
#include "backends/shader_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil::d3d12 {

D3D12_SHADER_BYTECODE Shaders::vertex(const ShaderVariant& variant) {
    std::vector<std::string> macros{"VERTEX"};
    if (variant.layered) {
        macros.emplace_back("LAYERED");
    }
    return find(macros, kVertexProfile);
}

D3D12_SHADER_BYTECODE Shaders::pixel(const ShaderVariant& variant) {
    return variant.effect == Effect::Absent ? D3D12_SHADER_BYTECODE{}
                                            : find(variant.macros(), kPixelProfile);
}

/// The committed shaders come from Wine's compiler, which leaves out flags that a driver on Windows
/// may rely on. So a complete compiler is preferred to them.
D3D12_SHADER_BYTECODE Shaders::find(const std::vector<std::string>& macros, const char* profile) {
    const std::string name = fmt::format("{}", fmt::join(macros, "-"));
    const std::lock_guard lock(mutex_);
    std::string& code = byName_[name];
    if (code.empty()) {
        const std::string_view committed = shaderFile(name + ".dxbc");
        if (isMicrosoftsRuntime() || committed.empty()) {
            code = compileShader(macros, profile);
        }
        if (code.empty()) {
            code = committed;
        }
        check(code.empty() ? E_FAIL : S_OK, "D3DCompile");
    }
    return {code.data(), code.size()};
}

} // namespace stencil::d3d12
