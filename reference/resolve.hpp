#pragma once

#include "reference/commands.hpp"
#include "reference/expected.hpp"

namespace stencil {

std::optional<StencilValue> resolveStencil(const ExpectedSurface& surface, int x, int y,
                                           ResolveMode mode);
std::optional<Depth> resolveDepth(const ExpectedSurface& surface, int x, int y, ResolveMode mode);

} // namespace stencil
