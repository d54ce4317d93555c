#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// State that decides which samples reach the tests, and at what depth.
namespace stencil {
namespace {

Dimension<Route> staticAndDynamic() {
    return {"route", {{"plain", {}}, {"dynamic", {.dynamic = {.rasterizer = true}}}}};
}

Dimension<Format> formatsWithDepth() {
    Dimension<Format> formats = stencilFormats();
    formats.choices.erase(formats.choices.begin());
    return formats;
}

/// The draw's depth equals the stored one, so only the bias decides between two ops.
SceneBuilder biased(DepthBias bias, CompareOp function, Format format, const Route& route) {
    State state = twoSidedState();
    state.depthWrite = false;
    state.depthCompare = function;
    state.depthBias = bias;
    State unbiased = state;
    unbiased.depthBias = DepthBias::None;
    // Beyond what the bias could undo, on the side that it leads to.
    const float clearly = bias == DepthBias::Nearer ? 0.25F : 0.75F;
    return SceneBuilder({.format = format, .width = 32, .height = 32}, route)
        .add(Upload{.stencil = Pattern{.value = 1}, .depth = DepthPattern{0.5F}})
        .draw(state, bothFacesIn({0, 0, 32, 16}, 0.5F))
        .draw(state, bothFacesIn({0, 16, 32, 8}, clearly))
        .draw(unbiased, bothFacesIn({0, 24, 32, 8}, 0.5F + (0.5F - clearly) / 256));
}

SceneBuilder outsideDepthRange(bool clamps, float depth, bool testsDepth, Format format) {
    State state = twoSidedState();
    state.depthTest = testsDepth;
    state.depthClamp = clamps;
    return SceneBuilder({.format = format, .width = 32, .height = 32})
        .fill()
        .draw(state, bothFacesIn({0, 0, 32, 20}, depth))
        .draw(state, bothFacesIn({0, 20, 32, 12}));
}

/// Two draws are outside the depth range, and only a bias lets the third pass the depth test.
SceneBuilder clampedAndBiased(const State& beside, bool clamps) {
    State state = beside;
    state.stencilTest = true;
    state.front = twoSidedState().front;
    state.back = twoSidedState().back;
    state.depthClamp = clamps;
    State biased = state;
    biased.depthBias = DepthBias::Nearer;
    biased.depthWrite = false;
    return SceneBuilder(kTwoCellsSquare)
        .add(Upload{.stencil = Pattern{.value = 1}, .depth = DepthPattern{0.5F}})
        .draw(state, bothFacesIn({0, 0, 32, 10}, 1.5F))
        .draw(state, bothFacesIn({0, 10, 32, 10}, -0.25F))
        .draw(biased, bothFacesIn({0, 20, 32, 12}, 0.5F));
}

SceneBuilder widened(Primitive primitive, int size, const Route& route) {
    const bool arePoints = primitive == Primitive::Points;
    // Lines may hit a pixel twice, so their op must give the same both times.
    const FaceState face{.pass = arePoints ? StencilOp::IncrWrap : StencilOp::Replace,
                         .reference = 0x6B};
    State state{.stencilTest = true, .front = face, .back = face};
    (arePoints ? state.pointSize : state.lineWidth) = size;
    state.polygonMode = primitive == Primitive::Triangles ? PolygonMode::Line : PolygonMode::Fill;
    return SceneBuilder({.width = 32, .height = 32}, route)
        .fill()
        .draw(state, {.quads = {{{5, 7, 22, 3}}}, .primitive = primitive})
        .draw({.stencilTest = true, .front = face, .back = face, .polygonMode = state.polygonMode},
              {.quads = {{{5, 20, 22, 6}}}, .primitive = primitive});
}

} // namespace

void addRasteriserStateCases(Catalog& catalog) {
    const auto biases = product(
        Dimension<DepthBias>{"bias",
                             {{"nearer", DepthBias::Nearer}, {"farther", DepthBias::Farther}}},
        Dimension<CompareOp>{"depth_function",
                             {{"less", CompareOp::Less}, {"less_equal", CompareOp::LessEqual}}},
        formatsWithDepth(), staticAndDynamic());
    catalog
        .add("raster.bias", "Lets a depth bias decide between the pass and the depth-fail op.",
             rules::kDepthOrder, biases, biased)
        .waitsForFullTier = biases.test([](DepthBias, CompareOp function, Format, const Route&) {
        return function != CompareOp::Less;
    });
    catalog.add("raster.depth_range",
                "Draws in front of and behind the depth range, with and without the clamp.",
                rules::kRemoved,
                product(eitherOf("clamp", "clipped", "clamped"),
                        Dimension<float>{"side", {{"in_front", -0.25F}, {"behind", 1.5F}}},
                        eitherOf("depth", "depth_off", "depth_on"), formatsWithDepth()),
                outsideDepthRange);
    const auto besides =
        product(Dimension<State>{"beside",
                                 {{"depth_test_alone",
                                   {.depthTest = true, .depthWrite = false, .colorMask = 0}},
                                  {"depth_test", {.depthTest = true, .depthWrite = false}},
                                  {"depth_prepass", {.depthTest = true, .colorMask = 0}},
                                  {"only_stencil", {.depthWrite = false, .colorMask = 0}}}},
                eitherOf("clamp", "clipped", "clamped"));
    catalog
        .add("raster.beside", "Clips, clamps and biases a draw that writes no depth or no colour.",
             rules::kRemoved, besides, clampedAndBiased)
        .waitsForFullTier = besides.test([](const State& beside, bool) {
        // Quick has what a shadow volume is drawn with.
        return !beside.depthTest || beside.depthWrite || beside.colorMask != 0;
    });
    catalog.add("raster.width", "Draws wide lines and large points, and then ordinary ones.",
                rules::kPrimitiveOrder,
                product(Dimension<Primitive>{"primitive",
                                             {{"lines", Primitive::Lines},
                                              {"outlines", Primitive::Triangles},
                                              {"points", Primitive::Points}}},
                        Dimension<int>{"size", {{"3", 3}, {"7", 7}}}, staticAndDynamic()),
                widened);
}

} // namespace stencil
