#include "tests/fault_layer/layer.hpp"

// Follows the rasteriser's state, and takes it over for the faults that change it at a draw.
namespace stencil::faults {
namespace {

void setDepthBias(VkCommandBuffer commands, float constant, float clamp, float slope) {
    layer().commandBuffers[commands].raster.bias = {constant, clamp, slope};
    send("vkCmdSetDepthBias", commands, constant, clamp, slope);
}

} // namespace

RasterState rasterStateOf(const VkGraphicsPipelineCreateInfo& info) {
    RasterState state;
    if (const auto* given = info.pRasterizationState) {
        state.bias = {given->depthBiasConstantFactor, given->depthBiasClamp,
                      given->depthBiasSlopeFactor};
    }
    return state;
}

std::vector<VkDynamicState> rasterStatesTakenOver(const PipelineFacts& facts) {
    std::vector<VkDynamicState> states;
    if (activeFault().dropsDepthBias && !facts.isDynamic(VK_DYNAMIC_STATE_DEPTH_BIAS)) {
        states.push_back(VK_DYNAMIC_STATE_DEPTH_BIAS);
    }
    return states;
}

void takeStaticRasterState(Recording& recording) {
    const PipelineFacts& pipeline = recording.pipeline;
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_DEPTH_BIAS)) {
        recording.raster.bias = pipeline.raster.bias;
    }
}

void sendDepthBias(VkCommandBuffer commands, const DrawCall& call) {
    if (activeFault().dropsDepthBias) {
        const DepthBias bias =
            activeFault().dropsDepthBias(call) ? DepthBias{} : call.recording.raster.bias;
        send("vkCmdSetDepthBias", commands, bias.constant, bias.clamp, bias.slope);
    }
}

void interceptRasterState(Interceptions& all) {
    intercept(all, {"vkCmdSetDepthBias"}, setDepthBias);
}

} // namespace stencil::faults
