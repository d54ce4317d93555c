#pragma once

#include "backends/vulkan/vk_pipelines.hpp"

namespace stencil::vulkan {

/// Sets what the key has as dynamic and what differs from `old`; all of it if that is null.
void setDynamicState(const vk::raii::CommandBuffer& commands, const PipelineKey& key,
                     const State& state, const State* old);

/// Sets what a pipeline would hold, and shader objects do not.
void setStateOfPipeline(const vk::raii::CommandBuffer& commands, const PipelineKey& key,
                        const Capabilities& device);

} // namespace stencil::vulkan
