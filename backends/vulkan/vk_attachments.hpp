#pragma once

#include "backends/vulkan/vk_pass_shape.hpp"

namespace stencil::vulkan {

/// The rest of a render pass, which does not affect compatibility.
struct PassOps {
    AspectUse stencil;
    AspectUse depth;
    LoadOp colorLoad = LoadOp::Load;
    vk::ImageLayout layout = vk::ImageLayout::eGeneral;
    vk::ImageLayout colorLayout = vk::ImageLayout::eGeneral;
    /// Also of the image of the other subpasses.
    /// Of the other depth-stencil images: what a resolve writes, and what other subpasses use.
    vk::ImageLayout writableLayout = vk::ImageLayout::eGeneral;
    /// Of depth and stencil. They differ from `layout` only if the shape has transitions.
    vk::ImageLayout initialLayout = layout;
    vk::ImageLayout finalLayout = layout;

    bool operator==(const PassOps&) const = default;
};

/// What a draw that reads its own attachment needs between it and the other draws.
struct SelfDependency {
    using Stage = vk::PipelineStageFlagBits;
    using Access = vk::AccessFlagBits;
    static constexpr vk::PipelineStageFlags kStages =
        Stage::eEarlyFragmentTests | Stage::eFragmentShader | Stage::eLateFragmentTests;
    static constexpr vk::AccessFlags kBefore = Access::eDepthStencilAttachmentWrite;
    static constexpr vk::AccessFlags kAfter = Access::eInputAttachmentRead |
                                              Access::eDepthStencilAttachmentRead |
                                              Access::eDepthStencilAttachmentWrite;

    static vk::DependencyFlags flagsIn(const PassShape& shape) {
        using enum vk::DependencyFlagBits;
        return shape.hasFeedbackLayout ? eByRegion | eFeedbackLoopEXT : eByRegion;
    }
};

/// Its attachments are, as far as it has them: the image of the other subpasses, the extra colour,
/// depth/stencil, colour, and the resolve target.
vk::raii::RenderPass makeRenderPass(const vk::raii::Device& device, const PassShape& shape,
                                    const PassOps& ops);

} // namespace stencil::vulkan
