#include "tests/fault_layer/face_edits.hpp"

#include <bit>

// Faults that need an option of a pipeline, an image or a pass.
namespace stencil::faults {
namespace {

/// The bounds test borrows the depth test's path of failure, and turns its stencil op off.
void dropDepthFailOpUnderBounds(DrawCall& call) {
    if (call.state.depthBoundsTest) {
        call.state.faces[0].depthFailOp = call.state.faces[1].depthFailOp = VK_STENCIL_OP_KEEP;
    }
}

/// A fast clear takes a run of layers, from the first view to the last.
std::uint32_t layersBetweenViews(const PassStart& start) {
    const VkExtent2D size = start.target.size();
    const std::uint32_t views = start.viewMask;
    if (views == 0 || start.resumes || start.ops.stencilLoad != VK_ATTACHMENT_LOAD_OP_CLEAR ||
        start.area.extent.width != size.width || start.area.extent.height != size.height) {
        return 0;
    }
    return ~0U << std::countr_zero(views) & ~0U >> std::countl_zero(views) & ~views;
}

/// The cached stencil state holds the static references, and its key does not.
void takeReferencesFromCache(PipelineFacts& facts, const std::vector<PipelineFacts>& cached) {
    const auto hit = std::ranges::find_if(cached, [&](const PipelineFacts& entry) {
        return entry.state.stencilTest == facts.state.stencilTest &&
               entry.state.opsAndMasks() == facts.state.opsAndMasks() &&
               entry.dynamic == facts.dynamic;
    });
    for (std::size_t face = 0; face < 2 && hit != cached.end(); ++face) {
        facts.state.faces[face].reference = hit->state.faces[face].reference;
    }
}

/// A derivative starts as a copy of its base, and the write masks are not among what is patched.
void keepWriteMasksOfBase(PipelineFacts& facts, const PipelineFacts& base) {
    if (base.state.stencilTest && !base.isDynamic(VK_DYNAMIC_STATE_STENCIL_WRITE_MASK)) {
        facts.state.faces[0].writeMask = base.state.faces[0].writeMask;
        facts.state.faces[1].writeMask = base.state.faces[1].writeMask;
    }
}

/// The image's own usage decides whether stencil gets a layout that the sampler can read.
void sampleByDepthUsage(VkImageViewCreateInfo& view, const ImageShape& image) {
    if ((image.stencilUsage & ~image.usage & VK_IMAGE_USAGE_SAMPLED_BIT) != 0) {
        view.components = {VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ZERO,
                           VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ZERO};
    }
}

/// Tiles are flushed between subpasses, and a transient image has no stencil plane to take them.
void loseTransientStencil(Recording& recording, const SubpassFacts& previous) {
    const ViewFacts& target = recording.subpass.target;
    if (recording.pass && target.view == previous.target.view &&
        (target.image.stencilUsage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) != 0) {
        recording.strayClear = recording.clearOfPass(recording.pass->area, 0);
    }
}

} // namespace

std::vector<Fault> optionFaults() {
    return {
        {.name = "depth_bounds_drop_depth_fail_op", .draw = dropDepthFailOpUnderBounds},
        {.name = "multiview_clear_fills_gaps", .loadClearSpills = layersBetweenViews},
        {.name = "pipeline_cache_ignores_reference", .cachedPipeline = takeReferencesFromCache},
        {.name = "derivative_keeps_base_write_mask", .derivedPipeline = keepWriteMasksOfBase},
        {.name = "separate_usage_samples_zero", .stencilView = sampleByDepthUsage},
        {.name = "transient_stencil_lost_in_subpass", .laterSubpass = loseTransientStencil},
    };
}

} // namespace stencil::faults
