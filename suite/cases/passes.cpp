#include "suite/cases/families.hpp"

namespace stencil {
namespace {

Dimension<AspectUse> usesOf(const std::string& aspect) {
    return {aspect + "_use",
            {{aspect + "_kept", {}},
             {aspect + "_cleared", {.load = LoadOp::Clear}},
             {aspect + "_not_loaded", {.load = LoadOp::DontCare}},
             {aspect + "_not_stored", {.store = StoreOp::DontCare}},
             {aspect + "_read_only", {.readOnly = true}},
             {aspect + "_store_none", {.store = StoreOp::None}, kRare},
             {aspect + "_unused", {.load = LoadOp::None, .store = StoreOp::None}, kRare}}};
}

SceneBuilder loadAndStore(const Setup& setup, const AspectUse& stencil, const AspectUse& depth,
                          bool partial, bool renderPasses) {
    State state = setup.state();
    state.stencilTest = stencil.load != LoadOp::None;
    state.depthTest = state.depthTest && depth.load != LoadOp::None;
    state.depthWrite = state.depthWrite && depth.writable();
    if (!stencil.writable()) {
        // Both ways to promise that nothing is written.
        for (FaceState* face : {&state.front, &state.back}) {
            if (setup.masked) {
                face->writeMask = 0;
            } else {
                face->fail = face->depthFail = face->pass = StencilOp::Keep;
            }
        }
    }
    Route route = setup.route;
    route.renderPasses = renderPasses;
    SceneBuilder scene(setup.target(), route);
    scene.fill().add(BeginPass{.area = partial ? std::optional(Rect{5, 6, 21, 19}) : std::nullopt,
                               .stencil = stencil,
                               .depth = depth,
                               .clearStencil = 0x59,
                               .clearDepth = 0.6875F});
    if (stencil.load == LoadOp::DontCare || depth.load == LoadOp::DontCare) {
        scene.add(Clear{stencil.load == LoadOp::DontCare ? std::optional(0xC2U) : std::nullopt,
                        depth.load == LoadOp::DontCare ? std::optional(0.8125F) : std::nullopt});
    }
    return scene.draw(state, setup.draw()).end().probe();
}

enum class Interlude : std::uint8_t {
    Nothing,
    Empty,
    DepthOnly,
    ColorOnly,
    OtherTarget,
    DepthCleared,
    DepthDropped
};
constexpr auto namesOf(Interlude) {
    return nameList("nothing", "empty_pass", "depth_pass", "color_pass", "other_target",
                    "depth_cleared", "depth_dropped");
}

void addInterlude(SceneBuilder& scene, const Setup& setup, Interlude interlude) {
    const Draw near{.quads = {{{4, 4, 24, 12}, Winding::Clockwise, 7.0F / 32}},
                    .color = {10, 220, 60, 255}};
    switch (interlude) {
    case Interlude::Nothing: break;
    case Interlude::Empty: scene.add(BeginPass{}); break;
    case Interlude::DepthOnly: scene.add(BeginPass{}).draw({.depthTest = true}, near); break;
    case Interlude::ColorOnly:
        scene.add(BeginPass{.stencil = {.attached = false}, .depth = {.attached = false}})
            .draw({}, near);
        break;
    case Interlude::OtherTarget: {
        const Place other = scene.addTarget(setup.target());
        scene.fill(other).add(BeginPass{other}).draw(setup.state(), setup.draw({0, 0, 32, 16}));
        break;
    }
    case Interlude::DepthCleared:
        scene
            .add(BeginPass{
                .depth = {.load = LoadOp::Clear}, .clearStencil = 0x21, .clearDepth = 0.75F})
            .draw({.depthTest = true}, near);
        break;
    case Interlude::DepthDropped:
        scene.add(BeginPass{.depth = {.store = StoreOp::DontCare}}).draw({.depthTest = true}, near);
        scene.add(BeginPass{.depth = {.load = LoadOp::Clear}});
        break;
    }
    scene.end();
}

using Submission = std::optional<Flush>;

SceneBuilder severalPasses(const Setup& setup, Interlude interlude, const Submission& submission) {
    SceneBuilder scene(setup.target(), setup.route);
    const auto endWork = [&] { submission ? scene.add(*submission) : scene.end(); };
    scene.fill().draw(setup.state(), setup.draw());
    endWork();
    addInterlude(scene, setup, interlude);
    endWork();
    return scene.draw(setup.state(), setup.draw({8, 0, 24, 32}));
}

enum class Conditional : std::uint8_t { Draw, Clear, PartialClear, BothAspects };
constexpr auto namesOf(Conditional) {
    return nameList("draw", "clear", "partial_clear", "clear_both");
}

SceneBuilder underCondition(Conditional what, bool condition, bool first, Format format,
                            const Route& route) {
    SceneBuilder scene({.format = format, .width = 32}, route);
    scene.fill();
    const State state = testing(Face::Front, kBusyFace);
    if (!first) {
        scene.draw(state, {.quads = {{{4, 0, 20, 16}}}});
    }
    if (what == Conditional::Draw) {
        scene.draw(state, {.quads = {{{0, 2, 30, 11}}}, .condition = condition});
    } else {
        scene.add(Clear{0x59,
                        what == Conditional::BothAspects ? std::optional(0.6875F) : std::nullopt,
                        what == Conditional::PartialClear ? std::vector{Rect{3, 5, 22, 7}}
                                                          : std::vector<Rect>{},
                        condition});
    }
    return scene.draw(state, {.quads = {{{16, 0, 16, 16}}}});
}

} // namespace

void addPassCases(Catalog& catalog) {
    catalog.cross(
        "pass.load_store",
        "Draws in a pass with one choice of load and store ops for stencil, and one for depth.",
        rules::kLoadStore,
        pairwise(usesOf("stencil"), usesOf("z"), eitherOf("area", "whole", "part"),
                 Dimension<bool>{"pass_kind", {{"targets", false}, {"render_pass", true, kRare}}}),
        loadAndStore,
        [](const Setup& setup, const AspectUse& stencil, const AspectUse& depth, bool partial,
           bool) {
            const bool keepsSomething =
                partial || stencil.store != StoreOp::DontCare ||
                (hasDepth(setup.format) && depth.store != StoreOp::DontCare);
            return keepsSomething && (hasDepth(setup.format) || depth == AspectUse{});
        });

    const Dimension<Submission> submissions{
        "submission",
        {{"one_submission", std::nullopt}, {"flush", Flush{}}, {"finish", Flush{true}}}};
    catalog.cross("pass.sequence",
                  "Draws in two passes, with another pass or a submission in between.",
                  rules::kLoadStore, pairwise(every<Interlude>("between"), submissions),
                  severalPasses, [](const Setup& setup, Interlude interlude, const Submission&) {
                      return hasDepth(setup.format) || (interlude != Interlude::DepthCleared &&
                                                        interlude != Interlude::DepthDropped);
                  });

    catalog.add("pass.conditional",
                "Draws or clears under conditional rendering, with the condition true or false.",
                rules::kConditions,
                pairwise(every<Conditional>("command"), eitherOf("condition", "skipped", "taken"),
                         eitherOf("past", "after_draw", "first"), crossedFormats(), routes())
                    .where([](Conditional what, bool, bool, Format format, const Route&) {
                        return what != Conditional::BothAspects || hasDepth(format);
                    }),
                underCondition);
}

} // namespace stencil
