#include "suite/fault_layer/fault.hpp"

#include <algorithm>

// Faults of passes and clears. fault_list.py says what each one is.
namespace stencil::faults {
namespace {

constexpr VkAttachmentLoadOp kLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
constexpr VkAttachmentLoadOp kClear = VK_ATTACHMENT_LOAD_OP_CLEAR;

bool isDepthOnlyWork(const Recording& recording) {
    return recording.passUsedDepth && !recording.passUsedStencil;
}

} // namespace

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
         .imageClear = [](VkClearDepthStencilValue&, VkImageSubresourceRange& range,
                          const ImageShape&) { range.layerCount = 1; }},
        {.name = "image_clear_level_zero",
         .imageClear = [](VkClearDepthStencilValue&, VkImageSubresourceRange& range,
                          const ImageShape&) { range.baseMipLevel = 0; }},
    };
}

} // namespace stencil::faults
