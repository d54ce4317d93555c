#include "tests/fault_layer/fault.hpp"

// Faults of transfers and views.
namespace stencil::faults {
namespace {

/// The side from which an image is compressed.
constexpr std::uint32_t kCompressedSide = 64;
/// Levels smaller than this share one tile.
constexpr std::uint32_t kTileSide = 8;

void sampleAboveMipTail(VkImageViewCreateInfo& view, const ImageShape& image) {
    std::uint32_t& level = view.subresourceRange.baseMipLevel;
    const VkExtent2D size = image.sizeAt(level);
    if (level > 0 && std::max(size.width, size.height) < kTileSide) {
        --level;
    }
}

/// Only an upload of full rows takes a compressed image out of its cleared state.
void loseUploadUnderFastClear(Upload& upload) {
    const VkExtent3D& size = upload.imageSize;
    upload.dropped =
        upload.followsClear && std::min(size.width, size.height) >= kCompressedSide &&
        upload.region.imageExtent.width < size.width >> upload.region.imageSubresource.mipLevel;
}

void copyDepthWithPartialStencil(VkImageCopy& copy, const ImageShape& image) {
    if (copy.dstSubresource.aspectMask == kStencil && image.format != VK_FORMAT_S8_UINT &&
        copy.extent.width < image.sizeAt(copy.dstSubresource.mipLevel).width) {
        copy.srcSubresource.aspectMask = copy.dstSubresource.aspectMask = kDepth | kStencil;
    }
}

/// An image clear only records its value, which the sampler cannot see.
void sampleZero(VkImageViewCreateInfo& view) {
    view.components = {VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ZERO,
                       VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ZERO};
}

/// An image's last stencil view is used again for the same level and layer, whatever the swizzle.
void reuseSwizzleOfEarlierView(VkImageViewCreateInfo& view, const VkImageViewCreateInfo& earlier) {
    if (view.subresourceRange.baseMipLevel == earlier.subresourceRange.baseMipLevel &&
        view.subresourceRange.baseArrayLayer == earlier.subresourceRange.baseArrayLayer) {
        view.components = earlier.components;
    }
}

/// Stencil is not copied onto itself, and the check for that leaves out the layer.
void skipStencilBetweenLayers(VkImageCopy& copy) {
    if (copy.srcSubresource.mipLevel == copy.dstSubresource.mipLevel &&
        copy.srcOffset.x == copy.dstOffset.x && copy.srcOffset.y == copy.dstOffset.y) {
        copy.srcSubresource.aspectMask &= ~kStencil;
        copy.dstSubresource.aspectMask &= ~kStencil;
    }
}

void loseFlipOfScaledBlit(VkImageBlit& blit) {
    auto& [start, end] = blit.dstOffsets;
    const bool scales = end.x - start.x != blit.srcOffsets[1].x - blit.srcOffsets[0].x;
    if ((blit.dstSubresource.aspectMask & kStencil) != 0 && scales && start.y > end.y) {
        std::swap(start.y, end.y);
    }
}

/// A pass leaves both aspects packed together, and only an upload of full rows unpacks them.
bool isPartialAfterPass(const Upload& upload) {
    return upload.followsPass && upload.region.imageExtent.width < upload.imageSize.width >>
                                     upload.region.imageSubresource.mipLevel;
}

} // namespace

std::vector<Fault> transferFaults() {
    return {
        {.name = "upload_fails_from_eight",
         .upload = [](Upload& upload) { upload.dropped = upload.region.imageExtent.width >= 8; }},
        {.name = "first_use_upload_lost",
         .upload =
             [](Upload& upload) {
                 upload.dropped = upload.isFirstUse && upload.imageSize.width % 8 != 0;
             }},
        {.name = "partial_upload_skips_stencil",
         .upload = [](Upload& upload) { upload.dropped = upload.region.imageOffset.x != 0; }},
        {.name = "upload_ignores_pitch",
         .upload = [](Upload& upload) { upload.region.bufferRowLength = 0; }},
        {.name = "copy_ignores_offset",
         .copy = [](VkImageCopy& copy, const ImageShape&) { copy.dstOffset = {}; }},
        {.name = "blit_reads_layer_zero",
         .blit = [](VkImageBlit& blit) { blit.srcSubresource.baseArrayLayer = 0; }},
        {.name = "sampled_in_green",
         .stencilView =
             [](VkImageViewCreateInfo& view, const ImageShape&) {
                 view.components = {VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_R,
                                    VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ZERO};
             }},
        {.name = "samples_level_zero",
         .stencilView = [](VkImageViewCreateInfo& view,
                           const ImageShape&) { view.subresourceRange.baseMipLevel = 0; }},
        {.name = "samples_layer_zero",
         .stencilView = [](VkImageViewCreateInfo& view,
                           const ImageShape&) { view.subresourceRange.baseArrayLayer = 0; }},
        {.name = "swizzle_ignored",
         .stencilView = [](VkImageViewCreateInfo& view,
                           const ImageShape&) { view.components = {}; }},
        {.name = "mip_tail_samples_level_above", .stencilView = sampleAboveMipTail},
        {.name = "upload_lost_under_fast_clear", .upload = loseUploadUnderFastClear},
        {.name = "partial_stencil_copy_takes_depth", .copy = copyDepthWithPartialStencil},
        {.name = "pitched_download_ignores_row",
         .download =
             [](VkBufferImageCopy& region) {
                 if (region.bufferRowLength > region.imageExtent.width) {
                     region.imageOffset.y = 0;
                 }
             }},
        {.name = "fast_cleared_samples_zero", .clearedStencilView = sampleZero},
        {.name = "view_cache_ignores_swizzle", .laterStencilView = reuseSwizzleOfEarlierView},
        {.name = "copy_between_layers_skipped", .copyWithinImage = skipStencilBetweenLayers},
        {.name = "scaled_blit_loses_flip", .blit = loseFlipOfScaledBlit},
        {.name = "depth_upload_after_pass_spills", .depthUploadSpills = isPartialAfterPass},
    };
}

} // namespace stencil::faults
