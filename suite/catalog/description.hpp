#pragma once

#include "suite/catalog/catalog.hpp"

namespace stencil {

/// For `list --describe`: indented lines that say what the case checks.
std::string descriptionOf(const Case& described);

} // namespace stencil
