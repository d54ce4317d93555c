#pragma once

#include "backends/device.hpp"

#include <vulkan/vulkan_raii.hpp>

#include <mutex>

namespace stencil::vulkan {

/// The loader, an instance, and what the validation layer says about it.
class Instance {
  public:
    explicit Instance(bool validate);

    /// Those of Vulkan 1.1 or later.
    std::vector<vk::raii::PhysicalDevice> devices() const;
    /// Of the specification that the validation layer knows, if one is on. It would take the use of
    /// a later extension for an error.
    std::uint32_t knownPatch() const { return knownPatch_; }
    /// Says which scene the next messages are about.
    void beginScene(const Scene& scene);
    std::vector<std::string> takeMessages();

  private:
    static VKAPI_ATTR VkBool32 VKAPI_CALL
    onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT type,
              const VkDebugUtilsMessengerCallbackDataEXT* data, void* self);

    std::mutex mutex_;
    std::vector<std::string> messages_;
    bool discards_ = false;
    std::uint32_t knownPatch_ = UINT32_MAX;
    vk::raii::Context loader_;
    vk::raii::Instance instance_{nullptr};
    vk::raii::DebugUtilsMessengerEXT messenger_{nullptr};
};

inline bool lists(const std::vector<vk::ExtensionProperties>& extensions, std::string_view name) {
    return std::any_of(extensions.begin(), extensions.end(), [&](const auto& extension) {
        return name == extension.extensionName.data();
    });
}

} // namespace stencil::vulkan
