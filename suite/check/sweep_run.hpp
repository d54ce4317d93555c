#pragma once

#include "suite/check/scene_runner.hpp"

namespace stencil {

/// Runs a slice of the exhaustive sweep. Its tiles are checked against the stencil equation
/// directly, which is far faster than the model.
void runSweep(const SweepSlice& slice, SceneRunner& scenes);

} // namespace stencil
