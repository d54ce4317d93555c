#pragma once

#include "reference/state.hpp"
#include "suite/catalog/parameters.hpp"

namespace stencil {

using StateEdit = void (*)(State&);

/// Each changes one thing in `twoSidedState`.
Dimension<StateEdit> departures();

/// `twoSidedState`, and that state with each single change.
std::vector<State> nearbyStates(const std::vector<StateEdit>& further = {});

} // namespace stencil
