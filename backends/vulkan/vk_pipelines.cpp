#include "backends/vulkan/vk_pipelines.hpp"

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
        .setDepthWriteEnable(state.depthWrite)
        .setDepthCompareOp(toVk(state.depthCompare))
        .setDepthBoundsTestEnable(state.depthBounds.has_value())
        .setMinDepthBounds(bounds.min)
        .setMaxDepthBounds(bounds.max)
        .setStencilTestEnable(state.stencilTest)
        .setFront(opStateOf(state.front))
        .setBack(opStateOf(state.back));
}

std::vector<vk::DynamicState> dynamicStatesOf(const PipelineKey& key) {
    using enum vk::DynamicState;
    const DynamicState& dynamic = key.dynamic;
    std::vector<vk::DynamicState> all;
    for (const auto& [used, state] : {std::pair{!key.state.viewport, eViewport},
                                      {!key.state.scissor, eScissor},
                                      {key.topology != Topology::Static, ePrimitiveTopology},
                                      {dynamic.reference, eStencilReference},
                                      {dynamic.readMask, eStencilCompareMask},
                                      {dynamic.writeMask, eStencilWriteMask},
                                      {dynamic.ops, eStencilOp},
                                      {dynamic.stencilTest, eStencilTestEnable},
                                      {dynamic.depth, eDepthTestEnable},
                                      {dynamic.depth, eDepthWriteEnable},
                                      {dynamic.depth, eDepthCompareOp},
                                      {dynamic.facing, eCullMode},
                                      {dynamic.facing, eFrontFace},
                                      {dynamic.rasterizer, eRasterizerDiscardEnable},
                                      {dynamic.rasterizer, eDepthBiasEnable},
                                      {dynamic.rasterizer, eDepthBias},
                                      {dynamic.rasterizer, eDepthBoundsTestEnable},
                                      {dynamic.rasterizer, eDepthBounds},
                                      {dynamic.rasterizer, eLineWidth},
                                      {dynamic.output, eSampleMaskEXT},
                                      {dynamic.output, eAlphaToCoverageEnableEXT},
                                      {dynamic.output, eColorWriteMaskEXT}}) {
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
    constexpr std::array kByOutput{"VERTEX", "VERTEX-CLIPPED", "VERTEX-CAPTURED"};
    return key.variant.layered ? "VERTEX-LAYERED" : kByOutput[indexOf(key.variant.output)];
}

vk::PrimitiveTopology topologyOf(const PipelineKey& key) {
    using enum vk::PrimitiveTopology;
    if (key.variant.stage == Stage::Tessellation) {
        return ePatchList;
    }
    return std::array{toVk(key.primitive, key.form), eTriangleStrip,
                      eLineStrip}[indexOf(key.topology)];
}

bool takesDynamicTopology(const PipelineKey& key, Topology wanted) {
    const bool isOfClass = isPolygon(key.primitive) ||
                           (wanted == Topology::AnyClass && key.primitive == Primitive::Lines);
    return wanted != Topology::Static && isOfClass && key.variant.stage == Stage::Vertex &&
           key.form == DrawForm::Plain && key.linking != Linking::ShaderObjects;
}

vk::PipelineRasterizationStateCreateInfo rasterisationOf(const State& state, Format format) {
    return vk::PipelineRasterizationStateCreateInfo()
        .setDepthClampEnable(state.depthClamp)
        .setRasterizerDiscardEnable(state.rasterizerDiscard)
        .setPolygonMode(toVk(state.polygonMode))
        .setCullMode(toVk(state.cull))
        .setFrontFace(toVk(state.frontFace))
        .setDepthBiasEnable(state.depthBias != DepthBias::None)
        .setDepthBiasConstantFactor(static_cast<float>(depthBiasUnits(state.depthBias, format)))
        .setLineWidth(static_cast<float>(state.lineWidth));
}

Linking linkingOf(const Route& route, const PassShape& shape) {
    if (route.shaderObjects && shape.dynamicRendering) {
        return Linking::ShaderObjects;
    }
    if (route.optimizedLink) {
        return Linking::OptimizedLibraries;
    }
    return route.pipelineLibrary ? Linking::Libraries : Linking::Whole;
}

/// A coarse rate would change what any other shader does, and may not go with a sample mask.
Shading shadingOf(const Route& route, const Step& step) {
    const bool isAlikeInEachPixel = step.variant.effect == Effect::Color && !step.variant.discard &&
                                    step.state->sampleMask == kAllBits &&
                                    !step.state->alphaToCoverage;
    return route.shading != Shading::Coarse || isAlikeInEachPixel ? route.shading : Shading::Pixel;
}

void putDecoys(const DynamicState& dynamic, State& state) {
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
    if (dynamic.rasterizer) {
        state.rasterizerDiscard = false;
        state.depthBias = DepthBias::Farther;
        state.depthBounds.reset();
        state.lineWidth = 1;
    }
    if (dynamic.output) {
        state.sampleMask = state.colorMask = 0;
        state.alphaToCoverage = false;
    }
}

} // namespace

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

