#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/special_values.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/random.hpp"

// Bugs in caches, counters and rings need a return to an earlier state, or a long run.
namespace stencil {
namespace {

enum class Interlude : std::uint8_t { Nothing, Idle, Clear, OtherTarget, Submission, WhileOff };
constexpr auto namesOf(Interlude) {
    return nameList("at_once", "undrawn", "over_clear", "over_other_target", "over_submission",
                    "set_while_off");
}

/// A, B, A, B, with something between B and the return to A.
SceneBuilder returning(StateEdit depart, Interlude interlude, const Route& route) {
    const Target target{.width = 32, .height = 64};
    SceneBuilder scene(target, route);
    const Place other = interlude == Interlude::OtherTarget ? scene.addTarget(target) : Place{};
    State away = twoSidedState();
    depart(away);
    scene.fillAll().draw(twoSidedState(), bothFacesIn({0, 0, 32, 16}));
    if (interlude == Interlude::OtherTarget) {
        scene.add(BeginPass{.at = other});
    }
    // An idle draw sets the state, and covers no pixel.
    scene.draw(away, bothFacesIn({interlude == Interlude::Idle ? -40 : 0, 16, 32, 16}));
    if (interlude == Interlude::Clear) {
        scene.add(SetState{twoSidedState()}).add(Clear{.stencil = 0x87, .rects = {{0, 44, 32, 8}}});
    } else if (interlude == Interlude::OtherTarget) {
        scene.end();
    } else if (interlude == Interlude::Submission) {
        scene.add(Flush{});
    } else if (interlude == Interlude::WhileOff) {
        State off = twoSidedState();
        off.stencilTest = false;
        scene.draw(off, bothFacesIn({0, 28, 32, 4}));
    }
    return scene.draw(twoSidedState(), bothFacesIn({0, 32, 32, 16}))
        .draw(away, bothFacesIn({0, 48, 32, 16}));
}

/// The second and the fourth pass are in secondary command buffers.
SceneBuilder aroundSecondaries(StateEdit depart, bool isDynamic) {
    SceneBuilder scene(
        {.width = 32, .height = 64},
        {.dynamic = isDynamic ? kAllDynamic : DynamicState{}, .alternateSecondary = true});
    State away = twoSidedState();
    depart(away);
    return scene.fill()
        .draw(twoSidedState(), bothFacesIn({0, 0, 32, 16}))
        .end()
        .draw(away, bothFacesIn({0, 16, 32, 16}))
        .end()
        .draw(twoSidedState(), bothFacesIn({0, 32, 32, 16}))
        .end()
        .draw(twoSidedState(), bothFacesIn({0, 48, 32, 16}))
        .draw(twoSidedState(), bothFacesIn({0, 48, 32, 16}));
}

/// How much of each thing a long scene has.
struct FrameShape {
    int draws = 0;
    /// How many different ones the draws take their state from.
    int states = 0;
    int passes = 1;
    /// After every so many draws.
    int clearEvery = 0;
    /// After every so many passes.
    int transferEvery = 0;
    int submitEvery = 0;
    /// Each pass is followed by one whose load op clears a tile.
    bool loadsClear = false;
    /// The tiles are spread over a target as large as a screen.
    bool isOnScreen = false;
};

/// All are from other cases, so that a driver has compiled them already.
std::vector<State> statesOfFrames() {
    std::vector<State> states = specialStatesOfQuickTier();
    const auto addIfNew = [&](State state) {
        state.front.reference = state.back.reference = 0;
        if (state.sharesFaceValues() && !state.depthBounds &&
            std::ranges::count(states, state) == 0) {
            states.push_back(state);
        }
    };
    std::ranges::for_each(statesNearEachField(), addIfNew);
    std::ranges::for_each(engineStates(), addIfNew);
    // New rows come after the old ones, so the first states never change.
    const Family& related =
        *std::ranges::find(Catalog::all().families(), "values.ops", &Family::name);
    for (const Case& each : related.cases(Tier::Quick)) {
        for (const Command& command : each.build().commands) {
            if (const auto* set = std::get_if<SetState>(&command)) {
                addIfNew(set->state);
                break;
            }
        }
    }
    return states;
}

/// Gives each command a small tile of its own, so that no later one hides a wrong result.
class FrameBuilder {
  public:
    FrameBuilder(const FrameShape& shape, const Route& route)
        : shape_(shape), target_(targetFor(shape)), scene_(target_, route) {}

