#pragma once

#include "reports/markup.hpp"
#include "reports/summary.hpp"

// The parts of the page that are about causes. Both are empty if nothing failed.
namespace stencil {

/// One row for each bug, with the devices that have it.
Markup bugsSection(const Summary& summary);
/// Each cause of each device, with all that it takes to reproduce it.
Markup causesSection(const Summary& summary);

} // namespace stencil