PipelineKey::PipelineKey(const Step& step, const Pass& whole, const PassShape& shape, bool isStatic)
    : state(stateAllowedIn(whole, step)), variant(step.variant), primitive(step.inputPrimitive()),
      pass(shape), dynamic(isStatic ? kAllStatic : whole.route.dynamic),
      linking(isStatic ? Linking::Whole : linkingOf(whole.route, shape)),
      shading(shadingOf(whole.route, step)),
      form(step.form == DrawForm::Restart || step.form == DrawForm::Adjacency ? step.form
                                                                              : DrawForm::Plain),
      isCached(whole.route.pipelineCache), isDerived(whole.route.derivedPipelines),
      hasLowerLeftDomain(whole.route.lowerLeftDomain && variant.stage == Stage::Tessellation) {
    if (linking == Linking::ShaderObjects) {
        dynamic = kAllDynamic;
        dynamic.rasterizer = dynamic.output = true;
    }
    if (!isStatic && takesDynamicTopology(*this, whole.route.topology)) {
        // One pipeline serves every primitive.
        topology = whole.route.topology;
        primitive = Primitive::Triangles;
    }
    variant.access = readsInput(whole, step) ? SourceAccess::Input : variant.access;
    if (pass.dynamicRendering) {
        // Only a render pass makes these part of a pipeline.
        pass.stencilResolve = pass.depthResolve = ResolveMode::None;
        pass.separateLayouts = false;
    }
    // The vertex shader takes it from its constants.
    state.pointSize = 1;
    putDecoys(dynamic, state);
    if (whole.route.viewport == ViewportUse::Static && linking != Linking::ShaderObjects) {
        state.viewport = whole.info.viewport(*step.state);
        state.scissor = whole.info.scissor(*step.state);
    }
}

StageNames PipelineKey::stages() const {
    using enum vk::ShaderStageFlagBits;
    StageNames names{{eVertex, vertexShaderOf(*this)}};
    switch (variant.stage) {
    case Stage::Vertex: break;
    case Stage::Geometry:
        names[eGeometry] = variant.secondViewport ? "GEOMETRY-SECOND_VIEWPORT" : "GEOMETRY";
        break;
    case Stage::Tessellation:
        names[eTessellationControl] = "CONTROL";
        names[eTessellationEvaluation] =
            hasLowerLeftDomain ? "EVALUATION-LOWER_LEFT" : "EVALUATION";
        break;
    case Stage::Mesh: names = {{eMeshEXT, "MESH"}}; break;
    case Stage::Reshaping:
        names[eGeometry] = variant.makesLines ? "GEOMETRY-TO_LINES" : "GEOMETRY-TO_QUADS";
        break;
    }
    if (variant.effect != Effect::Absent && !state.rasterizerDiscard) {
        names[eFragment] = variant.name();
    }
    return names;
}

std::shared_ptr<Pipeline> Pipelines::get(const PipelineKey& key) {
    return cache_.get(key, [&] { return make(key); });
}

Pipeline Pipelines::make(const PipelineKey& key) {
    const State& state = key.state;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    for (const auto& [kind, name] : key.stages()) {
        stages.emplace_back(vk::PipelineShaderStageCreateFlags(), kind, shaders.module(name),
                            "main");
    }
    const bool hasPatches = key.variant.stage == Stage::Tessellation;
    const vk::VertexInputBindingDescription binding(0, sizeof(ClipVertex));
    const vk::VertexInputAttributeDescription position(0, 0, vk::Format::eR32G32B32Sfloat);
    const vk::PipelineVertexInputStateCreateInfo input({}, binding, position);
    const vk::PipelineInputAssemblyStateCreateInfo assembly({}, topologyOf(key),
                                                            key.form == DrawForm::Restart);
    const vk::PipelineTessellationDomainOriginStateCreateInfo lowerLeft(
        vk::TessellationDomainOrigin::eLowerLeft);
    const vk::PipelineTessellationStateCreateInfo patches(
        {}, 3, key.hasLowerLeftDomain ? &lowerLeft : nullptr);
    const std::uint32_t viewports = key.variant.secondViewport ? 2 : 1;
    const vk::Viewport box = viewportOf(state.viewport.value_or(Rect{}), ViewportUse::Static);
    const vk::Rect2D scissor = toVk(state.scissor.value_or(Rect{}));
    const vk::PipelineViewportStateCreateInfo viewport({}, viewports,
                                                       state.viewport ? &box : nullptr, viewports,
                                                       state.scissor ? &scissor : nullptr);
    const auto rasterisation = rasterisationOf(state, key.pass.format);
    const auto multisample = vk::PipelineMultisampleStateCreateInfo()
                                 .setRasterizationSamples(sampleCount(key.pass.samples))
                                 .setSampleShadingEnable(key.shading == Shading::Sample)
                                 .setMinSampleShading(1)
                                 .setPSampleMask(&state.sampleMask)
                                 .setAlphaToCoverageEnable(state.alphaToCoverage);
    auto depthStencil = depthStencilOf(state);
    if (key.pass.readsInOrder) {
        depthStencil.flags = vk::PipelineDepthStencilStateCreateFlagBits::
            eRasterizationOrderAttachmentStencilAccessEXT;
    }
    const std::array<vk::PipelineColorBlendAttachmentState, 3> attachments{blendOf(state)};
    const auto blend = vk::PipelineColorBlendStateCreateInfo()
                           .setAttachmentCount(key.pass.colorSlots())
                           .setPAttachments(attachments.data());
    const auto dynamicStates = dynamicStatesOf(key);
    const vk::PipelineDynamicStateCreateInfo dynamic({}, dynamicStates);
    vk::GraphicsPipelineCreateInfo info(
        {}, stages, &input, &assembly, hasPatches ? &patches : nullptr, &viewport, &rasterisation,
        &multisample, &depthStencil, &blend, &dynamic, shaders.layout());
    if (key.pass.hasFeedbackLayout) {
        info.flags = vk::PipelineCreateFlagBits::eDepthStencilAttachmentFeedbackLoopEXT;
    }
    auto formats = key.pass.renderingFormats();
    vk::raii::RenderPass compatible{nullptr};
    if (key.pass.dynamicRendering) {
        info.pNext = &formats;
    } else {
        compatible = makeRenderPass(adapter.device, key.pass, {});
        info.setRenderPass(*compatible).setSubpass(key.pass.subpass);
    }
    vk::PipelineFragmentShadingRateStateCreateInfoKHR rate({2, 2});
    if (key.shading == Shading::Coarse) {
        rate.pNext = std::exchange(info.pNext, &rate);
    }
    recent::InputIndices inputs = recent::stencilAsFirstInput(key.pass.colorSlots());
    if (key.pass.readsLocally) {
        inputs.pNext = std::exchange(info.pNext, &inputs);
    }
    if (key.linking == Linking::Whole) {
        return key.isDerived ? deriveFromDecoy(info, key) : Pipeline{.handle = create(info, key)};
    }
    return linkFromLibraries(info, key);
}