    SceneBuilder build() && {
        scene_.add(Upload{.stencil = Pattern{.value = 9}, .depth = DepthPattern{0.25F}});
        for (int pass = 1, drawn = 0; pass <= shape_.passes; ++pass) {
            while (drawn < shape_.draws * pass / shape_.passes) {
                addDraw(drawn++);
                if (isTurn(drawn, shape_.clearEvery)) {
                    scene_.add(SetState{}).add(Clear{.stencil = anyByte(), .rects = {nextTile()}});
                }
            }
            if (shape_.loadsClear) {
                const Rect tile = nextTile();
                scene_.add(BeginPass{
                    .area = tile, .stencil = {.load = LoadOp::Clear}, .clearStencil = anyByte()});
            }
            scene_.end();
            if (isTurn(pass, shape_.transferEvery)) {
                Upload upload = fillOf(target_, {}, 1 + anyByte());
                upload.area = nextTile();
                scene_.add(upload);
            }
            if (isTurn(pass, shape_.submitEvery)) {
                scene_.add(Flush{});
            }
        }
        return std::move(scene_);
    }

  private:
    static constexpr int kTile = 4;
    static constexpr int kColumns = 64;

    static bool isTurn(int count, int every) { return every != 0 && count % every == 0; }
    static int rowsFor(const FrameShape& shape) {
        const int clears = shape.clearEvery == 0 ? 0 : shape.draws / shape.clearEvery;
        return (shape.draws + clears + shape.passes) / kColumns + 1;
    }
    static Target targetFor(const FrameShape& shape) {
        return shape.isOnScreen
                   ? Target{.width = 1920, .height = 1080}
                   : Target{.width = kTile * kColumns, .height = kTile * rowsFor(shape)};
    }

    std::uint32_t anyByte() { return random_.below(256); }

    Rect nextTile() {
        const int number = tiles_++;
        return {number % kColumns * (target_.width / kColumns),
                number / kColumns * (target_.height / rowsFor(shape_)), kTile, kTile};
    }

    /// Each state comes once in order, and then they return at random.
    void addDraw(int number) {
        static const std::vector<State> kStates = statesOfFrames();
        State state = kStates.at(number < shape_.states ? number : random_.below(shape_.states));
        state.front.reference = state.back.reference = static_cast<std::int32_t>(anyByte());
        scene_.draw(state, bothFacesStacked(nextTile(), 0.5F));
    }

