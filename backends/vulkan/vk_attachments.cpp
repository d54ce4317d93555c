#include "backends/vulkan/vk_attachments.hpp"

namespace stencil::vulkan {
namespace {

template <class Description>
std::vector<Description> describeAttachments(const PassShape& shape, const PassOps& ops) {
    std::vector<Description> all;
    const auto add = [&](vk::Format format, int samples, const AspectUse& main,
                         const AspectUse& stencil, vk::ImageLayout layout) {
        all.push_back(Description({}, format, sampleCount(samples), toVk(main.load),
                                  toVk(main.store), toVk(stencil.load), toVk(stencil.store), layout,
                                  layout));
    };
    if (shape.format != Format::None) {
        add(toVk(shape.format), shape.samples, ops.depth, ops.stencil, ops.layout);
    }
    if (shape.color) {
        add(kColorFormat, shape.samples, {.load = ops.colorLoad}, {}, ops.colorLayout);
    }
    if (shape.resolves()) {
        add(toVk(shape.format), 1, {}, {}, ops.layout);
    }
    return all;
}

template <class Subpass, class Reference> struct SubpassOf {
    SubpassOf(const PassShape& shape, const PassOps& ops)
        : depthStencil(0, ops.layout),
          color(shape.format == Format::None ? 0 : 1, ops.colorLayout) {
        description.pDepthStencilAttachment =
            shape.format == Format::None ? nullptr : &depthStencil;
        description.colorAttachmentCount = shape.color ? 1 : 0;
        description.pColorAttachments = &color;
    }

    Reference depthStencil;
    Reference color;
    Subpass description;
};

} // namespace

vk::PipelineRenderingCreateInfo PassShape::renderingFormats() const {
    return {viewMask, color ? 1U : 0U, &kColorFormat, toVk(depth ? format : Format::None),
            toVk(stencil ? format : Format::None)};
}

vk::raii::RenderPass makeRenderPass(const vk::raii::Device& device, const PassShape& shape,
                                    const PassOps& ops) {
    if (!shape.resolves()) {
        const auto attachments = describeAttachments<vk::AttachmentDescription>(shape, ops);
        const SubpassOf<vk::SubpassDescription, vk::AttachmentReference> subpass(shape, ops);
        const vk::RenderPassMultiviewCreateInfo multiview(1, &shape.viewMask);
        return {device, vk::RenderPassCreateInfo({}, attachments, subpass.description)
                            .setPNext(shape.viewMask != 0 ? &multiview : nullptr)};
    }
    const auto attachments = describeAttachments<vk::AttachmentDescription2>(shape, ops);
    SubpassOf<vk::SubpassDescription2, vk::AttachmentReference2> subpass(shape, ops);
    const vk::AttachmentReference2 target(static_cast<std::uint32_t>(attachments.size()) - 1,
                                          ops.layout);
    // The mode of an aspect that the format lacks is ignored.
    const vk::SubpassDescriptionDepthStencilResolve resolve(
        toVk(shape.depth ? shape.depthResolve : shape.stencilResolve),
        toVk(shape.stencil ? shape.stencilResolve : shape.depthResolve), &target);
    subpass.description.pNext = &resolve;
    return device.createRenderPass2KHR(
        vk::RenderPassCreateInfo2({}, attachments, subpass.description));
}

} // namespace stencil::vulkan
