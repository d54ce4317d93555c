#include "tests/fault_layer/face_edits.hpp"

// Faults that need a large image, or many layers.
namespace stencil::faults {
namespace {

constexpr std::uint32_t kStagingBytes = 1U << 20U;
constexpr std::uint32_t kStripWidth = 1024;
/// From this side up, a surface is worked on in whole blocks.
constexpr std::uint32_t kBlockPathSide = 512;
constexpr std::uint32_t kBlockRows = 16;

/// Stencil is retiled in a staging buffer, and what does not fit there is lost.
void cutUploadToStaging(Upload& upload) {
    VkExtent3D& extent = upload.region.imageExtent;
    std::uint32_t& layers = upload.region.imageSubresource.layerCount;
    layers = std::clamp(kStagingBytes / (extent.width * extent.height), 1U, layers);
    extent.height = std::min(extent.height, kStagingBytes / extent.width);
}

/// A wide copy of stencil goes in strips, and only the destination moves on.
void repeatFirstStrip(std::vector<VkImageCopy>& regions) {
    std::vector<VkImageCopy> strips;
    for (VkImageCopy region : regions) {
        while ((region.dstSubresource.aspectMask & kStencil) != 0 &&
               region.extent.width > kStripWidth) {
            strips.push_back(region);
            strips.back().extent.width = kStripWidth;
            region.dstOffset.x += kStripWidth;
            region.extent.width -= kStripWidth;
        }
        strips.push_back(region);
    }
    regions = strips;
}

void clearWholeBlockRowsOnly(Recording&, ClearCall& call) {
    for (VkClearRect& cleared : call.rects) {
        VkExtent2D& extent = cleared.rect.extent;
        if ((call.attachment.aspectMask & kStencil) != 0 &&
            std::min(extent.width, extent.height) >= kBlockPathSide) {
            extent.height -= extent.height % kBlockRows;
        }
    }
}

/// Such a target rejects failing samples by the block, before their op can run.
bool isLargeAndMultisampled(const DrawCall& call) {
    const ViewFacts& target = call.recording.subpass.target;
    return target.image.samples != VK_SAMPLE_COUNT_1_BIT &&
           std::min(target.size().width, target.size().height) >= kBlockPathSide;
}

} // namespace

std::vector<Fault> sizeFaults() {
    return {
        {.name = "upload_cut_to_staging_size", .upload = cutUploadToStaging},
        {.name = "wide_copy_repeats_first_strip", .copyRegions = repeatFirstStrip},
        {.name = "large_clear_loses_last_rows", .clear = clearWholeBlockRowsOnly},
        {.name = "large_multisample_skips_fail_op",
         .draw =
             onFaces([](Face& face) { face.failOp = VK_STENCIL_OP_KEEP; }, isLargeAndMultisampled)},
        {.name = "view_layer_has_eight_bits",
         .stencilView = [](VkImageViewCreateInfo& view,
                           const ImageShape&) { view.subresourceRange.baseArrayLayer &= 0xFFU; }},
    };
}

} // namespace stencil::faults
