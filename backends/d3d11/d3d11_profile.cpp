#include "backends/shared_routes.hpp"

namespace stencil {
namespace {

/// "§" is the Direct3D 11.3 Functional Specification.
std::string_view placeInD3d11(Topic topic) {
    switch (topic) {
    case Topic::Defaults: return "§6.3.3, D3D11_DEPTH_STENCIL_DESC";
    case Topic::Conditions: return "§20.2";
    case Topic::LoadStore: return "§5.7, §17.13";
    case Topic::Transfer: return "§5.6.2, §19.1.3.1";
    case Topic::Resolve: return "§5.6.6";
    case Topic::Sampling: return "§5.2, §17.13";
    case Topic::Removed: return "§15.4, §17.9";
    case Topic::StatePersists: return "§6.3.4, §17.8, OMSetDepthStencilState";
    case Topic::StencilTest:
    case Topic::StencilOp:
    case Topic::Facing:
    case Topic::DepthOrder:
    case Topic::NoStencil:
    case Topic::WideReference:
    case Topic::Clear:
    case Topic::ClearState:
    case Topic::Target:
    case Topic::Multisample:
    case Topic::SingleSampleMask:
    case Topic::ShaderOrder:
    case Topic::Export:
    case Topic::PrimitiveOrder:
    case Topic::Occlusion:
    // For these, Direct3D 12 cites the same specification.
    case Topic::WholePipeline: return d3d12Profile().placeOf(topic);
    case Topic::DefinedContents:
    case Topic::Refusal: break;
    }
    return {};
}

std::string_view findForbiddenInD3d11(const Scene& scene) {
    const BeginPass* pass = nullptr;
    for (const Command& command : scene.commands) {
        if (const auto* begin = std::get_if<BeginPass>(&command)) {
            pass = begin;
        }
        const auto* clear = std::get_if<Clear>(&command);
        if (clear != nullptr && pass != nullptr &&
            ((clear->stencil && pass->stencil.readOnly) ||
             (clear->depth && pass->depth.readOnly))) {
            return "clearing an aspect that is read-only";
        }
    }
    return d3d12Profile().findForbidden(scene);
}

std::vector<RouteOption> d3d11RouteOptions() {
    std::vector<RouteOption> options{
        {"recording", routeHas<&Route::recording, Recording::Secondary>, Feature::Secondary},
        {"recording", routeHas<&Route::recording, Recording::Threads>, Feature::Threads},
        {"fresh_context", routeHas<&Route::freshContext, true>},
        {"restore_state", routeHas<&Route::restoreState, true>, Feature::RestoredState},
        {"clear_state", routeHas<&Route::clearState, true>, Feature::ClearedState}};
    addNativeRouteOptions(options);
    options.push_back(kSecondViewportOption);
    return options;
}

} // namespace

/// The mandatory features are those of feature level 10_0. The adapter adds what later levels
/// require.
const ApiProfile& d3d11Profile() {
    using enum Feature;
    static const ApiProfile profile{
        .mandatory = {StencilTest,
                      WideReference,
                      FormatD24S8,
                      FormatD32S8,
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
                      PartialArea,
                      Submissions,
                      Conditions,
                      TestDraws,
                      NoFragmentShader,
                      Discard,
                      DepthOutput,
                      Sampling,
                      Strips,
                      LinesAndPoints,
                      PolygonLines,
                      Indexed,
                      Instanced,
                      Occlusion,
                      Secondary,
                      Threads,
                      Feature::DepthBias,
                      DepthClip,
                      DepthClamp,
                      ConditionalCopies,
                      FetchingCubeFaces,
                      RestoredState,
                      ClearedState,
                      ExtraColor,
                      ShortIndices,
                      UnusedStates,
                      DrawOffsets,
                      PrimitiveRestart,
                      Adjacency},
        .optional = {UploadCopy, ReadCopy, ImageCopy, BufferCopy, MaskOutput, SampleShading,
                     ReadOnly, WritesReadOnly, SamplingAttached, EarlyTests, Marks, Indirect,
                     Layered, Export, GeometryStage, TessellationStage, SecondViewport},
        .ignored = {Renderbuffers, LoadNone, StoreNone, Feature::DynamicState, ExtendedDynamicState,
                    DynamicRendering, PlacedResources, StateQueries, RenderbufferUploads,
                    SamplingRenderbuffers},
        .findForbidden = findForbiddenInD3d11,
        .samplesAnyStorage = true,
        .roundsColorToNearest = true, // §3.2.3.6
        .clearsWholeViewsOnly = true, // §5.2.3.1
        .runsOnlyOnRequest = true,
        .routeOptions = d3d11RouteOptions(),
        .placeOf = placeInD3d11,
        .specification = d3d12Profile().specification,
        .addresses = d3d12Profile().addresses,
        .driverVariables = {"WINE_D3D_CONFIG"},
        .enumPrefixes = {"d3d11_stencil_op_", "d3d11_comparison_", "d3d11_cull_", "d3d11_fill_"},
        // Only with their prefix do the first two say whether they wrap.
        .spellings = {{"d3d11_stencil_op_incr", "incr_wrap"},
                      {"d3d11_stencil_op_decr", "decr_wrap"},
                      {"deferred", "secondary"}}};
    return profile;
}

} // namespace stencil
