#include "backends/direct3d/shader_code.hpp"

#include "backends/device.hpp"
#include "backends/shader_files.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil::direct3d {
namespace {

/// scripts/compile-hlsl makes the same choice.
std::string pixelProfileOf(const ShaderVariant& variant) {
    if (variant.earlyTests || variant.effect == Effect::Mark || exportsReference(variant.effect)) {
        return "ps_5_0";
    }
    return variant.multisampled || variant.effect == Effect::Mask ? "ps_4_1" : "ps_4_0";
}

} // namespace

#ifndef _WIN32
std::string compileShader(const std::vector<std::string>& /*macros*/,
                          const std::string& /*profile*/) {
    return {};
}

bool isMicrosoftsRuntime() { return false; }
#endif

bool canCompileExport() { return !compileShader({"EXPORT"}, "ps_5_0").empty(); }

void dropUncompilableStages(Capabilities& capabilities) {
    static const bool canCompile = !compileShader({"GEOMETRY"}, "gs_4_0").empty() &&
                                   !compileShader({"HULL"}, "hs_5_0").empty();
    for (const Feature feature :
         {Feature::GeometryStage, Feature::TessellationStage, Feature::SecondViewport}) {
        if (!canCompile && capabilities.has(feature)) {
            capabilities.features.set(feature, false);
            capabilities.missingTools[feature] =
                "an HLSL compiler for geometry and tessellation shaders";
        }
    }
}

std::string_view ShaderCode::vertex(const ShaderVariant& variant) {
    return variant.layered ? find({"VERTEX", "LAYERED"}, "vs_5_0") : find({"VERTEX"}, "vs_4_0");
}

std::string_view ShaderCode::hull(const ShaderVariant& variant) {
    return variant.stage == Stage::Tessellation ? find({"HULL"}, "hs_5_0") : "";
}

std::string_view ShaderCode::domain(const ShaderVariant& variant) {
    return variant.stage == Stage::Tessellation ? find({"DOMAIN"}, "ds_5_0") : "";
}

std::string_view ShaderCode::geometry(const ShaderVariant& variant) {
    if (variant.secondViewport) {
        return find({"GEOMETRY", "SECOND_VIEWPORT"}, "gs_4_0");
    }
    return variant.stage == Stage::Geometry ? find({"GEOMETRY"}, "gs_4_0") : "";
}

std::string_view ShaderCode::pixel(const ShaderVariant& variant) {
    return variant.effect == Effect::Absent ? "" : find(variant.macros(), pixelProfileOf(variant));
}

/// The committed shaders come from Wine's compiler, which leaves out flags that a driver on Windows
/// may rely on. So a complete compiler is preferred to them.
std::string_view ShaderCode::find(const std::vector<std::string>& macros,
                                  const std::string& profile) {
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
        if (code.empty()) {
            throw Unsupported("the device lacks: an HLSL compiler that can compile the shader " +
                              name);
        }
        if (transcript::Transcript* transcript = transcript::Transcript::started()) {
            transcript->defineShader(
                profile.starts_with('p') ? "pixelCode" : lowerCase(macros.front()) + "Code",
                std::as_bytes(std::span(code)),
                transcript::withoutDeadBranches(shaderFile("draw.hlsl"), macros));
        }
    }
    return code;
}

} // namespace stencil::direct3d
