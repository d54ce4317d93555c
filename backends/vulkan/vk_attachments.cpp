#include "backends/vulkan/vk_attachments.hpp"

#include "backends/vulkan/vk_resources.hpp"

#include <deque>
#include <numeric>

namespace stencil::vulkan {
namespace {

template <bool kSecond> class RenderPassBuilder {
    template <class First, class Second> using Either = std::conditional_t<kSecond, Second, First>;
    using Description = Either<vk::AttachmentDescription, vk::AttachmentDescription2>;
    using Reference = Either<vk::AttachmentReference, vk::AttachmentReference2>;
    using Subpass = Either<vk::SubpassDescription, vk::SubpassDescription2>;
    using Dependency = Either<vk::SubpassDependency, vk::SubpassDependency2>;

  public:
    RenderPassBuilder(const PassShape& shape, const PassOps& ops) : shape_(shape), ops_(ops) {
        addAttachments();
        if (shape.isAmongOthers) {
            addSubpassAmongOthers();
        } else {
            for (std::uint32_t index = 0; index < shape.subpasses; ++index) {
                addSubpass(isInner(index));
            }
        }
        addDependencies();
    }

    vk::raii::RenderPass make(const vk::raii::Device& device) {
        if constexpr (kSecond) {
            // The mode of an aspect that the format lacks is ignored.
            const vk::SubpassDescriptionDepthStencilResolve resolve(
                toVk(shape_.depth ? shape_.depthResolve : shape_.stencilResolve),
                toVk(shape_.stencil ? shape_.stencilResolve : shape_.depthResolve), &resolved_);
            subpasses_[shape_.isAmongOthers ? 1 : shape_.subpasses - 1].pNext =
                shape_.resolves() ? &resolve : nullptr;
            return device.createRenderPass2KHR({{}, attachments_, subpasses_, dependencies_});
        } else {
            const std::vector masks(shape_.subpasses, shape_.viewMask);
            const vk::RenderPassMultiviewCreateInfo multiview(masks);
            return {device, vk::RenderPassCreateInfo({}, attachments_, subpasses_, dependencies_)
                                .setPNext(shape_.viewMask != 0 ? &multiview : nullptr)};
        }
    }

  private:
    Reference add(vk::Format format, int samples, const AspectUse& main, const AspectUse& stencil,
                  vk::ImageLayout layout) {
        attachments_.push_back(Description({}, format, sampleCount(samples), toVk(main.load),
                                           toVk(main.store), toVk(stencil.load),
                                           toVk(stencil.store), layout, layout));
        return Reference(static_cast<std::uint32_t>(attachments_.size()) - 1, layout);
    }

    /// For the attachment that was added last.
    void separateLayouts(Reference& reference) {
        if constexpr (kSecond) {
            if (shape_.separateLayouts) {
                const vk::ImageLayout stencil = layoutOfAspect(reference.layout, Aspect::Stencil);
                Description& described = attachments_.back();
                described.initialLayout = described.finalLayout = reference.layout =
                    layoutOfAspect(reference.layout, Aspect::Depth);
                described.pNext = &stencilDescriptions_.emplace_back(stencil, stencil);
                reference.pNext = &stencilReferences_.emplace_back(stencil);
            }
        }
    }

    void addAttachments() {
        colors_[1].attachment = VK_ATTACHMENT_UNUSED;
        if (shape_.isAmongOthers) {
            const AspectUse cleared{.load = LoadOp::Clear};
            other_ =
                add(toVk(shape_.format), shape_.samples, cleared, cleared, ops_.writableLayout);
        }
        if (shape_.extraColor) {
            colors_[2] =
                add(kColorFormat, shape_.samples, {.load = LoadOp::Clear}, {}, ops_.colorLayout);
        }
        if (shape_.format != Format::None) {
            depthStencil_ =
                add(toVk(shape_.format), shape_.samples, ops_.depth, ops_.stencil, ops_.layout);
            attachments_.back()
                .setInitialLayout(ops_.initialLayout)
                .setFinalLayout(ops_.finalLayout);
            separateLayouts(depthStencil_);
            input_ = depthStencil_;
            if constexpr (kSecond) {
                input_.aspectMask = toVk(Aspect::Stencil);
            }
        }
        if (shape_.color) {
            colors_[0] =
                add(kColorFormat, shape_.samples, {.load = ops_.colorLoad}, {}, ops_.colorLayout);
        }
        if (shape_.resolves()) {
            resolved_ = add(toVk(shape_.format), 1, {}, {}, ops_.writableLayout);
            separateLayouts(resolved_);
        }
    }

    bool isInner(std::uint32_t index) const { return index > 0 && index + 1 < shape_.subpasses; }

    void addSubpassAmongOthers() {
        allButOther_.resize(attachments_.size() - 1);
        std::iota(allButOther_.begin(), allButOther_.end(), other_.attachment + 1);
        subpasses_.emplace_back().setPDepthStencilAttachment(&other_);
        addSubpass(false);
        subpasses_.back().setPreserveAttachments(other_.attachment);
        subpasses_.emplace_back().setPDepthStencilAttachment(&other_).setPreserveAttachments(
            allButOther_);
    }

    void addSubpass(bool onlyPreserves) {
        Subpass& subpass = subpasses_.emplace_back();
        subpass.setColorAttachmentCount(shape_.colorSlots()).setPColorAttachments(colors_.data());
        if constexpr (kSecond) {
            subpass.viewMask = shape_.viewMask;
        }
        if (shape_.format != Format::None && onlyPreserves) {
            subpass.setPreserveAttachments(depthStencil_.attachment);
        } else if (shape_.format != Format::None) {
            subpass.pDepthStencilAttachment = &depthStencil_;
            if (shape_.readsInOrder) {
                subpass.flags =
                    vk::SubpassDescriptionFlagBits::eRasterizationOrderAttachmentStencilAccessEXT;
            }
            subpass.setInputAttachmentCount(shape_.hasInput ? 1 : 0).setPInputAttachments(&input_);
        }
    }

    void addDependencies() {
        using Stage = vk::PipelineStageFlagBits;
        using Access = vk::AccessFlagBits;
        constexpr auto kByRegion = vk::DependencyFlagBits::eByRegion;
        constexpr auto kDrawing = SelfDependency::kStages | Stage::eColorAttachmentOutput;
        constexpr auto kWrites = SelfDependency::kBefore | Access::eColorAttachmentWrite;
        constexpr auto kUses = kWrites | SelfDependency::kAfter | Access::eColorAttachmentRead;
        for (std::uint32_t later = 0; later < shape_.subpasses; ++later) {
            for (std::uint32_t earlier = 0; earlier < later; ++earlier) {
                dependencies_.push_back(
                    Dependency(earlier, later, kDrawing, kDrawing, kWrites, kUses, kByRegion));
            }
            if (shape_.hasInput && !isInner(later)) {
                dependencies_.push_back(Dependency(later, later, SelfDependency::kStages,
                                                   SelfDependency::kStages, SelfDependency::kBefore,
                                                   SelfDependency::kAfter,
                                                   SelfDependency::flagsIn(shape_)));
            }
        }
        if (shape_.transitions) {
            constexpr auto kAnyUse = Access::eMemoryRead | Access::eMemoryWrite;
            dependencies_.push_back(Dependency(VK_SUBPASS_EXTERNAL, 0, Stage::eAllCommands,
                                               kDrawing, Access::eMemoryWrite, kUses));
            dependencies_.push_back(Dependency(shape_.subpasses - 1, VK_SUBPASS_EXTERNAL, kDrawing,
                                               Stage::eAllCommands, kWrites, kAnyUse));
        }
    }

    const PassShape& shape_;
    const PassOps& ops_;
    std::vector<Description> attachments_;
    std::vector<Subpass> subpasses_;
    std::vector<Dependency> dependencies_;
    Reference depthStencil_;
    Reference input_;
    Reference resolved_;
    Reference other_;
    std::vector<std::uint32_t> allButOther_;
    std::array<Reference, 3> colors_;
    std::deque<vk::AttachmentDescriptionStencilLayout> stencilDescriptions_;
    std::deque<vk::AttachmentReferenceStencilLayout> stencilReferences_;
};

} // namespace

vk::raii::RenderPass makeRenderPass(const vk::raii::Device& device, const PassShape& shape,
                                    const PassOps& ops) {
    return shape.secondVersion ? RenderPassBuilder<true>(shape, ops).make(device)
                               : RenderPassBuilder<false>(shape, ops).make(device);
}

} // namespace stencil::vulkan
