#include "backends/shared_routes.hpp"

namespace stencil {
namespace {

/// Anchors in the specification.
std::string_view placeInVulkan(Topic topic) {
    switch (topic) {
    case Topic::StencilTest:
    case Topic::StencilOp: return "fragops-stencil";
    case Topic::Facing: return "primsrast-polygons-basic, fragops-stencil";
    case Topic::DepthOrder: return "fragops-depth";
    case Topic::NoStencil: return "fragops-stencil";
    case Topic::Defaults: return "VkStencilOpState";
    case Topic::WideReference: return "fragops-stencil";
    case Topic::Clear: return "clears";
    case Topic::ClearState: return "clears-inside";
    case Topic::Conditions: return "drawing-conditional-rendering";
    case Topic::LoadStore: return "renderpass-load-operations, renderpass-store-operations";
    case Topic::Transfer: return "copies";
    case Topic::Target: return "renderpass, fragops-scissor";
    case Topic::Multisample: return "fragops-samplemask, fragops-stencil";
    case Topic::SingleSampleMask: return "fragops-samplemask";
    case Topic::Resolve: return "renderpass-resolve-operations";
    case Topic::ShaderOrder: return "fragops";
    case Topic::Export: return "fragops-shader-stencilrefreplacement";
    case Topic::Sampling: return "images-component-substitution";
    case Topic::PrimitiveOrder: return "primsrast-order";
    case Topic::Removed: return "primsrast-discard, fragops-dbt";
    case Topic::Occlusion: return "queries-occlusion";
    case Topic::StatePersists: return "pipelines-dynamic-state";
    case Topic::WholePipeline: return "fragops";
    case Topic::DefinedContents:
    case Topic::Refusal: break;
    }
    return {};
}

std::vector<RouteOption> vulkanRouteOptions() {
    std::vector<RouteOption> options{
        {"recording", routeHas<&Route::recording, Recording::Secondary>, Feature::Secondary},
        {"recording", routeHas<&Route::recording, Recording::Threads>, Feature::Threads},
        {"dynamic",
         [](const Route& route) { return route.dynamic.readMask || route.dynamic.writeMask; },
         Feature::DynamicState},
        {"dynamic", [](const Route& route) { return route.dynamic.isExtended(); },
         Feature::ExtendedDynamicState},
        {"alternate_static", routeHas<&Route::alternateStatic, true>},
        {"dynamic_rendering", routeHas<&Route::dynamicRendering, true>, Feature::DynamicRendering},
        {"general_layout", routeHas<&Route::generalLayout, true>},
        {"stage", routeHas<&Route::stage, Stage::Mesh>, Feature::MeshStage},
        {"shading", routeHas<&Route::shading, Shading::Coarse>, Feature::CoarseShading},
        {"split", [](const Route& route) { return hasSubpasses(route.split); }, Feature::Subpasses},
        {"split", [](const Route& route) { return route.split >= PassSplit::Suspended; },
         Feature::SuspendedPasses},
        {"input_attachments", routeHas<&Route::inputAttachments, true>, Feature::InputAttachments},
        {"separate_layouts", routeHas<&Route::separateLayouts, true>, Feature::SeparateLayouts},
        {"pass_transitions", routeHas<&Route::passTransitions, true>, Feature::PassTransitions},
        {"imageless_framebuffer", routeHas<&Route::imagelessFramebuffer, true>,
         Feature::ImagelessFramebuffers},
        {"multisampled_to_single", routeHas<&Route::multisampledToSingle, true>,
         Feature::MultisampledToSingle},
        {"commands2", routeHas<&Route::commands2, true>, Feature::Commands2},
        {"split_regions", routeHas<&Route::splitRegions, true>, Feature::SplitRegions},
        {"host_copies", routeHas<&Route::hostCopies, true>, Feature::HostCopies},
        {"memory", routeHas<&Route::memory, ImageMemory::Transient>, Feature::TransientImages},
        {"broad_usage", routeHas<&Route::broadUsage, true>, Feature::BroadUsage},
        {"resubmit", routeHas<&Route::resubmit, true>, Feature::Resubmission},
        {"pipeline_library", routeHas<&Route::pipelineLibrary, true>, Feature::PipelineLibraries},
        {"optimized_link", routeHas<&Route::optimizedLink, true>, Feature::PipelineLibraries},
        {"shader_objects", routeHas<&Route::shaderObjects, true>, Feature::ShaderObjects},
        {"dynamic", [](const Route& route) { return route.dynamic.rasterizer; },
         Feature::DynamicRasterizer},
        {"dynamic", [](const Route& route) { return route.dynamic.output; },
         Feature::DynamicOutput},
        {"queue", routeHas<&Route::queue, Queue::Compute>, Feature::ComputeQueue},
        {"queue", routeHas<&Route::queue, Queue::Transfer>, Feature::TransferQueue},
        {"through_color", routeHas<&Route::throughColor, true>, Feature::ColorCopies},
        {"viewport", routeHas<&Route::viewport, ViewportUse::Static>, Feature::StaticViewport},
        {"pipeline_cache", routeHas<&Route::pipelineCache, true>, Feature::PipelineCaches},
        {"derived_pipelines", routeHas<&Route::derivedPipelines, true>, Feature::DerivedPipelines},
        {"rerecord", routeHas<&Route::rerecord, true>, Feature::Rerecording},
        {"alternate_secondary", routeHas<&Route::alternateSecondary, true>,
         Feature::AlternateSecondary},
        {"events", routeHas<&Route::events, true>, Feature::Events},
        {"separate_stencil_usage", routeHas<&Route::separateStencilUsage, true>,
         Feature::SeparateStencilUsage},
        {"feedback_layout", routeHas<&Route::feedbackLayout, true>, Feature::FeedbackLayout},
        {"topology", routeHas<&Route::topology, Topology::Dynamic>, Feature::DynamicTopology},
        {"topology", routeHas<&Route::topology, Topology::AnyClass>, Feature::TopologyOfAnyClass},
        {"custom_border", routeHas<&Route::customBorder, true>, Feature::CustomBorders},
        {"local_read", routeHas<&Route::localRead, true>, Feature::LocalReads},
        {"lower_left_domain", routeHas<&Route::lowerLeftDomain, true>, Feature::DomainOrigin},
        kFramebufferFetchOption,
        kSharedMemoryOption};
    addNativeRouteOptions(options);
    addDesktopRouteOptions(options);
    addKhronosRouteOptions(options);
    addKhronosDesktopRouteOptions(options);
    return options;
}

} // namespace

const ApiProfile& vulkanProfile() {
    using enum Feature;
    static const ApiProfile profile{
        .mandatory = {StencilTest,
                      Levels,
                      Layers,
                      Cubes,
                      LayeredPass,
                      LayerRange,
                      Viewports,
                      Multisample,
                      SampleMask,
                      AlphaToCoverage,
                      Clears,
                      MaskedClears,
                      ClearOneLayer,
                      ImageClears,
                      DontCare,
                      ReadOnly,
                      PartialArea,
                      Submissions,
                      UploadCopy,
                      ReadCopy,
                      PartialTransfer,
                      UploadOneAspect,
                      ImageCopy,
                      CopyOneAspect,
                      BufferCopy,
                      TestDraws,
                      NoFragmentShader,
                      Discard,
                      DepthOutput,
                      MaskOutput,
                      EarlyTests,
                      Strips,
                      LinesAndPoints,
                      CullBoth,
                      Indexed,
                      Instanced,
                      Indirect,
                      RasterizerDiscard,
                      Occlusion,
                      Feature::DynamicState,
                      Secondary,
                      Threads,
                      MultiviewCubes,
                      MultiviewSamples,
                      Feature::DepthBias,
                      DepthClip,
                      StretchedBlits,
                      UnequalAttachments,
                      LayeredResolves,
                      ResolvesBesideUnusedAspect,
                      FetchingCubeFaces,
                      SamplingCubes,
                      Samplers,
                      GatherAndBorder,
                      FeedbackLoops,
                      FlippedViewport,
                      Subpasses,
                      InputAttachments,
                      PassTransitions,
                      SplitRegions,
                      SharedMemory,
                      BroadUsage,
                      Resubmission,
                      ShortIndices,
                      UnusedStates,
                      DrawOffsets,
                      PrimitiveRestart,
                      ReversedDepth,
                      StaticViewport,
                      PipelineCaches,
                      TransientImages,
                      DerivedPipelines,
                      Rerecording,
                      AlternateSecondary},
        .optional = {SeparateFaceValues,
                     FormatS8,
                     FormatD16S8,
                     FormatD24S8,
                     FormatD32S8,
                     Layered,
                     Multiview,
                     ResolveAny,
                     ResolveSampleZero,
                     StencilResolveMinMax,
                     DepthResolveMinMax,
                     DepthResolveAverage,
                     ResolveOneAspect,
                     IndependentResolve,
                     LoadNone,
                     StoreNone,
                     AttachOneAspect,
                     Conditions,
                     Blit,
                     Export,
                     SampleShading,
                     Marks,
                     Sampling,
                     SamplingAttached,
                     Fans,
                     PolygonLines,
                     PolygonPoints,
                     DepthBounds,
                     ExtendedDynamicState,
                     DynamicRendering,
                     ManyViews,
                     DepthClamp,
                     WideLines,
                     LargePoints,
                     ConditionalCopies,
                     GeometryStage,
                     TessellationStage,
                     MeshStage,
                     SecondViewport,
                     ForcedSampleShading,
                     CoarseShading,
                     MultiDraw,
                     CountedDraw,
                     ExtraColor,
                     FailingCondition,
                     SuspendedPasses,
                     SeparateLayouts,
                     ImagelessFramebuffers,
                     MultisampledToSingle,
                     Commands2,
                     HostCopies,
                     PipelineLibraries,
                     ShaderObjects,
                     DynamicRasterizer,
                     DynamicOutput,
                     ComputeQueue,
                     TransferQueue,
                     ColorCopies,
                     FramebufferFetch,
                     Adjacency,
                     ListedDraws,
                     InvertedConditions,
                     Events,
                     SeparateStencilUsage,
                     FeedbackLayout,
                     ViewGaps,
                     ReshapingStage,
                     ClipDistances,
                     TransformFeedback,
                     OneDimensionalImages,
                     DynamicTopology,
                     TopologyOfAnyClass,
                     CustomBorders,
                     LocalReads,
                     DomainOrigin},
        .ignored = {Renderbuffers, Bundles, RenderPasses, PlacedResources, StateQueries,
                    RenderbufferUploads, SamplingRenderbuffers},
        .mandatorySamples = 4,
        .copiesLayersAtOnce = true,
        .blitsLayersAtOnce = true,
        .buffersLayersAtOnce = true,
        .samplesAnyStorage = true,
        .routeOptions = vulkanRouteOptions(),
        .placeOf = placeInVulkan,
        .specification = "https://registry.khronos.org/vulkan/specs/latest/html/vkspec.html#",
        .driverVariables = {"VK_ICD_FILENAMES", "VK_DRIVER_FILES", "VK_INSTANCE_LAYERS"},
        // The validation layer would stop repeating a message, and so pass later cases.
        .workerEnvironment = {{"VK_LAYER_DUPLICATE_MESSAGE_LIMIT", "0"}},
        .enumPrefixes = {"vk_stencil_op_", "vk_compare_op_", "vk_format_", "vk_cull_mode_",
                         "vk_front_face_", "vk_polygon_mode_", "vk_attachment_load_op_",
                         "vk_attachment_store_op_", "vk_resolve_mode_"},
        .spellings = {{"increment_and_clamp", "incr_sat"},
                      {"decrement_and_clamp", "decr_sat"},
                      {"increment_and_wrap", "incr_wrap"},
                      {"decrement_and_wrap", "decr_wrap"},
                      {"less_or_equal", "less_equal"},
                      {"greater_or_equal", "greater_equal"},
                      {"clockwise", "cw"},
                      {"counter_clockwise", "ccw"},
                      {"front_and_back", "both"},
                      {"s8_uint", "s8"},
                      {"d16_unorm_s8_uint", "d16s8"},
                      {"d16_unorm", "d16"},
                      {"d24_unorm_s8_uint", "d24s8"},
                      {"d32_sfloat_s8_uint", "d32s8"}}};
    return profile;
}

} // namespace stencil
