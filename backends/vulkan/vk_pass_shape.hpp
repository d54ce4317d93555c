#pragma once

#include "backends/capabilities.hpp"
#include "backends/draw_list.hpp"
#include "backends/vulkan/vk_types.hpp"

namespace stencil::vulkan {

/// What a pipeline and a secondary command buffer must know of a pass. A pass that cannot take an
/// option of the route goes without it.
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
    bool extraColor = false;
    /// `samples` is 4, and the images have one.
    bool toSingle = false;
    /// Dynamic rendering has stencil as an input attachment.
    bool readsLocally = false;

    // Of a render pass
    std::uint32_t subpasses = 1;
    /// The current one.
    std::uint32_t subpass = 0;
    /// All steps are in the second subpass, and the other two have an image of their own.
    bool isAmongOthers = false;
    bool hasInput = false;
    /// Its draws need no barrier between them to read that input.
    bool readsInOrder = false;
    bool hasFeedbackLayout = false;
    bool transitions = false;
    bool separateLayouts = false;
    bool secondVersion = false;

    bool resolves() const {
        return stencilResolve != ResolveMode::None || depthResolve != ResolveMode::None;
    }
    /// The colour, an unused slot, and the extra colour.
    std::uint32_t colorSlots() const { return extraColor ? 3 : static_cast<std::uint32_t>(color); }
    vk::PipelineRenderingCreateInfo renderingFormats() const;
    bool operator==(const PassShape&) const = default;
};

/// `ofImages` is the scene's route, which decides the layouts even of a pass that ignores it.
PassShape shapeOf(const Pass& whole, const Route& ofImages, const Capabilities& capabilities);

bool isWhollyReadOnly(const PassInfo& pass);
/// Whether the step reads its source as an input attachment.
bool readsInput(const Pass& pass, const Step& step);
bool isInputAttachment(const DrawList& list, int target);

} // namespace stencil::vulkan
