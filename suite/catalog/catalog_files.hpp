#pragma once

#include <string_view>

namespace stencil {

/// A file of suite/catalog/rows or suite/catalog/scenes, which are built into the program, by its
/// name. Empty if there is none.
std::string_view catalogFile(std::string_view name);

} // namespace stencil
