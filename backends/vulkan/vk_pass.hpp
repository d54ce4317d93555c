#pragma once

#include "backends/vulkan/vk_job.hpp"

namespace stencil::vulkan {

/// Records a pass with the barriers before it, by the route that the scene asks for.
void recordPass(JobResources& job, const Pass& pass);

} // namespace stencil::vulkan
