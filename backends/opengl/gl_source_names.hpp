#pragma once

#include "reference/rect.hpp"

#include <optional>
#include <string>
#include <vector>

// What an exported OpenGL program calls things, and what it needs of a context.
namespace stencil::opengl {

/// The number itself if it has no name. Several names share each of the numbers below 0x100.
std::string enumeratorText(unsigned value);

/// Its first statements. It lowers the shaders' version in `constants` where it can.
std::vector<std::string> openingFor(std::string& constants, const std::string& calls, bool isEs,
                                    int version, std::optional<Rect> window);

} // namespace stencil::opengl
