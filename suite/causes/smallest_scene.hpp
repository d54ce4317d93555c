#pragma once

#include "suite/causes/bug.hpp"

namespace stencil {

/// Makes the bug's scene easy to read, as far as it still fails and as time allows.
SmallestScene smallestSceneOf(const Bug& bug, Lab& lab);

} // namespace stencil
