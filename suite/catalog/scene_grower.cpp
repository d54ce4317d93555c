#include "suite/catalog/scene_grower.hpp"

#include "reference/model.hpp"
#include "reference/validate.hpp"
#include "suite/catalog/random_commands.hpp"
#include "suite/catalog/scene_builder.hpp"

namespace stencil {
namespace {

/// Counts the features that some devices lack. The list is not taken from the profiles, because a
/// change to a profile must not change the scene of a seed.
int countUnportable(const FeatureSet& used) {
    using enum Feature;
    constexpr std::array kUnportable{SeparateFaceValues,
                                     WideReference,
                                     FormatS8,
                                     FormatD16S8,
                                     FormatD24S8,
                                     FormatD32S8,
                                     OtherWidths,
                                     LayeredPass,
                                     LayerRange,
                                     Multiview,
                                     Multisample,
                                     ResolveAny,
                                     ResolveSampleZero,
                                     StencilResolveMinMax,
                                     DepthResolveMinMax,
                                     DepthResolveAverage,
                                     ResolveOneAspect,
                                     IndependentResolve,
                                     SampleMask,
                                     ClearOneLayer,
                                     DontCare,
                                     LoadNone,
                                     StoreNone,
                                     AttachOneAspect,
                                     Conditions,
                                     ReadCopy,
                                     PartialTransfer,
                                     UploadOneAspect,
                                     ImageCopy,
                                     CopyOneAspect,
                                     BufferCopy,
                                     Blit,
                                     ScissoredBlit,
                                     MaskOutput,
                                     EarlyTests,
                                     Export,
                                     SampleShading,
                                     Marks,
                                     Sampling,
                                     SamplingAttached,
                                     Fans,
                                     PolygonLines,
                                     PolygonPoints,
                                     CullBoth,
                                     Indirect,
                                     RasterizerDiscard,
                                     DepthBounds,
                                     ExtendedDynamicState,
                                     DynamicRendering,
                                     RenderPasses};
    return static_cast<int>(std::count_if(kUnportable.begin(), kUnportable.end(),
                                          [&](Feature feature) { return used.has(feature); }));
}

bool definesStencil(const Scene& scene, Api api) {
    return definesAny(evaluate(scene, {api}), Aspect::Stencil);
}

/// Proposes random commands, and keeps those that leave the scene valid and portable enough.
class SceneGrower {
  public:
    SceneGrower(Random& random, const GrowthStyle& style)
        : random_(random), style_(style), allowance_(random_.among({0, 1, 1, 2, 2, 3, 5})) {}

    Scene grow() && {
        do {
            scene_.targets = randomTargets(random_);
            scene_.route = randomRoute(random_);
            style_.alterOutline(scene_);
        } while (!isAcceptable());
        for (const Place& place : scene_.places()) {
            if (place == Place{} || !random_.oneIn(8)) {
                scene_.commands.emplace_back(
                    fillOf(scene_.targetOf(place), place, random_.between(1, 999)));
            }
        }
        for (int left = random_.between(2, 5); left > 0; --left) {
            if (random_.oneIn(3)) {
                propose([&] { return std::vector{altered(randomTransfer(random_, scene_))}; });
            } else {
                addPass();
            }
        }
        if (!definesStencil(scene_, Api::Vulkan) || !definesStencil(scene_, Api::OpenGl)) {
            scene_.commands.emplace_back(Upload{.area = Rect{0, 0, 1, 1}, .stencil = Pattern{}});
        }
        return std::move(scene_);
    }

  private:
    bool isAcceptable() const {
        if (findProblem(scene_)) {
            return false;
        }
        const FeatureSet used = featuresOf(scene_);
        return style_.allows(used) && countUnportable(used) <= allowance_ + style_.extraAllowance();
    }

    Command altered(Command command) const {
        style_.alter(command, scene_);
        return command;
    }

    /// Inserts what `make` returns, before the last `kept` commands.
    template <class Make> bool propose(const Make& make, std::ptrdiff_t kept = 0) {
        for (int attempt = 0; attempt < 30; ++attempt) {
            const std::vector<Command> commands = make();
            const std::vector<Command> before = scene_.commands;
            scene_.commands.insert(scene_.commands.end() - kept, commands.begin(), commands.end());
            if (isAcceptable()) {
                return true;
            }
            scene_.commands = before;
        }
        return false;
    }

    void addPass() {
        BeginPass begin;
        const bool begun = propose([&] {
            begin = std::get<BeginPass>(altered(randomPass(random_, scene_)));
            return std::vector<Command>{begin, EndPass{}};
        });
        for (int left = begun ? random_.between(0, 4) : 0; left > 0; --left) {
            const PassInfo pass(scene_, begin);
            State state;
            const auto step = [&] {
                state = random_.oneIn(4) ? state_ : changedState(random_, state_, pass);
                state = std::get<SetState>(altered(SetState{state})).state;
                std::vector<Command> commands;
                if (state != state_) {
                    commands.emplace_back(SetState{state});
                }
                commands.push_back(altered(random_.oneIn(4)
                                               ? Command(randomClear(random_, pass))
                                               : Command(randomDraw(random_, scene_, pass))));
                return commands;
            };
            if (propose(step, 1)) {
                state_ = state;
            }
        }
    }

    Random& random_;
    const GrowthStyle& style_;
    int allowance_;
    Scene scene_;
    State state_;
};

} // namespace

Scene growScene(Random& random, const GrowthStyle& style) {
    return SceneGrower(random, style).grow();
}

} // namespace stencil
