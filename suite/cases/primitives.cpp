#include "suite/cases/families.hpp"

namespace stencil {
namespace {

struct Painting {
    Primitive primitive = Primitive::Triangles;
    PolygonMode mode = PolygonMode::Fill;
};

Dimension<Painting> paintings() {
    return {"primitive",
            {{"triangles", {}},
             {"strip", {Primitive::Strip}},
             {"fan", {Primitive::Fan}},
             {"lines", {Primitive::Lines}},
             {"points", {Primitive::Points}},
             {"polygon_lines", {.mode = PolygonMode::Line}},
             {"polygon_points", {.mode = PolygonMode::Point}}}};
}

/// The ops give the same result however often a pixel is hit, which lines leave open.
SceneBuilder paintBothWindings(const Painting& painting, Winding front, CullMode cull,
                               DrawCall call, OpSlot slot, Format format, const Route& route) {
    State state{.stencilTest = true,
                .depthTest = true,
                .depthWrite = false,
                .depthCompare = slot == OpSlot::DepthFail ? CompareOp::Never : CompareOp::Always,
                .cull = cull,
                .frontFace = front,
                .polygonMode = painting.mode};
    for (const Face face : allOf<Face>()) {
        state.face(face) = {.compare = slot == OpSlot::Fail ? CompareOp::Never : CompareOp::Always,
                            .reference = 0xB6,
                            .readMask = 0xFF,
                            .writeMask = 0x7E};
        state.face(face).op(slot) = face == Face::Front ? StencilOp::Replace : StencilOp::Zero;
    }
    SceneBuilder scene({.format = format, .width = 64, .height = 32}, route);
    scene.fill();
    if (!isPolygon(painting.primitive) || painting.mode != PolygonMode::Fill) {
        // A driver may keep the facing of the last triangle, which must not be another case's.
        const bool onlyBack = isPolygon(painting.primitive) && cull == CullMode::Front;
        const Winding misleading = State{}.windingOf(onlyBack ? Face::Front : Face::Back);
        scene.draw({}, {.quads = {{{30, 0, 4, 4}, misleading}}});
    }
    return scene.draw(state, {.quads = {{{4, 4, 24, 24}, Winding::Clockwise},
                                        {{36, 4, 24, 24}, Winding::CounterClockwise}},
                              .primitive = painting.primitive,
                              .call = call});
}

/// Faces and depths alternate, so that the result depends on the order.
SceneBuilder overlapInOneDraw(const Setup& setup, Primitive primitive, DrawCall call,
                              int instances) {
    State state = setup.state();
    FaceState& other = state.face(opposite(setup.face));
    other.reference = state.face(setup.face).reference;
    other.readMask = state.face(setup.face).readMask;
    other.writeMask = state.face(setup.face).writeMask;
    Draw draw{.primitive = primitive, .call = call, .instances = instances};
    constexpr std::array<float, 5> kSixtyFourths{51, 9, 23, 37, 49};
    for (int i = 0; i < 5; ++i) {
        draw.quads.push_back({{3 * i, 8 - 2 * i, 19, 23},
                              state.windingOf(i % 2 == 0 ? setup.face : opposite(setup.face)),
                              kSixtyFourths[i] / 64});
    }
    return SceneBuilder(setup.target(), setup.route).fill().draw(state, draw);
}

} // namespace

void addPrimitiveCases(Catalog& catalog) {
    const Dimension<CullMode> culling{"cull",
                                      {{"cull_none", CullMode::None},
                                       {"cull_front", CullMode::Front},
                                       {"cull_back", CullMode::Back}}};
    catalog.add(
        "primitive.facing",
        "Draws one kind of primitive in both windings, to see which face's op runs.",
        rules::kFacing,
        pairwise(paintings(), every<Winding>("front_face", "front_"), culling,
                 every<DrawCall>("call"), every<OpSlot>("slot", "on_"), crossedFormats(), routes())
            .where([](const Painting&, Winding, CullMode, DrawCall, OpSlot slot, Format format,
                      const Route&) { return slot != OpSlot::DepthFail || hasDepth(format); }),
        paintBothWindings);

    // Every way to paint with every facing, since each driver path decides it anew.
    catalog.add("primitive.painting",
                "Draws every kind of primitive and polygon mode under every facing and culling.",
                rules::kFacing,
                product(paintings(), every<Winding>("front_face", "front_"), culling),
                [](const Painting& painting, Winding front, CullMode cull) {
                    return paintBothWindings(painting, front, cull, DrawCall::Direct, OpSlot::Pass,
                                             Format::Common, {});
                });

    const Dimension<Primitive> exact{"primitive",
                                     {{"triangles", Primitive::Triangles},
                                      {"strip", Primitive::Strip},
                                      {"points", Primitive::Points}}};
    catalog
        .cross(
            "primitive.overlap",
            "Draws overlapping primitives in one call, so that the result depends on their order.",
            rules::kPrimitiveOrder,
            pairwise(exact, every<DrawCall>("call"),
                     Dimension<int>{"instances", {{"once", 1}, {"instanced", 3}}}),
            overlapInOneDraw)
        .makesPipelines();

    catalog.add("primitive.wrap_around",
                "Draws hundreds of times over one pixel, so that its count saturates or wraps.",
                rules::kPrimitiveOrder,
                product(Dimension<StencilOp>{"op",
                                             {{"incr_sat", StencilOp::IncrSat},
                                              {"decr_wrap", StencilOp::DecrWrap}}},
                        stencilFormats()),
                [](StencilOp op, Format format) {
                    return SceneBuilder({format}).fill().draw(
                        testing(Face::Front, {.pass = op}),
                        {.quads = {{}, {{0, 0, 8, 16}}}, .instances = 150});
                });

    catalog.add("primitive.discard", "Draws with rasteriser discard on, and then off.",
                rules::kRemoved, product(stencilFormats(), routes()),
                [](Format format, const Route& route) {
                    const State drawing = testing(Face::Front, kBusyFace);
                    State discarding = drawing;
                    discarding.rasterizerDiscard = true;
                    return SceneBuilder({format}, route)
                        .fill()
                        .draw(discarding, {.quads = {{}}})
                        .draw(drawing, {.quads = {{{0, 0, 8, 16}}}});
                });

    catalog.cross(
        "primitive.depth_bounds",
        "Draws under the depth bounds test, which must remove samples before any op.",
        rules::kRemoved, pairwise(eitherOf("shader", "fixed_depth", "depth_output")),
        [](const Setup& setup, bool depthOutput) {
            State state = setup.state();
            state.depthBounds = DepthBounds{7.0F / 32, 23.0F / 32};
            Draw draw = setup.draw();
            if (depthOutput) {
                // Outside the bounds, which test the stored depth and not this one.
                draw.shader = {.effect = Effect::Depth, .depth = 3.0F / 32};
            }
            return SceneBuilder(setup.target(), setup.route).fill().draw(state, draw);
        },
        [](const Setup& setup, bool) { return hasDepth(setup.format); });

    const Dimension<Shader> counted{"shader",
                                    {{"opaque", {}},
                                     {"discard", {.discard = true}},
                                     {"early_discard", {.discard = true, .earlyTests = true}},
                                     {"absent", {.effect = Effect::Absent}}}};
    catalog
        .cross("primitive.occlusion", "Counts the samples that pass with an occlusion query.",
               rules::kOcclusion,
               pairwise(counted, Dimension<int>{"samples", {{"x1", 1}, {"x4", 4, kRare}}}),
               [](const Setup& setup, const Shader& shader, int samples) {
                   State state = setup.state();
                   state.colorMask = shader.effect == Effect::Absent ? 0 : 0xF;
                   Draw draw = setup.draw({0, 0, 32, 16});
                   draw.shader = shader;
                   draw.occlusionQuery = true;
                   return SceneBuilder({.format = setup.format, .width = 32, .samples = samples},
                                       setup.route)
                       .fill()
                       .draw(state, draw)
                       .add(draw);
               })
        .makesPipelines();
}

} // namespace stencil
