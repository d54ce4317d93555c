#include "suite/catalog/swarm_scene.hpp"

#include "suite/catalog/route_options.hpp"
#include "suite/catalog/scene_grower.hpp"

namespace stencil {
namespace {

/// What a scene can lean on.
enum class Theme : std::uint8_t {
    Resolves,
    Layers,
    Bias,
    DepthRange,
    Widths,
    Stretches,
    Conditions,
    Lookups,
    Feedback,
    Count
};

/// What existed when a generator was written. It never uses anything later.
struct Knowledge {
    Feature lastFeature;
    std::size_t routeChanges;
};
constexpr Knowledge kOfSwarm{Feature::DynamicOutput, 32};
constexpr Knowledge kOfRouted{Feature::FramebufferCopies, 44};
constexpr Knowledge kOfRare{Feature::SharedContexts, 44};

/// Without these, Vulkan can express every scene.
constexpr std::array kNeverUsed{Feature::WritesReadOnly, Feature::ComplexFeedbackLoops,
                                Feature::MultisampledBufferCopies, Feature::ClearsMissingAspect,
                                Feature::MultisampledBlits};

/// Each of these is off in half of the scenes.
constexpr std::array kSwitched{
    Feature::Levels,      Feature::Cubes,       Feature::Renderbuffers,   Feature::Viewports,
    Feature::SampleMask,  Feature::Clears,      Feature::AlphaToCoverage, Feature::ImageClears,
    Feature::DontCare,    Feature::ReadOnly,    Feature::PartialArea,     Feature::Submissions,
    Feature::ImageCopy,   Feature::BufferCopy,  Feature::Discard,         Feature::NoFragmentShader,
    Feature::DepthOutput, Feature::Strips,      Feature::Indexed,         Feature::Instanced,
    Feature::Occlusion,   Feature::StateQueries};

void readOwnStencil(Draw& draw, const Scene& scene) {
    // The pass that is being filled is the last one.
    const auto pass =
        std::find_if(scene.commands.rbegin(), scene.commands.rend(),
                     [](const Command& each) { return std::holds_alternative<BeginPass>(each); });
    draw.shader = {.effect = Effect::Fetch, .source = {std::get<BeginPass>(*pass).at}};
    draw.quads.resize(1);
}

class SwarmStyle : public GrowthStyle {
  public:
    SwarmStyle(Random& random, const Knowledge& known)
        : random_(random), known_(known), favoursSpecialValues_(!random.oneIn(4)),
          routeChanges_(random.among({0, 0, 0, 1, 1, 2})) {
        for (int left = random.among({0, 1, 1, 2}); left > 0; --left) {
            themes_.push_back(static_cast<Theme>(random.below(indexOf(Theme::Count))));
        }
        for (const Feature feature : kSwitched) {
            off_.set(feature, random.oneIn(2));
        }
        for (const Feature feature : kNeverUsed) {
            off_.set(feature);
        }
    }

    bool allows(const FeatureSet& used) const override {
        return std::none_of(featureTable().begin(), featureTable().end(), [&](const auto& info) {
            return used.has(info.feature) &&
                   (off_.has(info.feature) || info.feature > known_.lastFeature);
        });
    }

    int extraAllowance() const override { return 2 * static_cast<int>(themes_.size()); }

    void alterOutline(Scene& scene) const override {
        static const std::vector kChanges = routeChanges().choices;
        for (int left = routeChanges_; left > 0; --left) {
            kChanges[random_.below(known_.routeChanges)].value.apply(scene.route);
        }
        Target& first = scene.targets.front();
        if (has(Theme::Layers)) {
            first.layers = first.storage == Storage::Cube ? 6 : 3;
        }
        if (has(Theme::Resolves)) {
            first.samples = first.levels = 1;
            scene.targets = {first, Target(first)};
            scene.targets.front().samples = 4;
        }
    }

    void alter(Command& command, const Scene& scene) const override {
        std::visit(Overloaded{[&](SetState& set) { alterState(set.state); },
                              [&](BeginPass& pass) { alterPass(pass, scene); },
                              [&](Draw& draw) { alterDraw(draw, scene); },
                              [&](Copy& copy) { alterCopy(copy, scene); }, [](auto&) {}},
                   command);
    }

  private:
    bool has(Theme theme) const { return std::count(themes_.begin(), themes_.end(), theme) > 0; }
    /// Half of the commands follow a theme that the scene has.
    bool follows(Theme theme) const { return has(theme) && random_.oneIn(2); }

    /// One of the ends, one bit, or a value that is equal to, disjoint from or nested in `other`.
    std::uint32_t specialBeside(std::uint32_t other) const {
        const std::uint32_t bit = 1U << random_.below(8);
        return random_.among(
                   {0U, 1U, 0xFFU, 0xFFU, bit, bit - 1, other, ~other, other & ~bit, other | bit}) &
               0xFFU;
    }

