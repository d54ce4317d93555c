#include "tests/fault_layer/layer.hpp"

// The layer follows the test state that the application asks for, and sends it itself before each
// draw, so one fault covers every route.
namespace stencil::faults {
namespace {

using Count = std::uint32_t;

template <auto Member>
void setFaceValue(VkCommandBuffer commands, VkStencilFaceFlags faces,
                  std::remove_reference_t<decltype(VkStencilOpState{}.*Member)> value) {
    for (unsigned face = 0; face < 2; ++face) {
        if ((faces >> face & 1U) != 0) {
            layer().commandBuffers[commands].state.faces[face].*Member = value;
        }
    }
}

void setOps(VkCommandBuffer commands, VkStencilFaceFlags faces, VkStencilOp fail, VkStencilOp pass,
            VkStencilOp depthFail, VkCompareOp compare) {
    setFaceValue<&VkStencilOpState::failOp>(commands, faces, fail);
    setFaceValue<&VkStencilOpState::passOp>(commands, faces, pass);
    setFaceValue<&VkStencilOpState::depthFailOp>(commands, faces, depthFail);
    setFaceValue<&VkStencilOpState::compareOp>(commands, faces, compare);
}

template <bool TestState::*Member> void setSwitch(VkCommandBuffer commands, VkBool32 value) {
    layer().commandBuffers[commands].state.*Member = value != 0;
}

void setDepthCompare(VkCommandBuffer commands, VkCompareOp op) {
    layer().commandBuffers[commands].state.depthCompare = op;
}

void setFrontFace(VkCommandBuffer commands, VkFrontFace front) {
    layer().commandBuffers[commands].state.frontFace = front;
    next<PFN_vkCmdSetFrontFace>("vkCmdSetFrontFaceEXT")(commands, front);
}

void setCullMode(VkCommandBuffer commands, VkCullModeFlags cull) {
    layer().commandBuffers[commands].state.cull = cull;
    send("vkCmdSetCullModeEXT", commands, cull);
}

void setDepthBoundsTest(VkCommandBuffer commands, VkBool32 enable) {
    layer().commandBuffers[commands].state.depthBoundsTest = enable != 0;
    send("vkCmdSetDepthBoundsTestEnableEXT", commands, enable);
}

void beginQuery(VkCommandBuffer commands, VkQueryPool pool, Count query,
                VkQueryControlFlags flags) {
    layer().commandBuffers[commands].inQuery = true;
    send("vkCmdBeginQuery", commands, pool, query, flags);
}

void endQuery(VkCommandBuffer commands, VkQueryPool pool, Count query) {
    layer().commandBuffers[commands].inQuery = false;
    send("vkCmdEndQuery", commands, pool, query);
}

void beginCondition(VkCommandBuffer commands, const VkConditionalRenderingBeginInfoEXT* info) {
    sendHeldClear(commands);
    layer().commandBuffers[commands].conditional = true;
    send("vkCmdBeginConditionalRenderingEXT", commands, info);
}

void endCondition(VkCommandBuffer commands) {
    sendHeldClear(commands);
    layer().commandBuffers[commands].conditional = false;
    send("vkCmdEndConditionalRenderingEXT", commands);
}

void noteInHistory(History& history, const TestState& state) {
    history.draws.push_back(state);
    if (state.stencilTest &&
        history.stateNumbers.try_emplace(state.opsAndMasks(), history.distinctStates.size())
            .second) {
        history.distinctStates.push_back(state);
    }
}

void issueDraw(VkCommandBuffer commands, const DrawCall& call, const Hook<>& issue) {
    if (activeFault().splitsDraw) {
        drawInParts(commands, call, issue);
    } else if (activeFault().resubmittedDraw) {
        drawForEachSubmission(commands, call, issue);
    } else {
        issue();
    }
}

/// `issue` records the draw, with the number of instances that the fault leaves it.
void draw(VkCommandBuffer commands, DrawForm form, const Hook<Count>& issue) {
    sendHeldClear(commands);
    CommandBuffer& buffer = layer().commandBuffers[commands];
    buffer.passUsedDepth = buffer.passUsedDepth || buffer.state.depthTest;
    buffer.passUsedStencil = buffer.passUsedStencil || buffer.state.stencilTest;
    DrawCall call{buffer, buffer.state, form};
    if (activeFault().draw) {
        activeFault().draw(call);
    }
    sendStrayClear(commands, call.strayClear);
    sendTestState(commands, call.state);
    sendDepthBias(commands, call);
    if (call.scissor) {
        send("vkCmdSetScissor", commands, 0U, 1U, &*call.scissor);
    }
    if (!call.dropped) {
        issueDraw(commands, call, [&] { issue(call.form.instances); });
    }
    if (call.scissor && buffer.scissor) {
        send("vkCmdSetScissor", commands, 0U, 1U, &*buffer.scissor);
    }
    buffer.draws.push_back({buffer.state, buffer.pipelinesBound,
                            buffer.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_WRITE_MASK),
                            buffer.conditional});
    noteInHistory(buffer.history, buffer.state);
}

void drawDirect(VkCommandBuffer commands, Count count, Count instances, Count first,
                Count instance) {
    draw(commands, {.instances = instances},
         [&](Count drawn) { send("vkCmdDraw", commands, count, drawn, first, instance); });
}

void drawIndexed(VkCommandBuffer commands, Count count, Count instances, Count first, int offset,
                 Count instance) {
    draw(commands, {.indexed = true, .instances = instances}, [&](Count drawn) {
        send("vkCmdDrawIndexed", commands, count, drawn, first, offset, instance);
    });
}

template <bool Indexed>
void drawIndirect(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, Count count,
                  Count stride) {
    draw(commands, {.indexed = Indexed, .indirect = true}, [&](Count) {
        send(Indexed ? "vkCmdDrawIndexedIndirect" : "vkCmdDrawIndirect", commands, buffer, offset,
             count, stride);
    });
}

template <bool Indexed>
void drawCounted(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, VkBuffer counts,
                 VkDeviceSize countOffset, Count most, Count stride) {
    draw(commands, {.indexed = Indexed, .indirect = true}, [&](Count) {
        send(Indexed ? "vkCmdDrawIndexedIndirectCount" : "vkCmdDrawIndirectCount", commands, buffer,
             offset, counts, countOffset, most, stride);
    });
}

void drawCaptured(VkCommandBuffer commands, Count instances, Count instance, VkBuffer counter,
                  VkDeviceSize offset, Count skipped, Count stride) {
    draw(commands, {.indirect = true, .instances = instances}, [&](Count drawn) {
        send("vkCmdDrawIndirectByteCountEXT", commands, drawn, instance, counter, offset, skipped,
             stride);
    });
}

void drawMeshes(VkCommandBuffer commands, Count x, Count y, Count z) {
    draw(commands, {}, [&](Count) { send("vkCmdDrawMeshTasksEXT", commands, x, y, z); });
}

void drawMulti(VkCommandBuffer commands, Count count, const void* draws, Count instances,
               Count instance, Count stride) {
    draw(commands, {.instances = instances}, [&](Count drawn) {
        send("vkCmdDrawMultiEXT", commands, count, draws, drawn, instance, stride);
    });
}

void drawMultiIndexed(VkCommandBuffer commands, Count count, const void* draws, Count instances,
                      Count instance, Count stride, const int* offset) {
    draw(commands, {.indexed = true, .instances = instances}, [&](Count drawn) {
        send("vkCmdDrawMultiIndexedEXT", commands, count, draws, drawn, instance, stride, offset);
    });
}

} // namespace

