#pragma once

#include "backends/d3d12/dx_runtime.hpp"

#include <vulkan/vulkan_core.h>

// What vkd3d and vkd3d-proton have in common.
namespace stencil::d3d12 {

/// Throws `Unavailable`, with the runtime's name and `advice`.
ComPtr<ID3D12Device> createDefaultDevice(const char* runtimeName, const char* advice);

/// There is no DXGI, so the Vulkan device under the runtime is the adapter.
void describeVulkanDevice(const char* runtimeName, VkInstance instance, VkPhysicalDevice physical,
                          DeviceInfo& info);

} // namespace stencil::d3d12
