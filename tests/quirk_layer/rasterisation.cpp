#include "tests/quirk_layer/layer.hpp"

#include <bit>

// Changes where and at what depth a draw lands, by giving it a slightly different viewport.
namespace stencil::quirks {
namespace {

/// The standard four samples are 1/8 of a pixel from its edges. Moving the picture one way is the
/// same as moving them the other way.
float shiftForSamples() {
    if (acts(Quirk::SampleBorder)) {
        return -0.125F;
    }
    return acts(Quirk::SampleLocations) ? 0.125F : 0;
}

/// The vertex shader has shrunk the positions by as much, so only the clipping changes.
void widenAroundCentre(float& start, float& length) {
    start += length / 2 - length * kPointReach / 2;
    length *= kPointReach;
}

VkViewport viewportFor(const PipelineFacts& pipeline, VkViewport viewport) {
    if (pipeline.isMultisampled) {
        const float shift = shiftForSamples();
        viewport.x += shift;
        viewport.y += shift;
    } else if (pipeline.drawsLines && acts(Quirk::LineShift)) {
        viewport.y += 1;
    }
    if (pipeline.shrinksPositions && acts(Quirk::PointClip)) {
        widenAroundCentre(viewport.x, viewport.width);
        widenAroundCentre(viewport.y, viewport.height);
    }
    // The viewport also clamps the depth that a shader writes, which must stay exact.
    if (!pipeline.writesDepth && viewport.minDepth == 0 && acts(Quirk::DepthError)) {
        viewport.maxDepth -= viewport.maxDepth / (1U << 22U);
    }
    return viewport;
}

bool isSame(const VkViewport& one, const VkViewport& other) {
    using Numbers = std::array<float, sizeof(VkViewport) / sizeof(float)>;
    return std::bit_cast<Numbers>(one) == std::bit_cast<Numbers>(other);
}

void beforeDraw(VkCommandBuffer commands) {
    const CommandState& state = stateOf(commands);
    if (state.pipeline == nullptr) {
        reportMisuse("a draw relies on a pipeline that is no longer bound");
    } else if (state.viewport && state.pipeline->dynamic.contains(VK_DYNAMIC_STATE_VIEWPORT)) {
        const VkViewport viewport = viewportFor(*state.pipeline, *state.viewport);
        // A software driver sets itself up again for each viewport that it is sent.
        if (!state.sentViewport || !isSame(viewport, *state.sentViewport)) {
            stateOf(commands).sentViewport = viewport;
            send("vkCmdSetViewport", commands, 0U, 1U, &viewport);
        }
    }
}

} // namespace

void interceptRasterisation(Interceptions& all) {
    precede<PFN_vkCmdDrawIndirectCount>(all, "vkCmdDrawIndirectCount",
                                        [](VkCommandBuffer commands) { beforeDraw(commands); });
    precede<PFN_vkCmdDrawIndexedIndirectCount>(
        all, "vkCmdDrawIndexedIndirectCount",
        [](VkCommandBuffer commands) { beforeDraw(commands); });
    precede<PFN_vkCmdDraw>(all, "vkCmdDraw",
                           [](VkCommandBuffer commands) { beforeDraw(commands); });
    precede<PFN_vkCmdDrawIndexed>(all, "vkCmdDrawIndexed",
                                  [](VkCommandBuffer commands) { beforeDraw(commands); });
    precede<PFN_vkCmdDrawIndirect>(all, "vkCmdDrawIndirect",
                                   [](VkCommandBuffer commands) { beforeDraw(commands); });
    precede<PFN_vkCmdDrawIndexedIndirect>(all, "vkCmdDrawIndexedIndirect",
                                          [](VkCommandBuffer commands) { beforeDraw(commands); });
}

} // namespace stencil::quirks
