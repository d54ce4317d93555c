#include "suite/fault_layer/layer.hpp"

// The layer follows the test state that the application asks for, and sends it itself before each
// draw, so one fault covers every route.
namespace stencil::faults {
namespace {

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

void sendState(VkCommandBuffer commands, const TestState& state) {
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

template <class... Arguments>
void draw(const char* function, VkCommandBuffer commands, Arguments... arguments) {
    sendHeldClear(commands);
    CommandBuffer& buffer = layer().commandBuffers[commands];
    buffer.passUsedDepth = buffer.passUsedDepth || buffer.state.depthTest;
    buffer.passUsedStencil = buffer.passUsedStencil || buffer.state.stencilTest;
    DrawCall call{buffer, buffer.state};
    if (activeFault().draw) {
        activeFault().draw(call);
    }
    sendState(commands, call.state);
    if (!call.dropped) {
        next<void (*)(VkCommandBuffer, Arguments...)>(function)(commands, arguments...);
    }
}

} // namespace

void interceptDraws(Interceptions& all) {
    using Count = std::uint32_t;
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
    intercept(
        all, {"vkCmdDraw"},
        +[](VkCommandBuffer commands, Count count, Count instances, Count first, Count instance) {
            draw("vkCmdDraw", commands, count, instances, first, instance);
        });
    intercept(
        all, {"vkCmdDrawIndexed"},
        +[](VkCommandBuffer commands, Count count, Count instances, Count first, int offset,
            Count instance) {
            draw("vkCmdDrawIndexed", commands, count, instances, first, offset, instance);
        });
    intercept(
        all, {"vkCmdDrawIndirect"},
        +[](VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, Count count,
            Count stride) { draw("vkCmdDrawIndirect", commands, buffer, offset, count, stride); });
    intercept(
        all, {"vkCmdDrawIndexedIndirect"},
        +[](VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, Count count,
            Count stride) {
            draw("vkCmdDrawIndexedIndirect", commands, buffer, offset, count, stride);
        });
    // zink draws with these two.
    intercept(
        all, {"vkCmdDrawMultiEXT"},
        +[](VkCommandBuffer commands, Count count, const void* draws, Count instances,
            Count instance, Count stride) {
            draw("vkCmdDrawMultiEXT", commands, count, draws, instances, instance, stride);
        });
    intercept(
        all, {"vkCmdDrawMultiIndexedEXT"},
        +[](VkCommandBuffer commands, Count count, const void* draws, Count instances,
            Count instance, Count stride, const int* offset) {
            draw("vkCmdDrawMultiIndexedEXT", commands, count, draws, instances, instance, stride,
                 offset);
        });
    intercept(
        all, {"vkCmdEndConditionalRenderingEXT"}, +[](VkCommandBuffer commands) {
            sendHeldClear(commands);
            next<PFN_vkCmdEndConditionalRenderingEXT>("vkCmdEndConditionalRenderingEXT")(commands);
        });
    intercept(
        all, {"vkCmdBeginConditionalRenderingEXT"},
        +[](VkCommandBuffer commands, const VkConditionalRenderingBeginInfoEXT* info) {
            sendHeldClear(commands);
            next<PFN_vkCmdBeginConditionalRenderingEXT>("vkCmdBeginConditionalRenderingEXT")(
                commands, info);
        });
}

} // namespace stencil::faults
