#pragma once

#include "backends/vulkan/vk_instance.hpp"

namespace stencil::vulkan {

/// A physical device: what it can do, and a logical device with all of that enabled.
class Adapter {
  public:
    explicit Adapter(vk::raii::PhysicalDevice physicalDevice);

    vk::raii::DeviceMemory allocate(const vk::MemoryRequirements& requirements,
                                    vk::MemoryPropertyFlags required,
                                    vk::MemoryPropertyFlags preferred) const;

    vk::raii::PhysicalDevice physical;
    vk::raii::Device device{nullptr};
    vk::raii::Queue queue{nullptr};
    std::uint32_t queueFamily = 0;
    Capabilities capabilities;
    DeviceInfo info;

  private:
    bool enable(const char* extension);
    void createDevice();
    void findResolveModes();
    void findFormats();
    void describe();

    std::vector<vk::ExtensionProperties> offered_;
    std::vector<const char*> enabled_;
};

} // namespace stencil::vulkan
