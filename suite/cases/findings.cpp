#include "suite/cases/families.hpp"

// Driver bugs that only random scenes reached, each as its shrunk scene. docs/findings.md has
// the details.
namespace stencil {
namespace {

Draw quadOver(const Rect& rect) { return {.quads = {{rect}}}; }

Draw counted(Draw draw) {
    draw.occlusionQuery = true;
    return draw;
}

void addClearFindings(Catalog& catalog) {
    const Clear partial{.stencil = 0xE8, .rects = {{0, 3, 12, 9}}};
    const auto filled = [] { return SceneBuilder({}).fill(); };
    catalog.add("findings.clear_after_query",
                "Clears a rectangle after a draw inside an occlusion query.", rules::kClear,
                product(), [=] {
                    return filled()
                        .add(quadOver({5, 6, 7, 7}))
                        .add(counted(quadOver({4, 4, 6, 6})))
                        .add(partial);
                });
    catalog.add(
        "findings.clear_after_flushes",
        "Clears a rectangle after a draw that stands between two flushes.", rules::kClear,
        product(), [=] {
            return filled().add(Flush{}).add(quadOver({5, 6, 7, 7})).add(Flush{}).add(partial);
        });
    catalog.add("findings.partial_then_whole_clear",
                "Clears a rectangle of stencil, and then all of depth.", rules::kClear, product(),
                [=] {
                    return SceneBuilder({.width = 33})
                        .add(BeginPass{.stencil = {.load = LoadOp::Clear},
                                       .depth = {.load = LoadOp::Clear}})
                        .add(partial)
                        .add(Clear{.depth = 0.5F});
                });
    catalog.add("findings.clear_before_skipped_draw",
                "Clears a rectangle before a draw whose condition is false.", rules::kConditions,
                product(), [=] {
                    Draw skipped = quadOver({6, 3, 8, 8});
                    skipped.condition = false;
                    return filled().add(partial).add(skipped);
                });
    catalog.add("findings.conditional_first_clear",
                "Gives stencil its first value by a clear whose condition is true.",
                rules::kConditions, product(), [] {
                    return SceneBuilder({})
                        .add(Upload{.depth = DepthPattern{.seed = 1}})
                        .add(quadOver({1, 7, 1, 4}))
                        .add(Clear{.stencil = 0x7F, .condition = true});
                });
    catalog.add("findings.copy_between_layers_after_clear",
                "Clears a layer, and copies it to another of the same image.", rules::kTransfer,
                product(), [] {
                    const Place source{.layer = 1};
                    return SceneBuilder({.layers = 2})
                        .fillAll()
                        .add(BeginPass{.at = source,
                                       .stencil = {.load = LoadOp::Clear},
                                       .depth = {.load = LoadOp::Clear}})
                        .add(Copy{.from = source});
                });
    catalog.add("findings.upload_after_partial_clear",
                "Uploads over a part of a rectangle that was just cleared.", rules::kTransfer,
                product(), [=] {
                    return filled().add(partial).add(Upload{
                        .area = Rect{0, 6, 14, 8}, .stencil = Pattern{}, .depth = DepthPattern{}});
                });
}

void addQueryFindings(Catalog& catalog) {
    catalog.add("findings.query_without_outputs",
                "Counts a draw that has no shader, no colour and neither test.", rules::kOcclusion,
                product(), [] {
                    Draw draw = counted(quadOver({5, 1, 8, 8}));
                    draw.shader.effect = Effect::Absent;
                    return SceneBuilder({.color = false}).fill().add(draw);
                });
    catalog.add("findings.query_under_depth_bounds",
                "Counts a draw under depth bounds, with the depth test off.", rules::kRemoved,
                product(), [] {
                    return SceneBuilder({}).fill().draw(
                        {.depthBounds = DepthBounds{7.0F / 32, 23.0F / 32}},
                        counted(quadOver({0, 0, 16, 16})));
                });
    catalog
        .add("findings.query_after_unused_state",
             "Starts a submission with a state that nothing is drawn with, and a counted draw.",
             rules::kOcclusion, product(),
             [] {
                 return SceneBuilder({}, {.unusedStates = true})
                     .fill()
                     .add(Flush{})
                     .add(counted(quadOver({0, 0, 16, 16})));
             })
        .tier = Tier::Full;
    // Not in the quick tier, since a driver with this bug hangs until the time limit.
    catalog
        .add("findings.query_under_discard",
             "Counts a draw under rasteriser discard, which must give 0.", rules::kOcclusion,
             product(),
             [] {
                 return SceneBuilder({}).fill().draw({.rasterizerDiscard = true},
                                                     counted(quadOver({0, 0, 16, 16})));
             })
        .tier = Tier::Full;
}

} // namespace

void addFindingCases(Catalog& catalog) {
    addClearFindings(catalog);
    addQueryFindings(catalog);
    catalog.add("findings.single_sample_masked_out",
                "Draws to a single-sampled target with its one sample masked out.",
                rules::kSingleSampleMask, product(), [] {
                    State state = testing(Face::Front, kBusyFace);
                    state.sampleMask = 2;
                    return SceneBuilder({}).fill().draw(state, quadOver({0, 0, 16, 16}));
                });
    catalog.add(
        "findings.never_with_masks_of_zero",
        "Draws colour under NEVER, with a read mask and a write mask of 0.", rules::kStencilTest,
        product(), [] {
            const FaceState face{.compare = CompareOp::Never, .readMask = 0, .writeMask = 0};
            return SceneBuilder({}).fill().draw({.stencilTest = true, .front = face, .back = face},
                                                quadOver({0, 0, 16, 16}));
        });
    catalog.add("findings.clear_with_scissor_off_viewport",
                "Clears under a scissor that starts inside the viewport and ends beyond it.",
                rules::kClearState, product(), [] {
                    return SceneBuilder({})
                        .fill()
                        .add(BeginPass{})
                        .add(SetState{{.scissor = Rect{5, 6, 10, 9}, .viewport = Rect{2, 2, 8, 8}}})
                        .add(Clear{.stencil = 0xA7});
                });
    catalog.add("findings.layered_beside_hidden_pixels",
                "Draws to a second layer, with the start of each row hidden.", rules::kTarget,
                product(), [] {
                    return SceneBuilder({.layers = 2})
                        .add(BeginPass{.layering = Layering::Layered,
                                       .layers = 2,
                                       .stencil = {.load = LoadOp::Clear},
                                       .depth = {.load = LoadOp::Clear}})
                        .add(Clear{.depth = 0.0F, .rects = {{0, 0, 4, 16}}})
                        .draw({.depthTest = true}, {.quads = {{}}, .layer = 1});
                });
    catalog.add("findings.clipped_multiview",
                "Draws a quad that needs clipping in a multiview pass.", rules::kTarget, product(),
                [] {
                    return SceneBuilder({.layers = 2})
                        .fillAll()
                        .drawingTo({{}, Layering::Multiview, 2})
                        .draw(testing(Face::Front, kBusyFace), quadOver({0, 0, 35, 8}));
                });
}

} // namespace stencil
