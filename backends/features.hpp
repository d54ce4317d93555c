#pragma once

#include "reference/api.hpp"
#include "reference/scene.hpp"

#include <bitset>
#include <span>
#include <string>

namespace stencil {

/// Something that a scene can use and that not every device need have, or that the coverage
/// table reports.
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
    PartialTransfer,
    UploadOneAspect,
    ImageCopy,
    CopyOneAspect,
    BufferCopy,
    Blit,
    ScissoredBlit,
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
};
constexpr std::size_t kFeatureCount = indexOf(Feature::StateQueries) + 1;

/// A scene that needs an Absent feature is skipped. An Ignored one is only a way to say the same
/// thing, so the scene runs without it.
enum class Availability : std::uint8_t { Mandatory, Optional, Absent, Ignored };

struct FeatureInfo {
    Feature feature;
    std::string_view title;
    /// By `Api`.
    std::array<Availability, 4> availability;

    Availability in(Api api) const { return availability[indexOf(api)]; }
};

/// In the order of `Feature`.
std::span<const FeatureInfo> featureTable();

class FeatureSet {
  public:
    static FeatureSet mandatoryIn(Api api);

    bool has(Feature feature) const { return bits_[indexOf(feature)]; }
    void set(Feature feature, bool present = true) { bits_[indexOf(feature)] = present; }
    /// Adds the feature if `used`, and never takes it away.
    void addIf(bool used, Feature feature) { set(feature, used || has(feature)); }

  private:
    std::bitset<kFeatureCount> bits_;
};

FeatureSet featuresOf(const Scene& scene);
/// The titles of those that not nearly every scene has, sorted.
std::vector<std::string> distinctiveFeaturesOf(const Scene& scene);

} // namespace stencil
