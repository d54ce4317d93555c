#include "backends/shared_routes.hpp"

namespace stencil {
namespace {

/// Sections of the core specification, or names of extensions.
std::string_view placeInOpenGl(Topic topic) {
    switch (topic) {
    case Topic::StencilTest: return "4.6 §17.3.3";
    case Topic::StencilOp: return "4.6 §17.3.3, §17.4.2";
    case Topic::Facing: return "4.6 §14.6.1, §17.3.3";
    case Topic::DepthOrder: return "4.6 §17.3.4";
    case Topic::NoStencil: return "4.6 §17.3.3";
    case Topic::Defaults: return "4.6 §17.3.3, §17.4.2";
    case Topic::WideReference: return "4.6 §17.3.3";
    case Topic::Clear: return "4.6 §17.4.3";
    case Topic::ClearState: return "4.6 §14.1, §17.4.2, §17.4.3";
    case Topic::Conditions: return "4.6 §10.9";
    case Topic::LoadStore: return "4.6 §17.4.3, §17.4.4";
    case Topic::Transfer: return "4.6 §8.6, §18.2, §18.3";
    case Topic::Target: return "4.6 §9.2, §9.8, §14.9.2";
    case Topic::Multisample: return "4.6 §14.9.3, §17.3.10";
    case Topic::SingleSampleMask: return "4.6 §14.9.3";
    case Topic::Resolve: return "4.6 §18.3.1";
    case Topic::ShaderOrder: return "4.6 §14.9.4, §15.2.4";
    case Topic::Export: return "ARB_shader_stencil_export";
    case Topic::Sampling: return "4.6 §8.16, §11.1.3.5";
    case Topic::PrimitiveOrder: return "4.6 §2.1";
    case Topic::Removed: return "4.6 §14.1, EXT_depth_bounds_test";
    case Topic::Occlusion: return "4.6 §17.3.5";
    case Topic::StatePersists: return "4.6 §17.3.3, §22.1";
    case Topic::WholePipeline: return "4.6 §17.3";
    case Topic::DefinedContents:
    case Topic::Refusal: break;
    }
    return {};
}

/// Sections of the specification, or names of extensions.
std::string_view placeInGles(Topic topic) {
    switch (topic) {
    case Topic::StencilTest: return "3.2 §15.1.2";
    case Topic::StencilOp: return "3.2 §15.1.2, §15.2.2";
    case Topic::Facing: return "3.2 §13.7.1, §15.1.2";
    case Topic::DepthOrder: return "3.2 §15.1.3";
    case Topic::NoStencil: return "3.2 §15.1.2";
    case Topic::Defaults: return "3.2 §15.1.2, §15.2.2";
    case Topic::WideReference: return "3.2 §15.1.2";
    case Topic::Clear: return "3.2 §15.2.3";
    case Topic::ClearState: return "3.2 §13.1, §15.2.3";
    case Topic::Conditions: return "NV_conditional_render";
    case Topic::LoadStore: return "3.2 §15.2.3, §15.2.4";
    case Topic::Transfer: return "3.2 §8.6, §16.2";
    case Topic::Target: return "3.2 §9.2, §9.8, §13.8.2";
    case Topic::Multisample: return "3.2 §13.8.3, §15.1";
    case Topic::SingleSampleMask: return "3.2 §13.8.3";
    case Topic::Resolve: return "3.2 §16.2.1";
    case Topic::ShaderOrder: return "3.2 §13.8.4";
    case Topic::Export: return {};
    case Topic::Sampling: return "3.2 §8.16, §11.1.3.5";
    case Topic::PrimitiveOrder: return "3.2 §2.1";
    case Topic::Removed: return "3.2 §13.1";
    case Topic::Occlusion: return "3.2 §15.1.4";
    case Topic::StatePersists: return "3.2 §15.1.2, §20.1";
    case Topic::WholePipeline: return "3.2 §15.1";
    case Topic::DefinedContents:
    case Topic::Refusal: break;
    }
    return {};
}

/// Adds what OpenGL and OpenGL ES have in common.
ApiProfile withGlRules(ApiProfile profile) {
    // Nothing is promised of multisampled textures.
    profile.leastRenderbufferSamples = 4;
    profile.copiesLayersAtOnce = true;
    profile.routeOptions.insert(
        profile.routeOptions.end(),
        {{"clear_buffer", routeHas<&Route::clearBuffer, true>},
         {"both_faces_first", routeHas<&Route::bothFacesFirst, true>},
         {"split_attachment", routeHas<&Route::splitAttachment, true>},
         {"fresh_context", routeHas<&Route::freshContext, true>},
         {"sampler_objects", routeHas<&Route::samplerObjects, true>, Feature::SamplerObjects},
         {"shared_context", routeHas<&Route::sharedContext, true>, Feature::SharedContexts}});
    addNativeRouteOptions(profile.routeOptions);
    addKhronosRouteOptions(profile.routeOptions);
    profile.driverVariables = {"GALLIUM_DRIVER", "MESA_LOADER_DRIVER_OVERRIDE",
                               "LIBGL_ALWAYS_SOFTWARE"};
    profile.enumPrefixes = {"gl_"};
    // Only with their prefix do the first two say whether they wrap.
    profile.spellings = {
        {"gl_incr", "incr_sat"},       {"gl_decr", "decr_sat"},      {"lequal", "less_equal"},
        {"gequal", "greater_equal"},   {"notequal", "not_equal"},    {"front_and_back", "both"},
        {"stencil_index1", "s1"},      {"stencil_index4", "s4"},     {"stencil_index8", "s8"},
        {"stencil_index16", "s16"},    {"depth_component16", "d16"}, {"depth24_stencil8", "d24s8"},
        {"depth32f_stencil8", "d32s8"}};
    return profile;
}

std::vector<RouteOption> desktopRouteOptions() {
    std::vector<RouteOption> options{
        {"direct_state_access", routeHas<&Route::directStateAccess, true>,
         Feature::DirectStateAccess},
        {"framebuffer_copies", routeHas<&Route::framebufferCopies, true>,
         Feature::FramebufferCopies}};
    addKhronosDesktopRouteOptions(options);
    addDesktopRouteOptions(options);
    return options;
}

} // namespace

/// What is mandatory is what OpenGL 3.3 requires.
const ApiProfile& openGlProfile() {
    using enum Feature;
    static const ApiProfile profile = withGlRules(
        {.mandatory = {StencilTest,
                       SeparateFaceValues,
                       WideReference,
                       FormatD24S8,
                       FormatD32S8,
                       Renderbuffers,
                       Levels,
                       Layers,
                       Cubes,
                       LayeredPass,
                       Layered,
                       Viewports,
                       Multisample,
                       ResolveAny,
                       ResolveOneAspect,
                       SampleMask,
                       AlphaToCoverage,
                       Clears,
                       MaskedClears,
                       ImageClears,
                       AttachOneAspect,
                       PartialArea,
                       Submissions,
                       Conditions,
                       UploadCopy,
                       ReadCopy,
                       PartialTransfer,
                       BufferCopy,
                       Blit,
                       ScissoredBlit,
                       TestDraws,
                       Discard,
                       DepthOutput,
                       Strips,
                       Fans,
                       LinesAndPoints,
                       PolygonLines,
                       PolygonPoints,
                       CullBoth,
                       Indexed,
                       Instanced,
                       RasterizerDiscard,
                       Occlusion,
                       StateQueries,
                       ClearsMissingAspect,
                       MultisampledBlits,
                       Feature::DepthBias,
                       DepthClip,
                       DepthClamp,
                       StretchedBlits,
                       ResolvesBesideUnusedAspect,
                       SamplingCubes,
                       Samplers,
                       GeometryStage,
                       ExtraColor,
                       FailingCondition,
                       ShortIndices,
                       UnusedStates,
                       Adjacency,
                       ListedDraws,
                       ReversedDepth,
                       FramebufferCopies,
                       ReshapingStage,
                       ClipDistances,
                       TransformFeedback,
                       OneDimensionalImages,
                       SamplerObjects},
         .optional = {FormatS8,           OtherWidths,
                      Multiview,          DontCare,
                      ImageCopy,          MaskOutput,
                      EarlyTests,         Export,
                      SampleShading,      Marks,
                      Sampling,           Indirect,
                      DepthBounds,        ManyViews,
                      LayerRange,         SamplingAttached,
                      MultiviewSamples,   WideLines,
                      LargePoints,        ConditionalCopies,
                      FeedbackLoops,      WindowFramebuffer,
                      TessellationStage,  ForcedSampleShading,
                      FlippedViewport,    SecondViewport,
                      MultiDraw,          CountedDraw,
                      DrawOffsets,        PrimitiveRestart,
                      InvertedConditions, DirectStateAccess,
                      SharedContexts},
         .ignored = {LoadNone, StoreNone, ReadOnly, NoFragmentShader, Feature::DynamicState,
                     ExtendedDynamicState, DynamicRendering, Secondary, Bundles, Threads,
                     RenderPasses, PlacedResources},
         .routeOptions = desktopRouteOptions(),
         .placeOf = placeInOpenGl,
         .specification = "https://registry.khronos.org/OpenGL/specs/gl/glspec46.core.pdf",
         .addresses = {{"ARB_shader_stencil_export",
                        "https://registry.khronos.org/OpenGL/"
                        "extensions/ARB/ARB_shader_stencil_export.txt"}}});
    return profile;
}

/// What is mandatory is what OpenGL ES 3.0 requires.
const ApiProfile& glesProfile() {
    using enum Feature;
    static const ApiProfile profile = withGlRules(
        {.mandatory = {StencilTest,
                       SeparateFaceValues,
                       WideReference,
                       FormatS8,
                       FormatD24S8,
                       FormatD32S8,
                       Renderbuffers,
                       Levels,
                       Layers,
                       Cubes,
                       Viewports,
                       ResolveAny,
                       ResolveOneAspect,
                       AlphaToCoverage,
                       Clears,
                       MaskedClears,
                       ImageClears,
                       DontCare,
                       AttachOneAspect,
                       PartialArea,
                       Submissions,
                       UploadCopy,
                       PartialTransfer,
                       Blit,
                       ScissoredBlit,
                       TestDraws,
                       Discard,
                       DepthOutput,
                       Strips,
                       Fans,
                       LinesAndPoints,
                       CullBoth,
                       Indexed,
                       Instanced,
                       RasterizerDiscard,
                       Occlusion,
                       StateQueries,
                       ClearsMissingAspect,
                       Feature::DepthBias,
                       DepthClip,
                       StretchedBlits,
                       ResolvesBesideUnusedAspect,
                       SamplingCubes,
                       Samplers,
                       ExtraColor,
                       ShortIndices,
                       UnusedStates,
                       PrimitiveRestart,
                       ReversedDepth,
                       SamplerObjects},
         .optional = {LayeredPass,
                      Layered,
                      Multiview,
                      Multisample,
                      SampleMask,
                      Conditions,
                      ImageCopy,
                      MaskOutput,
                      EarlyTests,
                      Marks,
                      Sampling,
                      Indirect,
                      ManyViews,
                      LayerRange,
                      MultiviewSamples,
                      OtherWidths,
                      ReadCopy,
                      BufferCopy,
                      PolygonLines,
                      PolygonPoints,
                      DepthClamp,
                      WideLines,
                      LargePoints,
                      WindowFramebuffer,
                      GeometryStage,
                      TessellationStage,
                      ForcedSampleShading,
                      FailingCondition,
                      FramebufferFetch,
                      DrawOffsets,
                      Adjacency,
                      ReshapingStage,
                      SharedContexts},
         .ignored = {LoadNone, StoreNone, ReadOnly, NoFragmentShader, Feature::DynamicState,
                     ExtendedDynamicState, DynamicRendering, Secondary, Bundles, Threads,
                     RenderPasses, PlacedResources},
         .copiesOutOnlyOnRequest = true,
         .routeOptions = {kFramebufferFetchOption},
         .placeOf = placeInGles,
         .specification = "https://registry.khronos.org/OpenGL/specs/es/3.2/es_spec_3.2.pdf",
         .addresses = {{"NV_conditional_render", "https://registry.khronos.org/OpenGL/"
                                                 "extensions/NV/NV_conditional_render.txt"}}});
    return profile;
}

} // namespace stencil