void sendTestState(VkCommandBuffer commands, const TestState& state) {
    for (unsigned index = 0; index < 2; ++index) {
        const VkStencilOpState& face = state.faces[index];
        next<PFN_vkCmdSetStencilReference>("vkCmdSetStencilReference")(commands, 1U << index,
                                                                       face.reference);
        next<PFN_vkCmdSetStencilCompareMask>("vkCmdSetStencilCompareMask")(commands, 1U << index,
                                                                           face.compareMask);
        next<PFN_vkCmdSetStencilWriteMask>("vkCmdSetStencilWriteMask")(commands, 1U << index,
                                                                       face.writeMask);
        next<PFN_vkCmdSetStencilOp>("vkCmdSetStencilOpEXT")(
            commands, 1U << index, face.failOp, face.passOp, face.depthFailOp, face.compareOp);
    }
    next<PFN_vkCmdSetStencilTestEnable>("vkCmdSetStencilTestEnableEXT")(commands,
                                                                        state.stencilTest);
    next<PFN_vkCmdSetDepthTestEnable>("vkCmdSetDepthTestEnableEXT")(commands, state.depthTest);
    next<PFN_vkCmdSetDepthWriteEnable>("vkCmdSetDepthWriteEnableEXT")(commands, state.depthWrite);
    next<PFN_vkCmdSetDepthCompareOp>("vkCmdSetDepthCompareOpEXT")(commands, state.depthCompare);
}

