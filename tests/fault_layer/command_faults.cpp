#include "tests/fault_layer/fault.hpp"

#include <algorithm>

// Faults of passes and clears.
namespace stencil::faults {
namespace {

constexpr VkAttachmentLoadOp kLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
constexpr VkAttachmentLoadOp kClear = VK_ATTACHMENT_LOAD_OP_CLEAR;

bool isDepthOnlyWork(const Recording& recording) {
    return recording.passUsedDepth && !recording.passUsedStencil;
}

/// Takes a clear for redundant unless a pass op has run since one to the same value.
void skipRepeatedClear(Recording& recording, ClearCall& call) {
    const std::optional<WholeClear>& last = recording.lastWholeClear;
    if (!last || last->value != call.attachment.clearValue.depthStencil.stencil) {
        return;
    }
    const auto writesOnPass = [](const PastDraw& draw) {
        return draw.state.stencilTest && (draw.state.faces[0].passOp != VK_STENCIL_OP_KEEP ||
                                          draw.state.faces[1].passOp != VK_STENCIL_OP_KEEP);
    };
    if (std::none_of(recording.draws.begin() + static_cast<std::ptrdiff_t>(last->drawsBefore),
                     recording.draws.end(), writesOnPass)) {
        call.attachment.aspectMask &= ~kStencil;
    }
}

void resolveWholeTarget(Recording&, PassStart& start) {
    const PassOps& ops = start.ops;
    // Under other load ops, a wider area would change more than the resolve.
    if (ops.isDynamicRendering && ops.stencilResolve != VK_RESOLVE_MODE_NONE &&
        ops.stencilLoad == kLoad && ops.depthLoad == kLoad) {
        start.area = {{}, start.target.size()};
    }
}

/// The resolve is part of the store, so stencil that is not stored is not resolved.
void dropResolveOfUnstoredStencil(PassOps& ops) {
    if (ops.stencilStore == VK_ATTACHMENT_STORE_OP_DONT_CARE) {
        ops.stencilResolve = VK_RESOLVE_MODE_NONE;
    }
}

/// A secondary that only clears is taken for an empty one.
void skipSecondariesWithoutDraws(std::vector<Secondary>& buffers) {
    std::erase_if(buffers, [](const Secondary& buffer) { return !buffer.hasDraws; });
}

/// A clear of one rectangle before any draw is merged into the load op's, and takes its area.
void mergeClearIntoLoadOp(Recording& recording, ClearCall& call) {
    if (recording.pass && recording.pass->ops.stencilLoad == kClear && recording.draws.empty() &&
        call.attachment.aspectMask == kStencil && call.rects.size() == 1) {
        call.rects.front().rect = recording.pass->area;
    }
}

/// Read-only depth makes a clear take the whole attachment for read-only.
void dropClearBesideReadOnlyDepth(Recording& recording, ClearCall& call) {
    if (recording.pass && recording.pass->ops.stencilLayout ==
                              VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL) {
        call.attachment.aspectMask &= ~kStencil;
    }
}

/// A level holds one clear value, which a clear of other layers replaces while it is in use.
bool clearsOtherLayersOfLevel(const VkImageSubresourceRange& range,
                              const VkImageSubresourceRange& earlier) {
    const auto endsBefore = [](const VkImageSubresourceRange& one,
                               const VkImageSubresourceRange& other) {
        return one.baseArrayLayer < other.baseArrayLayer &&
               other.baseArrayLayer - one.baseArrayLayer >= one.layerCount;
    };
    return range.baseMipLevel == earlier.baseMipLevel &&
           (endsBefore(range, earlier) || endsBefore(earlier, range));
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
        {.name = "stencil_store_from_depth",
         .passEndScribbles =
             [](const Recording& recording) {
                 const PassOps& ops = recording.pass->ops;
                 return ops.isDynamicRendering &&
                        ops.depthStore == VK_ATTACHMENT_STORE_OP_DONT_CARE;
             }},
        {.name = "resolve_ignores_render_area", .passStart = resolveWholeTarget},
        {.name = "last_secondaries_swapped",
         .secondaries =
             [](std::vector<Secondary>& buffers) {
                 if (buffers.size() > 2) {
                     std::swap(buffers[buffers.size() - 2], buffers.back());
                 }
             }},
        {.name = "resolve_dropped_with_store", .passOps = dropResolveOfUnstoredStencil},
        {.name = "drawless_secondary_skipped", .secondaries = skipSecondariesWithoutDraws},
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
        {.name = "repeated_clear_skipped", .clear = skipRepeatedClear},
        {.name = "level_clear_takes_depth",
         .imageClear =
             [](VkClearDepthStencilValue&, VkImageSubresourceRange& range,
                const ImageShape& image) {
                 if (image.format == VK_FORMAT_D32_SFLOAT_S8_UINT && range.baseMipLevel > 0) {
                     range.aspectMask |= kDepth;
                 }
             }},
        {.name = "secondary_clear_drops_stencil",
         .clear =
             [](Recording& recording, ClearCall& call) {
                 if (recording.isSecondary && !recording.draws.empty() &&
                     call.attachment.aspectMask == (kDepth | kStencil)) {
                     call.attachment.aspectMask = kDepth;
                 }
             }},
        {.name = "clear_merges_into_load_op", .clear = mergeClearIntoLoadOp},
        {.name = "read_only_depth_blocks_clear", .clear = dropClearBesideReadOnlyDepth},
        {.name = "layers_share_clear_value", .imageClearSpills = clearsOtherLayersOfLevel},
    };
}

} // namespace stencil::faults
