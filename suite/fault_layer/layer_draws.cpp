#include "suite/fault_layer/layer.hpp"

#include <algorithm>

// Every pipeline is made dynamic in all its test state. The layer follows what the application
// asks for, and sends the state itself before each draw, so one fault covers every route.
namespace stencil::faults {
namespace {

constexpr std::array kTestStates{
    VK_DYNAMIC_STATE_STENCIL_REFERENCE,   VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,  VK_DYNAMIC_STATE_STENCIL_OP,
    VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,  VK_DYNAMIC_STATE_DEPTH_COMPARE_OP};

Registry<VkShaderModule, std::vector<std::uint32_t>>& shaderCode() {
    static Registry<VkShaderModule, std::vector<std::uint32_t>> code;
    return code;
}

Registry<VkPipeline, PipelineFacts>& pipelineFacts() {
    static Registry<VkPipeline, PipelineFacts> facts;
    return facts;
}

VkResult createShaderModule(VkDevice device, const VkShaderModuleCreateInfo* info,
                            const VkAllocationCallbacks* allocator, VkShaderModule* module) {
    const VkResult result =
        next<PFN_vkCreateShaderModule>("vkCreateShaderModule")(device, info, allocator, module);
    shaderCode()[*module].assign(info->pCode, info->pCode + info->codeSize / 4);
    return result;
}

PipelineFacts factsOf(const VkGraphicsPipelineCreateInfo& info) {
    PipelineFacts facts;
    if (const auto* dynamic = info.pDynamicState) {
        facts.dynamic.assign(dynamic->pDynamicStates,
                             dynamic->pDynamicStates + dynamic->dynamicStateCount);
    }
    if (const auto* tests = info.pDepthStencilState) {
        facts.state = {tests->stencilTestEnable != 0,
                       {tests->front, tests->back},
                       tests->depthTestEnable != 0,
                       tests->depthWriteEnable != 0,
                       tests->depthCompareOp};
    }
    if (info.pRasterizationState != nullptr) {
        facts.state.frontFace = info.pRasterizationState->frontFace;
    }
    if (info.pInputAssemblyState != nullptr) {
        facts.topology = info.pInputAssemblyState->topology;
    }
    const auto* blend = info.pColorBlendState;
    facts.writesColor =
        blend != nullptr && blend->attachmentCount > 0 &&
        (blend->pAttachments == nullptr || blend->pAttachments[0].colorWriteMask != 0);
    if (findInChain<VkBaseInStructure>(
            info.pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR) != nullptr) {
        // zink links libraries, in which all of this is dynamic.
        facts.dynamic.assign(kTestStates.begin(), kTestStates.end());
    }
    return facts;
}

VkResult createPipeline(VkDevice device, VkPipelineCache cache, VkGraphicsPipelineCreateInfo info,
                        const VkAllocationCallbacks* allocator, VkPipeline* pipeline) {
    PipelineFacts facts = factsOf(info);
    std::vector stages(info.pStages, info.pStages + info.stageCount);
    VkPipelineMultisampleStateCreateInfo multisample{};
    VkShaderModule edited = VK_NULL_HANDLE;
    for (VkPipelineShaderStageCreateInfo& stage : stages) {
        if (stage.stage != VK_SHADER_STAGE_FRAGMENT_BIT) {
            continue;
        }
        std::vector<std::uint32_t> code = shaderCode()[stage.module];
        facts.hasFragmentShader = true;
        facts.shader = inspectShader(code);
        if (activeFault().pipeline && info.pMultisampleState != nullptr) {
            multisample = *info.pMultisampleState;
            info.pMultisampleState = &multisample;
            PipelineEdit edit{facts, code, multisample};
            activeFault().pipeline(edit);
            const VkShaderModuleCreateInfo module{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                                  nullptr, 0, code.size() * 4, code.data()};
            next<PFN_vkCreateShaderModule>("vkCreateShaderModule")(device, &module, nullptr,
                                                                   &edited);
            stage.module = edited;
        }
    }
    std::vector states = facts.dynamic;
    std::copy_if(kTestStates.begin(), kTestStates.end(), std::back_inserter(states),
                 [&](VkDynamicState s) { return !facts.isDynamic(s); });
    const VkPipelineDynamicStateCreateInfo dynamic{
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0,
        static_cast<std::uint32_t>(states.size()), states.data()};
    info.pStages = stages.data();
    info.pDynamicState = &dynamic;
    const VkResult result = next<PFN_vkCreateGraphicsPipelines>("vkCreateGraphicsPipelines")(
        device, cache, 1, &info, allocator, pipeline);
    next<PFN_vkDestroyShaderModule>("vkDestroyShaderModule")(device, edited, nullptr);
    pipelineFacts()[*pipeline] = facts;
    return result;
}

VkResult createPipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                         const VkGraphicsPipelineCreateInfo* infos,
                         const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
    VkResult result = VK_SUCCESS;
    for (std::uint32_t i = 0; i < count && result == VK_SUCCESS; ++i) {
        result = createPipeline(device, cache, infos[i], allocator, &pipelines[i]);
    }
    return result;
}

void bindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline) {
    next<PFN_vkCmdBindPipeline>("vkCmdBindPipeline")(commands, point, pipeline);
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) {
        return;
    }
    CommandBuffer& buffer = layer().commandBuffers[commands];
    const PipelineFacts& facts = buffer.pipeline = pipelineFacts()[pipeline];
    const auto take = [&](VkDynamicState which, auto& into, const auto& from, auto... members) {
        if (!facts.isDynamic(which)) {
            ((into.*members = from.*members), ...);
        }
    };
    for (std::size_t face = 0; face < 2; ++face) {
        using Face = VkStencilOpState;
        Face& into = buffer.state.faces[face];
        const Face& from = facts.state.faces[face];
        take(VK_DYNAMIC_STATE_STENCIL_REFERENCE, into, from, &Face::reference);
        take(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK, into, from, &Face::compareMask);
        take(VK_DYNAMIC_STATE_STENCIL_WRITE_MASK, into, from, &Face::writeMask);
        take(VK_DYNAMIC_STATE_STENCIL_OP, into, from, &Face::failOp, &Face::passOp,
             &Face::depthFailOp, &Face::compareOp);
    }
    take(VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE, buffer.state, facts.state, &TestState::stencilTest);
    take(VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE, buffer.state, facts.state, &TestState::depthTest);
    take(VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, buffer.state, facts.state, &TestState::depthWrite);
    take(VK_DYNAMIC_STATE_DEPTH_COMPARE_OP, buffer.state, facts.state, &TestState::depthCompare);
    take(VK_DYNAMIC_STATE_FRONT_FACE, buffer.state, facts.state, &TestState::frontFace);
    ++buffer.pipelinesBound;
    if (activeFault().bind) {
        activeFault().bind(buffer);
    }
}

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

bool PipelineFacts::isDynamic(VkDynamicState which) const {
    return std::count(dynamic.begin(), dynamic.end(), which) > 0;
}

void interceptDraws(Interceptions& all) {
    using Count = std::uint32_t;
    intercept(all, {"vkCreateShaderModule"}, createShaderModule);
    intercept(all, {"vkCreateGraphicsPipelines"}, createPipelines);
    intercept(all, {"vkCmdBindPipeline"}, bindPipeline);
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
}

} // namespace stencil::faults
