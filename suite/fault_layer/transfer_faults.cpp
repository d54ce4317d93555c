#include "suite/fault_layer/fault.hpp"

// Faults of transfers and views. fault_list.py says what each one is.
namespace stencil::faults {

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
    };
}

} // namespace stencil::faults
