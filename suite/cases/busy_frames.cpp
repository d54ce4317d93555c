#include "suite/cases/busy_scene.hpp"
#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/route_options.hpp"

// Thousands of different steps in one scene. A step costs microseconds and a pipeline milliseconds,
// so a few states can meet in very many orders.
namespace stencil {
namespace {

/// Changing the facing needs further pipelines, unless it is dynamic.
std::vector<BusyStep> stepsUpTo(BusyStep last, const Route& route) {
    std::vector<BusyStep> steps;
    for (std::size_t i = 0; i <= indexOf(last); ++i) {
        const auto step = static_cast<BusyStep>(i);
        if (step != BusyStep::NewFacing || route.dynamic.facing) {
            steps.push_back(step);
        }
    }
    return steps;
}

SceneBuilder busyFrame(BusyStep last, bool hasFacesApart, const Route& route, int seed) {
    constexpr int kStepsAlone = 90;
    BusyScene scene({.states = hasFacesApart ? statesNearFacesApart() : statesNearEachField(),
                     .steps = 2400,
                     .route = route,
                     .hasFacesApart = hasFacesApart,
                     .seed = static_cast<std::uint64_t>(seed)});
    const std::vector<BusyStep> steps = stepsUpTo(last, route);
    // A counter or a ring overflows only in a long run of one step.
    for (const BusyStep step : steps) {
        scene.addRun({step}, kStepsAlone);
    }
    scene.addMixedRuns(steps);
    return std::move(scene).finish();
}

struct BusyOption {
    Route route;
    bool hasConditions = false;
};

/// All that act inside a pass, and are content with a reference that changes often.
Dimension<BusyOption> optionsOfPasses() {
    Dimension<BusyOption> options{"option",
                                  {{"conditions", {{}, true}},
                                   {"inverted_conditions", {{.invertedConditions = true}, true}},
                                   {"threads", {{.recording = Recording::Threads}}},
                                   {"alternate_secondary", {{.alternateSecondary = true}}},
                                   {"among_others", {{.split = PassSplit::AmongOthers}}}}};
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

SceneBuilder busyWith(const BusyOption& option, bool hasAllStates) {
    constexpr int kSteps = 160;
    State colorless = twoSidedState();
    colorless.colorMask = 0;
    BusyScene scene(
        {.states = hasAllStates ? engineStates() : std::vector{twoSidedState(), colorless},
         .steps = kSteps,
         .route = option.route,
         .hasConditions = option.hasConditions});
    std::vector<BusyStep> steps = stepsUpTo(BusyStep::Clear, option.route);
    if (!hasAllStates) {
        std::erase(steps, BusyStep::PassWithoutStencil);
    }
    scene.addRun(steps, kSteps);
    return std::move(scene).finish();
}

} // namespace

void addBusyFrameCases(Catalog& catalog) {
    Dimension<Route> withDynamicReference = routes();
    std::erase_if(withDynamicReference.choices,
                  [](const Choice<Route>& each) { return !each.value.dynamic.reference; });
    const auto frames = product(Dimension<BusyStep>{"steps",
                                                    {{"states", BusyStep::Scissor},
                                                     {"passes", BusyStep::Submission},
                                                     {"everything", BusyStep::Clear}}},
                                eitherOf("faces", "shared_values", "faces_apart"),
                                withDynamicReference, Dimension<int>{"seed", {{"1", 1}, {"2", 2}}});
    Family& family = catalog.add(
        "history.busy", "Changes one field, pass or tile after another, in thousands of orders.",
        rules::kStatePersists, frames, busyFrame);
    family.waitsForFullTier =
        frames.test([](BusyStep last, bool hasFacesApart, const Route& route, int seed) {
            const bool isPlain = route == Route{};
            if (seed > 1 || (!isPlain && route.dynamic != kAllDynamic)) {
                return true;
            }
            // The two routes take turns.
            return last != (hasFacesApart == isPlain ? BusyStep::Clear : BusyStep::Scissor);
        });
    family.kind = CaseKind::Combination;
    family.cost = 6;
}

void addBusyRouteCases(Catalog& catalog) {
    const auto options =
        product(optionsOfPasses(), eitherOf("states", "two_states", "engine_states"));
    Family& family =
        catalog.add("route.busy", "Mixes draws, clears, passes and uploads with one option.",
                    rules::kWholePipeline, options, busyWith);
    family.waitsForFullTier =
        options.test([](const BusyOption&, bool hasAllStates) { return hasAllStates; });
    family.kind = CaseKind::Combination;
    family.cost = 2;
}

} // namespace stencil
