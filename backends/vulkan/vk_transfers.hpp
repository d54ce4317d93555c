#pragma once

#include "backends/vulkan/vk_job.hpp"

// The commands outside passes.
namespace stencil::vulkan {

void recordTransfer(JobResources& job, const Upload& upload);
void recordTransfer(JobResources& job, const ClearImage& clear);
void recordTransfer(JobResources& job, const Copy& copy);

std::pair<TexelRead, Slice> recordRead(JobResources& job, const Read& read);

} // namespace stencil::vulkan
