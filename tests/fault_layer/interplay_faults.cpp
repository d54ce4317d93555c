#include "tests/fault_layer/fault.hpp"

// Faults in how the stages and objects around stencil hand it on.
namespace stencil::faults {
namespace {

/// Two-sided stencil is chosen by the input topology, whatever a geometry shader makes of it.
void useFrontForExpandedPrimitives(DrawCall& call) {
    const PipelineFacts& pipeline = call.recording.pipeline;
    if (pipeline.raster.hasGeometryShader &&
        pipeline.topology <= VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) {
        call.state.faces[1] = call.state.faces[0];
    }
}

/// Culling allows for a viewport of negative height, and the choice of stencil face does not.
void swapFacesUnderFlippedViewport(DrawCall& call) {
    const Recording& recording = call.recording;
    if (recording.raster.viewportIsFlipped &&
        recording.pipeline.topology > VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) {
        std::swap(call.state.faces[0], call.state.faces[1]);
    }
}

/// A subpass is taken for an attachment's first if the one before it does not use the attachment.
void repeatClearAfterGap(Recording& recording, const SubpassFacts& previous) {
    const std::optional<PassStart>& pass = recording.pass;
    if (pass && pass->ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR &&
        recording.subpass.target.view == pass->target.view &&
        previous.target.view != pass->target.view) {
        recording.strayClear = recording.clearOfPass(pass->area, pass->stencilValue);
    }
}

/// The aspects share their metadata, which a transition from the undefined layout resets.
bool discardsDepthAlone(const VkImageSubresourceRange& range, VkImageLayout from) {
    return range.aspectMask == kDepth && from == VK_IMAGE_LAYOUT_UNDEFINED;
}

/// Link-time optimisation folds the library's read masks into the test, though they are dynamic.
void bakeReadMaskAtLink(DrawCall& call) {
    const PipelineFacts& pipeline = call.recording.pipeline;
    for (std::size_t face = 0; face < 2 && pipeline.isOptimizedLink; ++face) {
        call.state.faces[face].compareMask = pipeline.state.faces[face].compareMask;
    }
}

} // namespace

std::vector<Fault> interplayFaults() {
    return {
        {.name = "geometry_shader_uses_front", .draw = useFrontForExpandedPrimitives},
        {.name = "flipped_viewport_swaps_faces", .draw = swapFacesUnderFlippedViewport},
        {.name = "subpass_after_gap_clears_again", .laterSubpass = repeatClearAfterGap},
        {.name = "depth_transition_discards_stencil", .barrierZeroesStencil = discardsDepthAlone},
        {.name = "optimized_link_bakes_read_mask", .draw = bakeReadMaskAtLink},
    };
}

} // namespace stencil::faults
