#include "backends/vulkan/vk_dynamic_state.hpp"

namespace stencil::vulkan {
namespace {

using CommandBuffer = vk::raii::CommandBuffer;

void setFaceState(const CommandBuffer& commands, vk::StencilFaceFlags faces, const FaceState& face,
                  const FaceState* old, const DynamicState& dynamic) {
    const auto changed = [&](auto... members) {
        return old == nullptr || ((old->*members != face.*members) || ...);
    };
    if (dynamic.reference && changed(&FaceState::reference)) {
        commands.setStencilReference(faces, static_cast<std::uint32_t>(face.reference));
    }
    if (dynamic.readMask && changed(&FaceState::readMask)) {
        commands.setStencilCompareMask(faces, face.readMask);
    }
    if (dynamic.writeMask && changed(&FaceState::writeMask)) {
        commands.setStencilWriteMask(faces, face.writeMask);
    }
    if (dynamic.ops &&
        changed(&FaceState::compare, &FaceState::fail, &FaceState::depthFail, &FaceState::pass)) {
        commands.setStencilOpEXT(faces, toVk(face.fail), toVk(face.pass), toVk(face.depthFail),
                                 toVk(face.compare));
    }
}

struct Change {
    const State& state;
    const State* old;

    template <class Member> bool operator()(Member member) const {
        return old == nullptr || std::invoke(member, *old) != std::invoke(member, state);
    }
};

void setFaces(const CommandBuffer& commands, const Change& change, const DynamicState& dynamic) {
    using enum vk::StencilFaceFlagBits;
    const auto& [state, old] = change;
    const FaceState* oldFront = old != nullptr ? &old->front : nullptr;
    if (state.front == state.back && (old == nullptr || old->front == old->back)) {
        setFaceState(commands, eFrontAndBack, state.front, oldFront, dynamic);
    } else {
        setFaceState(commands, eFront, state.front, oldFront, dynamic);
        setFaceState(commands, eBack, state.back, old != nullptr ? &old->back : nullptr, dynamic);
    }
}

void setTests(const CommandBuffer& commands, const Change& changed, const DynamicState& dynamic) {
    const State& state = changed.state;
    if (dynamic.stencilTest && changed(&State::stencilTest)) {
        commands.setStencilTestEnableEXT(state.stencilTest);
    }
    if (dynamic.depth && changed(&State::depthTest)) {
        commands.setDepthTestEnableEXT(state.depthTest);
    }
    if (dynamic.depth && changed(&State::depthWrite)) {
        commands.setDepthWriteEnableEXT(state.depthWrite);
    }
    if (dynamic.depth && changed(&State::depthCompare)) {
        commands.setDepthCompareOpEXT(toVk(state.depthCompare));
    }
    if (dynamic.facing && changed(&State::cull)) {
        commands.setCullModeEXT(toVk(state.cull));
    }
    if (dynamic.facing && changed(&State::frontFace)) {
        commands.setFrontFaceEXT(toVk(state.frontFace));
    }
}

void setRasterizer(const CommandBuffer& commands, const Change& changed, Format format) {
    const State& state = changed.state;
    if (changed(&State::rasterizerDiscard)) {
        commands.setRasterizerDiscardEnableEXT(state.rasterizerDiscard);
    }
    if (changed(&State::depthBias)) {
        commands.setDepthBiasEnableEXT(state.depthBias != DepthBias::None);
        commands.setDepthBias(static_cast<float>(depthBiasUnits(state.depthBias, format)), 0, 0);
    }
    if (changed(&State::depthBounds)) {
        const DepthBounds bounds = state.depthBounds.value_or(DepthBounds{});
        commands.setDepthBoundsTestEnableEXT(state.depthBounds.has_value());
        commands.setDepthBounds(bounds.min, bounds.max);
    }
    if (changed(&State::lineWidth)) {
        commands.setLineWidth(static_cast<float>(state.lineWidth));
    }
}

void setOutput(const CommandBuffer& commands, const Change& changed, const PassShape& pass) {
    const State& state = changed.state;
    if (changed(&State::sampleMask)) {
        // The C function, because the headers differ on how many words the C++ one wants.
        commands.getDispatcher()->vkCmdSetSampleMaskEXT(
            *commands, static_cast<VkSampleCountFlagBits>(pass.samples), &state.sampleMask);
    }
    if (changed(&State::alphaToCoverage)) {
        commands.setAlphaToCoverageEnableEXT(state.alphaToCoverage);
    }
    if (changed(&State::colorMask)) {
        std::vector<vk::ColorComponentFlags> masks(std::max(pass.colorSlots(), 1U));
        masks[0] = blendOf(state).colorWriteMask;
        commands.setColorWriteMaskEXT(0, masks);
    }
}

} // namespace

void setDynamicState(const CommandBuffer& commands, const PipelineKey& key, const State& state,
                     const State* old) {
    const Change change{state, old};
    setFaces(commands, change, key.dynamic);
    setTests(commands, change, key.dynamic);
    if (key.dynamic.rasterizer) {
        setRasterizer(commands, change, key.pass.format);
    }
    if (key.dynamic.output) {
        setOutput(commands, change, key.pass);
    }
}

void setStateOfPipeline(const CommandBuffer& commands, const PipelineKey& key,
                        const Capabilities& device) {
    commands.setVertexInputEXT(
        vk::VertexInputBindingDescription2EXT(0, sizeof(ClipVertex), vk::VertexInputRate::eVertex,
                                              1),
        vk::VertexInputAttributeDescription2EXT(0, 0, vk::Format::eR32G32B32Sfloat));
    commands.setPrimitiveTopologyEXT(toVk(key.primitive, key.form));
    commands.setPrimitiveRestartEnableEXT(key.form == DrawForm::Restart);
    commands.setPolygonModeEXT(toVk(key.state.polygonMode));
    commands.setRasterizationSamplesEXT(sampleCount(key.pass.samples));
    if (device.has(Feature::DepthClamp)) {
        commands.setDepthClampEnableEXT(key.state.depthClamp);
    }
    if (device.has(Feature::CoarseShading)) {
        const std::uint32_t side = key.shading == Shading::Coarse ? 2 : 1;
        const std::array<vk::FragmentShadingRateCombinerOpKHR, 2> keepBoth{};
        commands.setFragmentShadingRateKHR({side, side}, keepBoth.data());
    }
    const vk::PipelineColorBlendAttachmentState blend = blendOf(key.state);
    const std::size_t slots = std::max(key.pass.colorSlots(), 1U);
    std::vector<vk::Bool32> enables(slots);
    enables[0] = blend.blendEnable;
    commands.setColorBlendEnableEXT(0, enables);
    const vk::ColorBlendEquationEXT equation(blend.srcColorBlendFactor, blend.dstColorBlendFactor,
                                             blend.colorBlendOp, blend.srcAlphaBlendFactor,
                                             blend.dstAlphaBlendFactor, blend.alphaBlendOp);
    const std::vector equations(slots, equation);
    commands.setColorBlendEquationEXT(0, equations);
}

} // namespace stencil::vulkan
