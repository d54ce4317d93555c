#pragma once

#include <cstdint>
#include <optional>
#include <vector>

// Edits the vec4 that a shader puts out: a vertex shader's position, or a fragment shader's colour.
// An edit gives nothing if the shader stores no such output.
namespace stencil::quirks {

using Spirv = std::vector<std::uint32_t>;

std::optional<Spirv> withXyScaled(const Spirv& shader, float factor);
std::optional<Spirv> withColorRoundedUp(const Spirv& shader);

bool replacesDepth(const Spirv& shader);
/// Of a geometry shader.
bool emitsLines(const Spirv& shader);

} // namespace stencil::quirks
