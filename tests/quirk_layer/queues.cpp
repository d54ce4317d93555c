#include "tests/quirk_layer/layer.hpp"

// Shows the driver's one queue as three families: graphics, compute and transfer.
namespace stencil::quirks {
namespace {

void getFamilies(VkPhysicalDevice physical, std::uint32_t* count, VkQueueFamilyProperties* listed) {
    if (!isOn(Quirk::MoreQueues)) {
        ask("vkGetPhysicalDeviceQueueFamilyProperties", physical, count, listed);
        return;
    }
    std::array<VkQueueFamilyProperties, 3> families{};
    std::uint32_t one = 1;
    ask("vkGetPhysicalDeviceQueueFamilyProperties", physical, &one, families.data());
    families[1] = {VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT, 1, 0, {1, 1, 1}};
    // It copies only whole levels.
    families[2] = {VK_QUEUE_TRANSFER_BIT, 1, 0, {0, 0, 0}};
    *count = listed == nullptr ? 3 : std::min(*count, 3U);
    std::copy_n(families.begin(), listed == nullptr ? 0 : *count, listed);
}

void getQueue(VkDevice device, std::uint32_t /*family*/, std::uint32_t index, VkQueue* queue) {
    next<PFN_vkGetDeviceQueue>("vkGetDeviceQueue")(device, 0, index, queue);
}

VkResult createPool(VkDevice device, const VkCommandPoolCreateInfo* info,
                    const VkAllocationCallbacks* allocator, VkCommandPool* pool) {
    VkCommandPoolCreateInfo edited = *info;
    if (edited.queueFamilyIndex != 0 && acts(Quirk::MoreQueues)) {
        edited.queueFamilyIndex = 0;
    }
    return next<PFN_vkCreateCommandPool>("vkCreateCommandPool")(device, &edited, allocator, pool);
}

} // namespace

void interceptQueueFamilies(Interceptions& all) {
    intercept(all, {"vkGetPhysicalDeviceQueueFamilyProperties"}, getFamilies);
}

void interceptQueues(Interceptions& all) {
    intercept(all, {"vkGetDeviceQueue"}, getQueue);
    intercept(all, {"vkCreateCommandPool"}, createPool);
}

} // namespace stencil::quirks
