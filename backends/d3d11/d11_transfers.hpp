#pragma once

#include "backends/d3d11/d11_job.hpp"

// The commands outside a pass. Depth-stencil is copied only in whole subresources.
namespace stencil::d3d11 {

void runTransfer(JobResources& job, const Upload& upload);
void runTransfer(JobResources& job, const ClearImage& clear);
void runTransfer(JobResources& job, const Copy& copy);
void runTransfer(JobResources& job, const Flush& flush);

ComPtr<ID3D11Texture2D> copyToStaging(JobResources& job, const Read& read);
Surface readStaging(const JobResources& job, const Read& read, ID3D11Texture2D& staging);

} // namespace stencil::d3d11
