#pragma once

#include <string_view>

namespace stencil {

/// A file of the folder page/, which is built into the program.
std::string_view pageFile(std::string_view name);

} // namespace stencil
