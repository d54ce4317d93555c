#include "backends/vulkan/vk_step_recorder.hpp"

#include "backends/vulkan/vk_dynamic_state.hpp"

namespace stencil::vulkan {
namespace {

/// Whether the dynamic state that was set for one pipeline is also right for the next. Binding a
/// pipeline in which a state is static makes its dynamic value undefined, and one that discards may
/// be taken to have no dynamic tests.
bool keepsDynamicState(const PipelineKey& old, const PipelineKey& key) {
    const bool dependsOnPass = key.dynamic.rasterizer || key.dynamic.output;
    return old.dynamic == key.dynamic && !old.state.rasterizerDiscard &&
           (!dependsOnPass || old.pass == key.pass);
}

SetKind setKindOf(const ShaderVariant& variant) {
    if (variant.effect == Effect::Mark) {
        return SetKind::Marks;
    }
    return variant.access == SourceAccess::Input ? SetKind::Input : SetKind::Source;
}

} // namespace

void StepRecorder::record(const DrawResources& resources, const Pass& pass, const PassShape& shape,
                          std::span<const Step> steps) {
    for (const Step& step : steps) {
        step.begin();
        const std::optional<bool> condition = step.condition();
        const bool isFeedback = readsInput(pass, step);
        const auto needsBarrier = [&](const Step& outermost, std::ptrdiff_t neighbour) {
            return isFeedback && (!shape.readsInOrder || &step == &outermost ||
                                  (&step + neighbour)->clear != nullptr);
        };
        if (needsBarrier(steps.front(), -1)) {
            separateFromOwnWrites(pass, shape);
        }
        if (condition) {
            commands.beginConditionalRenderingEXT(resources.conditionThat(*condition));
        }
        if (step.clear != nullptr) {
            clear(*step.clear, pass);
        } else {
            bindPipeline(step, pass, shape);
            setViewport(step, pass);
            setInputs(resources, step);
            draw(resources, step, pass.route.indirect);
        }
        if (condition) {
            commands.endConditionalRenderingEXT();
        }
        if (needsBarrier(steps.back(), 1)) {
            separateFromOwnWrites(pass, shape);
        }
    }
}

void StepRecorder::separateFromOwnWrites(const Pass& pass, const PassShape& shape) const {
    Commands(commands, pass.route.commands2)
        .barrier(SelfDependency::kStages, SelfDependency::kStages,
                 vk::MemoryBarrier(SelfDependency::kBefore, SelfDependency::kAfter),
                 SelfDependency::flagsIn(shape));
}

void StepRecorder::clear(const Clear& clear, const Pass& whole) const {
    const PassInfo& pass = whole.info;
    const float depth = clear.depth.value_or(kDecoyDepth);
    const std::uint32_t stencil = clear.stencil.value_or(kDecoyStencil);
    using Value = vk::ClearDepthStencilValue;
    std::vector<vk::ClearAttachment> attachments;
    if (whole.route.splitRegions && clear.stencil && clear.depth) {
        attachments = {{toVk(Aspect::Depth), 0, Value(depth, kDecoyStencil)},
                       {toVk(Aspect::Stencil), 0, Value(kDecoyDepth, stencil)}};
    } else {
        attachments.emplace_back(aspectsOf(clear.stencil.has_value(), clear.depth.has_value()), 0,
                                 Value(depth, stencil));
    }
    const int layers = pass.begin.layering == Layering::Layered ? pass.begin.layers : 1;
    std::vector<vk::ClearRect> rects;
    for (const Rect& rect : clear.rects.empty() ? std::vector{pass.area} : clear.rects) {
        if (whole.route.splitRegions && !clear.layer && layers > 1) {
            rects.emplace_back(toVk(rect), 0, 1);
            rects.emplace_back(toVk(rect), 1, layers - 1);
        } else {
            rects.emplace_back(toVk(rect), clear.layer.value_or(0), clear.layer ? 1 : layers);
        }
    }
    commands.clearAttachments(attachments, rects);
}

void StepRecorder::bindPipeline(const Step& step, const Pass& pass, const PassShape& shape) {
    const PipelineKey key(step, pass, shape, pass.route.alternateStatic && draws_++ % 2 == 1);
    if (key != held_.pipeline) {
        const bool usesObjects = key.linking == Linking::ShaderObjects;
        if (usesObjects) {
            pipelines_.shaders.bindObjects(*commands, key.stages());
            setStateOfPipeline(commands, key, pipelines_.adapter.capabilities);
        } else {
            inUse_.push_back(pipelines_.get(key));
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *inUse_.back()->handle);
        }
        const std::optional<PipelineKey> old = std::exchange(held_.pipeline, key);
        if (!old || !keepsDynamicState(*old, key)) {
            held_.dynamic.reset();
        }
        // Only shader objects take the number of viewports from a command.
        if (old && (old->linking == Linking::ShaderObjects) != usesObjects) {
            held_.viewports.clear();
            held_.scissors.clear();
        }
    }
    const State state = stateAllowedIn(pass, step);
    setDynamicState(commands, key, state, held_.dynamic ? &*held_.dynamic : nullptr);
    held_.dynamic = state;
    const Primitive primitive = step.draw->primitive;
    if (key.topology == Topology::Static) {
        held_.primitive.reset();
    } else if (std::exchange(held_.primitive, primitive) != primitive) {
        commands.setPrimitiveTopologyEXT(toVk(primitive, DrawForm::Plain));
    }
}

