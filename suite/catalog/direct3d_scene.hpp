#pragma once

#include "reference/scene.hpp"
#include "suite/catalog/random.hpp"

namespace stencil {

/// The third generator. Each scene keeps to what Direct3D 11 has, or to what Direct3D 9 has, and
/// most use that API's own routes and formats.
Scene direct3dScene(Random& random);

} // namespace stencil
