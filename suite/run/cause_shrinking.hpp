#pragma once

#include "reports/summary.hpp"
#include "suite/run/supervisor.hpp"

namespace stencil {

/// Writes a record for each cause of failure. While the time lasts, it shrinks one case of each on
/// the device, unexpected causes first, and saves the result under repro/.
void recordCauses(Summary& summary, const SupervisorOptions& options, RunFolder& folder);

} // namespace stencil
