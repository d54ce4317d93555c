#include "tests/fault_layer/layer.hpp"

// Follows the rasteriser's state, and takes it over for the faults that change it at a draw.
namespace stencil::faults {
namespace {

void setDepthBias(VkCommandBuffer commands, float constant, float clamp, float slope) {
    layer().commandBuffers[commands].raster.bias = {constant, clamp, slope};
    send("vkCmdSetDepthBias", commands, constant, clamp, slope);
}

void setScissor(VkCommandBuffer commands, std::uint32_t first, std::uint32_t count,
                const VkRect2D* scissors) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    if (first == 0) {
        buffer.scissor = *scissors;
    }
    std::vector<VkRect2D>& known = buffer.raster.scissors;
    known.resize(std::max<std::size_t>(known.size(), first + count));
    std::copy_n(scissors, count, known.begin() + first);
    send("vkCmdSetScissor", commands, first, count, scissors);
}

void setAllScissors(VkCommandBuffer commands, std::uint32_t count, const VkRect2D* scissors) {
    layer().commandBuffers[commands].raster.scissors.assign(scissors, scissors + count);
    send("vkCmdSetScissorWithCount", commands, count, scissors);
}

void setViewport(VkCommandBuffer commands, std::uint32_t first, std::uint32_t count,
                 const VkViewport* viewports) {
    if (first == 0) {
        layer().commandBuffers[commands].raster.viewportIsFlipped = viewports->height < 0;
    }
    send("vkCmdSetViewport", commands, first, count, viewports);
}

void setAllViewports(VkCommandBuffer commands, std::uint32_t count, const VkViewport* viewports) {
    layer().commandBuffers[commands].raster.viewportIsFlipped = viewports->height < 0;
    send("vkCmdSetViewportWithCount", commands, count, viewports);
}

bool hasStaticScissors(const PipelineFacts& facts) {
    return !facts.isDynamic(VK_DYNAMIC_STATE_SCISSOR) &&
           !facts.isDynamic(VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
}

bool hasStaticViewports(const PipelineFacts& facts) {
    return !facts.isDynamic(VK_DYNAMIC_STATE_VIEWPORT) &&
           !facts.isDynamic(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
}

bool hasStage(const VkGraphicsPipelineCreateInfo& info, VkShaderStageFlags stages) {
    return std::any_of(info.pStages, info.pStages + info.stageCount,
                       [&](const auto& stage) { return (stage.stage & stages) != 0; });
}

} // namespace

RasterState rasterStateOf(const VkGraphicsPipelineCreateInfo& info, const PipelineFacts& facts) {
    RasterState state;
    // The pointers to state that a pipeline does not use need not be valid.
    const auto* given = info.pRasterizationState;
    if (given == nullptr ||
        !hasStage(info, VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_MESH_BIT_EXT)) {
        return state;
    }
    state.bias = {given->depthBiasConstantFactor, given->depthBiasClamp,
                  given->depthBiasSlopeFactor};
    state.hasGeometryShader = hasStage(info, VK_SHADER_STAGE_GEOMETRY_BIT);
    const auto* views = info.pViewportState;
    if (views == nullptr || (given->rasterizerDiscardEnable != VK_FALSE &&
                             !facts.isDynamic(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE))) {
        return state;
    }
    if (hasStaticScissors(facts)) {
        state.scissors.assign(views->pScissors, views->pScissors + views->scissorCount);
    }
    state.viewportIsFlipped = hasStaticViewports(facts) && views->pViewports->height < 0;
    return state;
}

std::vector<VkDynamicState> rasterStatesTakenOver(const PipelineFacts& facts) {
    std::vector<VkDynamicState> states;
    if (activeFault().dropsDepthBias && !facts.isDynamic(VK_DYNAMIC_STATE_DEPTH_BIAS)) {
        states.push_back(VK_DYNAMIC_STATE_DEPTH_BIAS);
    }
    if (activeFault().splitsDraw && hasStaticScissors(facts)) {
        states.push_back(VK_DYNAMIC_STATE_SCISSOR);
    }
    return states;
}

void takeStaticRasterState(Recording& recording) {
    const PipelineFacts& pipeline = recording.pipeline;
    if (!pipeline.isDynamic(VK_DYNAMIC_STATE_DEPTH_BIAS)) {
        recording.raster.bias = pipeline.raster.bias;
    }
    if (hasStaticScissors(pipeline)) {
        recording.raster.scissors = pipeline.raster.scissors;
    }
    if (hasStaticViewports(pipeline)) {
        recording.raster.viewportIsFlipped = pipeline.raster.viewportIsFlipped;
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
    intercept(all, {"vkCmdSetScissor"}, setScissor);
    intercept(all, {"vkCmdSetScissorWithCount"}, setAllScissors);
    intercept(all, {"vkCmdSetViewport"}, setViewport);
    intercept(all, {"vkCmdSetViewportWithCount"}, setAllViewports);
}

} // namespace stencil::faults