    void alterState(State& state) const {
        if (favoursSpecialValues_ && random_.oneIn(2)) {
            const bool wereAlike = state.front == state.back;
            FaceState& front = state.front;
            front.readMask = specialBeside(front.readMask);
            front.writeMask = front.writeMask == 0 ? 0 : specialBeside(front.readMask);
            front.reference = static_cast<std::int32_t>(
                specialBeside(random_.among({front.readMask, front.writeMask})));
            state.back.reference = front.reference;
            state.back.readMask = random_.oneIn(4) ? specialBeside(front.readMask) : front.readMask;
            state.back.writeMask = front.writeMask;
            state.back = wereAlike ? front : state.back;
        }
        if (follows(Theme::Bias)) {
            state.depthBias =
                random_.among({DepthBias::None, DepthBias::Nearer, DepthBias::Farther});
        }
        if (follows(Theme::DepthRange)) {
            state.depthClamp = random_.oneIn(2);
        }
        if (follows(Theme::Widths)) {
            state.lineWidth = state.pointSize = random_.among({1, 3, 5, 7});
        }
    }

    void alterPass(BeginPass& pass, const Scene& scene) const {
        if (has(Theme::Resolves) && pass.at.target == 0) {
            const ResolveMode mode = random_.among({ResolveMode::Any, ResolveMode::SampleZero});
            const bool hasDepth = scene.targetOf(pass.at).has(Aspect::Depth) && pass.depth.attached;
            pass.resolveTo = Place{1, 0, random_.among({0, pass.at.layer})};
            pass.stencil.resolve = mode;
            pass.depth.resolve = hasDepth && !random_.oneIn(3) ? mode : ResolveMode::None;
        }
    }

    void alterDraw(Draw& draw, const Scene& scene) const {
        if (follows(Theme::DepthRange)) {
            draw.quads.front().depth = random_.among({-0.5F, 1.25F});
        }
        if (follows(Theme::Widths)) {
            draw.primitive = random_.among({Primitive::Lines, Primitive::Points});
        }
        if (follows(Theme::Conditions)) {
            draw.condition = random_.oneIn(2);
        }
        if (follows(Theme::Lookups)) {
            const std::vector<Place> places = scene.places();
            draw.shader = {Effect::Fetch};
            draw.shader.source.at = places[random_.below(places.size())];
            draw.shader.source.lookup =
                random_.among({Lookup::Nearest, Lookup::Nearest, Lookup::Gather, Lookup::Border});
        }
        if (follows(Theme::Feedback)) {
            readOwnStencil(draw, scene);
        }
    }

    void alterCopy(Copy& copy, const Scene& scene) const {
        if (follows(Theme::Conditions)) {
            copy.condition = random_.oneIn(2);
        }
        if (has(Theme::Layers)) {
            copy.layers = random_.among({1, 2});
        }
        if (has(Theme::Stretches)) {
            const Rect room = scene.extentOf(copy.to);
            copy.method = Copy::Method::Blit;
            copy.padding = 0;
            copy.toWidth = random_.between(1, room.width - copy.toX);
            copy.toHeight = random_.between(1, room.height - copy.toY);
            copy.mirror = random_.oneIn(3);
        }
    }

    Random& random_;
    Knowledge known_;
    bool favoursSpecialValues_;
    int routeChanges_;
    std::vector<Theme> themes_;
    FeatureSet off_;
};

bool fitsOpenGl(const FeatureSet& used) {
    using enum Feature;
    constexpr std::array kNotInOpenGl{
        FormatD16S8,         ResolveSampleZero,   StencilResolveMinMax,  DepthResolveMinMax,
        DepthResolveAverage, IndependentResolve,  LayeredResolves,       ClearOneLayer,
        UploadOneAspect,     CopyOneAspect,       UnequalAttachments,    FetchingCubeFaces,
        GatherAndBorder,     RenderbufferUploads, SamplingRenderbuffers, MultiviewCubes};
    return std::none_of(kNotInOpenGl.begin(), kNotInOpenGl.end(),
                        [&](Feature each) { return used.has(each); });
}

/// The same, with one of the options that the swarm does not know.
class RoutedStyle final : public SwarmStyle {
  public:
    explicit RoutedStyle(Random& random) : SwarmStyle(random, kOfRouted), random_(random) {}

    bool allows(const FeatureSet& used) const override {
        const bool isForOpenGl =
            used.has(Feature::DirectStateAccess) || used.has(Feature::FramebufferCopies);
        return SwarmStyle::allows(used) && (!isForOpenGl || fitsOpenGl(used));
    }

