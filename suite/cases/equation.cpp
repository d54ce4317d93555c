#include "suite/cases/families.hpp"

#include <fmt/format.h>

// The stencil equation by itself, always over all 256 stored values.
namespace stencil {
namespace {

constexpr std::array kReferences{0x00, 0x01, 0x5A, 0x80, 0xC3, 0xFF};
constexpr int kDecoyReference = 0xE7;

/// One cell for each reference, over a depth of 0.5.
SceneBuilder overAllValues(Format format, State state, Face face, float depth = 0.25F) {
    const Target target{.format = format, .width = kCell * static_cast<int>(kReferences.size())};
    Upload upload = fillOf(target, {}, 0);
    SceneBuilder scene(target);
    scene.add(upload);
    for (int cell = 0; const int reference : kReferences) {
        state.face(face).reference = reference;
        scene.draw(state,
                   {.quads = {{{kCell * cell++, 0, kCell, kCell}, state.windingOf(face), depth}}});
    }
    return scene;
}

// A pipeline costs far more than a case. So the decoy on the face that is not drawn is the very
// state that another case tests, and both cases use one pipeline.

/// Each op is easy to tell from the three on either side of it.
constexpr std::array kOpRing{StencilOp::Keep,    StencilOp::IncrSat, StencilOp::Zero,
                             StencilOp::DecrSat, StencilOp::Replace, StencilOp::IncrWrap,
                             StencilOp::Invert,  StencilOp::DecrWrap};

SceneBuilder opInSlot(StencilOp op, OpSlot slot, Face face, Format format) {
    constexpr std::array<std::ptrdiff_t, 3> kStepOfSlot{3, 1, 0};
    const std::ptrdiff_t first = std::find(kOpRing.begin(), kOpRing.end(), op) - kOpRing.begin() +
                                 8 - kStepOfSlot[indexOf(slot)];
    const auto at = [&](std::ptrdiff_t step) { return kOpRing[(first + step) % 8]; };
    const Face failing = slot == OpSlot::Fail ? face : opposite(face);
    State state{.stencilTest = true, .depthTest = true};
    state.face(failing) = {CompareOp::Never, at(3), at(6), at(5), kDecoyReference, 0xFF, 0xFF};
    state.face(opposite(failing)) = {CompareOp::Always, at(2), at(1), at(0),
                                     kDecoyReference,   0xFF,  0xFF};
    return overAllValues(format, state, face, slot == OpSlot::DepthFail ? 0.75F : 0.25F);
}

/// `compare` on one face and its opposite on the other, which also has other ops.
State opposingFunctions(CompareOp compare, Face face) {
    State state{.stencilTest = true, .front = kBusyFace, .back = kBusyFace};
    state.back.fail = StencilOp::DecrWrap;
    state.back.depthFail = StencilOp::Invert;
    state.back.pass = StencilOp::IncrWrap;
    state.front.fail = StencilOp::IncrWrap;
    state.front.pass = StencilOp::DecrWrap;
    state.face(face).compare = compare;
    state.face(opposite(face)).compare = decoyFor(compare);
    return state;
}

/// Three rows of cells, in which the drawn depth is less than, equal to and greater than the
/// stored.
SceneBuilder againstDepths(Format format, const State& state, Face face) {
    const Target target{.format = format, .height = 3 * kCell};
    SceneBuilder scene(target);
    scene.add(fillOf(target, {}, 0));
    if (hasDepth(format)) {
        scene.add(Clear{.depth = 0.0F, .rects = {{0, kCell, kCell, kCell}}});
    }
    Draw draw;
    for (int row = 0; const float depth : {0.25F, 0.0F, 0.75F}) {
        draw.quads.push_back({{0, kCell * row++, kCell, kCell}, state.windingOf(face), depth});
    }
    return scene.draw(state, draw);
}

Dimension<std::uint32_t> maskValues() {
    Dimension<std::uint32_t> masks{"mask"};
    for (const std::uint32_t mask :
         {0x00, 0xFF, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0x5A, 0xE7}) {
        masks.choices.push_back({fmt::format("x{:02x}", mask), mask});
    }
    return masks;
}

void addMaskCases(Catalog& catalog) {
    for (const bool write : {false, true}) {
        // The faces are in opposite orders, so that the two families share their pipelines.
        Dimension<Face> faces = every<Face>("face");
        if (write) {
            std::swap(faces.choices[0], faces.choices[1]);
        }
        catalog.add(write ? "masks.write" : "masks.read",
                    write ? "Updates every stored value under one write mask."
                          : "Tests every stored value under one read mask.",
                    write ? rules::kStencilOp : rules::kStencilTest,
                    pairwise(maskValues(), faces, stencilFormats()),
                    [write](std::uint32_t mask, Face face, Format format) {
                        const Face writing = write ? face : opposite(face);
                        State state = testing(writing, kBusyFace);
                        state.face(writing).writeMask = mask;
                        state.face(opposite(writing)).readMask = mask;
                        state.face(opposite(writing)).writeMask = 0xFF;
                        return overAllValues(format, state, face);
                    });
    }
    // Ops must see the bits that either mask hides: a carry, a borrow, or the reference's.
    catalog.add(
        "masks.ops", "Runs an op under masks that hide half of the bits, which it must still see.",
        rules::kStencilOp, product(every<StencilOp>("op"), eitherOf("written_bits", "low", "high")),
        [](StencilOp op, bool high) {
            const FaceState used{
                .pass = op, .readMask = high ? 0x0FU : 0xF0U, .writeMask = high ? 0xF0U : 0x0FU};
            return overAllValues(Format::Common, testing(Face::Front, used), Face::Front);
        });
}

void addDepthCases(Catalog& catalog) {
    catalog.add(
        "depth.functions",
        "Pairs a stencil function with a depth function, over nearer, equal and farther depths.",
        rules::kDepthOrder,
        product(every<CompareOp>("function"), every<CompareOp>("depth_function", "depth_")),
        [](CompareOp stencil, CompareOp depth) {
            const auto face = static_cast<Face>((indexOf(stencil) + indexOf(depth)) % 2);
            State state = opposingFunctions(stencil, face);
            state.depthTest = true;
            state.depthCompare = depth;
            return againstDepths(Format::Common, state, face);
        });
    catalog.add("depth.switches",
                "Turns the depth test and depth writes on and off, to see which stencil op runs.",
                rules::kDepthOrder,
                pairwise(every<CompareOp>("depth_function", "depth_"),
                         eitherOf("depth_test", "test_off", "test_on"),
                         eitherOf("depth_write", "write_off", "write_on"), every<Face>("face"),
                         crossedFormats()),
                [](CompareOp depth, bool test, bool write, Face face, Format format) {
                    State state = testing(face, kBusyFace);
                    state.depthTest = test;
                    state.depthWrite = write;
                    state.depthCompare = depth;
                    return againstDepths(format, state, face);
                });
    catalog
        .add("combinations.ops",
             "Draws one of all combinations of a function and three ops, on both faces.",
             rules::kStencilOp,
             product(every<CompareOp>("function"), every<StencilOp>("fail_op", "fail_"),
                     every<StencilOp>("depth_fail_op", "depth_fail_"),
                     every<StencilOp>("pass_op", "pass_")),
             [](CompareOp compare, StencilOp fail, StencilOp depthFail, StencilOp pass) {
                 // The back has the same ops in other slots, so it too gets every combination.
                 const State state{
                     .stencilTest = true,
                     .front = {compare, fail, depthFail, pass, 0x6B, 0xFF, 0xFF},
                     .back = {decoyFor(compare), pass, fail, depthFail, 0x6B, 0xFF, 0xFF},
                     .depthTest = true};
                 const Target target{.width = 2 * kCell, .height = 2 * kCell};
                 Draw draw;
                 forEachPixel({0, 0, 2, 2}, [&](int x, int y) {
                     draw.quads.push_back({{x * kCell, y * kCell, kCell, kCell},
                                           static_cast<Winding>(x),
                                           y == 0 ? 0.25F : 0.75F});
                 });
                 return SceneBuilder(target).add(fillOf(target, {}, 0)).draw(state, draw);
             })
        .tier = Tier::Full;
}

} // namespace

void addEquationCases(Catalog& catalog) {
    catalog.add("functions.test",
                "Runs one comparison function for six references against every stored value.",
                rules::kStencilTest,
                product(every<CompareOp>("function"), every<Face>("face"), stencilFormats()),
                [](CompareOp compare, Face face, Format format) {
                    return overAllValues(format, opposingFunctions(compare, face), face);
                });

    catalog.add("ops.slot",
                "Runs one op in one slot of one face, for six references and every stored value.",
                rules::kStencilOp,
                product(every<StencilOp>("op"), every<OpSlot>("slot", "on_"), every<Face>("face"),
                        stencilFormats())
                    .where([](StencilOp, OpSlot slot, Face, Format format) {
                        return slot != OpSlot::DepthFail || hasDepth(format);
                    }),
                opInSlot);

    catalog.add(
        "faces.cull",
        "Draws both windings, with different ops for the two faces, under each culling mode.",
        rules::kFacing,
        pairwise(every<Winding>("front_face", "front_"), every<CullMode>("cull", "cull_"),
                 stencilFormats()),
        [](Winding front, CullMode cull, Format format) {
            State state{.stencilTest = true,
                        .front = kBusyFace,
                        .back = kBusyFace,
                        .cull = cull,
                        .frontFace = front};
            state.back.fail = StencilOp::Zero;
            state.back.pass = StencilOp::DecrWrap;
            return SceneBuilder({.format = format, .width = 32})
                .fill()
                .draw(state, {.quads = {{{0, 0, 16, 16}, Winding::Clockwise},
                                        {{16, 0, 16, 16}, Winding::CounterClockwise}}});
        });

    // The combinations among the dimensions that all the crossed families share.
    catalog.cross(
        "ops.crossed",
        "Draws one op under the combinations of format, slot, face, masks, depth state and route.",
        rules::kStencilOp, pairwise(), [](const Setup& setup) {
            return SceneBuilder(setup.target(), setup.route)
                .fill()
                .draw(setup.state(), setup.draw());
        });

    addMaskCases(catalog);
    addDepthCases(catalog);
}

} // namespace stencil
