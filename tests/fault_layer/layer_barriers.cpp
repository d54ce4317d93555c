#include "tests/fault_layer/layer.hpp"

#include <span>

// Shows image barriers to the fault, in whichever command they come.
namespace stencil::faults {
namespace {

template <class Barrier>
void afterBarriers(VkCommandBuffer commands, const Barrier* barriers, std::uint32_t count) {
    for (const Barrier& barrier : std::span(barriers, count)) {
        VkImageSubresourceRange range = barrier.subresourceRange;
        if (layer().images[barrier.image].shape.hasStencil() &&
            activeFault().barrierZeroesStencil(range, barrier.oldLayout)) {
            range.aspectMask = kStencil;
            const VkClearDepthStencilValue zero{};
            // The software drivers clear an image whatever its layout and usage.
            send("vkCmdClearDepthStencilImage", commands, barrier.image, VK_IMAGE_LAYOUT_GENERAL,
                 &zero, 1U, &range);
        }
    }
}

void pipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to,
                     VkDependencyFlags flags, std::uint32_t memoryCount,
                     const VkMemoryBarrier* memory, std::uint32_t bufferCount,
                     const VkBufferMemoryBarrier* buffers, std::uint32_t imageCount,
                     const VkImageMemoryBarrier* images) {
    send("vkCmdPipelineBarrier", commands, from, to, flags, memoryCount, memory, bufferCount,
         buffers, imageCount, images);
    afterBarriers(commands, images, imageCount);
}

void pipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo* info) {
    send("vkCmdPipelineBarrier2", commands, info);
    afterBarriers(commands, info->pImageMemoryBarriers, info->imageMemoryBarrierCount);
}

void waitEvents(VkCommandBuffer commands, std::uint32_t count, const VkEvent* events,
                VkPipelineStageFlags from, VkPipelineStageFlags to, std::uint32_t memoryCount,
                const VkMemoryBarrier* memory, std::uint32_t bufferCount,
                const VkBufferMemoryBarrier* buffers, std::uint32_t imageCount,
                const VkImageMemoryBarrier* images) {
    send("vkCmdWaitEvents", commands, count, events, from, to, memoryCount, memory, bufferCount,
         buffers, imageCount, images);
    afterBarriers(commands, images, imageCount);
}

void waitEvents2(VkCommandBuffer commands, std::uint32_t count, const VkEvent* events,
                 const VkDependencyInfo* infos) {
    send("vkCmdWaitEvents2", commands, count, events, infos);
    for (const VkDependencyInfo& info : std::span(infos, count)) {
        afterBarriers(commands, info.pImageMemoryBarriers, info.imageMemoryBarrierCount);
    }
}

} // namespace

void interceptBarriers(Interceptions& all) {
    if (activeFault().barrierZeroesStencil) {
        intercept(all, {"vkCmdPipelineBarrier"}, pipelineBarrier);
        intercept(all, {"vkCmdPipelineBarrier2"}, pipelineBarrier2);
        intercept(all, {"vkCmdWaitEvents"}, waitEvents);
        intercept(all, {"vkCmdWaitEvents2"}, waitEvents2);
    }
}

} // namespace stencil::faults
