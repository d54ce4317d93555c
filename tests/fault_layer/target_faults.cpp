#include "tests/fault_layer/fault.hpp"

// Faults that need a target of some size or shape.
namespace stencil::faults {
namespace {

/// From this side up, stencil is cleared in blocks.
constexpr std::uint32_t kLargeSide = 256;
constexpr int kBlockSide = 8;

void roundClearToBlocks(Recording& recording, ClearCall& call) {
    if (!recording.pass || call.attachment.aspectMask != kStencil) {
        return;
    }
    const VkExtent2D size = recording.pass->target.size();
    if (std::min(size.width, size.height) < kLargeSide) {
        return;
    }
    const VkOffset2D& corner = recording.pass->area.offset;
    for (VkClearRect& cleared : call.rects) {
        VkRect2D& rect = cleared.rect;
        const int x = std::max(corner.x, rect.offset.x / kBlockSide * kBlockSide);
        const int y = std::max(corner.y, rect.offset.y / kBlockSide * kBlockSide);
        rect = {{x, y},
                {rect.extent.width + rect.offset.x - x, rect.extent.height + rect.offset.y - y}};
    }
}

void loseLastColumnOfOddLevel(DrawCall& call) {
    const Recording& recording = call.recording;
    if (!recording.pass || !recording.scissor || !call.state.stencilTest) {
        return;
    }
    const ViewFacts& target = recording.pass->target;
    const std::uint32_t width = target.size().width;
    VkRect2D scissor = *recording.scissor;
    if (target.level > 0 && width > 1 && width % 2 != 0 && scissor.extent.width > 0 &&
        scissor.offset.x + scissor.extent.width == width) {
        --scissor.extent.width;
        call.scissor = scissor;
    }
}

void clearFromLayerZero(Recording&, ClearCall& call) {
    if (call.attachment.aspectMask == kStencil) {
        for (VkClearRect& cleared : call.rects) {
            cleared.baseArrayLayer = 0;
        }
    }
}

/// The first draw after a whole clear of a large target writes over its blocks without reading
/// them.
void unmaskFirstDrawAfterClear(DrawCall& call) {
    const Recording& recording = call.recording;
    if (!recording.pass || !recording.lastWholeClear ||
        recording.lastWholeClear->drawsBefore != recording.draws.size()) {
        return;
    }
    const VkExtent2D size = recording.pass->target.size();
    if (std::min(size.width, size.height) < kLargeSide) {
        return;
    }
    for (VkStencilOpState& face : call.state.faces) {
        face.writeMask = (face.writeMask & 0xFFU) == 0 ? 0 : 0xFF;
    }
}

} // namespace

std::vector<Fault> targetFaults() {
    return {
        {.name = "large_clear_starts_at_block", .clear = roundClearToBlocks},
        {.name = "odd_level_loses_last_column", .draw = loseLastColumnOfOddLevel},
        {.name = "layer_clear_goes_to_first", .clear = clearFromLayerZero},
        {.name = "large_cleared_target_unmasked",
         .draw = unmaskFirstDrawAfterClear,
         .clear = watchClears},
    };
}

} // namespace stencil::faults
