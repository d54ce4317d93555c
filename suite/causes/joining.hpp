#pragma once

#include "suite/causes/sorting.hpp"

namespace stencil {

/// Several investigations can each see one view of the same bug. This makes one cause of them, and
/// gives every cause its id and its title.
std::vector<SortedBug> joinViews(std::vector<SortedBug> views, const Dialect& dialect);

} // namespace stencil
