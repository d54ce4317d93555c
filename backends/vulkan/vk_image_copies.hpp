#pragma once

#include "backends/vulkan/vk_job.hpp"

namespace stencil::vulkan {

/// A copy of the method `Image` or `Blit`, in the way that the route asks for.
void copyBetweenImages(JobResources& job, const Copy& copy, const Rect& area,
                       vk::ImageAspectFlags aspects);

} // namespace stencil::vulkan
