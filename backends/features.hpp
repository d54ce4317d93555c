#pragma once

#include "reference/scene.hpp"

#include <bitset>
#include <span>
#include <string>

namespace stencil {

/// Something that a scene can use, and that an API or a device may lack. No API has a feature until
/// its profile claims it.
enum class Feature : std::uint8_t {
    StencilTest,
    SeparateFaceValues,
    WideReference,
    FormatS8,
    FormatD16S8,
    FormatD24S8,
    FormatD32S8,
    OtherWidths,
    Renderbuffers,
    Levels,
    Layers,
    Cubes,
    LayeredPass,
    Layered,
    LayerRange,
    Multiview,
    Viewports,
    Multisample,
    ResolveAny,
    ResolveSampleZero,
    StencilResolveMinMax,
    DepthResolveMinMax,
    DepthResolveAverage,
    ResolveOneAspect,
    IndependentResolve,
    SampleMask,
    AlphaToCoverage,
    Clears,
    MaskedClears,
    ClearOneLayer,
    ImageClears,
    DontCare,
    LoadNone,
    StoreNone,
    ReadOnly,
    AttachOneAspect,
    PartialArea,
    Submissions,
    Conditions,
    UploadCopy,
    ReadCopy,
    UploadOneAspect,
    ImageCopy,
    CopyOneAspect,
    BufferCopy,
    Blit,
    ScissoredBlit,
    PartialTransfer,
    TestDraws,
    NoFragmentShader,
    Discard,
    DepthOutput,
    MaskOutput,
    EarlyTests,
    Export,
    SampleShading,
    Marks,
    Sampling,
    SamplingAttached,
    Strips,
    Fans,
    LinesAndPoints,
    PolygonLines,
    PolygonPoints,
    CullBoth,
    Indexed,
    Instanced,
    Indirect,
    RasterizerDiscard,
    DepthBounds,
    Occlusion,
    DynamicState,
    ExtendedDynamicState,
    DynamicRendering,
    Secondary,
    Bundles,
    Threads,
    RenderPasses,
    PlacedResources,
    StateQueries,
    MultiviewCubes,
    MultiviewSamples,
    ManyViews,
    WritesReadOnly,
    FeedbackLoops,
    ClearsMissingAspect,
    RenderbufferUploads,
    SamplingRenderbuffers,
    MultisampledBufferCopies,
    MultisampledBlits,
    DepthBias,
    DepthClip,
    DepthClamp,
    WideLines,
    LargePoints,
    StretchedBlits,
    ConditionalCopies,
    UnequalAttachments,
    LayeredResolves,
    ResolvesBesideUnusedAspect,
    FetchingCubeFaces,
    SamplingCubes,
    Samplers,
    GatherAndBorder,
    ComplexFeedbackLoops,
    WindowFramebuffer,
    GeometryStage,
    TessellationStage,
    MeshStage,
    FlippedViewport,
    SecondViewport,
    ForcedSampleShading,
    CoarseShading,
    MultiDraw,
    CountedDraw,
    ExtraColor,
    FailingCondition,
    Subpasses,
    SuspendedPasses,
    InputAttachments,
    SeparateLayouts,
    PassTransitions,
    ImagelessFramebuffers,
    MultisampledToSingle,
    Commands2,
    SplitRegions,
    HostCopies,
    SharedMemory,
    BroadUsage,
    Resubmission,
    PipelineLibraries,
    ShaderObjects,
    DynamicRasterizer,
    DynamicOutput,
    ComputeQueue,
    TransferQueue,
    ColorCopies,
    FramebufferFetch,
    Direct3d9Formats,
    RestoredState,
    ClearedState,
    OneSidedMode,
    StateBlocks,
    AlphaTest,
    DeviceReset,
    OtherWindowFormats,
    WindowEvents,
    RefusedDraws,
    Antialias,
    ShortIndices,
    DrawOffsets,
    PrimitiveRestart,
    Adjacency,
    ListedDraws,
    ReversedDepth,
    StaticViewport,
    InvertedConditions,
    UnusedStates,
    PipelineCaches,
    Events,
    DerivedPipelines,
    Rerecording,
    AlternateSecondary,
    SeparateStencilUsage,
    FeedbackLayout,
    TransientImages,
    DirectStateAccess,
    FramebufferCopies,
    ViewGaps,
    ReshapingStage,
    ClipDistances,
    TransformFeedback,
    OneDimensionalImages,
    DynamicTopology,
    TopologyOfAnyClass,
    CustomBorders,
    LocalReads,
    DomainOrigin,
    SamplerObjects,
    SharedContexts,
    /// Not a feature: how many there are.
    Count
};
constexpr std::size_t kFeatureCount = indexOf(Feature::Count);

enum class FeatureGroup : std::uint8_t {
    /// Part of the stencil state itself.
    Basic,
    Format,
    /// A way to give the driver the same work, which only some APIs have.
    Route,
    Other
};

struct FeatureInfo {
    Feature feature;
    std::string_view title;
    FeatureGroup group = FeatureGroup::Other;
};

/// In the order of `Feature`.
std::span<const FeatureInfo> featureTable();

inline std::string_view titleOf(Feature feature) { return featureTable()[indexOf(feature)].title; }

class FeatureSet {
  public:
    FeatureSet() = default;
    FeatureSet(std::initializer_list<Feature> features) {
        for (const Feature feature : features) {
            set(feature);
        }
    }

    bool has(Feature feature) const { return bits_[indexOf(feature)]; }
    void set(Feature feature, bool present = true) { bits_[indexOf(feature)] = present; }
    /// Adds the feature if `used`, and never takes it away.
    void addIf(bool used, Feature feature) { set(feature, used || has(feature)); }
    bool operator==(const FeatureSet&) const = default;

  private:
    std::bitset<kFeatureCount> bits_;
};

/// Whether a fetch reads the pass's own stencil so plainly that an input attachment can serve it.
bool readsOwnPixel(const PassInfo& pass, const Source& source);

FeatureSet featuresOf(const Scene& scene);
/// The titles of the scene's features, sorted. Formats and basic state are left out, since nearly
/// every scene has them.
std::vector<std::string> distinctiveFeaturesOf(const Scene& scene);

} // namespace stencil
