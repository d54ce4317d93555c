#include "suite/cases/busy_scene.hpp"
#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/route_options.hpp"

// Each option of a route meets many things in few pipelines, since one state has them all.
namespace stencil {
namespace {

struct PassOption {
    Route route;
    bool hasConditions = false;
};

/// All that act inside a pass.
Dimension<PassOption> optionsOfPasses() {
    Dimension<PassOption> options{
        "option",
        {{"conditions", {{}, true}},
         {"inverted_conditions", {{.invertedConditions = true}, true}},
         {"alternate_static", {{.dynamic = kAllDynamic, .alternateStatic = true}}},
         {"threads", {{.recording = Recording::Threads}}},
         {"alternate_secondary", {{.alternateSecondary = true}}},
         {"among_others", {{.split = PassSplit::AmongOthers}}},
         {"captured", {{.vertexOutput = VertexOutput::Captured}}},
         {"clipped", {{.vertexOutput = VertexOutput::Clipped}}}}};
    for (const Choice<RouteChange>& change : routeChanges().choices) {
        Route route;
        change.value.apply(route);
        // A static viewport would need a pipeline for each scissor.
        if (change.value.scope != RouteChange::Scope::Transfers &&
            route.viewport != ViewportUse::Static) {
            options.choices.push_back({change.name, {route}});
        }
    }
    return options;
}

/// Differs from `twoSidedState` in all that a driver sorts its draws by.
State unusualState() {
    State state = twoSidedState();
    state.front.readMask = state.back.readMask = 0x7C;
    state.depthWrite = false;
    state.depthCompare = CompareOp::GreaterEqual;
    state.frontFace = Winding::CounterClockwise;
    state.colorMask = 0;
    return state;
}

enum class Variety : std::uint8_t { TwoStates, InSecondary, EngineStates };
constexpr auto namesOf(Variety) { return nameList("two_states", "in_secondary", "engine_states"); }

SceneBuilder busyWith(PassOption option, Variety variety) {
    // A condition is one more thing that has to meet all the others.
    const int count = option.hasConditions ? 480 : 140;
    std::vector<BusyStep> steps = stepsUpTo(BusyStep::Clear, option.route);
    std::vector<State> states = engineStates();
    if (variety != Variety::EngineStates) {
        states = {twoSidedState(), unusualState()};
        std::erase(steps, BusyStep::PassWithoutStencil);
    }
    if (variety == Variety::InSecondary) {
        option.route.recording = Recording::Secondary;
    }
    BusyScene scene({.states = states,
                     .steps = count,
                     .route = option.route,
                     .calls = {DrawCall::Direct, DrawCall::Indexed, DrawCall::Indirect},
                     .hasConditions = option.hasConditions});
    scene.addRun({BusyStep::OtherState, BusyStep::PreviousState}, count / 4);
    scene.addRun(steps, count);
    return std::move(scene).finish();
}

/// The sample mask decides for the upper draw, and alpha-to-coverage for the lower.
SceneBuilder partlyCovered(const PassOption& option) {
    const AspectUse cleared{.load = LoadOp::Clear};
    State state = twoSidedState();
    state.sampleMask = 0x6;
    state.alphaToCoverage = true;
    Draw transparent = bothFacesIn({0, 16, 32, 16});
    transparent.color[3] = 0;
    return SceneBuilder({.width = 32, .height = 32, .samples = 4}, option.route)
        .add(BeginPass{.stencil = cleared, .depth = cleared, .clearStencil = 0x9A})
        .draw(state, bothFacesIn({0, 0, 32, 16}))
        .draw(state, transparent)
        .readingOnlyStencil();
}

} // namespace

void addBusyRouteCases(Catalog& catalog) {
    const auto busy = product(optionsOfPasses(), every<Variety>("variety"))
                          .where([](const PassOption& option, Variety variety) {
                              const Route& route = option.route;
                              return variety != Variety::InSecondary ||
                                     (route.recording == Recording::Primary &&
                                      !route.alternateSecondary && !route.directStateAccess);
                          });
    Family& family =
        catalog.add("route.busy", "Mixes draws, clears, passes and uploads with one option.",
                    rules::kWholePipeline, busy, busyWith);
    family.waitsForFullTier = busy.test([](const PassOption& option, Variety variety) {
        // "route.recorded" has the other options in secondary buffers.
        return variety == Variety::EngineStates ||
               (variety == Variety::InSecondary && option.route.split != PassSplit::AmongOthers);
    });
    family.kind = CaseKind::Combination;
    family.cost = 2;

    const auto covered = product(optionsOfPasses()).where([](const PassOption& option) {
        return !option.hasConditions;
    });
    catalog
        .add("route.coverage", "Draws under a sample mask and alpha-to-coverage with one option.",
             rules::kMultisample, covered, partlyCovered)
        .waitsForFullTier = covered.test([](const PassOption& option) {
        const Route& route = option.route;
        return route.shading != Shading::Sample && !route.extraColor && !route.pipelineLibrary;
    });
}

} // namespace stencil