void interceptDraws(Interceptions& all) {
    intercept(all, {"vkCmdSetStencilReference"}, setFaceValue<&VkStencilOpState::reference>);
    intercept(all, {"vkCmdSetStencilCompareMask"}, setFaceValue<&VkStencilOpState::compareMask>);
    intercept(all, {"vkCmdSetStencilWriteMask"}, setFaceValue<&VkStencilOpState::writeMask>);
    intercept(all, {"vkCmdSetStencilOp", "vkCmdSetStencilOpEXT"}, setOps);
    intercept(all, {"vkCmdSetStencilTestEnable", "vkCmdSetStencilTestEnableEXT"},
              setSwitch<&TestState::stencilTest>);
    intercept(all, {"vkCmdSetDepthTestEnable", "vkCmdSetDepthTestEnableEXT"},
              setSwitch<&TestState::depthTest>);
    intercept(all, {"vkCmdSetDepthWriteEnable", "vkCmdSetDepthWriteEnableEXT"},
              setSwitch<&TestState::depthWrite>);
    intercept(all, {"vkCmdSetDepthCompareOp", "vkCmdSetDepthCompareOpEXT"}, setDepthCompare);
    intercept(all, {"vkCmdSetFrontFace", "vkCmdSetFrontFaceEXT"}, setFrontFace);
    intercept(all, {"vkCmdSetCullMode", "vkCmdSetCullModeEXT"}, setCullMode);
    intercept(all, {"vkCmdSetDepthBoundsTestEnable"}, setDepthBoundsTest);
    intercept(all, {"vkCmdBeginQuery"}, beginQuery);
    intercept(all, {"vkCmdEndQuery"}, endQuery);
    intercept(all, {"vkCmdBeginConditionalRenderingEXT"}, beginCondition);
    intercept(all, {"vkCmdEndConditionalRenderingEXT"}, endCondition);
    intercept(all, {"vkCmdDraw"}, drawDirect);
    intercept(all, {"vkCmdDrawIndexed"}, drawIndexed);
    intercept(all, {"vkCmdDrawIndirect"}, drawIndirect<false>);
    intercept(all, {"vkCmdDrawIndexedIndirect"}, drawIndirect<true>);
    intercept(all, {"vkCmdDrawIndirectCount"}, drawCounted<false>);
    intercept(all, {"vkCmdDrawIndexedIndirectCount"}, drawCounted<true>);
    intercept(all, {"vkCmdDrawIndirectByteCountEXT"}, drawCaptured);
    intercept(all, {"vkCmdDrawMeshTasksEXT"}, drawMeshes);
    // zink draws with these two.
    intercept(all, {"vkCmdDrawMultiEXT"}, drawMulti);
    intercept(all, {"vkCmdDrawMultiIndexedEXT"}, drawMultiIndexed);
}

} // namespace stencil::faults
