#pragma once

#include "reference/scene.hpp"
#include "suite/catalog/random.hpp"

// The parts of random scenes. They are likely to be valid, and the caller checks that they are.
namespace stencil {

std::vector<Target> randomTargets(Random& random);
Route randomRoute(Random& random);
/// Any command that goes outside passes.
Command randomTransfer(Random& random, const Scene& scene);
BeginPass randomPass(Random& random, const Scene& scene);
State changedState(Random& random, State state, const PassInfo& pass);
Clear randomClear(Random& random, const PassInfo& pass);
Draw randomDraw(Random& random, const Scene& scene, const PassInfo& pass);

} // namespace stencil
