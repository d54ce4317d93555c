#pragma once

#include "reports/summary.hpp"

namespace stencil {

/// Takes out host names and command lines, and cuts each path down to its file's name.
void makeAnonymous(Summary& summary);

} // namespace stencil
