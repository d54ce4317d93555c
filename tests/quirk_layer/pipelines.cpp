#include "tests/quirk_layer/layer.hpp"
#include "tests/quirk_layer/spirv_outputs.hpp"

// Notes what each pipeline draws, and gives it edited shaders where a quirk needs them.
namespace stencil::quirks {
namespace {

Registry<VkShaderModule, Spirv> shaderCode;
Registry<VkPipeline, PipelineFacts> pipelineFacts;

VkResult createShaderModule(VkDevice device, const VkShaderModuleCreateInfo* info,
                            const VkAllocationCallbacks* allocator, VkShaderModule* module) {
    const VkResult result =
        next<PFN_vkCreateShaderModule>("vkCreateShaderModule")(device, info, allocator, module);
    shaderCode[*module] = copyOf(info->pCode, info->codeSize / 4);
    return result;
}

VkShaderModule makeModule(const Spirv& code) {
    const VkShaderModuleCreateInfo info{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                        .codeSize = code.size() * 4,
                                        .pCode = code.data()};
    VkShaderModule module = VK_NULL_HANDLE;
    next<PFN_vkCreateShaderModule>("vkCreateShaderModule")(currentDevice(), &info, nullptr,
                                                           &module);
    return module;
}

void checkPrimitives(VkPrimitiveTopology topology, VkPolygonMode mode) {
    if (isOn(Quirk::Portability) &&
        (topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN || mode == VK_POLYGON_MODE_POINT)) {
        reportMisuse("a pipeline has triangle fans, or polygons drawn as points");
    }
    if (isOn(Quirk::Minimal) && mode != VK_POLYGON_MODE_FILL) {
        reportMisuse("a pipeline has polygons that are not filled");
    }
}

PipelineFacts describe(const VkGraphicsPipelineCreateInfo& info) {
    PipelineFacts facts;
    if (const auto* dynamic = info.pDynamicState) {
        facts.dynamic.insert(dynamic->pDynamicStates,
                             dynamic->pDynamicStates + dynamic->dynamicStateCount);
    }
    const VkPrimitiveTopology topology = info.pInputAssemblyState->topology;
    const VkPolygonMode mode = info.pRasterizationState->polygonMode;
    checkPrimitives(topology, mode);
    facts.isMultisampled =
        info.pMultisampleState != nullptr && info.pMultisampleState->rasterizationSamples > 1;
    facts.drawsLines =
        topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST ||
        topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ||
        (topology != VK_PRIMITIVE_TOPOLOGY_POINT_LIST && mode == VK_POLYGON_MODE_LINE);
    for (const auto& stage : std::span(info.pStages, info.stageCount)) {
        facts.writesDepth = facts.writesDepth || replacesDepth(shaderCode[stage.module]);
        if (stage.stage == VK_SHADER_STAGE_GEOMETRY_BIT) {
            facts.drawsLines = emitsLines(shaderCode[stage.module]) || mode == VK_POLYGON_MODE_LINE;
        }
    }
    return facts;
}

/// Rounding in the shader is the same as rounding in the attachment only if nothing is blended.
bool writesRgba8Unblended(const VkGraphicsPipelineCreateInfo& info) {
    const auto* formats = findInChain<VkPipelineRenderingCreateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    const bool isRgba8 = info.renderPass != VK_NULL_HANDLE
                             ? hasOneRgba8Attachment(info.renderPass)
                             : formats != nullptr && formats->colorAttachmentCount == 1 &&
                                   *formats->pColorAttachmentFormats == VK_FORMAT_R8G8B8A8_UNORM;
    return isRgba8 && info.pRasterizationState->rasterizerDiscardEnable == VK_FALSE &&
           info.pColorBlendState->pAttachments->blendEnable == VK_FALSE;
}

std::optional<Spirv> editedShader(const VkGraphicsPipelineCreateInfo& info,
                                  const VkPipelineShaderStageCreateInfo& stage,
                                  PipelineFacts& facts) {
    if (stage.stage == VK_SHADER_STAGE_VERTEX_BIT && isOn(Quirk::PointClip) &&
        info.pInputAssemblyState->topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST &&
        facts.dynamic.contains(VK_DYNAMIC_STATE_VIEWPORT)) {
        std::optional<Spirv> code = withXyScaled(shaderCode[stage.module], 1 / kPointReach);
        facts.shrinksPositions = code.has_value();
        return code;
    }
    if (stage.stage == VK_SHADER_STAGE_FRAGMENT_BIT && writesRgba8Unblended(info)) {
        std::optional<Spirv> code = withColorRoundedUp(shaderCode[stage.module]);
        if (code && acts(Quirk::RoundUp)) {
            return code;
        }
    }
    return std::nullopt;
}

VkResult createPipeline(VkDevice device, VkPipelineCache cache, VkGraphicsPipelineCreateInfo info,
                        const VkAllocationCallbacks* allocator, VkPipeline* pipeline) {
    PipelineFacts facts = describe(info);
    auto stages = copyOf(info.pStages, info.stageCount);
    std::vector<VkShaderModule> ownModules;
    for (VkPipelineShaderStageCreateInfo& stage : stages) {
        if (const std::optional<Spirv> code = editedShader(info, stage, facts)) {
            stage.module = ownModules.emplace_back(makeModule(*code));
        }
    }
    info.pStages = stages.data();
    const VkResult result = next<PFN_vkCreateGraphicsPipelines>("vkCreateGraphicsPipelines")(
        device, cache, 1, &info, allocator, pipeline);
    for (VkShaderModule module : ownModules) {
        next<PFN_vkDestroyShaderModule>("vkDestroyShaderModule")(device, module, nullptr);
    }
    pipelineFacts[*pipeline] = facts;
    return result;
}

VkResult createPipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                         const VkGraphicsPipelineCreateInfo* infos,
                         const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
    for (std::uint32_t i = 0; i < count; ++i) {
        if (const VkResult result =
                createPipeline(device, cache, infos[i], allocator, pipelines + i);
            result != VK_SUCCESS) {
            return result;
        }
    }
    return VK_SUCCESS;
}

} // namespace

const PipelineFacts& factsOf(VkPipeline pipeline) { return pipelineFacts[pipeline]; }

void interceptPipelines(Interceptions& all) {
    intercept(all, {"vkCreateShaderModule"}, createShaderModule);
    intercept(all, {"vkCreateGraphicsPipelines"}, createPipelines);
}

} // namespace stencil::quirks
