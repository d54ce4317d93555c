#pragma once

#include "reference/scene.hpp"
#include "suite/catalog/random.hpp"

namespace stencil {

/// The second generator. For each scene it turns some features off, and leans hard on a few others,
/// since a bug that needs one feature often is hidden by a scene that has a little of everything.
Scene swarmScene(Random& random);
/// The same, with one of the route options that came later.
Scene routedScene(Random& random);
/// The same, with one of the rarest features.
Scene rareScene(Random& random);

} // namespace stencil
