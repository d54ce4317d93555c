#pragma once

#include "backends/d3d9/d9_job.hpp"

namespace stencil::d3d9 {

void runPass(JobResources& job, const Pass& pass);
/// Only what is bound can be cleared, so this is a pass for each place.
void clearImage(JobResources& job, const ClearImage& clear);

} // namespace stencil::d3d9
