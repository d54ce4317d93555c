#pragma once

#include "backends/vulkan/vk_device_features.hpp"

namespace stencil::vulkan {

struct OtherQueue {
    vk::raii::Queue handle;
    std::uint32_t family = 0;
    /// If not, it is sure to copy only whole levels.
    bool copiesAnyArea = false;
};

/// A physical device: what it can do, and a logical device with all of that enabled.
class Adapter {
  public:
    Adapter(vk::raii::PhysicalDevice physicalDevice, std::uint32_t knownPatch);

    bool offersHostCopies(Format format, vk::ImageUsageFlags usage) const;
    bool offers(const vk::ImageCreateInfo& image) const;

    vk::raii::DeviceMemory allocate(const vk::MemoryRequirements& requirements,
                                    vk::MemoryPropertyFlags required,
                                    vk::MemoryPropertyFlags preferred) const;

    vk::raii::PhysicalDevice physical;
    vk::raii::Device device{nullptr};
    vk::raii::Queue queue{nullptr};
    std::uint32_t queueFamily = 0;
    std::map<Queue, OtherQueue> otherQueues;
    Capabilities capabilities;
    DeviceInfo info;

  private:
    void findLimits();
    void createDevice(const DeviceFeatures& features);
    void findResolveModes();
    void findFormats();
    void describe();
};

} // namespace stencil::vulkan
