#include "tests/fault_layer/layer.hpp"

#include <span>

// Follows where images lie in their memory.
namespace stencil::faults {
namespace {

VkResult bindImageMemory(VkDevice device, VkImage image, VkDeviceMemory memory,
                         VkDeviceSize offset) {
    layer().images[image].shape.memoryOffset = offset;
    return next<PFN_vkBindImageMemory>("vkBindImageMemory")(device, image, memory, offset);
}

VkResult bindImageMemory2(VkDevice device, std::uint32_t count,
                          const VkBindImageMemoryInfo* infos) {
    for (const VkBindImageMemoryInfo& info : std::span(infos, count)) {
        layer().images[info.image].shape.memoryOffset = info.memoryOffset;
    }
    return next<PFN_vkBindImageMemory2>("vkBindImageMemory2")(device, count, infos);
}

} // namespace

void interceptMemory(Interceptions& all) {
    intercept(all, {"vkBindImageMemory"}, bindImageMemory);
    intercept(all, {"vkBindImageMemory2"}, bindImageMemory2);
}

} // namespace stencil::faults