    void alterOutline(Scene& scene) const override {
        static const std::vector kChanges = routeChanges().choices;
        SwarmStyle::alterOutline(scene);
        Route& route = scene.route;
        switch (random_.below(10)) {
        case 0: route.invertedConditions = true; break;
        case 1: route.feedbackLayout = true; break;
        case 2: route.memory = ImageMemory::Transient; break;
        case 3: route.framebufferCopies = scene.stencilOnly = true; break;
        case 4:
        case 5: route.drawForm = static_cast<DrawForm>(random_.between(1, 5)); break;
        case 6: route.derivedPipelines = true; break;
        case 7: route.alternateSecondary = true; break;
        default:
            kChanges[kOfSwarm.routeChanges +
                     random_.below(kOfRouted.routeChanges - kOfSwarm.routeChanges)]
                .value.apply(route);
        }
        // No API has these together with Vulkan's options.
        if (route.directStateAccess || route.framebufferCopies) {
            route = {.directStateAccess = route.directStateAccess,
                     .framebufferCopies = route.framebufferCopies};
        }
    }

    /// Gives the option commands to act on.
    void alter(Command& command, const Scene& scene) const override {
        SwarmStyle::alter(command, scene);
        auto* draw = std::get_if<Draw>(&command);
        if (draw == nullptr || random_.oneIn(2)) {
            return;
        }
        if (scene.route.drawForm != DrawForm::Plain) {
            draw->call =
                random_.among({DrawCall::Indexed, DrawCall::IndexedIndirect, DrawCall::Direct});
            draw->primitive = random_.among({Primitive::Triangles, Primitive::Strip});
        } else if (scene.route.invertedConditions) {
            draw->condition = random_.oneIn(2);
        } else if (scene.route.feedbackLayout) {
            readOwnStencil(*draw, scene);
        }
    }

  private:
    Random& random_;
};

/// The same, with one of the rarest features, and commands for it to act on.
class RareStyle final : public SwarmStyle {
  public:
    explicit RareStyle(Random& random)
        : SwarmStyle(random, kOfRare), random_(random), route_(rareRoute(random)) {}

    bool allows(const FeatureSet& used) const override {
        const bool isForOpenGl = route_.samplerObjects || route_.sharedContext;
        return SwarmStyle::allows(used) && (!isForOpenGl || fitsOpenGl(used));
    }

    int extraAllowance() const override { return SwarmStyle::extraAllowance() + 1; }

    void alterOutline(Scene& scene) const override {
        SwarmStyle::alterOutline(scene);
        scene.route = route_;
        Target& first = scene.targets.front();
        if (skipsViews() && first.storage == Storage::Texture) {
            first.layers = 4;
        } else if (route_.oneDimensional) {
            const Target row{.format = first.format, .width = first.width, .height = 1};
            scene.targets = {row, row};
        } else if (route_.samplerObjects || route_.customBorder) {
            scene.targets.push_back(
                {.format = first.format, .width = first.width, .height = first.height});
        }
    }

    void alter(Command& command, const Scene& scene) const override {
        SwarmStyle::alter(command, scene);
        auto* pass = std::get_if<BeginPass>(&command);
        auto* draw = std::get_if<Draw>(&command);
        if (pass != nullptr && pass->layers > 1 && skipsViews()) {
            pass->layering = Layering::Multiview;
            pass->skippedViews = random_.below(1 << std::min(pass->layers, 6));
        } else if (draw != nullptr && random_.oneIn(2)) {
            suitToRoute(*draw, scene);
        } else if (route_.sharedContext && std::holds_alternative<Upload>(command)) {
            command = Flush{.wait = true};
        }
    }

  private:
    /// The plain one stands for view masks with gaps.
    static Route rareRoute(Random& random) {
        return random.among<Route>(
            {{},
             {.stage = Stage::Reshaping},
             {.vertexOutput = VertexOutput::Clipped},
             {.vertexOutput = VertexOutput::Captured},
             {.oneDimensional = true},
             {.split = PassSplit::AmongOthers, .topology = Topology::Dynamic},
             {.topology = Topology::AnyClass},
             {.stage = Stage::Tessellation, .customBorder = true, .lowerLeftDomain = true},
             {.localRead = true},
             {.samplerObjects = true},
             {.sharedContext = true}});
    }

    bool skipsViews() const { return route_ == Route{}; }

    void suitToRoute(Draw& draw, const Scene& scene) const {
        const Place last{static_cast<int>(scene.targets.size()) - 1};
        if (route_.localRead) {
            readOwnStencil(draw, scene);
        } else if (route_.samplerObjects || route_.customBorder) {
            const Lookup lookup = route_.customBorder ? Lookup::Border : Lookup::Nearest;
            draw.shader = {.effect = Effect::Fetch, .source = {.at = last, .lookup = lookup}};
        } else if (route_.stage == Stage::Reshaping || route_.topology != Topology::Static) {
            draw.primitive =
                random_.among({Primitive::Triangles, Primitive::Strip, Primitive::Lines});
        }
    }

    Random& random_;
    Route route_;
};

} // namespace

Scene swarmScene(Random& random) { return growScene(random, SwarmStyle(random, kOfSwarm)); }

Scene routedScene(Random& random) { return growScene(random, RoutedStyle(random)); }

Scene rareScene(Random& random) { return growScene(random, RareStyle(random)); }

} // namespace stencil
