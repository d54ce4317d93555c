#pragma once

#include <string_view>

namespace stencil {

/// A shader's source or binary that is built into the program, by file name. Empty if there is
/// none.
std::string_view shaderFile(std::string_view name);

} // namespace stencil
