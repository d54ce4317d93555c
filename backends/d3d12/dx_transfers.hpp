#pragma once

#include "backends/d3d12/dx_job.hpp"

// The commands outside passes. Direct3D copies depth and stencil as whole subresources only.
namespace stencil::d3d12 {

void recordTransfer(JobResources& job, const Upload& upload);
void recordTransfer(JobResources& job, const ClearImage& clear);
void recordTransfer(JobResources& job, const Copy& copy);

std::pair<TexelRead, Slice> recordRead(JobResources& job, const Read& read);

} // namespace stencil::d3d12
