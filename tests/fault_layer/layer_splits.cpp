#include "tests/fault_layer/layer.hpp"

// Gives a draw another state in part of the target, by drawing it twice under smaller scissors.
namespace stencil::faults {
namespace {

void sendScissors(VkCommandBuffer commands, const Recording& recording,
                  const std::vector<VkRect2D>& scissors) {
    const auto count = static_cast<std::uint32_t>(scissors.size());
    if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT)) {
        send("vkCmdSetScissorWithCount", commands, count, scissors.data());
    } else if (count > 0) {
        send("vkCmdSetScissor", commands, 0U, count, scissors.data());
    }
}

/// Leaves in `rect` what lies before the line, and returns the rest.
VkRect2D cutOff(VkRect2D& rect, const VkOffset2D& line) {
    const auto offset = line.x != 0 ? &VkOffset2D::x : &VkOffset2D::y;
    const auto length = line.x != 0 ? &VkExtent2D::width : &VkExtent2D::height;
    const int kept =
        std::clamp(line.*offset - rect.offset.*offset, 0, static_cast<int>(rect.extent.*length));
    VkRect2D rest = rect;
    rect.extent.*length = kept;
    rest.offset.*offset += kept;
    rest.extent.*length -= kept;
    return rest;
}

bool coversAnything(const std::vector<VkRect2D>& scissors) {
    return std::ranges::any_of(scissors, [](const VkRect2D& rect) {
        return rect.extent.width > 0 && rect.extent.height > 0;
    });
}

} // namespace

void drawInParts(VkCommandBuffer commands, const DrawCall& call, const Hook<>& issue) {
    const Recording& recording = call.recording;
    const std::optional<Split> split = activeFault().splitsDraw(call);
    std::vector<VkRect2D> before = recording.raster.scissors;
    std::vector<VkRect2D> beyond;
    if (split && call.state.stencilTest) {
        for (VkRect2D& rect : before) {
            beyond.push_back(cutOff(rect, split->line));
        }
    }
    sendScissors(commands, recording, before);
    issue();
    if (coversAnything(beyond)) {
        sendTestState(commands, split->state);
        sendScissors(commands, recording, beyond);
        issue();
    }
}

} // namespace stencil::faults
