#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

enum class Api : std::uint8_t { Vulkan, OpenGl, Gles, D3d12 };
constexpr auto namesOf(Api) { return nameList("vulkan", "opengl", "gles", "d3d12"); }

constexpr std::string_view titleOf(Api api) {
    return nameList("Vulkan", "OpenGL", "OpenGL ES", "Direct3D 12")[indexOf(api)];
}

constexpr bool isGl(Api api) { return api == Api::OpenGl || api == Api::Gles; }

} // namespace stencil
