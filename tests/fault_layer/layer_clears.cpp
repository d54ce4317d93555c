#include "tests/fault_layer/layer.hpp"

#include <utility>

namespace stencil::faults {
namespace {

void sendClear(VkCommandBuffer commands, const ClearCall& call) {
    if (call.attachment.aspectMask != 0 && !call.rects.empty()) {
        next<PFN_vkCmdClearAttachments>("vkCmdClearAttachments")(
            commands, 1, &call.attachment, static_cast<std::uint32_t>(call.rects.size()),
            call.rects.data());
    }
}

void noteStencilClear(Recording& recording, const ClearCall& call) {
    recording.lastWholeClear.reset();
    if (!recording.pass || recording.conditional || call.rects.size() != 1) {
        return;
    }
    const VkClearRect& cleared = call.rects.front();
    const VkExtent2D& area = recording.pass->area.extent;
    if (cleared.rect.extent.width == area.width && cleared.rect.extent.height == area.height &&
        cleared.layerCount == recording.pass->target.layers) {
        recording.lastWholeClear =
            WholeClear{call.attachment.clearValue.depthStencil.stencil, recording.draws.size()};
    }
}

void clearAttachments(VkCommandBuffer commands, std::uint32_t count,
                      const VkClearAttachment* attachments, std::uint32_t rectCount,
                      const VkClearRect* rects) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    buffer.passHasCleared = true;
    for (std::uint32_t i = 0; i < count; ++i) {
        ClearCall call{attachments[i], {rects, rects + rectCount}};
        if (activeFault().clear && call.attachment.aspectMask != VK_IMAGE_ASPECT_COLOR_BIT) {
            activeFault().clear(buffer, call);
        }
        if ((call.attachment.aspectMask & kStencil) != 0) {
            noteStencilClear(buffer, call);
        }
        sendHeldClear(commands);
        buffer.heldClear = call;
    }
}

} // namespace

void sendHeldClear(VkCommandBuffer commands) {
    if (const std::optional<ClearCall> held =
            std::exchange(layer().commandBuffers[commands].heldClear, std::nullopt)) {
        sendClear(commands, *held);
    }
}

void sendStrayClear(VkCommandBuffer commands, const std::optional<ClearCall>& clear) {
    if (clear && layer().commandBuffers[commands].subpass.target.image.hasStencil()) {
        sendClear(commands, *clear);
    }
}

void interceptClears(Interceptions& all) {
    if (activeFault().clear) {
        intercept(all, {"vkCmdClearAttachments"}, clearAttachments);
    }
}

} // namespace stencil::faults
