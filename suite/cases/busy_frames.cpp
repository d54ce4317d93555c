#include "suite/cases/busy_scene.hpp"
#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"

// Thousands of different steps in one scene. A step costs microseconds and a pipeline milliseconds,
// so a few states can meet in very many orders.
namespace stencil {
namespace {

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

} // namespace

void addBusyFrameCases(Catalog& catalog) {
    const auto frames =
        product(Dimension<BusyStep>{"steps",
                                    {{"states", BusyStep::Scissor},
                                     {"passes", BusyStep::Submission},
                                     {"everything", BusyStep::Clear}}},
                eitherOf("faces", "shared_values", "faces_apart"), routesWithDynamicReference(),
                Dimension<int>{"seed", {{"1", 1}, {"2", 2}}});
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

} // namespace stencil
