#pragma once

#include "reference/state.hpp"

// A decoy is a value in a field that the driver must not use, such as the state of the face that is
// not drawn. It is chosen so that the image changes if the driver uses it anyway.
namespace stencil {

/// Another op, with a result that differs from `op`'s on nearly every stored value. `which` picks
/// one of three.
StencilOp decoyFor(StencilOp op, int which);
/// The function that passes where `compare` fails.
CompareOp decoyFor(CompareOp compare);
/// A state in which every field differs from `face`'s.
FaceState decoyFor(const FaceState& face);
/// The test on, with `state` on one face and a decoy on the other.
State testing(Face face, const FaceState& state);

} // namespace stencil
