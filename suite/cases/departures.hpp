#pragma once

#include "reference/state.hpp"
#include "suite/catalog/parameters.hpp"

namespace stencil {

using StateEdit = void (*)(State&);

/// Each changes one thing in `twoSidedState`.
Dimension<StateEdit> departures();

} // namespace stencil