    FrameShape shape_;
    Target target_;
    SceneBuilder scene_;
    Random random_{1};
    int tiles_ = 0;
};

/// Sets a state in which every field counts, and changes it only a few times. The driver must keep
/// it, and the clear, through whatever it does when its own buffers are full.
SceneBuilder steadily(bool startsCleared, const Route& route) {
    constexpr int kColumns = 96;
    constexpr int kDraws = kColumns * kColumns;
    SceneBuilder scene({.width = 2 * kColumns, .height = 2 * kColumns}, route);
    const AspectUse use{.load = startsCleared ? LoadOp::Clear : LoadOp::Load};
    State state = twoSidedState();
    state.front.readMask = state.back.readMask = 0x7C;
    state.front.writeMask = state.back.writeMask = 0xD7;
    scene.fill().add(BeginPass{.stencil = use, .depth = use, .clearStencil = 0x9A});
    for (int number = 0; number < kDraws; ++number) {
        if (number == 300 || number == 9000) {
            state.front.reference = state.back.reference ^= 0xF4;
        } else if (number == 1500 || number == 9100) {
            std::swap(state.front, state.back);
        }
        scene.draw(state, bothFacesStacked({number % kColumns * 2, number / kColumns * 2, 2, 2}));
    }
    return scene;
}

Dimension<FrameShape> frameShapes() {
    return {"length",
            {{"frame", {3000, 280, 40, 97, 5}},
             {"screen_frame", {3000, 280, 40, 97, 5, 0, false, true}},
             {"one_long_pass", {4500, 12}},
             {"many_passes", {600, 12, 300}},
             {"many_clears", {600, 12, 2, 2}},
             {"many_uploads", {300, 12, 150, 0, 1}},
             {"many_submissions", {300, 12, 70, 0, 0, 1}},
             {"many_load_clears", {300, 12, 150, 0, 0, 0, true}}}};
}

} // namespace

void addHistoryCases(Catalog& catalog) {
    catalog.add("history.return", "Leaves a state and returns to it, which a cache must notice.",
                rules::kStatePersists,
                product(departures(), every<Interlude>("interlude"), basicRoutes()), returning);
    const Dimension<Route> reuses{"linking",
                                  {{"whole", {.pipelineCache = true}},
                                   {"libraries", {.pipelineLibrary = true, .pipelineCache = true}},
                                   {"derived", {.derivedPipelines = true}}}};
    const auto cached = product(departures(), reuses);
    catalog
        .add("history.cached",
             "Makes two pipelines that differ in one thing, through a cache or from a base.",
             rules::kStatePersists, cached,
             [](StateEdit depart, Route route) {
                 route.dynamic = kAllStatic;
                 return returning(depart, Interlude::Nothing, route);
             })
        .waitsForFullTier = cached.test([](StateEdit depart, const Route& route) {
        // Every field of the base differs, so one departure shows as much as all.
        return route.pipelineLibrary ||
               (route.derivedPipelines && depart != departures().choices.front().value);
    });
    catalog.add(
        "history.secondaries",
        "Returns to a state after a secondary command buffer with another, and runs one twice.",
        rules::kStatePersists, product(departures(), eitherOf("state", "static", "dynamic")),
        aroundSecondaries);

    const auto steady = product(eitherOf("start", "loaded", "cleared"), routes());
    Family& steadyFamily = catalog.add(
        "history.steady", "Makes thousands of draws in one pass, with few changes of state.",
        rules::kStatePersists, steady, steadily);
    steadyFamily.waitsForFullTier = steady.test([](bool startsCleared, const Route& route) {
        return startsCleared ? route != Route{} : !route.dynamic.ops;
    });
    steadyFamily.cost = 6;

    Dimension<Route> longRoutes = routes();
    longRoutes.choices.push_back({"resubmitted", {.resubmit = true}});
    longRoutes.choices.push_back({"threads", {.recording = Recording::Threads}});
    // The static route makes a pipeline for each reference.
    std::erase_if(longRoutes.choices,
                  [](const Choice<Route>& each) { return each.name == "static"; });
    const auto isQuick = [](const FrameShape& shape, const Route& route) {
        return route == Route{} || (shape.states > 100 && !shape.isOnScreen && route.resubmit) ||
               (shape.passes == 1 && (route.dynamic == kAllDynamic || route.generalLayout));
    };
    for (const Tier tier : {Tier::Quick, Tier::Full}) {
        Family& family = catalog.add(
            tier == Tier::Quick ? "history.long" : "history.long_routed",
            "Records as many pipelines, draws, passes or transfers as a real frame has.",
            rules::kStatePersists,
            product(frameShapes(), longRoutes)
                .where([=](const FrameShape& shape, const Route& route) {
                    return isQuick(shape, route) == (tier == Tier::Quick);
                }),
            [](const FrameShape& shape, const Route& route) {
                return FrameBuilder(shape, route).build();
            });
        family.tier = tier;
        family.cost = 6;
        family.kind = CaseKind::Combination;
    }
}

} // namespace stencil
