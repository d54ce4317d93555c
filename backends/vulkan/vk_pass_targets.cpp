#include "backends/vulkan/vk_pass_targets.hpp"

namespace stencil::vulkan {
namespace {

using Stages = vk::PipelineStageFlagBits;
using Access = vk::AccessFlagBits;

constexpr ImageUse kColorAttachment{vk::ImageLayout::eColorAttachmentOptimal,
                                    Stages::eColorAttachmentOutput,
                                    Access::eColorAttachmentRead | Access::eColorAttachmentWrite};
constexpr ImageUse kFetchSource{vk::ImageLayout::eShaderReadOnlyOptimal, Stages::eFragmentShader,
                                Access::eShaderRead};

ImageUse depthStencilUse(const BeginPass& begin, bool resolves) {
    using enum vk::ImageLayout;
    constexpr std::array kLayouts{
        eDepthStencilAttachmentOptimal, eDepthAttachmentStencilReadOnlyOptimal,
        eDepthReadOnlyStencilAttachmentOptimal, eDepthStencilReadOnlyOptimal};
    ImageUse use{kLayouts[(begin.stencil.readOnly ? 1 : 0) + (begin.depth.readOnly ? 2 : 0)],
                 Stages::eEarlyFragmentTests | Stages::eLateFragmentTests,
                 Access::eDepthStencilAttachmentRead | Access::eDepthStencilAttachmentWrite};
    if (resolves) {
        // Resolves count as colour output, even those of depth and stencil.
        use.stages |= kColorAttachment.stages;
        use.access |= kColorAttachment.access;
    }
    return use;
}

vk::ComponentMapping componentsOf(Swizzle swizzle) {
    if (swizzle == Swizzle::Identity) {
        return {};
    }
    std::array<vk::ComponentSwizzle, 4> channels{};
    channels.fill(vk::ComponentSwizzle::eZero);
    channels[indexOf(swizzle) - 1] = vk::ComponentSwizzle::eR;
    return {channels[0], channels[1], channels[2], channels[3]};
}

} // namespace

PassTargets::PassTargets(JobResources& job, const Pass& pass, const PassShape& shape)
    : job_(job), pass_(pass), begin_(pass.info.begin), shape_(shape),
      use_(job.routed(depthStencilUse(begin_, shape.resolves() || shape.toSingle))) {
    if (shape.readsLocally) {
        use_.layout = recent::kLocalReadLayout;
    } else if (shape.hasInput && !isWhollyReadOnly(pass.info)) {
        use_.layout = shape.hasFeedbackLayout ? vk::ImageLayout::eAttachmentFeedbackLoopOptimalEXT
                                              : vk::ImageLayout::eGeneral;
    }
    const ImageUse colorUse = job.routed(kColorAttachment);
    const ImageUse writableUse = job.routed(depthStencilUse({}, true));
    ops = {begin_.stencil, begin_.depth,    begin_.clearColor ? LoadOp::Clear : LoadOp::Load,
           use_.layout,    colorUse.layout, writableUse.layout};
    for (const Step& step : pass.steps) {
        if (step.variant.output == VertexOutput::Captured) {
            job.drawing.captures[&step] = job.downloads.take(kCapturedBytes);
        }
        if (step.variant.effect == Effect::Mark) {
            describeMarks(step);
        } else if (step.variant.effect == Effect::Fetch) {
            describeSource(step);
        }
    }
    if (shape.format != Format::None) {
        attachDepthStencil();
    }
    if (shape.color) {
        color = attach(job.image(pass.info.colorAt, Aspect::Color), pass.info.colorAt, colorUse);
        std::array<float, 4> channels{};
        const Color value = begin_.clearColor.value_or(Color{});
        std::transform(value.begin(), value.end(), channels.begin(), unitOf);
        color.clearValue = vk::ClearColorValue(channels);
    }
    if (shape.extraColor) {
        extraColor = attach(job.newLargerImage(pass.info.extent, shape.samples), {}, colorUse);
    }
    if (shape.isAmongOthers) {
        Image& other = job.newDepthStencilImage(pass.info.extent, shape.format, shape.samples);
        ofOtherSubpasses = attach(other, {}, writableUse);
        ofOtherSubpasses.clearValue =
            vk::ClearDepthStencilValue(1 - begin_.clearDepth, ~begin_.clearStencil & 0xFFU);
    }
    if (begin_.resolveTo) {
        resolved = attach(job.image(*begin_.resolveTo), *begin_.resolveTo, writableUse);
    }
}

std::vector<PassTargets::Attachment> PassTargets::attachments() const {
    std::vector all{ofOtherSubpasses, extraColor, depthStencil, color, resolved};
    std::erase_if(all, [](const Attachment& each) { return !each.view; });
    return all;
}

void PassTargets::describeMarks(const Step& step) {
    const vk::DescriptorSet set = job_.drawing.sets[&step] = job_.allocateSet(SetKind::Marks);
    const Rect& extent = pass_.info.extent;
    const vk::DescriptorBufferInfo marks(
        *job_.marks.buffer->handle,
        job_.marks.offset + step.params.firstMark * sizeof(std::uint32_t),
        Grid{extent.width, extent.height}.size() * sizeof(std::uint32_t));
    job_.shared.adapter.device.updateDescriptorSets(
        vk::WriteDescriptorSet(set, 0, 0, vk::DescriptorType::eStorageBuffer, {}, marks), {});
}

void PassTargets::describeSource(const Step& step) {
    const Source& source = step.draw->shader.source;
    const bool isCube = step.variant.access == SourceAccess::Cube;
    const Place first{source.at.target, source.at.level, isCube ? 0 : source.at.layer};
    const int layers = isCube ? 6 : 1;
    const SetKind kind = readsInput(pass_, step) ? SetKind::Input : SetKind::Source;
    Image& image = job_.image(source.at, source.aspect);
    ImageUse use = job_.routed(kFetchSource);
    if (source.aspect != Aspect::Color && pass_.info.attaches(source.at)) {
        useAttachmentAsSource(kind == SetKind::Input ? Access::eInputAttachmentRead : use.access);
        use.layout = use_.layout;
    } else {
        for (int layer = 0; layer < layers; ++layer) {
            image.prepare(job_.commands(), first.plusLayers(layer), use, toVk(source.aspect));
        }
    }
    // Under a swizzle, a custom border is undefined.
    const bool hasCustomBorder = pass_.route.customBorder && source.lookup == Lookup::Border &&
                                 source.swizzle == Swizzle::Identity;
    Shaders& shaders = job_.shared.pipelines.shaders;
    const vk::DescriptorImageInfo texture(
        hasCustomBorder ? shaders.customBorderSampler(job_.scene.targetOf(source.at).format)
                        : shaders.sampler(source.lookup),
        job_.keep(
            image.view(first, layers, toVk(source.aspect), componentsOf(source.swizzle), isCube)),
        image.layoutFor(use.layout, source.aspect));
    const vk::DescriptorSet set = job_.drawing.sets[&step] = job_.allocateSet(kind);
    job_.shared.adapter.device.updateDescriptorSets(
        vk::WriteDescriptorSet(set, 0, 0, kDescriptorTypes[indexOf(kind)], texture), {});
}

void PassTargets::useAttachmentAsSource(vk::AccessFlags access) {
    use_.stages |= kFetchSource.stages;
    use_.access |= access;
    if (isWhollyReadOnly(pass_.info)) {
        // A store counts as a write even in a read-only layout, and would race with the fetch.
        ops.stencil.store = ops.depth.store = StoreOp::None;
    }
}

PassTargets::Attachment PassTargets::viewOf(const Image& image, const Place& place) {
    return {job_.attachmentView(image, place, begin_.layers),
            image.describeView(place.level, begin_.layers)};
}

PassTargets::Attachment PassTargets::attach(Image& image, const Place& place, const ImageUse& use,
                                            vk::ImageAspectFlags used) {
    for (int layer = 0; layer < begin_.layers; ++layer) {
        image.prepare(job_.commands(), place.plusLayers(layer), use, used);
    }
    return viewOf(image, place);
}

bool PassTargets::dropsAllOf(Aspect aspect) const {
    const LoadOp load = begin_.use(aspect).load;
    return (!pass_.info.has(aspect) || load == LoadOp::Clear || load == LoadOp::DontCare) &&
           pass_.info.area == job_.scene.extentOf(begin_.at);
}

void PassTargets::attachDepthStencil() {
    Image& image = job_.image(begin_.at);
    if (shape_.transitions) {
        leaveTransitionsToPass(image);
        depthStencil = viewOf(image, begin_.at);
    } else {
        for (const Aspect aspect : aspectsAmong(shape_.stencil, shape_.depth)) {
            if (image.hasSeparateLayouts() && begin_.layers == 1 && dropsAllOf(aspect)) {
                image.forgetContents(begin_.at, aspect);
            }
        }
        depthStencil = attach(image, begin_.at, use_, aspectsOf(shape_.stencil, shape_.depth));
    }
    depthStencil.clearValue = vk::ClearDepthStencilValue(begin_.clearDepth, begin_.clearStencil);
}

void PassTargets::leaveTransitionsToPass(Image& image) {
    using enum vk::ImageLayout;
    const bool needsNoContents = dropsAllOf(Aspect::Stencil) && dropsAllOf(Aspect::Depth);
    ImageUse& last = image.lastUse(begin_.at);
    if (last.layout == eUndefined && !needsNoContents) {
        // A pass may not load from the undefined layout.
        image.prepare(job_.commands(), begin_.at, use_);
    }
    ops.initialLayout = needsNoContents ? eUndefined : last.layout;
    ops.finalLayout =
        job_.routed({image.allowsTransfers() ? eTransferSrcOptimal : eGeneral}).layout;
    last = {ops.finalLayout, Stages::eAllCommands, Access::eMemoryWrite};
}

} // namespace stencil::vulkan