void StepRecorder::setViewport(const Step& step, const Pass& pass) {
    if (held_.pipeline.value().state.viewport) {
        // Static state makes the dynamic state of its kind undefined.
        held_.viewports.clear();
        held_.scissors.clear();
        return;
    }
    std::vector viewports{viewportOf(pass.info.viewport(*step.state), pass.route.viewport)};
    std::vector scissors{toVk(pass.info.scissor(*step.state))};
    if (step.variant.secondViewport) {
        viewports.insert(viewports.begin(), vk::Viewport(2, 1, 3, 2, 0.375F, 0.5F));
        scissors.insert(scissors.begin(), toVk(Rect{pass.info.area.x, pass.info.area.y, 1, 1}));
    }
    const bool withCount = held_.pipeline.value().linking == Linking::ShaderObjects;
    if (viewports != held_.viewports) {
        withCount ? commands.setViewportWithCountEXT(viewports)
                  : commands.setViewport(0, viewports);
        held_.viewports = std::move(viewports);
    }
    if (scissors != held_.scissors) {
        withCount ? commands.setScissorWithCountEXT(scissors) : commands.setScissor(0, scissors);
        held_.scissors = std::move(scissors);
    }
}

void StepRecorder::setInputs(const DrawResources& resources, const Step& step) {
    if (!std::exchange(held_.buffers, true)) {
        commands.bindVertexBuffers(0, *resources.vertices.buffer->handle,
                                   vk::DeviceSize{resources.vertices.offset});
        commands.bindIndexBuffer(*resources.indices.buffer->handle, resources.indices.offset,
                                 resources.list->indexSize == 2 ? vk::IndexType::eUint16
                                                                : vk::IndexType::eUint32);
    }
    const vk::PipelineLayout layout = pipelines_.shaders.layout();
    if (std::exchange(held_.params, step.params) != step.params) {
        commands.pushConstants<ShaderParams>(layout, kParamStages, 0, step.params);
    }
    if (const auto set = resources.sets.find(&step); set != resources.sets.end()) {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, layout,
                                    indexOf(setKindOf(held_.pipeline.value().variant)), set->second,
                                    {});
    }
}

void StepRecorder::draw(const DrawResources& resources, const Step& step, IndirectForm form) const {
    const Draw& draw = *step.draw;
    if (draw.occlusionQuery) {
        commands.beginQuery(resources.queries, step.query, resources.queryFlags);
    }
    const bool captures = step.variant.output == VertexOutput::Captured;
    if (captures) {
        const Slice& room = resources.captures.at(&step);
        commands.bindTransformFeedbackBuffersEXT(
            0, *room.buffer->handle, vk::DeviceSize{room.offset}, vk::DeviceSize{kCapturedBytes});
        commands.beginTransformFeedbackEXT(0, {});
    }
    if (step.form == DrawForm::Listed && step.variant.stage != Stage::Mesh) {
        drawListed(resources.list->rangesOf(step), isIndexed(draw.call));
    } else {
        for (const DrawRange& range : resources.list->rangesOf(step)) {
            drawRange(resources, step, range, form);
        }
    }
    if (captures) {
        commands.endTransformFeedbackEXT(0, {});
    }
    if (draw.occlusionQuery) {
        commands.endQuery(resources.queries, step.query);
    }
}

