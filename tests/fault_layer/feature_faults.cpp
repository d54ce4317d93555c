#include "tests/fault_layer/fault.hpp"

// Faults that need a second feature of Vulkan beside stencil.
namespace stencil::faults {
namespace {

/// The address of the stencil's clear state leaves out the image's offset in its memory.
void loseClearAtMemoryOffset(VkClearDepthStencilValue&, VkImageSubresourceRange& range,
                             const ImageShape& image) {
    if (image.memoryOffset != 0) {
        range.aspectMask &= ~kStencil;
    }
}

/// The path for draws that write stencil and not depth tests the depth before its bias.
bool testsStencilWithoutDepthWrite(const DrawCall& call) {
    return call.state.stencilTest && !call.state.depthWrite;
}

void repeatClearOnResume(Recording& recording, PassStart& start) {
    if (start.resumes && start.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR) {
        recording.strayClear = recording.clearOfPass(start.area, start.stencilValue);
    }
}

/// An attachment that is also an input is bound only as a texture.
void skipTestOfInputAttachment(DrawCall& call) {
    if (call.recording.subpass.targetIsInput) {
        call.state.stencilTest = false;
    }
}

/// The first region chooses the plane, and a command that starts with depth never reaches stencil.
void dropStencilAfterDepthRegion(std::vector<VkBufferImageCopy>& regions) {
    if (regions.front().imageSubresource.aspectMask == kDepth) {
        std::erase_if(regions, [](const VkBufferImageCopy& region) {
            return region.imageSubresource.aspectMask == kStencil;
        });
    }
}

} // namespace

std::vector<Fault> featureFaults() {
    return {
        {.name = "memory_offset_loses_clear", .imageClear = loseClearAtMemoryOffset},
        {.name = "stencil_draw_loses_depth_bias", .dropsDepthBias = testsStencilWithoutDepthWrite},
        {.name = "resumed_pass_clears_again", .passStart = repeatClearOnResume},
        {.name = "input_attachment_skips_test", .draw = skipTestOfInputAttachment},
        {.name = "depth_region_hides_stencil", .uploadRegions = dropStencilAfterDepthRegion},
    };
}

} // namespace stencil::faults
