#include "suite/catalog/direct3d_scene.hpp"

#include "suite/catalog/scene_grower.hpp"

namespace stencil {
namespace {

bool hasAny(const FeatureSet& used, std::initializer_list<Feature> features) {
    return std::any_of(features.begin(), features.end(),
                       [&](Feature each) { return used.has(each); });
}

/// The lists are not taken from the profiles, because a change to a profile must not change the
/// scene of a seed.
bool keepsToBothApisAnd(FeatureSet used, std::initializer_list<Feature> own) {
    using enum Feature;
    const std::initializer_list<Feature> inBoth{
        StencilTest, FormatD24S8,    Levels,       Layers,           Cubes,       Viewports,
        Multisample, SampleMask,     Clears,       MaskedClears,     ImageClears, PartialArea,
        Submissions, ImageCopy,      TestDraws,    NoFragmentShader, Discard,     DepthOutput,
        Strips,      LinesAndPoints, PolygonLines, Indexed,          Occlusion};
    for (const auto& allowed : {inBoth, own}) {
        for (const Feature feature : allowed) {
            used.set(feature, false);
        }
    }
    return used == FeatureSet{};
}

class D3d11Style final : public GrowthStyle {
  public:
    explicit D3d11Style(Random& random) : random_(random) {}

    bool allows(const FeatureSet& used) const override {
        using enum Feature;
        return keepsToBothApisAnd(
            used, {FormatD32S8,      LayeredPass, Layered,    LayerRange,     AlphaToCoverage,
                   ClearOneLayer,    DontCare,    ReadOnly,   WritesReadOnly, Conditions,
                   BufferCopy,       MaskOutput,  EarlyTests, Marks,          Sampling,
                   SamplingAttached, Instanced,   Indirect,   Secondary,      Threads,
                   RestoredState,    ClearedState});
    }
    int extraAllowance() const override { return 2; }

    void alterOutline(Scene& scene) const override {
        scene.route = {.recording = random_.among({Recording::Primary, Recording::Primary,
                                                   Recording::Secondary, Recording::Threads}),
                       .reuseTargets = scene.route.reuseTargets,
                       .restoreState = random_.oneIn(3),
                       .clearState = random_.oneIn(4)};
    }

    /// A clear of a read-only aspect becomes a draw.
    void alter(Command& command, const Scene& scene) const override {
        const auto pass =
            std::find_if(scene.commands.rbegin(), scene.commands.rend(), [](const Command& each) {
                return std::holds_alternative<BeginPass>(each);
            });
        if (std::holds_alternative<Clear>(command)) {
            const auto& begin = std::get<BeginPass>(*pass);
            if (begin.stencil.readOnly || begin.depth.readOnly) {
                command = Draw{.quads = {{scene.extentOf(begin.at)}}};
            }
        }
    }

  private:
    Random& random_;
};

class D3d9Style final : public GrowthStyle {
  public:
    explicit D3d9Style(Random& random) : random_(random) {}

    bool allows(const FeatureSet& used) const override {
        using enum Feature;
        const bool hasTextures = hasAny(used, {Levels, Cubes, Multisample});
        return keepsToBothApisAnd(used, {Direct3d9Formats, Fans, PolygonPoints, OneSidedMode,
                                         Feature::StateBlocks, AlphaTest, DeviceReset}) &&
               !(hasTextures && hasAny(used, {ImageCopy, Direct3d9Formats})) &&
               !(used.has(ImageCopy) && used.has(Direct3d9Formats)) &&
               !(used.has(LinesAndPoints) && used.has(Indexed)) &&
               !(used.has(Discard) && hasAny(used, {LinesAndPoints, PolygonLines, PolygonPoints}));
    }
    int extraAllowance() const override { return 2; }

    void alterOutline(Scene& scene) const override {
        scene.route = {.reuseTargets = scene.route.reuseTargets,
                       .oneSided = random_.oneIn(3),
                       .stateBlocks = random_.among({StateBlocks::None, StateBlocks::None,
                                                     StateBlocks::Recorded, StateBlocks::Captured}),
                       .alphaTest = random_.oneIn(2),
                       .resetDevice = random_.oneIn(8)};
        // INTZ comes often, since only its depth can be read.
        const Format format = random_.among(
            {Format::Common, Format::Common, Format::Intz, Format::Intz, Format::D24FS8});
        for (Target& target : scene.targets) {
            target.format = format;
        }
    }

  private:
    Random& random_;
};

} // namespace

Scene direct3dScene(Random& random) {
    return random.oneIn(2) ? growScene(random, D3d11Style(random))
                           : growScene(random, D3d9Style(random));
}

} // namespace stencil