void StepRecorder::drawRange(const DrawResources& resources, const Step& step,
                             const DrawRange& range, IndirectForm form) const {
    const Draw& draw = *step.draw;
    if (step.variant.stage == Stage::Mesh) {
        drawMeshes(resources, draw, range);
    } else if (isIndirect(draw.call)) {
        drawIndirect(resources.arguments, range.arguments, isIndexed(draw.call), form);
    } else if (isIndexed(draw.call)) {
        commands.drawIndexed(range.count, draw.instances, range.first, range.baseVertex,
                             range.firstInstance);
    } else {
        commands.draw(range.count, draw.instances, range.first, range.firstInstance);
    }
}

/// Through the C functions, because the headers differ on how the C++ ones take a stride.
void StepRecorder::drawListed(std::span<const DrawRange> ranges, bool indexed) const {
    constexpr std::size_t kMostOnEveryDevice = 1024;
    for (std::size_t done = 0; done < ranges.size(); done += kMostOnEveryDevice) {
        const auto count =
            static_cast<std::uint32_t>(std::min(ranges.size() - done, kMostOnEveryDevice));
        std::vector<VkMultiDrawInfoEXT> direct;
        std::vector<VkMultiDrawIndexedInfoEXT> byIndices;
        for (const DrawRange& range : ranges.subspan(done, count)) {
            direct.push_back({range.first, range.count});
            byIndices.push_back({range.first, range.count, 0});
        }
        const auto& calls = *commands.getDispatcher();
        indexed ? calls.vkCmdDrawMultiIndexedEXT(*commands, count, byIndices.data(), 1, 0,
                                                 sizeof byIndices[0], nullptr)
                : calls.vkCmdDrawMultiEXT(*commands, count, direct.data(), 1, 0, sizeof direct[0]);
    }
}

void StepRecorder::drawIndirect(const Slice& arguments, vk::DeviceSize within, bool indexed,
                                IndirectForm form) const {
    using namespace indirect;
    const vk::Buffer buffer = *arguments.buffer->handle;
    const vk::DeviceSize offset = arguments.offset + within;
    if (form == IndirectForm::Counted) {
        const vk::DeviceSize countOffset = offset + kCountOffset;
        indexed ? commands.drawIndexedIndirectCountKHR(buffer, offset, buffer, countOffset,
                                                       kMostDraws, kStride)
                : commands.drawIndirectCountKHR(buffer, offset, buffer, countOffset, kMostDraws,
                                                kStride);
        return;
    }
    const std::uint32_t draws = form == IndirectForm::Multi ? kDraws : 1;
    const std::uint32_t stride = form == IndirectForm::Multi ? kStride : 0;
    indexed ? commands.drawIndexedIndirect(buffer, offset, draws, stride)
            : commands.drawIndirect(buffer, offset, draws, stride);
}

void StepRecorder::drawMeshes(const DrawResources& resources, const Draw& draw,
                              const DrawRange& range) const {
    const Slice& arguments = resources.arguments;
    for (int instance = 0; instance < draw.instances; ++instance) {
        for (std::uint32_t first = range.first; first < range.first + range.count; first += 3) {
            commands.pushConstants<ClipVertex>(pipelines_.shaders.layout(), kCornerRange.stageFlags,
                                               kCornerRange.offset,
                                               {3, &resources.list->vertices[first]});
            isIndirect(draw.call)
                ? commands.drawMeshTasksIndirectEXT(*arguments.buffer->handle,
                                                    arguments.offset + range.arguments, 1, 0)
                : commands.drawMeshTasksEXT(1, 1, 1);
        }
    }
}

} // namespace stencil::vulkan
