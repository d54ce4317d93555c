#pragma once

#include "backends/d3d11/d11_job.hpp"

namespace stencil::d3d11 {

void runPass(JobResources& job, const Pass& pass);

} // namespace stencil::d3d11
