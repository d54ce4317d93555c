#include "backends/vulkan/vk_step_recorder.hpp"

namespace stencil::vulkan {

void StepRecorder::record(const DrawResources& resources, const Pass& pass, const PassShape& shape,
                          std::span<const Step> steps) {
    for (const Step& step : steps) {
        const std::optional<bool> condition = step.condition();
        if (condition) {
            commands.beginConditionalRenderingEXT(
                {*resources.conditions.buffer->handle,
                 resources.conditions.offset + (*condition ? sizeof(std::uint32_t) : 0)});
        }
        if (step.clear != nullptr) {
            clear(*step.clear, pass.info);
        } else {
            bindPipeline(step, shape, pass.route);
            setGeometry(resources, step, pass.info);
            draw(resources, step);
        }
        if (condition) {
            commands.endConditionalRenderingEXT();
        }
    }
}

void StepRecorder::clear(const Clear& clear, const PassInfo& pass) const {
    const vk::ClearAttachment attachment(
        aspectsOf(clear.stencil.has_value(), clear.depth.has_value()), 0,
        vk::ClearDepthStencilValue(clear.depth.value_or(kDecoyDepth),
                                   clear.stencil.value_or(kDecoyStencil)));
    const int layers = pass.begin.layering == Layering::Layered ? pass.begin.layers : 1;
    std::vector<vk::ClearRect> rects;
    for (const Rect& rect : clear.rects.empty() ? std::vector{pass.area} : clear.rects) {
        rects.emplace_back(toVk(rect), clear.layer.value_or(0), clear.layer ? 1 : layers);
    }
    commands.clearAttachments(attachment, rects);
}

void StepRecorder::bindPipeline(const Step& step, const PassShape& shape, const Route& route) {
    const bool isStatic = route.alternateStatic && draws_++ % 2 == 1;
    const PipelineKey key(step, shape, isStatic ? kAllStatic : route.dynamic);
    if (key != held_.pipeline) {
        inUse_.push_back(pipelines_.get(key));
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, **inUse_.back());
        // Binding a pipeline in which a state is static makes its dynamic value undefined.
        held_.dynamic =
            held_.pipeline && held_.pipeline->dynamic == key.dynamic ? held_.dynamic : nullptr;
        held_.pipeline = key;
    }
    setDynamicState(*step.state, key.dynamic);
}

void StepRecorder::setDynamicState(const State& state, const DynamicState& dynamic) {
    const State* old = std::exchange(held_.dynamic, &state);
    if (state.front == state.back && (old == nullptr || old->front == old->back)) {
        setFaceState(vk::StencilFaceFlagBits::eFrontAndBack, state.front,
                     old != nullptr ? &old->front : nullptr, dynamic);
    } else {
        setFaceState(vk::StencilFaceFlagBits::eFront, state.front,
                     old != nullptr ? &old->front : nullptr, dynamic);
        setFaceState(vk::StencilFaceFlagBits::eBack, state.back,
                     old != nullptr ? &old->back : nullptr, dynamic);
    }
    const auto changed = [&](auto member) {
        return old == nullptr || std::invoke(member, *old) != std::invoke(member, state);
    };
    if (dynamic.stencilTest && changed(&State::stencilTest)) {
        commands.setStencilTestEnableEXT(state.stencilTest);
    }
    if (dynamic.depth && changed(&State::depthTest)) {
        commands.setDepthTestEnableEXT(state.depthTest);
    }
    if (dynamic.depth && changed(&State::mayWriteDepth)) {
        commands.setDepthWriteEnableEXT(state.mayWriteDepth());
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

void StepRecorder::setFaceState(vk::StencilFaceFlags faces, const FaceState& face,
                                const FaceState* old, const DynamicState& dynamic) const {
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

void StepRecorder::setGeometry(const DrawResources& resources, const Step& step,
                               const PassInfo& pass) {
    if (!std::exchange(held_.buffers, true)) {
        commands.bindVertexBuffers(0, *resources.vertices.buffer->handle,
                                   vk::DeviceSize{resources.vertices.offset});
        commands.bindIndexBuffer(*resources.indices.buffer->handle, resources.indices.offset,
                                 vk::IndexType::eUint32);
    }
    const Rect viewport = pass.viewport(*step.state);
    if (std::exchange(held_.viewport, viewport) != viewport) {
        commands.setViewport(0, vk::Viewport(static_cast<float>(viewport.x),
                                             static_cast<float>(viewport.y),
                                             static_cast<float>(viewport.width),
                                             static_cast<float>(viewport.height), 0, 1));
    }
    const Rect scissor = pass.scissor(*step.state);
    if (std::exchange(held_.scissor, scissor) != scissor) {
        commands.setScissor(0, toVk(scissor));
    }
    if (std::exchange(held_.params, step.params) != step.params) {
        commands.pushConstants<ShaderParams>(pipelines_.layout(), kShaderStages, 0, step.params);
    }
    if (const auto set = resources.sets.find(&step); set != resources.sets.end()) {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, pipelines_.layout(),
                                    setOf(step.variant.effect), set->second, {});
    }
}

void StepRecorder::draw(const DrawResources& resources, const Step& step) const {
    const Draw& draw = *step.draw;
    if (draw.occlusionQuery) {
        commands.beginQuery(resources.queries, step.query, resources.queryFlags);
    }
    const vk::Buffer arguments = *resources.arguments.buffer->handle;
    for (const DrawRange& range : resources.list->rangesOf(step)) {
        const vk::DeviceSize offset = resources.arguments.offset + range.arguments;
        switch (draw.call) {
        case DrawCall::Direct: commands.draw(range.count, draw.instances, range.first, 0); break;
        case DrawCall::Indexed:
            commands.drawIndexed(range.count, draw.instances, range.first, 0, 0);
            break;
        case DrawCall::Indirect: commands.drawIndirect(arguments, offset, 1, 0); break;
        case DrawCall::IndexedIndirect:
            commands.drawIndexedIndirect(arguments, offset, 1, 0);
            break;
        }
    }
    if (draw.occlusionQuery) {
        commands.endQuery(resources.queries, step.query);
    }
}

} // namespace stencil::vulkan
