#pragma once

#include "base/fields.hpp"
#include "reference/scene.hpp"

// The keys of a scene file.
namespace stencil {

constexpr auto kHex = FieldStyle::Hex;
/// Only the plan sets it, so it is not in scene files.
constexpr auto kInternal = FieldStyle::Internal;

constexpr auto fieldsOf(Of<Place>) {
    return std::tuple{field("target", &Place::target), field("level", &Place::level),
                      field("layer", &Place::layer)};
}

constexpr auto fieldsOf(Of<Target>) {
    using T = Target;
    return std::tuple{field("format", &T::format),      field("width", &T::width),
                      field("height", &T::height),      field("levels", &T::levels),
                      field("layers", &T::layers),      field("samples", &T::samples),
                      field("storage", &T::storage),    field("color", &T::color),
                      field("preserved", &T::preserved)};
}

constexpr auto fieldsOf(Of<Pattern>) {
    return std::tuple{field("pattern", &Pattern::kind), field("value", &Pattern::value, kHex)};
}

constexpr auto fieldsOf(Of<DepthPattern>) {
    return std::tuple{field("value", &DepthPattern::value), field("seed", &DepthPattern::seed)};
}

constexpr auto fieldsOf(Of<Upload>) {
    using T = Upload;
    return std::tuple{field("at", &T::at),           field("area", &T::area),
                      field("stencil", &T::stencil), field("depth", &T::depth),
                      field("method", &T::method),   field("padding", &T::padding)};
}

constexpr auto fieldsOf(Of<AspectUse>) {
    using T = AspectUse;
    return std::tuple{field("attached", &T::attached), field("load", &T::load),
                      field("store", &T::store), field("read_only", &T::readOnly),
                      field("resolve", &T::resolve)};
}

constexpr auto fieldsOf(Of<BeginPass>) {
    using T = BeginPass;
    return std::tuple{field("at", &T::at),
                      field("layering", &T::layering),
                      field("layers", &T::layers),
                      field("area", &T::area),
                      field("stencil", &T::stencil),
                      field("depth", &T::depth),
                      field("clear_stencil", &T::clearStencil, kHex),
                      field("clear_depth", &T::clearDepth),
                      field("color", &T::color),
                      field("clear_color", &T::clearColor),
                      field("color_at", &T::colorAt),
                      field("resolve_to", &T::resolveTo),
                      field("ignores_route", &T::ignoresRoute, kInternal),
                      field("skipped_views", &T::skippedViews, kHex)};
}

constexpr auto fieldsOf(Of<EndPass>) { return std::tuple{}; }

constexpr auto fieldsOf(Of<FaceState>) {
    using T = FaceState;
    return std::tuple{
        field("compare", &T::compare),           field("fail", &T::fail),
        field("depth_fail", &T::depthFail),      field("pass", &T::pass),
        field("reference", &T::reference, kHex), field("read_mask", &T::readMask, kHex),
        field("write_mask", &T::writeMask, kHex)};
}

constexpr auto fieldsOf(Of<DepthBounds>) {
    return std::tuple{field("min", &DepthBounds::min), field("max", &DepthBounds::max)};
}

/// The reader also takes "both", for the two faces at once.
constexpr auto fieldsOf(Of<State>) {
    using T = State;
    return std::tuple{field("stencil_test", &T::stencilTest),
                      field("front", &T::front),
                      field("back", &T::back),
                      field("depth_test", &T::depthTest),
                      field("depth_write", &T::depthWrite),
                      field("depth_compare", &T::depthCompare),
                      field("depth_bounds", &T::depthBounds),
                      field("cull", &T::cull),
                      field("front_face", &T::frontFace),
                      field("polygon_mode", &T::polygonMode),
                      field("rasterizer_discard", &T::rasterizerDiscard),
                      field("scissor", &T::scissor),
                      field("viewport", &T::viewport),
                      field("sample_mask", &T::sampleMask, kHex),
                      field("alpha_to_coverage", &T::alphaToCoverage),
                      field("color_mask", &T::colorMask, FieldStyle::Channels),
                      field("blend", &T::blend),
                      field("depth_bias", &T::depthBias),
                      field("depth_clamp", &T::depthClamp),
                      field("line_width", &T::lineWidth),
                      field("point_size", &T::pointSize)};
}

constexpr auto fieldsOf(Of<Quad>) {
    return std::tuple{field("rect", &Quad::rect, FieldStyle::Always),
                      field("winding", &Quad::winding), field("depth", &Quad::depth)};
}

constexpr auto fieldsOf(Of<Vertex>) {
    return std::tuple{field("x", &Vertex::x), field("y", &Vertex::y),
                      field("depth", &Vertex::depth)};
}

constexpr auto fieldsOf(Of<Source>) {
    return std::tuple{field("at", &Source::at), field("aspect", &Source::aspect, kInternal),
                      field("sample", &Source::sample), field("swizzle", &Source::swizzle),
                      field("lookup", &Source::lookup)};
}

constexpr auto fieldsOf(Of<Shader>) {
    using T = Shader;
    return std::tuple{field("effect", &T::effect),
                      field("discard", &T::discard),
                      field("early_tests", &T::earlyTests),
                      field("value", &T::value, kHex),
                      field("depth", &T::depth),
                      field("source", &T::source)};
}

constexpr auto fieldsOf(Of<Draw>) {
    using T = Draw;
    return std::tuple{field("quads", &T::quads),
                      field("triangles", &T::triangles),
                      field("primitive", &T::primitive),
                      field("color", &T::color),
                      field("shader", &T::shader),
                      field("call", &T::call),
                      field("instances", &T::instances),
                      field("layer", &T::layer),
                      field("occlusion_query", &T::occlusionQuery),
                      field("query_state", &T::queryState),
                      field("condition", &T::condition),
                      field("may_be_refused", &T::mayBeRefused)};
}

constexpr auto fieldsOf(Of<Clear>) {
    return std::tuple{field("stencil", &Clear::stencil, kHex), field("depth", &Clear::depth),
                      field("rects", &Clear::rects), field("condition", &Clear::condition),
                      field("layer", &Clear::layer)};
}

constexpr auto fieldsOf(Of<ClearImage>) {
    using T = ClearImage;
    return std::tuple{field("at", &T::at), field("levels", &T::levels), field("layers", &T::layers),
                      field("stencil", &T::stencil, kHex), field("depth", &T::depth)};
}

constexpr auto fieldsOf(Of<Copy>) {
    using T = Copy;
    return std::tuple{field("from", &T::from),          field("to", &T::to),
                      field("area", &T::area),          field("to_x", &T::toX),
                      field("to_y", &T::toY),           field("stencil", &T::stencil),
                      field("depth", &T::depth),        field("method", &T::method),
                      field("padding", &T::padding),    field("scale", &T::scale),
                      field("flip", &T::flip),          field("scissor", &T::scissor),
                      field("layers", &T::layers),      field("to_width", &T::toWidth),
                      field("to_height", &T::toHeight), field("mirror", &T::mirror),
                      field("condition", &T::condition)};
}

constexpr auto fieldsOf(Of<Flush>) {
    return std::tuple{field("wait", &Flush::wait), field("window", &Flush::window)};
}

constexpr auto fieldsOf(Of<DynamicState>) {
    using T = DynamicState;
    return std::tuple{field("reference", &T::reference),
                      field("read_mask", &T::readMask),
                      field("write_mask", &T::writeMask),
                      field("ops", &T::ops),
                      field("stencil_test", &T::stencilTest),
                      field("depth", &T::depth),
                      field("facing", &T::facing),
                      field("rasterizer", &T::rasterizer),
                      field("output", &T::output)};
}

constexpr auto fieldsOf(Of<Route>) {
    using T = Route;
    return std::tuple{field("read_back", &T::readBack),
                      field("recording", &T::recording),
                      field("reuse_targets", &T::reuseTargets),
                      field("dynamic", &T::dynamic),
                      field("alternate_static", &T::alternateStatic),
                      field("dynamic_rendering", &T::dynamicRendering),
                      field("general_layout", &T::generalLayout),
                      field("clear_buffer", &T::clearBuffer),
                      field("both_faces_first", &T::bothFacesFirst),
                      field("split_attachment", &T::splitAttachment),
                      field("fresh_context", &T::freshContext),
                      field("render_passes", &T::renderPasses),
                      field("placed_resources", &T::placedResources),
                      field("stage", &T::stage),
                      field("viewport", &T::viewport),
                      field("shading", &T::shading),
                      field("indirect", &T::indirect),
                      field("extra_color", &T::extraColor),
                      field("failing_condition", &T::failingCondition),
                      field("split", &T::split),
                      field("input_attachments", &T::inputAttachments),
                      field("separate_layouts", &T::separateLayouts),
                      field("pass_transitions", &T::passTransitions),
                      field("imageless_framebuffer", &T::imagelessFramebuffer),
                      field("multisampled_to_single", &T::multisampledToSingle),
                      field("commands2", &T::commands2),
                      field("split_regions", &T::splitRegions),
                      field("host_copies", &T::hostCopies),
                      field("memory", &T::memory),
                      field("broad_usage", &T::broadUsage),
                      field("resubmit", &T::resubmit),
                      field("pipeline_library", &T::pipelineLibrary),
                      field("optimized_link", &T::optimizedLink),
                      field("shader_objects", &T::shaderObjects),
                      field("queue", &T::queue),
                      field("through_color", &T::throughColor),
                      field("framebuffer_fetch", &T::framebufferFetch),
                      field("restore_state", &T::restoreState),
                      field("clear_state", &T::clearState),
                      field("one_sided", &T::oneSided),
                      field("state_blocks", &T::stateBlocks),
                      field("alpha_test", &T::alphaTest),
                      field("reset_device", &T::resetDevice),
                      field("antialias", &T::antialias),
                      field("draw_form", &T::drawForm),
                      field("inverted_conditions", &T::invertedConditions),
                      field("unused_states", &T::unusedStates),
                      field("pipeline_cache", &T::pipelineCache),
                      field("events", &T::events),
                      field("derived_pipelines", &T::derivedPipelines),
                      field("rerecord", &T::rerecord),
                      field("alternate_secondary", &T::alternateSecondary),
                      field("separate_stencil_usage", &T::separateStencilUsage),
                      field("feedback_layout", &T::feedbackLayout),
                      field("direct_state_access", &T::directStateAccess),
                      field("framebuffer_copies", &T::framebufferCopies),
                      field("sampler_objects", &T::samplerObjects),
                      field("shared_context", &T::sharedContext),
                      field("vertex_output", &T::vertexOutput),
                      field("one_dimensional", &T::oneDimensional),
                      field("topology", &T::topology),
                      field("custom_border", &T::customBorder),
                      field("local_read", &T::localRead),
                      field("lower_left_domain", &T::lowerLeftDomain)};
}

constexpr auto fieldsOf(Of<AuthorClaim>) {
    using T = AuthorClaim;
    return std::tuple{field("at", &T::at),
                      field("x", &T::x),
                      field("y", &T::y),
                      field("sample", &T::sample),
                      field("stencil", &T::stencil, kHex),
                      field("states_stencil", &T::statesStencil, kInternal),
                      field("depth", &T::depth),
                      field("color", &T::color),
                      field("apis", &T::apis)};
}

constexpr auto fieldsOf(Of<Scene>) {
    return std::tuple{
        field("targets", &Scene::targets),          field("route", &Scene::route),
        field("stencil_only", &Scene::stencilOnly), field("commands", &Scene::commands),
        field("expect", &Scene::expectations),      field("apis", &Scene::apis)};
}

template <class T> constexpr bool kIsArray = false;
template <class T, std::size_t N> inline constexpr bool kIsArray<std::array<T, N>> = true;

/// A command of the kind with that index in `kCommandNames`, with its defaults.
template <std::size_t Index = 0> Command commandOfKind(std::size_t kind) {
    if constexpr (Index + 1 < std::variant_size_v<Command>) {
        if (kind != Index) {
            return commandOfKind<Index + 1>(kind);
        }
    }
    return Command(std::in_place_index<Index>);
}

} // namespace stencil
