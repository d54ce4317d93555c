#include "backends/vulkan/vk_pass_shape.hpp"

namespace stencil::vulkan {
namespace {

template <class Test> bool anyDraw(const Pass& pass, const Test& test) {
    return std::any_of(pass.steps.begin(), pass.steps.end(),
                       [&](const Step& step) { return step.draw != nullptr && test(step); });
}

/// Whether four samples would give the draw another result than one.
bool tellsSamplesApart(const Step& step) {
    const Draw& draw = *step.draw;
    const Effect effect = draw.shader.effect;
    return !draw.triangles.empty() || !isPolygon(draw.primitive) || draw.occlusionQuery ||
           step.state->polygonMode != PolygonMode::Fill || step.state->sampleMask != kAllBits ||
           step.state->alphaToCoverage || step.state->rasterizerDiscard || effect == Effect::Mask ||
           effect > Effect::Export;
}

bool canRenderToSingle(const Pass& whole, const Capabilities& capabilities) {
    const PassInfo& pass = whole.info;
    const auto isPlain = [](const AspectUse& use) { return use.attached && use.writable(); };
    // A cube cannot have samples, and a colour of another target might be one.
    const bool isFlat =
        pass.target.storage != Storage::Cube && pass.colorAt.target == pass.begin.at.target;
    return isFlat && pass.target.samples == 1 && pass.begin.layers == 1 && pass.hasStencil &&
           isPlain(pass.begin.stencil) && isPlain(pass.begin.depth) && !whole.route.extraColor &&
           whole.route.split == PassSplit::None && whole.route.recording == Recording::Primary &&
           !anyDraw(whole, tellsSamplesApart) &&
           (capabilities.formats.at(pass.target.format).textureSamples & 4U) != 0;
}

bool wantsDynamicRendering(const Route& route) {
    return route.split >= PassSplit::Suspended || route.shaderObjects ||
           (route.dynamicRendering && !hasSubpasses(route.split));
}

bool canReadLocally(const Pass& whole) {
    const Route& route = whole.route;
    return !isWhollyReadOnly(whole.info) && route.recording == Recording::Primary &&
           route.split == PassSplit::None && !route.framebufferFetch && !route.feedbackLayout;
}

void describeRenderPass(const Pass& whole, PassShape& shape) {
    const Route& route = whole.route;
    const PassInfo& pass = whole.info;
    const bool fetchesAttached = anyDraw(whole, [&](const Step& step) {
        return step.variant.effect == Effect::Fetch &&
               step.draw->shader.source.at.target == pass.begin.at.target;
    });
    shape.isAmongOthers = route.split == PassSplit::AmongOthers && shape.format != Format::None &&
                          pass.begin.layers == 1 && shape.viewMask == 0 && !shape.hasInput &&
                          !route.passTransitions && !route.separateLayouts;
    if (route.split == PassSplit::Subpasses) {
        shape.subpasses = 2;
    } else if (route.split == PassSplit::Preserved || shape.isAmongOthers) {
        shape.subpasses = 3;
    }
    shape.transitions = route.passTransitions && shape.format != Format::None &&
                        pass.begin.layers == 1 && !route.separateLayouts && !fetchesAttached;
    shape.readsInOrder = shape.hasInput && route.framebufferFetch;
    shape.hasFeedbackLayout =
        shape.hasInput && route.feedbackLayout && !shape.readsInOrder && !isWhollyReadOnly(pass);
    shape.secondVersion = route.commands2 || shape.resolves() || shape.separateLayouts;
}

} // namespace

vk::PipelineRenderingCreateInfo PassShape::renderingFormats() const {
    static constexpr std::array kColors{kColorFormat, vk::Format::eUndefined, kColorFormat};
    return {viewMask, colorSlots(), kColors.data(), toVk(depth ? format : Format::None),
            toVk(stencil ? format : Format::None)};
}

bool isWhollyReadOnly(const PassInfo& pass) {
    return pass.begin.stencil.readOnly && (pass.begin.depth.readOnly || !pass.hasDepth);
}

bool readsInput(const Pass& pass, const Step& step) {
    return step.variant.effect == Effect::Fetch &&
           readsOwnPixel(pass.info, step.draw->shader.source) &&
           (pass.route.inputAttachments || pass.route.framebufferFetch ||
            !isWhollyReadOnly(pass.info));
}

bool isInputAttachment(const DrawList& list, int target) {
    return std::any_of(list.passes.begin(), list.passes.end(), [&](const Pass& pass) {
        return pass.info.begin.at.target == target &&
               anyDraw(pass, [&](const Step& step) { return readsInput(pass, step); });
    });
}

PassShape shapeOf(const Pass& whole, const Route& ofImages, const Capabilities& capabilities) {
    const PassInfo& pass = whole.info;
    const Route& route = whole.route;
    const bool attached = pass.hasStencil || pass.hasDepth;
    const bool isPacked = pass.target.has(Aspect::Stencil) && pass.target.has(Aspect::Depth);
    const bool multiview = pass.begin.layering == Layering::Multiview;
    PassShape shape{.format = attached ? pass.target.format : Format::None,
                    .stencil = pass.hasStencil,
                    .depth = pass.hasDepth,
                    .color = pass.hasColor,
                    .viewMask =
                        multiview ? (1U << pass.begin.layers) - 1 - pass.begin.skippedViews : 0,
                    .stencilResolve = pass.begin.stencil.resolve,
                    .depthResolve = pass.begin.depth.resolve,
                    .extraColor = route.extraColor && pass.hasColor && pass.begin.layers == 1};
    shape.toSingle = route.multisampledToSingle && canRenderToSingle(whole, capabilities);
    shape.samples = shape.toSingle ? 4 : pass.target.samples;
    shape.hasInput = anyDraw(whole, [&](const Step& step) { return readsInput(whole, step); });
    shape.separateLayouts = ofImages.separateLayouts && attached && isPacked;

    // A pipeline that discards has no sample count, which older validation layers take for
    // a mismatch with multisampled dynamic rendering.
    const bool discardsSamples = shape.samples > 1 && anyDraw(whole, [](const Step& step) {
                                     return step.state->rasterizerDiscard;
                                 });
    // A render pass cannot leave out one aspect of an image.
    const bool leavesOutAspect = attached && isPacked && pass.hasStencil != pass.hasDepth;
    shape.readsLocally = route.localRead && shape.hasInput && canReadLocally(whole);
    shape.dynamicRendering = leavesOutAspect || shape.toSingle || shape.readsLocally ||
                             (wantsDynamicRendering(route) && !discardsSamples && !shape.hasInput);
    if (!shape.dynamicRendering) {
        describeRenderPass(whole, shape);
    }
    return shape;
}

} // namespace stencil::vulkan
