#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

enum class Api : std::uint8_t { Vulkan, OpenGl, Gles, D3d12, D3d11, D3d9, WebGl, WebGl2, WebGpu };
constexpr auto namesOf(Api) {
    return nameList("vulkan", "opengl", "gles", "d3d12", "d3d11", "d3d9", "webgl", "webgl2",
                    "webgpu");
}

constexpr std::string_view titleOf(Api api) {
    switch (api) {
    case Api::Vulkan: return "Vulkan";
    case Api::OpenGl: return "OpenGL";
    case Api::Gles: return "OpenGL ES";
    case Api::D3d12: return "Direct3D 12";
    case Api::D3d11: return "Direct3D 11";
    case Api::D3d9: return "Direct3D 9";
    case Api::WebGl: return "WebGL";
    case Api::WebGl2: return "WebGL 2";
    case Api::WebGpu: return "WebGPU";
    }
    return {};
}
static_assert(titleOf(static_cast<Api>(kCountOf<Api>)).empty(), "add the new API to namesOf");

/// For other programs. The suite itself asks `rulesOf`, or the API's profile, for what it needs.
constexpr bool isGl(Api api) { return api == Api::OpenGl || api == Api::Gles; }

} // namespace stencil