Pipeline Pipelines::deriveFromDecoy(vk::GraphicsPipelineCreateInfo info, const PipelineKey& key) {
    using Flag = vk::PipelineCreateFlagBits;
    auto decoy = *info.pDepthStencilState;
    decoy.front = decoy.back = opStateOf(kDecoyFace);
    vk::GraphicsPipelineCreateInfo ofBase = info;
    const vk::raii::Pipeline base = create(
        ofBase.setPDepthStencilState(&decoy).setFlags(info.flags | Flag::eAllowDerivatives), key);
    info.setFlags(info.flags | Flag::eDerivative)
        .setBasePipelineHandle(*base)
        .setBasePipelineIndex(-1);
    return {.handle = create(info, key)};
}

vk::raii::Pipeline Pipelines::create(const vk::GraphicsPipelineCreateInfo& info,
                                     const PipelineKey& key) {
    if (!key.isCached) {
        return {adapter.device, nullptr, info};
    }
    if (!*driversCache_) {
        driversCache_ = vk::raii::PipelineCache(adapter.device, vk::PipelineCacheCreateInfo());
    }
    return {adapter.device, driversCache_, info};
}

/// Each library is given all the state, and must ignore what is not its own.
Pipeline Pipelines::linkFromLibraries(const vk::GraphicsPipelineCreateInfo& whole,
                                      const PipelineKey& key) {
    using enum vk::GraphicsPipelineLibraryFlagBitsEXT;
    using Flag = vk::PipelineCreateFlagBits;
    const bool optimizes = key.linking == Linking::OptimizedLibraries;
    Pipeline made;
    std::vector<vk::Pipeline> handles;
    for (const auto part : {eVertexInputInterface, ePreRasterizationShaders, eFragmentShader,
                            eFragmentOutputInterface}) {
        std::vector stages(whole.pStages, whole.pStages + whole.stageCount);
        std::erase_if(stages, [&](const vk::PipelineShaderStageCreateInfo& each) {
            const bool isFragment = each.stage == vk::ShaderStageFlagBits::eFragment;
            return part != (isFragment ? eFragmentShader : ePreRasterizationShaders);
        });
        vk::GraphicsPipelineLibraryCreateInfoEXT library(part);
        library.pNext = const_cast<void*>(whole.pNext);
        vk::GraphicsPipelineCreateInfo info = whole;
        info.setStages(stages).setPNext(&library).setFlags(whole.flags | Flag::eLibraryKHR);
        if (optimizes) {
            info.flags |= Flag::eRetainLinkTimeOptimizationInfoEXT;
        }
        handles.push_back(*made.libraries.emplace_back(create(info, key)));
    }
    const vk::PipelineLibraryCreateInfoKHR parts(handles);
    auto linked = vk::GraphicsPipelineCreateInfo().setLayout(whole.layout).setPNext(&parts);
    linked.setRenderPass(whole.renderPass).setSubpass(whole.subpass).setFlags(whole.flags);
    if (optimizes) {
        linked.flags |= Flag::eLinkTimeOptimizationEXT;
    }
    made.handle = create(linked, key);
    return made;
}

} // namespace stencil::vulkan
