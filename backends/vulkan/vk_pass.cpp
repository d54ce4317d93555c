#include "backends/vulkan/vk_pass.hpp"

#include "backends/parallel_recording.hpp"
#include "backends/vulkan/vk_pass_targets.hpp"
#include "backends/vulkan/vk_recorder.hpp"

namespace stencil::vulkan {
namespace {

/// Whether one secondary command buffer can serve for both steps.
bool areTheSameDrawTwice(std::span<const Step> steps) {
    if (steps.size() != 2 || steps[0].draw == nullptr || steps[1].draw == nullptr) {
        return false;
    }
    const Draw& draw = *steps[0].draw;
    return draw == *steps[1].draw && *steps[0].state == *steps[1].state &&
           steps[0].params == steps[1].params && !draw.occlusionQuery;
}

class PassRecorder {
  public:
    PassRecorder(JobResources& job, const Pass& pass)
        : job_(job), pass_(pass), info_(pass.info), begin_(pass.info.begin),
          shape_(shapeOf(pass, job.scene.route, job.shared.adapter.capabilities)),
          targets_(job, pass, shape_), ops_(targets_.ops),
          inSecondaries_(pass.route.recording == Recording::Secondary ||
                         pass.route.recording == Recording::Threads) {}

    void record() {
        // Load ops, store ops and resolves ignore a condition, but the steps would not.
        const bool isBare = pass_.steps.empty() && !inSecondaries_ && !begin_.ignoresRoute &&
                            pass_.route.split == PassSplit::None;
        job_.recordUnder(isBare ? job_.idleCondition() : std::nullopt,
                         [&] { shape_.dynamicRendering ? recordRendering() : recordRenderPass(); });
    }

  private:
    std::span<const Step> firstHalf() const {
        return std::span(pass_.steps).first(pass_.steps.size() / 2);
    }
    std::span<const Step> secondHalf() const {
        return std::span(pass_.steps).subspan(pass_.steps.size() / 2);
    }
    std::uint32_t framebufferLayers() const { return shape_.viewMask != 0 ? 1 : begin_.layers; }

    void recordRendering() {
        if (pass_.route.split < PassSplit::Suspended) {
            render({}, pass_.steps);
            return;
        }
        render(vk::RenderingFlagBits::eSuspending, firstHalf());
        if (pass_.route.split == PassSplit::SuspendedAcrossBuffers) {
            job_.endCommandBuffer();
        }
        render(vk::RenderingFlagBits::eResuming, secondHalf());
    }

    vk::RenderingAttachmentInfo describe(Aspect aspect, const vk::ClearValue& value) const {
        const AspectUse& use = aspect == Aspect::Stencil ? ops_.stencil : ops_.depth;
        const auto own = [&](vk::ImageLayout layout) {
            return shape_.separateLayouts ? layoutOfAspect(layout, aspect) : layout;
        };
        return {targets_.depthStencil.view,
                own(ops_.layout),
                toVk(shape_.toSingle ? ResolveMode::SampleZero : use.resolve),
                use.resolve != ResolveMode::None ? targets_.resolved.view : vk::ImageView(),
                own(ops_.writableLayout),
                toVk(use.load),
                toVk(use.store),
                value};
    }

    void render(vk::RenderingFlags flags, std::span<const Step> steps) {
        // Each aspect's structure holds a decoy for the other's clear value.
        using Value = vk::ClearDepthStencilValue;
        const auto depth =
            describe(Aspect::Depth, Value(begin_.clearDepth, ~begin_.clearStencil & 0xFFU));
        const auto stencil =
            describe(Aspect::Stencil, Value(1 - begin_.clearDepth, begin_.clearStencil));
        const std::array colors{
            vk::RenderingAttachmentInfo(targets_.color.view, ops_.colorLayout)
                .setResolveMode(toVk(shape_.toSingle ? ResolveMode::Average : ResolveMode::None))
                .setResolveImageLayout(ops_.colorLayout)
                .setLoadOp(toVk(ops_.colorLoad))
                .setClearValue(targets_.color.clearValue),
            vk::RenderingAttachmentInfo(),
            vk::RenderingAttachmentInfo(targets_.extraColor.view, ops_.colorLayout)
                .setLoadOp(toVk(LoadOp::Clear))};
        const vk::MultisampledRenderToSingleSampledInfoEXT toSingle(VK_TRUE,
                                                                    sampleCount(shape_.samples));
        vk::RenderingInfo info(flags, toVk(info_.area), framebufferLayers(), shape_.viewMask,
                               shape_.colorSlots(), colors.data(), shape_.depth ? &depth : nullptr,
                               shape_.stencil ? &stencil : nullptr,
                               shape_.toSingle ? &toSingle : nullptr);
        if (inSecondaries_) {
            info.flags |= vk::RenderingFlagBits::eContentsSecondaryCommandBuffers;
        }
        renderingFlags_ = flags;
        job_.commands()->beginRenderingKHR(info);
        if (shape_.readsLocally) {
            setInputIndices();
        }
        recordSteps(steps);
        job_.commands()->endRenderingKHR();
    }

