#pragma once

#include "backends/d3d12/dx_job.hpp"

namespace stencil::d3d12 {

/// Records a pass with the barriers before it, by the route that the scene asks for.
void recordPass(JobResources& job, const Pass& pass);

} // namespace stencil::d3d12
