#include "suite/fault_layer/fault.hpp"

#include <algorithm>

// Faults of clears, passes, transfers and views. fault_list.py says what each one is.
namespace stencil::faults {
namespace {

constexpr VkAttachmentLoadOp kLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
constexpr VkAttachmentLoadOp kClear = VK_ATTACHMENT_LOAD_OP_CLEAR;
constexpr VkImageAspectFlags kDepth = VK_IMAGE_ASPECT_DEPTH_BIT;
constexpr VkImageAspectFlags kStencil = VK_IMAGE_ASPECT_STENCIL_BIT;

bool isDepthOnlyWork(const Recording& recording) {
    return recording.passUsedDepth && !recording.passUsedStencil;
}

std::vector<Fault> passFaults() {
    return {
        {.name = "clear_beside_load_is_zero",
         .passStart =
             [](Recording&, PassStart& start) {
                 start.stencilValue = start.ops.depthLoad == kLoad ? 0 : start.stencilValue;
             }},
        {.name = "clear_value_from_depth",
         .passStart = [](Recording&,
                         PassStart& start) { start.stencilValue = start.valueBesideDepth; }},
        {.name = "depth_work_drops_stencil",
         .passEndScribbles =
             [](const Recording& recording) {
                 return isDepthOnlyWork(recording) && recording.pipeline.writesColor;
             }},
        {.name = "stencil_unloaded_after_flush",
         .passEndScribbles =
             [](const Recording& recording) {
                 return isDepthOnlyWork(recording) && recording.passIsFirst;
             }},
        {.name = "load_op_skips_stencil",
         .passOps =
             [](PassOps& ops) {
                 ops.stencilLoad = ops.stencilLoad == kClear ? kLoad : ops.stencilLoad;
             }},
        {.name = "load_none_damages",
         .passEndScribbles =
             [](const Recording& recording) {
                 return recording.pass->ops.depthLoad == VK_ATTACHMENT_LOAD_OP_NONE_EXT;
             }},
        {.name = "depth_load_op_clears_stencil",
         .passOps =
             [](PassOps& ops) {
                 ops.stencilLoad = ops.depthLoad == kClear ? kClear : ops.stencilLoad;
             }},
        {.name = "dont_care_depth_drops_stencil",
         .passEndScribbles =
             [](const Recording& recording) {
                 return recording.pass->ops.depthLoad == VK_ATTACHMENT_LOAD_OP_DONT_CARE;
             }},
        {.name = "render_area_from_origin",
         .passStart =
             [](Recording&, PassStart& start) {
                 VkRect2D& area = start.area;
                 area = {{},
                         {area.offset.x + area.extent.width, area.offset.y + area.extent.height}};
             }},
        {.name = "resolve_with_depth_mode",
         .passOps = [](PassOps& ops) { ops.stencilResolve = ops.depthResolve; }},
        {.name = "rendering_skips_stencil_resolve",
         .passOps =
             [](PassOps& ops) {
                 ops.stencilResolve =
                     ops.isDynamicRendering ? VK_RESOLVE_MODE_NONE : ops.stencilResolve;
             }},
    };
}

std::vector<Fault> clearFaults() {
    return {
        {.name = "first_clear_lost",
         .clear =
             [](Recording& recording, ClearCall& call) {
                 if (recording.heldClear &&
                     recording.heldClear->attachment.aspectMask == kStencil &&
                     call.attachment.aspectMask == kDepth) {
                     recording.heldClear.reset();
                 }
             }},
        {.name = "depth_clear_writes_stencil",
         .clear =
             [](Recording& recording, ClearCall& call) {
                 call.attachment.aspectMask |=
                     recording.pass && recording.pass->ops.hasStencil ? kStencil : 0;
             }},
        {.name = "clear_takes_first_rect",
         .clear = [](Recording&, ClearCall& call) { call.rects.resize(1); }},
        {.name = "clear_value_clamped",
         .clear =
             [](Recording&, ClearCall& call) {
                 std::uint32_t& value = call.attachment.clearValue.depthStencil.stencil;
                 value = std::min(value, 0xFFU);
             }},
        {.name = "image_clear_first_layer",
         .imageClear = [](VkClearDepthStencilValue&,
                          VkImageSubresourceRange& range) { range.layerCount = 1; }},
        {.name = "image_clear_level_zero",
         .imageClear = [](VkClearDepthStencilValue&,
                          VkImageSubresourceRange& range) { range.baseMipLevel = 0; }},
    };
}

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
        {.name = "copy_ignores_offset", .copy = [](VkImageCopy& copy) { copy.dstOffset = {}; }},
        {.name = "blit_reads_layer_zero",
         .blit = [](VkImageBlit& blit) { blit.srcSubresource.baseArrayLayer = 0; }},
        {.name = "sampled_in_green",
         .stencilView =
             [](VkImageViewCreateInfo& view) {
                 view.components = {VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_R,
                                    VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ZERO};
             }},
        {.name = "samples_level_zero",
         .stencilView =
             [](VkImageViewCreateInfo& view) { view.subresourceRange.baseMipLevel = 0; }},
        {.name = "samples_layer_zero",
         .stencilView =
             [](VkImageViewCreateInfo& view) { view.subresourceRange.baseArrayLayer = 0; }},
        {.name = "swizzle_ignored",
         .stencilView = [](VkImageViewCreateInfo& view) { view.components = {}; }},
    };
}

} // namespace

std::vector<Fault> commandFaults() {
    std::vector<Fault> all;
    for (const std::vector<Fault>& kind : {passFaults(), clearFaults(), transferFaults()}) {
        all.insert(all.end(), kind.begin(), kind.end());
    }
    return all;
}

} // namespace stencil::faults
