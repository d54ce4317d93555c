#pragma once

#include "backends/vulkan/vk_job.hpp"

namespace stencil::vulkan {

/// Gets every image that a pass uses ready for it, with the views and descriptors.
class PassTargets {
  public:
    struct Attachment {
        vk::ImageView view;
        vk::FramebufferAttachmentImageInfo description;
        vk::ClearValue clearValue;
    };

    PassTargets(JobResources& job, const Pass& pass, const PassShape& shape);

    /// Those that the pass has, in the order of `makeRenderPass`.
    std::vector<Attachment> attachments() const;

    PassOps ops;
    /// One that the pass lacks has no view.
    Attachment ofOtherSubpasses;
    Attachment extraColor;
    Attachment depthStencil;
    Attachment color;
    Attachment resolved;

  private:
    void describeMarks(const Step& step);
    void describeSource(const Step& step);
    void useAttachmentAsSource(vk::AccessFlags access);
    Attachment attach(Image& image, const Place& place, const ImageUse& use,
                      vk::ImageAspectFlags used = aspectsOf(true, true));
    bool dropsAllOf(Aspect aspect) const;
    void attachDepthStencil();
    void leaveTransitionsToPass(Image& image);
    Attachment viewOf(const Image& image, const Place& place);

    JobResources& job_;
    const Pass& pass_;
    const BeginPass& begin_;
    const PassShape& shape_;
    ImageUse use_;
};

} // namespace stencil::vulkan
