#include "tests/fault_layer/face_edits.hpp"

// Faults in which state is lost, or outlives its time.
namespace stencil::faults {
namespace {

void setOnBothFaces(Recording& recording, std::uint32_t Face::*member, std::uint32_t value) {
    recording.state.faces[0].*member = recording.state.faces[1].*member = value;
}

void missChangeOfBackAlone(DrawCall& call) {
    const PastDraw* last = earlierWithPipeline(call);
    if (last != nullptr && isSame(last->state.faces[0], call.state.faces[0])) {
        call.state.faces[1] = last->state.faces[1];
    }
}

/// Setting the last dynamic mask again is filtered out, though a static one came between.
void keepStaticWriteMask(DrawCall& call) {
    const std::vector<PastDraw>& draws = call.recording.draws;
    if (draws.empty() || draws.back().writeMaskIsDynamic ||
        !call.recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_WRITE_MASK)) {
        return;
    }
    const auto lastDynamic = std::find_if(
        draws.rbegin(), draws.rend(), [](const PastDraw& draw) { return draw.writeMaskIsDynamic; });
    for (std::size_t face = 0; face < 2 && lastDynamic != draws.rend(); ++face) {
        std::uint32_t& mask = call.state.faces[face].writeMask;
        if (mask == lastDynamic->state.faces[face].writeMask) {
            mask = draws.back().state.faces[face].writeMask;
        }
    }
}

VkRect2D overlapOf(const VkRect2D& one, const VkRect2D& other) {
    const auto right = [](const VkRect2D& rect) {
        return rect.offset.x + static_cast<int>(rect.extent.width);
    };
    const auto bottom = [](const VkRect2D& rect) {
        return rect.offset.y + static_cast<int>(rect.extent.height);
    };
    const int x = std::max(one.offset.x, other.offset.x);
    const int y = std::max(one.offset.y, other.offset.y);
    const int width = std::max(0, std::min(right(one), right(other)) - x);
    const int height = std::max(0, std::min(bottom(one), bottom(other)) - y);
    return {{x, y}, {static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)}};
}

/// A clear of stencil alone is drawn, under the scissor that the last draw left.
void clipClearToScissor(Recording& recording, ClearCall& call) {
    if (call.attachment.aspectMask != kStencil || recording.draws.empty() || !recording.scissor) {
        return;
    }
    for (VkClearRect& cleared : call.rects) {
        cleared.rect = overlapOf(cleared.rect, *recording.scissor);
    }
    std::erase_if(call.rects, [](const VkClearRect& cleared) {
        return cleared.rect.extent.width == 0 || cleared.rect.extent.height == 0;
    });
}

/// The depth-fail op is pruned while the depth test is off, and only new stencil state restores it.
void keepDepthFailOpPruned(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    for (std::size_t age = 1; const PastDraw* earlier = earlierWithPipeline(call, age); ++age) {
        const TestState& past = earlier->state;
        if (!past.stencilTest || !isSame(past.faces[0], front) || !isSame(past.faces[1], back)) {
            return;
        }
        if (!past.depthTest) {
            front.depthFailOp = back.depthFailOp = VK_STENCIL_OP_KEEP;
            return;
        }
    }
}

/// A copy of stencil is drawn, and the dynamic reference is not restored for the next pass.
void loseReferenceInCopy(Recording& recording) {
    if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE)) {
        setOnBothFaces(recording, &Face::reference, 0);
    }
}

} // namespace

std::vector<Fault> leakFaults() {
    const auto clearOverwrites = [](std::uint32_t Face::*member,
                                    std::optional<std::uint32_t> value) {
        return [=](Recording& recording, ClearCall& call) {
            if ((call.attachment.aspectMask & VK_IMAGE_ASPECT_STENCIL_BIT) != 0) {
                setOnBothFaces(
                    recording, member,
                    value.value_or(call.attachment.clearValue.depthStencil.stencil & 0xFFU));
            }
        };
    };
    return {
        {.name = "clear_overwrites_reference",
         .clear = clearOverwrites(&Face::reference, std::nullopt)},
        {.name = "clear_overwrites_write_mask", .clear = clearOverwrites(&Face::writeMask, 0xFF)},
        {.name = "lone_dynamic_mask_ignored",
         .draw = onFaces([](Face& face) { face.compareMask = 0xFF; },
                         [](const DrawCall& call) {
                             const PipelineFacts& pipeline = call.recording.pipeline;
                             // Beside the viewport and the scissor.
                             return pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK) &&
                                    pipeline.dynamic.size() == 3;
                         })},
        {.name = "reference_lost_on_bind",
         .bind =
             [](Recording& recording) {
                 if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE)) {
                     setOnBothFaces(recording, &Face::reference, 0);
                 }
             }},
        {.name = "read_mask_lost_on_pass",
         .passStart =
             [](Recording& recording, PassStart&) {
                 if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK)) {
                     setOnBothFaces(recording, &Face::compareMask, 0);
                 }
             }},
        {.name = "secondary_back_reference",
         .draw =
             [](DrawCall& call) {
                 if (call.recording.isSecondary) {
                     call.state.faces[1].reference = call.state.faces[0].reference;
                 }
             }},
        {.name = "threads_corrupt_reference",
         .draw = onFaces([](Face& face) { face.reference = 0; },
                         [](const DrawCall& call) { return call.recording.onOtherThread; })},
        {.name = "threads_lose_write_mask",
         .draw = onFaces([](Face& face) { face.writeMask = 0xFF; },
                         [](const DrawCall& call) { return call.recording.onOtherThread; })},
        {.name = "back_only_change_missed", .draw = missChangeOfBackAlone},
        {.name = "static_write_mask_lingers", .draw = keepStaticWriteMask},
        {.name = "clear_keeps_draw_scissor", .clear = clipClearToScissor},
        {.name = "depth_fail_op_stays_pruned", .draw = keepDepthFailOpPruned},
        {.name = "copy_resets_reference", .afterCopy = loseReferenceInCopy},
    };
}

} // namespace stencil::faults