    void setInputIndices() {
        constexpr const char* kFunction = "vkCmdSetRenderingInputAttachmentIndicesKHR";
        const recent::InputIndices inputs = recent::stencilAsFirstInput(shape_.colorSlots());
        const VkCommandBuffer commands = *job_.primary().commands;
        callRecorded(
            recent::functionOf<recent::SetInputIndices>(job_.shared.adapter.device, kFunction),
            kFunction, "- -", commands, &inputs);
    }

    void recordRenderPass() {
        const auto contents = inSecondaries_ ? vk::SubpassContents::eSecondaryCommandBuffers
                                             : vk::SubpassContents::eInline;
        beginRenderPass(contents);
        const auto advanceTo = [&](std::uint32_t subpass) {
            for (; shape_.subpass < subpass; ++shape_.subpass) {
                job_.commands().nextSubpass(contents);
            }
        };
        if (shape_.isAmongOthers) {
            advanceTo(1);
            recordSteps(pass_.steps);
            advanceTo(2);
        } else if (shape_.subpasses > 1) {
            recordSteps(firstHalf());
            advanceTo(shape_.subpasses - 1);
            recordSteps(secondHalf());
        } else {
            recordSteps(pass_.steps);
        }
        job_.commands().endRenderPass();
    }

    void beginRenderPass(vk::SubpassContents contents) {
        std::vector<vk::ImageView> views;
        std::vector<vk::FramebufferAttachmentImageInfo> images;
        std::vector<vk::ClearValue> values;
        for (const PassTargets::Attachment& each : targets_.attachments()) {
            views.push_back(each.view);
            images.push_back(each.description);
            values.push_back(each.clearValue);
        }
        renderPass_ = job_.renderPass(shape_, ops_);
        vk::FramebufferCreateInfo framebuffer({}, renderPass_, views, info_.extent.width,
                                              info_.extent.height, framebufferLayers());
        vk::RenderPassBeginInfo begin(renderPass_, {}, toVk(info_.area), values);
        const vk::FramebufferAttachmentsCreateInfo withoutViews(images);
        const vk::RenderPassAttachmentBeginInfo lateViews(views);
        if (pass_.route.imagelessFramebuffer) {
            framebuffer.setFlags(vk::FramebufferCreateFlagBits::eImageless)
                .setPAttachments(nullptr)
                .setPNext(&withoutViews);
            begin.pNext = &lateViews;
        }
        begin.framebuffer = job_.framebuffer(framebuffer, views);
        job_.commands().beginRenderPass(begin, contents);
    }

    void recordSteps(std::span<const Step> steps) {
        if (inSecondaries_ || shape_.viewMask != 0) {
            job_.primary().forgetState();
        }
        if (!inSecondaries_) {
            job_.primary().record(job_.drawing, pass_, shape_, steps);
            return;
        }
        const bool threaded = pass_.route.recording == Recording::Threads;
        std::vector<StepRecorder*> recorders;
        std::vector<vk::CommandBuffer> handles;
        for (std::size_t thread = 0; thread < (threaded ? kRecordingThreads : 1); ++thread) {
            recorders.push_back(&job_.newRecorder(vk::CommandBufferLevel::eSecondary, thread));
            handles.push_back(*recorders.back()->commands);
        }
        const auto recordPart = [&](std::size_t part, std::span<const Step> own) {
            recordSecondary(*recorders[part], own, job_.bufferUsage());
        };
        if (threaded) {
            recordInParallel(steps, recordPart);
        } else if (areTheSameDrawTwice(steps)) {
            recordSecondary(*recorders.front(), steps.first(1),
                            vk::CommandBufferUsageFlagBits::eSimultaneousUse);
            handles.push_back(*recorders.front()->commands);
        } else {
            recordPart(0, steps);
        }
        job_.commands()->executeCommands(handles);
    }

    void recordSecondary(StepRecorder& recorder, std::span<const Step> steps,
                         vk::CommandBufferUsageFlags usage) const {
        const auto formats = shape_.renderingFormats();
        const vk::CommandBufferInheritanceRenderingInfo rendering(
            renderingFlags_, formats.viewMask, formats.colorAttachmentCount,
            formats.pColorAttachmentFormats, formats.depthAttachmentFormat,
            formats.stencilAttachmentFormat, sampleCount(shape_.samples));
        const auto inheritance = vk::CommandBufferInheritanceInfo(renderPass_, shape_.subpass)
                                     .setPNext(shape_.dynamicRendering ? &rendering : nullptr);
        recorder.commands.begin(
            {vk::CommandBufferUsageFlagBits::eRenderPassContinue | usage, &inheritance});
        recorder.record(job_.drawing, pass_, shape_, steps);
        recorder.commands.end();
    }

    JobResources& job_;
    const Pass& pass_;
    const PassInfo& info_;
    const BeginPass& begin_;
    PassShape shape_;
    PassTargets targets_;
    const PassOps& ops_;
    bool inSecondaries_;
    vk::RenderPass renderPass_;
    vk::RenderingFlags renderingFlags_;
};

} // namespace

void recordPass(JobResources& job, const Pass& pass) {
    PassRecorder(job, pass).record();
    // A second submission needs every buffer as it was recorded.
    if (pass.route.rerecord && !pass.route.resubmit) {
        job.rerecord();
    }
}

} // namespace stencil::vulkan
