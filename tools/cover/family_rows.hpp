#pragma once

#include "suite/catalog/catalog.hpp"

namespace stencil {

/// The lines that a family's file in suite/catalog/rows lacks, each with its newline. Empty if
/// the family's cases hold all the combinations that it asks for.
std::string missingLinesOf(const Family& family);

} // namespace stencil
