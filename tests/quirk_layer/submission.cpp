#include "tests/quirk_layer/layer.hpp"

#include <utility>

// Holds work back until the host waits, so that a program that forgets to wait reads old results.
namespace stencil::quirks {
namespace {

struct HeldSubmission {
    VkQueue queue;
    std::vector<VkCommandBuffer> commands;
    VkFence fence;
};

std::mutex heldMutex;
std::vector<HeldSubmission> held;

VkResult queueSubmit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* batches,
                     VkFence fence) {
    // Other threads may be waiting for a semaphore already.
    const bool isPlain = count == 1 && batches->pNext == nullptr &&
                         batches->waitSemaphoreCount == 0 && batches->signalSemaphoreCount == 0;
    if (isPlain && acts(Quirk::DeferredSubmit)) {
        const std::lock_guard lock(heldMutex);
        held.push_back(
            {queue, copyOf(batches->pCommandBuffers, batches->commandBufferCount), fence});
        return VK_SUCCESS;
    }
    submitHeldWork();
    return next<PFN_vkQueueSubmit>("vkQueueSubmit")(queue, count, batches, fence);
}

} // namespace

void submitHeldWork() {
    const std::lock_guard lock(heldMutex);
    for (const HeldSubmission& submission : std::exchange(held, {})) {
        const VkSubmitInfo batch{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .commandBufferCount =
                                     static_cast<std::uint32_t>(submission.commands.size()),
                                 .pCommandBuffers = submission.commands.data()};
        next<PFN_vkQueueSubmit>("vkQueueSubmit")(submission.queue, 1, &batch, submission.fence);
    }
}

void interceptSubmission(Interceptions& all) {
    intercept(all, {"vkQueueSubmit"}, queueSubmit);
    precede<PFN_vkQueueSubmit2>(all, "vkQueueSubmit2", [](VkQueue) { submitHeldWork(); });
    precede<PFN_vkQueueWaitIdle>(all, "vkQueueWaitIdle", [](VkQueue) { submitHeldWork(); });
    precede<PFN_vkDeviceWaitIdle>(all, "vkDeviceWaitIdle", [](VkDevice) { submitHeldWork(); });
    precede<PFN_vkWaitForFences>(all, "vkWaitForFences", [](VkDevice) { submitHeldWork(); });
    precede<PFN_vkGetFenceStatus>(all, "vkGetFenceStatus", [](VkDevice) { submitHeldWork(); });
    precede<PFN_vkGetEventStatus>(all, "vkGetEventStatus", [](VkDevice) { submitHeldWork(); });
}

} // namespace stencil::quirks
