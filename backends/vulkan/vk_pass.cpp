#include "backends/vulkan/vk_pass.hpp"

#include "backends/parallel_recording.hpp"

namespace stencil::vulkan {
namespace {

using Stage = vk::PipelineStageFlagBits;
using Access = vk::AccessFlagBits;

constexpr ImageUse kColorAttachment{vk::ImageLayout::eColorAttachmentOptimal,
                                    Stage::eColorAttachmentOutput,
                                    Access::eColorAttachmentRead | Access::eColorAttachmentWrite};
constexpr ImageUse kFetchSource{vk::ImageLayout::eShaderReadOnlyOptimal, Stage::eFragmentShader,
                                Access::eShaderRead};

ImageUse depthStencilUse(const PassInfo& pass, bool resolves) {
    using enum vk::ImageLayout;
    constexpr std::array kLayouts{
        eDepthStencilAttachmentOptimal, eDepthAttachmentStencilReadOnlyOptimal,
        eDepthReadOnlyStencilAttachmentOptimal, eDepthStencilReadOnlyOptimal};
    ImageUse use{
        kLayouts[(pass.begin.stencil.readOnly ? 1 : 0) + (pass.begin.depth.readOnly ? 2 : 0)],
        Stage::eEarlyFragmentTests | Stage::eLateFragmentTests,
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

PassShape shapeOf(const Pass& whole) {
    const PassInfo& pass = whole.info;
    // A pipeline that discards has no sample count, which older validation layers take for
    // a mismatch with multisampled dynamic rendering.
    const bool needsRenderPass =
        pass.target.samples > 1 &&
        std::any_of(whole.steps.begin(), whole.steps.end(), [](const Step& step) {
            return step.draw != nullptr && step.state->rasterizerDiscard;
        });
    const bool attached = pass.hasStencil || pass.hasDepth;
    // A render pass cannot leave out one aspect of an image.
    const bool leavesOutAspect = attached && (pass.hasStencil != pass.target.has(Aspect::Stencil) ||
                                              pass.hasDepth != pass.target.has(Aspect::Depth));
    const bool multiview = pass.begin.layering == Layering::Multiview;
    return {.format = attached ? pass.target.format : Format::None,
            .stencil = pass.hasStencil,
            .depth = pass.hasDepth,
            .color = pass.hasColor,
            .samples = pass.target.samples,
            .viewMask = multiview ? (1U << pass.begin.layers) - 1 : 0,
            .dynamicRendering =
                (whole.route.dynamicRendering && !needsRenderPass) || leavesOutAspect,
            .stencilResolve = pass.begin.stencil.resolve,
            .depthResolve = pass.begin.depth.resolve};
}

class PassRecorder {
  public:
    PassRecorder(JobResources& job, const Pass& pass)
        : job_(job), pass_(pass), info_(pass.info), begin_(pass.info.begin), shape_(shapeOf(pass)),
          use_(job.routed(depthStencilUse(info_, shape_.resolves()))),
          ops_{begin_.stencil, begin_.depth, begin_.clearColor ? LoadOp::Clear : LoadOp::Load,
               use_.layout, job.routed(kColorAttachment).layout},
          inSecondaries_(pass.route.recording == Recording::Secondary ||
                         pass.route.recording == Recording::Threads) {}

    void record() {
        for (const Step& step : pass_.steps) {
            if (step.draw != nullptr) {
                prepareDescriptors(step);
            }
        }
        attach();
        if (shape_.dynamicRendering) {
            beginRendering();
            recordSteps();
            job_.commands().endRenderingKHR();
        } else {
            beginRenderPass();
            recordSteps();
            job_.commands().endRenderPass();
        }
    }

  private:
    void prepareDescriptors(const Step& step) {
        const Shader& shader = step.draw->shader;
        if (shader.effect != Effect::Fetch && shader.effect != Effect::Mark) {
            return;
        }
        const vk::DescriptorSet set = job_.drawing.sets[&step] = job_.allocateSet(shader.effect);
        const vk::raii::Device& device = job_.shared.adapter.device;
        if (shader.effect == Effect::Mark) {
            const vk::DescriptorBufferInfo marks(
                *job_.marks.buffer->handle,
                job_.marks.offset + step.params.firstMark * sizeof(std::uint32_t),
                Grid{info_.extent.width, info_.extent.height}.size() * sizeof(std::uint32_t));
            device.updateDescriptorSets(
                vk::WriteDescriptorSet(set, 0, 0, vk::DescriptorType::eStorageBuffer, {}, marks),
                {});
            return;
        }
        const Source& source = shader.source;
        Image& image = job_.image(source.at, source.aspect);
        ImageUse use = job_.routed(kFetchSource);
        if (source.at.target == begin_.at.target && shape_.format != Format::None) {
            use_.stages |= use.stages;
            use_.access |= use.access;
            use.layout = use_.layout;
            // A store counts as a write even in a read-only layout, and would race with the fetch.
            ops_.stencil.store = ops_.depth.store = StoreOp::None;
        }
        image.prepare(job_.commands(), source.at, use);
        const vk::DescriptorImageInfo texture(
            job_.shared.pipelines.sampler(),
            job_.keep(image.view(source.at, 1, toVk(source.aspect), componentsOf(source.swizzle))),
            use.layout);
        device.updateDescriptorSets(
            vk::WriteDescriptorSet(set, 0, 0, vk::DescriptorType::eCombinedImageSampler, texture),
            {});
    }

    vk::ImageView attach(const Place& place, Aspect aspect, const ImageUse& use) {
        Image& image = job_.image(place, aspect);
        for (int layer = 0; layer < begin_.layers; ++layer) {
            image.prepare(job_.commands(), place.plusLayers(layer), use);
        }
        return job_.keep(image.view(place, begin_.layers, image.aspects()));
    }

    void attach() {
        if (shape_.format != Format::None) {
            depthStencil_ = attach(begin_.at, Aspect::Stencil, use_);
        }
        if (shape_.color) {
            color_ = attach(info_.colorAt, Aspect::Color, job_.routed(kColorAttachment));
        }
        if (begin_.resolveTo) {
            resolved_ = attach(*begin_.resolveTo, Aspect::Stencil, use_);
        }
    }

    vk::ClearValue clearColor() const {
        std::array<float, 4> channels{};
        const Color color = begin_.clearColor.value_or(Color{});
        std::transform(color.begin(), color.end(), channels.begin(), unitOf);
        return vk::ClearColorValue(channels);
    }

    std::uint32_t framebufferLayers() const { return shape_.viewMask != 0 ? 1 : begin_.layers; }

    void beginRendering() {
        const auto describe = [&](const AspectUse& use, float depth, std::uint32_t stencil) {
            const bool resolves = use.resolve != ResolveMode::None;
            return vk::RenderingAttachmentInfo(depthStencil_, use_.layout, toVk(use.resolve),
                                               resolves ? resolved_ : vk::ImageView(), use_.layout,
                                               toVk(use.load), toVk(use.store),
                                               vk::ClearDepthStencilValue(depth, stencil));
        };
        // Each aspect's structure holds a decoy for the other's clear value.
        const auto depth = describe(ops_.depth, begin_.clearDepth, ~begin_.clearStencil & 0xFFU);
        const auto stencil = describe(ops_.stencil, 1 - begin_.clearDepth, begin_.clearStencil);
        const auto color = vk::RenderingAttachmentInfo(color_, ops_.colorLayout)
                               .setLoadOp(toVk(ops_.colorLoad))
                               .setClearValue(clearColor());
        vk::RenderingInfo info({}, toVk(info_.area), framebufferLayers(), shape_.viewMask,
                               shape_.color ? 1 : 0, &color, shape_.depth ? &depth : nullptr,
                               shape_.stencil ? &stencil : nullptr);
        if (inSecondaries_) {
            info.flags = vk::RenderingFlagBits::eContentsSecondaryCommandBuffers;
        }
        job_.commands().beginRenderingKHR(info);
    }

    void beginRenderPass() {
        const vk::raii::Device& device = job_.shared.adapter.device;
        std::vector<vk::ImageView> views;
        std::vector<vk::ClearValue> values;
        const vk::ClearValue value =
            vk::ClearDepthStencilValue(begin_.clearDepth, begin_.clearStencil);
        for (const vk::ImageView view : {depthStencil_, color_, resolved_}) {
            if (view) {
                views.push_back(view);
                values.push_back(view == color_ ? clearColor() : value);
            }
        }
        renderPass_ = job_.keep(makeRenderPass(device, shape_, ops_));
        const vk::Framebuffer framebuffer = job_.keep(vk::raii::Framebuffer(
            device, vk::FramebufferCreateInfo({}, renderPass_, views, info_.extent.width,
                                              info_.extent.height, framebufferLayers())));
        job_.commands().beginRenderPass({renderPass_, framebuffer, toVk(info_.area), values},
                                        inSecondaries_
                                            ? vk::SubpassContents::eSecondaryCommandBuffers
                                            : vk::SubpassContents::eInline);
    }

    void recordSteps() {
        if (inSecondaries_ || shape_.viewMask != 0) {
            job_.primary().forgetState();
        }
        if (!inSecondaries_) {
            job_.primary().record(job_.drawing, pass_, shape_, pass_.steps);
            return;
        }
        const bool threaded = pass_.route.recording == Recording::Threads;
        std::vector<StepRecorder*> recorders;
        std::vector<vk::CommandBuffer> handles;
        for (std::size_t thread = 0; thread < (threaded ? kRecordingThreads : 1); ++thread) {
            recorders.push_back(&job_.newRecorder(vk::CommandBufferLevel::eSecondary, thread));
            handles.push_back(*recorders.back()->commands);
        }
        const auto recordPart = [&](std::size_t part, std::span<const Step> steps) {
            recordSecondary(*recorders[part], steps);
        };
        if (threaded) {
            recordInParallel(pass_.steps, recordPart);
        } else {
            recordPart(0, pass_.steps);
        }
        job_.commands().executeCommands(handles);
    }

    void recordSecondary(StepRecorder& recorder, std::span<const Step> steps) const {
        const auto formats = shape_.renderingFormats();
        const vk::CommandBufferInheritanceRenderingInfo rendering(
            {}, formats.viewMask, formats.colorAttachmentCount, formats.pColorAttachmentFormats,
            formats.depthAttachmentFormat, formats.stencilAttachmentFormat,
            sampleCount(shape_.samples));
        const auto inheritance = vk::CommandBufferInheritanceInfo(renderPass_)
                                     .setPNext(shape_.dynamicRendering ? &rendering : nullptr);
        recorder.commands.begin({vk::CommandBufferUsageFlagBits::eRenderPassContinue |
                                     vk::CommandBufferUsageFlagBits::eOneTimeSubmit,
                                 &inheritance});
        recorder.record(job_.drawing, pass_, shape_, steps);
        recorder.commands.end();
    }

    JobResources& job_;
    const Pass& pass_;
    const PassInfo& info_;
    const BeginPass& begin_;
    PassShape shape_;
    ImageUse use_;
    PassOps ops_;
    bool inSecondaries_;
    vk::ImageView depthStencil_;
    vk::ImageView color_;
    vk::ImageView resolved_;
    vk::RenderPass renderPass_;
};

} // namespace

void recordPass(JobResources& job, const Pass& pass) { PassRecorder(job, pass).record(); }

} // namespace stencil::vulkan
