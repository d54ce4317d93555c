#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/random.hpp"

// What a draw gets may depend on the state that came before it, and on how long that one stayed.
namespace stencil {
namespace {

/// Changes that no driver compiles a shader for. Making one twice undoes it.
std::vector<StateEdit> switchesOn(const Route& route) {
    std::vector<StateEdit> switches{
        [](State& s) { s.frontFace = opposite(s.frontFace); },
        [](State& s) { s.cull = s.cull == CullMode::None ? CullMode::Front : CullMode::None; },
        [](State& s) { s.front.reference = s.back.reference ^= 0x99; }};
    // Elsewhere, the APIs that cannot discard would lose the whole case.
    if (route.dynamic.rasterizer) {
        switches.push_back([](State& s) { s.rasterizerDiscard = !s.rasterizerDiscard; });
    }
    return switches;
}

/// Each draw has a tile of its own, so that no later one hides a wrong result.
SceneBuilder drawnInTurn(const std::vector<State>& states, const Route& route) {
    constexpr int kSide = 4;
    constexpr int kInRow = 32;
    const int rows = static_cast<int>(states.size()) / kInRow + 1;
    SceneBuilder scene({.width = kSide * kInRow, .height = kSide * rows}, route);
    scene.fill();
    for (int number = 0; const State& state : states) {
        const Rect tile{number % kInRow * kSide, number / kInRow * kSide, kSide, kSide};
        scene.draw(state, bothFacesStacked(tile));
        ++number;
    }
    return scene;
}

SceneBuilder everyPairInOrder(const Route& route) {
    const std::vector<State> states = nearbyStates(switchesOn(route));
    std::vector<State> order;
    for (const State& first : states) {
        for (const State& second : states) {
            order.insert(order.end(), {first, second});
        }
    }
    return drawnInTurn(order, route);
}

SceneBuilder dwellingOnEach(int draws, const Route& route) {
    std::vector<State> order{twoSidedState()};
    for (const State& state : nearbyStates()) {
        order.insert(order.end(), draws, state);
        order.push_back(twoSidedState());
    }
    return drawnInTurn(order, route);
}

/// Each step takes another of the nearby states, or turns one switch and leaves it so.
SceneBuilder walkingAtRandom(const Route& route) {
    constexpr std::size_t kSteps = 700;
    const std::vector<State> states = nearbyStates();
    const std::vector<StateEdit> switches = switchesOn(route);
    Random random(1);
    std::vector<bool> areOn(switches.size());
    std::vector<State> order;
    for (int chosen = 0; order.size() < kSteps;) {
        if (random.oneIn(2)) {
            chosen = random.below(states.size());
        } else {
            areOn[random.below(switches.size())].flip();
        }
        State& state = order.emplace_back(states[chosen]);
        for (std::size_t i = 0; i < switches.size(); ++i) {
            if (areOn[i]) {
                switches[i](state);
            }
        }
    }
    return drawnInTurn(order, route);
}

/// Stays for a few draws in each state that it comes to. References change on the way, which
/// needs no pipeline.
SceneBuilder inShortRuns(bool hasFacesApart, const Route& route) {
    constexpr std::size_t kDraws = 4000;
    const std::vector<State> states = nearbyStates();
    Random random(1);
    std::vector<State> order;
    std::array<std::int32_t, 2> references{0x6B, 0x6B};
    while (order.size() < kDraws) {
        State state = states[random.oneIn(3) ? 0 : random.below(states.size())];
        for (int left = random.among({1, 1, 2, 3, 5, 9}); left > 0; --left) {
            if (random.oneIn(3)) {
                references[random.below(2)] = random.among({0, 1, 0x6B, 0xD2, 0xFF});
            }
            state.front.reference = references.front();
            state.back.reference = hasFacesApart ? references.back() : references.front();
            order.push_back(state);
        }
    }
    return drawnInTurn(order, route);
}

Dimension<Route> routesWithAllDynamic() {
    DynamicState all = kAllDynamic;
    all.rasterizer = true;
    Dimension<Route> list = routes();
    list.choices.push_back({"dynamic_rasterizer", {.dynamic = all}});
    list.choices.push_back({"dynamic_libraries", {.dynamic = all, .pipelineLibrary = true}});
    return list;
}

} // namespace

void addStateTourCases(Catalog& catalog) {
    const auto eachRoute = product(routesWithAllDynamic());
    catalog
        .add("history.tour", "Goes from each of many states to each other one.",
             rules::kStatePersists, eachRoute, everyPairInOrder)
        .waitsForFullTier = eachRoute.test(
        [](const Route& route) { return route != Route{} && route.dynamic != kAllDynamic; });
    catalog
        .add("history.walk", "Changes one thing at a time, at random, so that the changes add up.",
             rules::kStatePersists, eachRoute, walkingAtRandom)
        .waitsForFullTier = eachRoute.test(
        [](const Route& route) { return !route.dynamic.rasterizer || route.pipelineLibrary; });

    const auto runs =
        product(eitherOf("faces", "shared_values", "faces_apart"), routesWithDynamicReference());
    catalog
        .add("history.runs",
             "Stays for a few draws in one state after another, as references change.",
             rules::kStatePersists, runs, inShortRuns)
        .waitsForFullTier = runs.test([](bool hasFacesApart, const Route& route) {
        return route != Route{} && (hasFacesApart || route.dynamic != kAllDynamic);
    });

    const auto stays = product(Dimension<int>{"draws", {{"40", 40}, {"300", 300}}}, basicRoutes());
    catalog
        .add("history.dwell", "Stays in each of many states for a long run of draws, and returns.",
             rules::kStatePersists, stays, dwellingOnEach)
        .waitsForFullTier =
        stays.test([](int draws, const Route& route) { return draws > 40 || route != Route{}; });
}

} // namespace stencil
