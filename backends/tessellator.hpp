#pragma once

#include "backends/draw_list.hpp"

namespace stencil {

/// Appends the vertices, indices, arguments and ranges of the step's draw to the list.
void tessellate(const Step& step, const Pass& pass, DrawList& list);

} // namespace stencil
