#pragma once

#include "backends/vulkan/vk_types.hpp"

namespace stencil::vulkan {

/// What a pipeline and a secondary command buffer must know of a pass.
struct PassShape {
    /// None where no aspect is attached.
    Format format = Format::None;
    bool stencil = false;
    bool depth = false;
    bool color = false;
    int samples = 1;
    std::uint32_t viewMask = 0;
    bool dynamicRendering = false;
    ResolveMode stencilResolve = ResolveMode::None;
    ResolveMode depthResolve = ResolveMode::None;

    bool resolves() const {
        return stencilResolve != ResolveMode::None || depthResolve != ResolveMode::None;
    }
    vk::PipelineRenderingCreateInfo renderingFormats() const;
    bool operator==(const PassShape&) const = default;
};

/// The rest of a render pass, which does not affect compatibility.
struct PassOps {
    AspectUse stencil;
    AspectUse depth;
    LoadOp colorLoad = LoadOp::Load;
    vk::ImageLayout layout = vk::ImageLayout::eGeneral;
    vk::ImageLayout colorLayout = vk::ImageLayout::eGeneral;
};

/// Its attachments are, as far as it has them: depth/stencil, colour, and the resolve target.
/// All stay in one layout, and the barriers are outside.
vk::raii::RenderPass makeRenderPass(const vk::raii::Device& device, const PassShape& shape,
                                    const PassOps& ops);

} // namespace stencil::vulkan
