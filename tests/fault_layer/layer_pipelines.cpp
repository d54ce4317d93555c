#include "tests/fault_layer/layer.hpp"

#include <algorithm>

// Every pipeline is made dynamic in all its test state, so that a fault can edit it at each draw.
namespace stencil::faults {
namespace {

Registry<VkShaderModule, std::vector<std::uint32_t>>& shaderCode() {
    static Registry<VkShaderModule, std::vector<std::uint32_t>> code;
    return code;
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
        facts.state.depthBoundsTest = tests->depthBoundsTestEnable != 0;
    }
    if (info.pRasterizationState != nullptr) {
        facts.state.frontFace = info.pRasterizationState->frontFace;
        facts.state.cull = info.pRasterizationState->cullMode;
    }
    if (info.pInputAssemblyState != nullptr) {
        facts.topology = info.pInputAssemblyState->topology;
    }
    facts.raster = rasterStateOf(info, facts);
    const auto* blend = info.pColorBlendState;
    facts.writesColor =
        blend != nullptr && blend->attachmentCount > 0 &&
        (blend->pAttachments == nullptr || blend->pAttachments[0].colorWriteMask != 0);
    return facts;
}

std::vector<std::uint32_t> codeOf(const VkPipelineShaderStageCreateInfo& stage) {
    const auto* given = findInChain<VkShaderModuleCreateInfo>(
        stage.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    if (stage.module == VK_NULL_HANDLE && given != nullptr) {
        return {given->pCode, given->pCode + given->codeSize / 4};
    }
    return shaderCode()[stage.module];
}

VkResult createPipeline(VkDevice device, VkPipelineCache cache, VkGraphicsPipelineCreateInfo info,
                        const VkAllocationCallbacks* allocator, VkPipeline* pipeline) {
    PipelineFacts facts = factsOf(info);
    std::vector stages(info.pStages, info.pStages + info.stageCount);
    VkPipelineMultisampleStateCreateInfo multisample{};
    VkShaderModule edited = VK_NULL_HANDLE;
    bool shaderDropped = false;
    for (VkPipelineShaderStageCreateInfo& stage : stages) {
        if (stage.stage != VK_SHADER_STAGE_FRAGMENT_BIT) {
            continue;
        }
        std::vector<std::uint32_t> code = codeOf(stage);
        facts.hasFragmentShader = true;
        facts.shader = inspectShader(code);
        if (activeFault().pipeline && info.pMultisampleState != nullptr) {
            multisample = *info.pMultisampleState;
            info.pMultisampleState = &multisample;
            PipelineEdit edit{facts, code, multisample};
            activeFault().pipeline(edit);
            shaderDropped = edit.shaderDropped;
            const VkShaderModuleCreateInfo module{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                                  nullptr, 0, code.size() * 4, code.data()};
            next<PFN_vkCreateShaderModule>("vkCreateShaderModule")(device, &module, nullptr,
                                                                   &edited);
            stage.module = edited;
        }
    }
    std::erase_if(stages, [&](const VkPipelineShaderStageCreateInfo& stage) {
        return shaderDropped && stage.stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    });
    facts = withLibraries(facts, info);
    borrowFromEarlierPipelines(facts, cache, info);
    std::vector states = rasterStatesTakenOver(facts);
    states.insert(states.end(), facts.dynamic.begin(), facts.dynamic.end());
    std::copy_if(kTestStates.begin(), kTestStates.end(), std::back_inserter(states),
                 [&](VkDynamicState s) { return !facts.isDynamic(s); });
    const VkPipelineDynamicStateCreateInfo dynamic{
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0,
        static_cast<std::uint32_t>(states.size()), states.data()};
    info.stageCount = static_cast<std::uint32_t>(stages.size());
    info.pStages = stages.data();
    info.pDynamicState = &dynamic;
    const VkResult result = next<PFN_vkCreateGraphicsPipelines>("vkCreateGraphicsPipelines")(
        device, cache, 1, &info, allocator, pipeline);
    next<PFN_vkDestroyShaderModule>("vkDestroyShaderModule")(device, edited, nullptr);
    layer().pipelines[*pipeline] = facts;
    return result;
}

VkResult createPipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                         const VkGraphicsPipelineCreateInfo* infos,
                         const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
    VkResult result = VK_SUCCESS;
    for (std::uint32_t i = 0; i < count && result == VK_SUCCESS; ++i) {
        VkGraphicsPipelineCreateInfo info = infos[i];
        // They go down one at a time, so an index would not find the base.
        if ((info.flags & VK_PIPELINE_CREATE_DERIVATIVE_BIT) != 0 && info.basePipelineIndex >= 0) {
            info.basePipelineHandle = pipelines[info.basePipelineIndex];
            info.basePipelineIndex = -1;
        }
        result = createPipeline(device, cache, info, allocator, &pipelines[i]);
    }
    return result;
}

void bindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline) {
    next<PFN_vkCmdBindPipeline>("vkCmdBindPipeline")(commands, point, pipeline);
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) {
        return;
    }
    CommandBuffer& buffer = layer().commandBuffers[commands];
    const PipelineFacts& facts = buffer.pipeline = layer().pipelines[pipeline];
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
    take(VK_DYNAMIC_STATE_CULL_MODE, buffer.state, facts.state, &TestState::cull);
    take(VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE, buffer.state, facts.state,
         &TestState::depthBoundsTest);
    takeStaticRasterState(buffer);
    ++buffer.pipelinesBound;
    auto& numbers = buffer.pipelineNumbers;
    buffer.history.binds.push_back(
        {numbers.try_emplace(pipeline, numbers.size()).first->second, facts.state.faces,
         !facts.isDynamic(VK_DYNAMIC_STATE_STENCIL_OP), buffer.history.draws.size()});
    if (activeFault().bind) {
        activeFault().bind(buffer);
    }
}

} // namespace

bool PipelineFacts::isDynamic(VkDynamicState which) const {
    return std::count(dynamic.begin(), dynamic.end(), which) > 0;
}

void interceptPipelines(Interceptions& all) {
    intercept(all, {"vkCreateShaderModule"}, createShaderModule);
    intercept(all, {"vkCreateGraphicsPipelines"}, createPipelines);
    intercept(all, {"vkCmdBindPipeline"}, bindPipeline);
}

} // namespace stencil::faults
