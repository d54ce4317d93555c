#include "backends/shared_routes.hpp"

namespace stencil {
namespace {

/// "§" is the Direct3D 11.3 Functional Specification, which binds 12 unless overridden.
std::string_view placeInD3d12(Topic topic) {
    switch (topic) {
    case Topic::StencilTest:
    case Topic::StencilOp: return "§17.12";
    case Topic::Facing: return "§15.12, §15.11.1";
    case Topic::DepthOrder: return "§17.9, §17.11";
    case Topic::NoStencil: return "§17.9, §17.12";
    case Topic::Defaults: return "D3D12_DEPTH_STENCIL_DESC, ClearState";
    case Topic::WideReference: return "§17.12";
    case Topic::Clear: return "§5.2.3.1, ClearDepthStencilView";
    case Topic::ClearState: return "§5.2.3.1";
    case Topic::Conditions: return "SetPredication";
    case Topic::LoadStore: return "Render Passes";
    case Topic::Transfer: return "Planar Depth Stencil, CopyTextureRegion";
    case Topic::Target: return "§5.2, §15.6, §15.7";
    case Topic::Multisample: return "§3.5.4, §17.17";
    case Topic::SingleSampleMask: return "§17.17";
    case Topic::Resolve: return "Programmable Sample Positions, ResolveSubresourceRegion";
    case Topic::ShaderOrder: return "§16.12";
    case Topic::Export: return "Shader Specified Stencil Reference Value";
    case Topic::Sampling: return "Planar Depth Stencil";
    case Topic::PrimitiveOrder: return "§4.2";
    case Topic::Removed: return "Depth Bounds Test";
    case Topic::Occlusion: return "§20.4.6";
    case Topic::StatePersists: return "OMSetStencilRef";
    case Topic::WholePipeline: return "§17";
    case Topic::DefinedContents:
    case Topic::Refusal: break;
    }
    return {};
}

/// Direct3D 11 uses these too.
std::map<std::string_view, std::string_view> addressesInDirect3d() {
    return {{"§3.5.4", "#3.5.4%20Effects%20of%20Sample%20Count%20%3E%201"},
            {"§4.2", "#4.2%20Fixed%20Order%20of%20Pipeline%20Results"},
            {"§5.2", "#5.2%20Resource%20Views"},
            {"§5.2.3.1", "#5.2.3.1%20Clearing%20RenderTarget%20and%20DepthStencil%20Views"},
            {"§5.6.2", "#5.6.2%20CopySubresourceRegion"},
            {"§5.6.6", "#5.6.6%20Multisample%20Resolve"},
            {"§5.7", "#5.7%20Resource%20Discard"},
            {"§6.3.3", "#6.3.3%20No%20Context%20State%20Inheritance"},
            {"§6.3.4", "#6.3.4%20No%20Context%20State%20Aftermath"},
            {"§15.4", "#15.4%20Clipping"},
            {"§15.12", "#15.12%20IsFrontFace"},
            {"§16.12", "#16.12%20Pixel%20Shader%20Execution%20Control:%20Force%20Early/"
                       "Late%20Depth/Stencil%20Test"},
            {"§17", "#17%20Output%20Merger%20Stage"},
            {"§17.9", "#17.9%20DepthEnable%20and%20StencilEnable"},
            {"§17.12", "#17.12%20Stencil"},
            {"§17.17", "#17.17%20SampleMask"},
            {"§20.2", "#20.2%20Predicated%20Primitive%20Rendering"},
            {"§20.4.6", "#20.4.6%20D3D11_QUERY_OCCLUSION"},
            {"D3D12_DEPTH_STENCIL_DESC", "https://learn.microsoft.com/en-us/windows/win32/"
                                         "api/d3d12/ns-d3d12-d3d12_depth_stencil_desc"},
            {"SetPredication", "https://learn.microsoft.com/en-us/windows/win32/"
                               "direct3d12/predication"},
            {"OMSetStencilRef", "https://learn.microsoft.com/en-us/windows/win32/"
                                "api/d3d12/nf-d3d12-id3d12graphicscommandlist-omsetstencilref"},
            {"Shader Specified Stencil Reference Value",
             "https://learn.microsoft.com/en-us/windows/win32/"
             "direct3d12/shader-specified-stencil-reference-value"},
            {"Render Passes", "https://microsoft.github.io/DirectX-Specs/d3d/RenderPasses.html"},
            {"Planar Depth Stencil",
             "https://microsoft.github.io/DirectX-Specs/d3d/PlanarDepthStencilDDISpec.html"},
            {"Programmable Sample Positions",
             "https://microsoft.github.io/DirectX-Specs/d3d/ProgrammableSamplePositions.html"},
            {"Depth Bounds Test",
             "https://microsoft.github.io/DirectX-Specs/d3d/DepthBoundsTest.html"}};
}

/// The backend draws aliased lines, and §15.14.1 leaves those undefined under such a shader.
std::string_view findForbiddenInD3d12(const Scene& scene) {
    int samples = 1;
    PolygonMode polygonMode = PolygonMode::Fill;
    for (const Command& command : scene.commands) {
        if (const auto* begin = std::get_if<BeginPass>(&command)) {
            samples = scene.targetOf(begin->at).samples;
        } else if (const auto* set = std::get_if<SetState>(&command)) {
            polygonMode = set->state.polygonMode;
        } else if (const auto* draw = std::get_if<Draw>(&command)) {
            const bool drawsLines = isPolygon(draw->primitive)
                                        ? polygonMode == PolygonMode::Line
                                        : draw->primitive == Primitive::Lines;
            if (drawsLines && samples > 1 && draw->shader.effect == Effect::SampleExport) {
                return "lines whose shader runs for each sample";
            }
        }
    }
    return {};
}

std::vector<RouteOption> d3d12RouteOptions() {
    std::vector<RouteOption> options{
        {"recording", routeHas<&Route::recording, Recording::Bundle>, Feature::Bundles},
        {"recording", routeHas<&Route::recording, Recording::Threads>, Feature::Threads},
        {"render_passes", routeHas<&Route::renderPasses, true>, Feature::RenderPasses},
        {"placed_resources", routeHas<&Route::placedResources, true>, Feature::PlacedResources},
        {"commands2", routeHas<&Route::commands2, true>, Feature::Commands2},
        kSharedMemoryOption,
        kCapturedOutputOption,
        kOneDimensionalOption};
    addNativeRouteOptions(options);
    addDesktopRouteOptions(options);
    return options;
}

} // namespace

const ApiProfile& d3d12Profile() {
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
                      Layered,
                      LayerRange,
                      Viewports,
                      Multisample,
                      SampleMask,
                      AlphaToCoverage,
                      Clears,
                      MaskedClears,
                      ImageClears,
                      DontCare,
                      ReadOnly,
                      PartialArea,
                      Submissions,
                      Conditions,
                      UploadCopy,
                      ReadCopy,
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
                      SampleShading,
                      Marks,
                      Sampling,
                      SamplingAttached,
                      Strips,
                      LinesAndPoints,
                      PolygonLines,
                      Indexed,
                      Instanced,
                      Indirect,
                      Occlusion,
                      Bundles,
                      Threads,
                      PlacedResources,
                      MultiviewCubes,
                      MultiviewSamples,
                      Feature::DepthBias,
                      DepthClip,
                      DepthClamp,
                      ConditionalCopies,
                      FetchingCubeFaces,
                      ExtraColor,
                      MultiDraw,
                      CountedDraw,
                      SharedMemory,
                      ShortIndices,
                      UnusedStates,
                      DrawOffsets,
                      PrimitiveRestart,
                      Adjacency,
                      InvertedConditions,
                      TransformFeedback,
                      OneDimensionalImages},
        .optional = {SeparateFaceValues, Multiview, ResolveAny, StencilResolveMinMax,
                     DepthResolveMinMax, ResolveOneAspect, IndependentResolve, Export, DepthBounds,
                     RenderPasses, Fans, PartialTransfer, Commands2, GeometryStage,
                     TessellationStage, SecondViewport},
        .ignored = {Renderbuffers, LoadNone, StoreNone, Feature::DynamicState, ExtendedDynamicState,
                    DynamicRendering, Secondary, StateQueries, RenderbufferUploads,
                    SamplingRenderbuffers},
        .findForbidden = findForbiddenInD3d12,
        .foundations = {{"a plane each for depth and stencil",
                         {UploadCopy, ReadCopy, UploadOneAspect, CopyOneAspect, BufferCopy}}},
        .mandatorySamples = 4 | 8,
        .copiesPlacesByAspect = true,
        .samplesAnyStorage = true,
        .roundsColorToNearest = true, // §3.2.3.6
        .routeOptions = d3d12RouteOptions(),
        .placeOf = placeInD3d12,
        .specification =
            "https://microsoft.github.io/DirectX-Specs/d3d/archive/D3D11_3_FunctionalSpec.htm",
        .addresses = addressesInDirect3d(),
        // Debian's vkd3d 1.2 asks for an executable stack, and glibc 2.41 would refuse to load it.
        .workerEnvironment = {{"GLIBC_TUNABLES", "glibc.rtld.execstack=2"}},

        .enumPrefixes = {"d3d12_stencil_op_", "d3d12_comparison_func_", "d3d12_cull_mode_",
                         "d3d12_fill_mode_", "d3d12_resolve_mode_", "dxgi_format_"},
        // Only with their prefix do the first two say whether they wrap.
        .spellings = {{"d3d12_stencil_op_incr", "incr_wrap"},
                      {"d3d12_stencil_op_decr", "decr_wrap"},
                      {"solid", "fill"},
                      {"wireframe", "line"},
                      {"d16_unorm", "d16"},
                      {"d24_unorm_s8_uint", "d24s8"},
                      {"d32_float_s8x24_uint", "d32s8"}}};
    return profile;
}

} // namespace stencil
