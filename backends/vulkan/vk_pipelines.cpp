#include "backends/vulkan/vk_pipelines.hpp"

#include "backends/shader_files.hpp"

#include <cstring>

namespace stencil::vulkan {
namespace {

vk::StencilOpState opStateOf(const FaceState& face) {
    return {toVk(face.fail),
            toVk(face.pass),
            toVk(face.depthFail),
            toVk(face.compare),
            face.readMask,
            face.writeMask,
            static_cast<std::uint32_t>(face.reference)};
}

vk::PipelineDepthStencilStateCreateInfo depthStencilOf(const State& state) {
    const DepthBounds bounds = state.depthBounds.value_or(DepthBounds{});
    return vk::PipelineDepthStencilStateCreateInfo()
        .setDepthTestEnable(state.depthTest)
        // Vulkan writes no depth without the test, but a read-only layout forbids even the flag.
        .setDepthWriteEnable(state.mayWriteDepth())
        .setDepthCompareOp(toVk(state.depthCompare))
        .setDepthBoundsTestEnable(state.depthBounds.has_value())
        .setMinDepthBounds(bounds.min)
        .setMaxDepthBounds(bounds.max)
        .setStencilTestEnable(state.stencilTest)
        .setFront(opStateOf(state.front))
        .setBack(opStateOf(state.back));
}

vk::PipelineColorBlendAttachmentState blendOf(const State& state) {
    using enum vk::BlendFactor;
    const auto source = state.blend == Blend::Alpha ? eSrcAlpha : eOne;
    const auto destination = state.blend == Blend::Alpha ? eOneMinusSrcAlpha : eOne;
    return {state.blend != Blend::None,
            source,
            destination,
            vk::BlendOp::eAdd,
            source,
            destination,
            vk::BlendOp::eAdd,
            static_cast<vk::ColorComponentFlags>(state.colorMask)};
}

std::vector<vk::DynamicState> dynamicStatesOf(const DynamicState& dynamic) {
    using enum vk::DynamicState;
    std::vector all{eViewport, eScissor};
    for (const auto& [used, state] : {std::pair{dynamic.reference, eStencilReference},
                                      {dynamic.readMask, eStencilCompareMask},
                                      {dynamic.writeMask, eStencilWriteMask},
                                      {dynamic.ops, eStencilOp},
                                      {dynamic.stencilTest, eStencilTestEnable},
                                      {dynamic.depth, eDepthTestEnable},
                                      {dynamic.depth, eDepthWriteEnable},
                                      {dynamic.depth, eDepthCompareOp},
                                      {dynamic.facing, eCullMode},
                                      {dynamic.facing, eFrontFace}}) {
        if (used) {
            all.push_back(state);
        }
    }
    return all;
}

const char* vertexShaderOf(const PipelineKey& key) {
    if (key.primitive == Primitive::Points || key.state.polygonMode == PolygonMode::Point) {
        return "VERTEX-POINTS";
    }
    return key.variant.layered ? "VERTEX-LAYERED" : "VERTEX";
}

} // namespace

PipelineKey::PipelineKey(const Step& step, const PassShape& shape, const DynamicState& dynamicState)
    : state(*step.state), variant(step.variant), primitive(step.draw->primitive), pass(shape),
      dynamic(dynamicState) {
    state.scissor = state.viewport = std::nullopt;
    for (FaceState* face : {&state.front, &state.back}) {
        face->reference = dynamic.reference ? 0xC7 : face->reference;
        face->readMask = dynamic.readMask ? 0x12 : face->readMask;
        face->writeMask = dynamic.writeMask ? 0 : face->writeMask;
        if (dynamic.ops) {
            face->compare = CompareOp::Never;
            face->fail = face->depthFail = face->pass = StencilOp::Keep;
        }
    }
    state.stencilTest = state.stencilTest && !dynamic.stencilTest;
    if (dynamic.depth) {
        state.depthTest = true;
        state.depthWrite = false;
        state.depthCompare = CompareOp::Never;
    }
    if (dynamic.facing) {
        state.cull = CullMode::Both;
        state.frontFace = Winding::CounterClockwise;
    }
}

Pipelines::Pipelines(const vk::raii::Device& device)
    : device_(device), sampler_(device, vk::SamplerCreateInfo()) {
    std::vector<vk::DescriptorSetLayout> sets;
    for (const auto type :
         {vk::DescriptorType::eCombinedImageSampler, vk::DescriptorType::eStorageBuffer}) {
        const vk::DescriptorSetLayoutBinding binding(0, type, 1,
                                                     vk::ShaderStageFlagBits::eFragment);
        sets.push_back(
            *setLayouts_.emplace_back(device, vk::DescriptorSetLayoutCreateInfo({}, binding)));
    }
    const vk::PushConstantRange constants(kShaderStages, 0, sizeof(ShaderParams));
    layout_ = vk::raii::PipelineLayout(device, vk::PipelineLayoutCreateInfo({}, sets, constants));
}

std::shared_ptr<vk::raii::Pipeline> Pipelines::get(const PipelineKey& key) {
    return cache_.get(key, [&] { return make(key); });
}

vk::PipelineShaderStageCreateInfo Pipelines::stage(vk::ShaderStageFlagBits kind,
                                                   const std::string& name) {
    auto found = modules_.find(name);
    if (found == modules_.end()) {
        const std::string_view bytes = shaderFile(name + ".spv");
        std::vector<std::uint32_t> words(bytes.size() / 4);
        std::memcpy(words.data(), bytes.data(), bytes.size());
        found = modules_.try_emplace(name, device_, vk::ShaderModuleCreateInfo({}, words)).first;
    }
    return {{}, kind, *found->second, "main"};
}

vk::raii::Pipeline Pipelines::make(const PipelineKey& key) {
    const State& state = key.state;
    std::vector stages{stage(vk::ShaderStageFlagBits::eVertex, vertexShaderOf(key))};
    if (key.variant.effect != Effect::Absent && !state.rasterizerDiscard) {
        stages.push_back(stage(vk::ShaderStageFlagBits::eFragment, key.variant.name()));
    }
    const vk::VertexInputBindingDescription binding(0, sizeof(ClipVertex));
    const vk::VertexInputAttributeDescription position(0, 0, vk::Format::eR32G32B32Sfloat);
    const vk::PipelineVertexInputStateCreateInfo input({}, binding, position);
    const vk::PipelineInputAssemblyStateCreateInfo assembly({}, toVk(key.primitive));
    const vk::PipelineViewportStateCreateInfo viewport({}, 1, nullptr, 1, nullptr);
    const auto rasterisation = vk::PipelineRasterizationStateCreateInfo()
                                   .setRasterizerDiscardEnable(state.rasterizerDiscard)
                                   .setPolygonMode(toVk(state.polygonMode))
                                   .setCullMode(toVk(state.cull))
                                   .setFrontFace(toVk(state.frontFace))
                                   .setLineWidth(1);
    const auto multisample = vk::PipelineMultisampleStateCreateInfo()
                                 .setRasterizationSamples(sampleCount(key.pass.samples))
                                 .setPSampleMask(&state.sampleMask)
                                 .setAlphaToCoverageEnable(state.alphaToCoverage);
    const auto depthStencil = depthStencilOf(state);
    const auto attachment = blendOf(state);
    const auto blend = vk::PipelineColorBlendStateCreateInfo()
                           .setAttachmentCount(key.pass.color ? 1 : 0)
                           .setPAttachments(&attachment);
    const auto dynamicStates = dynamicStatesOf(key.dynamic);
    const vk::PipelineDynamicStateCreateInfo dynamic({}, dynamicStates);
    vk::GraphicsPipelineCreateInfo info({}, stages, &input, &assembly, nullptr, &viewport,
                                        &rasterisation, &multisample, &depthStencil, &blend,
                                        &dynamic, *layout_);
    if (key.pass.dynamicRendering) {
        const auto formats = key.pass.renderingFormats();
        return {device_, nullptr, info.setPNext(&formats)};
    }
    const vk::raii::RenderPass compatible = makeRenderPass(device_, key.pass, {});
    return {device_, nullptr, info.setRenderPass(*compatible)};
}

} // namespace stencil::vulkan
