#pragma once

#include "reference/state.hpp"
#include "suite/catalog/parameters.hpp"

namespace stencil {

using StateEdit = void (*)(State&);

/// Each changes one thing in `twoSidedState`.
Dimension<StateEdit> departures();

/// `twoSidedState`, and that state with each single change.
std::vector<State> nearbyStates(const std::vector<StateEdit>& further = {});
/// The same, with a change of each face's function and of each of its ops alone. None has a scissor
/// or another facing.
std::vector<State> statesNearEachField();
/// `facesApartState`, and that state with masks that are equal, nested, swapped, empty or full.
std::vector<State> statesNearFacesApart();

/// `twoSidedState`, and the states of masking, nested clips, path fills and shadow volumes, which
/// drivers are tuned for.
std::vector<State> engineStates();

} // namespace stencil
