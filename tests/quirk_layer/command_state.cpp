#include "tests/quirk_layer/layer.hpp"

// Follows which state of a command buffer is valid, and gives the rest random values.
namespace stencil::quirks {
namespace {

/// Returns false for a state that the layer does not know.
bool setAtRandom(VkCommandBuffer commands, VkDynamicState state) {
    constexpr VkStencilFaceFlags kBothFaces = VK_STENCIL_FACE_FRONT_AND_BACK;
    const auto below = [](std::uint32_t limit) { return noise() % limit; };
    const auto set = [commands](const char* function, auto... values) {
        send(function, commands, values...);
        return true;
    };
    const VkRect2D scissor{{2, 1}, {1, 2}};
    const VkViewport viewport{2, 1, 3, 2, 0.375F, 0.5F};
    switch (state) {
    case VK_DYNAMIC_STATE_STENCIL_REFERENCE:
        return set("vkCmdSetStencilReference", kBothFaces, below(256));
    case VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK:
        return set("vkCmdSetStencilCompareMask", kBothFaces, below(256));
    case VK_DYNAMIC_STATE_STENCIL_WRITE_MASK:
        return set("vkCmdSetStencilWriteMask", kBothFaces, below(256));
    case VK_DYNAMIC_STATE_STENCIL_OP:
        return set("vkCmdSetStencilOp", kBothFaces, below(8), below(8), below(8), below(8));
    case VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE: return set("vkCmdSetStencilTestEnable", below(2));
    case VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE: return set("vkCmdSetDepthTestEnable", below(2));
    case VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE: return set("vkCmdSetDepthWriteEnable", below(2));
    case VK_DYNAMIC_STATE_DEPTH_COMPARE_OP: return set("vkCmdSetDepthCompareOp", below(8));
    case VK_DYNAMIC_STATE_CULL_MODE: return set("vkCmdSetCullMode", below(4));
    case VK_DYNAMIC_STATE_FRONT_FACE: return set("vkCmdSetFrontFace", below(2));
    case VK_DYNAMIC_STATE_SCISSOR: return set("vkCmdSetScissor", 0U, 1U, &scissor);
    case VK_DYNAMIC_STATE_VIEWPORT:
        stateOf(commands).viewport = stateOf(commands).sentViewport = viewport;
        return set("vkCmdSetViewport", 0U, 1U, &viewport);
    default: return false;
    }
}

void bindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline) {
    send("vkCmdBindPipeline", commands, point, pipeline);
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) {
        return;
    }
    CommandState& state = stateOf(commands);
    state.pipeline = &factsOf(pipeline);
    const std::set<VkDynamicState>& dynamic = state.pipeline->dynamic;
    // A pipeline's static state makes the dynamic state of that kind invalid.
    std::erase_if(state.valid, [&](VkDynamicState each) { return !dynamic.contains(each); });
    for (const VkDynamicState each : dynamic) {
        if (isOn(Quirk::StateGarbage) && !state.valid.contains(each) &&
            setAtRandom(commands, each)) {
            acts(Quirk::StateGarbage);
        }
    }
}

void pushConstants(VkCommandBuffer commands, VkPipelineLayout layout, VkShaderStageFlags stages,
                   std::uint32_t offset, std::uint32_t size, const void* values) {
    stateOf(commands).pushLayout = layout;
    stateOf(commands).pushed = {stages, offset, size};
    send("vkCmdPushConstants", commands, layout, stages, offset, size, values);
}

void setViewport(VkCommandBuffer commands, std::uint32_t first, std::uint32_t count,
                 const VkViewport* viewports) {
    stateOf(commands).valid.insert(VK_DYNAMIC_STATE_VIEWPORT);
    if (first == 0) {
        stateOf(commands).viewport = stateOf(commands).sentViewport = *viewports;
    }
    send("vkCmdSetViewport", commands, first, count, viewports);
}

void executeCommands(VkCommandBuffer commands, std::uint32_t count,
                     const VkCommandBuffer* secondaries) {
    send("vkCmdExecuteCommands", commands, count, secondaries);
    loseAllState(commands);
}

template <class Function, VkDynamicState state> void watch(Interceptions& all, const char* name) {
    precede<Function>(all, name,
                      [](VkCommandBuffer commands) { stateOf(commands).valid.insert(state); });
}

} // namespace

CommandState& stateOf(VkCommandBuffer commands) {
    static Registry<VkCommandBuffer, CommandState> all;
    return all[commands];
}

void loseAllState(VkCommandBuffer commands) {
    CommandState& state = stateOf(commands);
    state.pipeline = nullptr;
    state.valid.clear();
    if (state.pushLayout != VK_NULL_HANDLE && acts(Quirk::StateGarbage)) {
        std::vector<char> values(state.pushed.size);
        fillWithNoise(values.data(), values.size());
        send("vkCmdPushConstants", commands, state.pushLayout, state.pushed.stageFlags,
             state.pushed.offset, state.pushed.size, values.data());
    }
}

void interceptCommandState(Interceptions& all) {
    precede<PFN_vkBeginCommandBuffer>(all, "vkBeginCommandBuffer",
                                      [](VkCommandBuffer commands) { stateOf(commands) = {}; });
    intercept(all, {"vkCmdBindPipeline"}, bindPipeline);
    intercept(all, {"vkCmdPushConstants"}, pushConstants);
    intercept(all, {"vkCmdSetViewport"}, setViewport);
    intercept(all, {"vkCmdExecuteCommands"}, executeCommands);
    watch<PFN_vkCmdSetStencilReference, VK_DYNAMIC_STATE_STENCIL_REFERENCE>(
        all, "vkCmdSetStencilReference");
    watch<PFN_vkCmdSetStencilCompareMask, VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK>(
        all, "vkCmdSetStencilCompareMask");
    watch<PFN_vkCmdSetStencilWriteMask, VK_DYNAMIC_STATE_STENCIL_WRITE_MASK>(
        all, "vkCmdSetStencilWriteMask");
    watch<PFN_vkCmdSetStencilOp, VK_DYNAMIC_STATE_STENCIL_OP>(all, "vkCmdSetStencilOp");
    watch<PFN_vkCmdSetStencilTestEnable, VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE>(
        all, "vkCmdSetStencilTestEnable");
    watch<PFN_vkCmdSetDepthTestEnable, VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE>(
        all, "vkCmdSetDepthTestEnable");
    watch<PFN_vkCmdSetDepthWriteEnable, VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE>(
        all, "vkCmdSetDepthWriteEnable");
    watch<PFN_vkCmdSetDepthCompareOp, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP>(all,
                                                                         "vkCmdSetDepthCompareOp");
    watch<PFN_vkCmdSetCullMode, VK_DYNAMIC_STATE_CULL_MODE>(all, "vkCmdSetCullMode");
    watch<PFN_vkCmdSetFrontFace, VK_DYNAMIC_STATE_FRONT_FACE>(all, "vkCmdSetFrontFace");
    watch<PFN_vkCmdSetScissor, VK_DYNAMIC_STATE_SCISSOR>(all, "vkCmdSetScissor");
}

} // namespace stencil::quirks
