#include "suite/cases/families.hpp"

// Defaults, values out of range, other widths, and the rules on which the APIs differ.
namespace stencil {
namespace {

State onBothFaces(const FaceState& face) {
    return {.stencilTest = true, .front = face, .back = face};
}

Draw bothWindings() {
    return {.quads = {{{0, 0, 16, 16}, Winding::Clockwise},
                      {{16, 0, 16, 16}, Winding::CounterClockwise}}};
}

void addDefaultCases(Catalog& catalog) {
    // Each sets one thing, in a new context, and so relies on the defaults for the rest.
    const Dimension<State> states{
        "state",
        {{"nothing", {}},
         {"test", {.stencilTest = true}},
         {"test_off", {.front = kBusyFace, .back = kBusyFace}},
         {"function", onBothFaces({.compare = CompareOp::Less})},
         {"ops", onBothFaces({.fail = StencilOp::Invert, .pass = StencilOp::Replace})},
         {"front_ops", {.stencilTest = true, .front = {.pass = StencilOp::Invert}}}}};
    catalog.add(
        "defaults.state",
        "Sets one piece of state in a new context, and relies on the defaults for the rest.",
        rules::kDefaults, product(states, stencilFormats()), [](const State& state, Format format) {
            Draw draw = bothWindings();
            draw.queryState = true;
            return SceneBuilder({.format = format, .width = 32}, {.freshContext = true})
                .fill()
                .draw(state, draw);
        });
    catalog.add(
        "defaults.clear", "Clears stencil in a new context, under the default write mask.",
        rules::kDefaults, product(stencilFormats()), [](Format format) {
            return SceneBuilder({format}, {.freshContext = true}).fill().add(Clear{.stencil = 0});
        });
}

void addRangeCases(Catalog& catalog) {
    const Dimension<std::int32_t> wide{"value",
                                       {{"x100", 0x100},
                                        {"x15a", 0x15A},
                                        {"minus_one", -1},
                                        {"minus_x9c", -0x9C},
                                        {"int_max", 0x7FFFFFFF}}};
    catalog.add(
        "range.reference", "Tests against a reference that is outside 0 to 255, or writes it.",
        rules::kWideReference, product(wide, eitherOf("use", "test", "replace"), stencilFormats()),
        [](std::int32_t reference, bool replace, Format format) {
            const FaceState tests{CompareOp::Equal, StencilOp::Invert, StencilOp::Keep,
                                  StencilOp::IncrWrap, reference};
            const FaceState replaces{.pass = StencilOp::Replace, .reference = reference};
            return SceneBuilder({.format = format, .width = 32})
                .fill()
                .draw(onBothFaces(replace ? replaces : tests), bothWindings());
        });

    catalog.add(
        "range.clear", "Clears to a value that is outside 0 to 255, in each of the three ways.",
        rules::kClear, product(wide, eitherOf("call", "clear", "clear_buffer"), stencilFormats()),
        [](std::int32_t value, bool clearBuffer, Format format) {
            const auto bits = static_cast<std::uint32_t>(value);
            return SceneBuilder({.format = format, .width = 32}, {.clearBuffer = clearBuffer})
                .fill()
                .add(ClearImage{.stencil = bits})
                .add(BeginPass{.area = Rect{0, 0, 24, 16},
                               .stencil = {.load = LoadOp::Clear},
                               .clearStencil = bits ^ 0x11U})
                .add(Clear{.stencil = bits ^ 0x22U, .rects = {{0, 0, 9, 16}}});
        });

    catalog.add("range.masks", "Draws under masks that have bits above the stencil's width.",
                rules::kStencilTest,
                product(eitherOf("masks", "high_bits_only", "high_bits_too"), stencilFormats()),
                [](bool lowBitsToo, Format format) {
                    FaceState face = kBusyFace;
                    face.readMask = 0xABCD00U | (lowBitsToo ? 0x6E : 0);
                    face.writeMask = 0xFFFFFF00U | (lowBitsToo ? 0xB7 : 0);
                    return SceneBuilder({.format = format, .width = 32})
                        .fill()
                        .draw(onBothFaces(face), bothWindings());
                });

    const Dimension<Format> widths{"format",
                                   {{"s1", Format::S1}, {"s4", Format::S4}, {"s16", Format::S16}}};
    catalog.add(
        "range.widths", "Runs an op on OpenGL's stencil of 1, 4 or 16 bits.", rules::kStencilOp,
        product(widths, every<StencilOp>("op")), [](Format format, StencilOp op) {
            return SceneBuilder({.format = format, .width = 32, .storage = Storage::Renderbuffer})
                .fill()
                .add(Clear{.stencil = kAllBits, .rects = {{0, 0, 32, 2}}})
                .draw(onBothFaces({.pass = op, .reference = 1}), bothWindings());
        });
}

/// Each starts from 0x0f everywhere, and ends with one value that shows what the API did.
void addDifferenceCases(Catalog& catalog) {
    const auto add = [&](const std::string& name, std::string_view description, const Rule& rule,
                         const State& state, const Command& command) {
        catalog
            .add("differences." + name, description, rule, product(),
                 [=] {
                     return SceneBuilder({})
                         .add(ClearImage{.stencil = 0x0F, .depth = 1.0F})
                         .add(SetState{state})
                         .add(command);
                 })
            .exhibit = Exhibit::FirstValue;
    };
    const Draw draw{.quads = {{}}};
    const Clear clear{.stencil = 0xA0};
    add("replace_with_x15a", "Shows what REPLACE writes when the reference is above 255.",
        rules::kWideReference, onBothFaces({.pass = StencilOp::Replace, .reference = 0x15A}), draw);
    add("clear_under_mask_xf0", "Shows whether a clear obeys the write mask.", rules::kClearState,
        onBothFaces({.writeMask = 0xF0}), clear);
    add("clear_outside_scissor", "Shows whether a clear obeys the scissor.", rules::kClearState,
        {.scissor = Rect{8, 8, 8, 8}}, clear);
    add("clear_under_discard", "Shows whether a clear obeys rasteriser discard.",
        rules::kClearState, {.rasterizerDiscard = true}, clear);
    State masked = onBothFaces({.pass = StencilOp::Invert});
    masked.sampleMask = 0;
    add("invert_under_sample_mask_0",
        "Shows whether the sample mask acts on a single-sampled target.", rules::kSingleSampleMask,
        masked, draw);
}

} // namespace

void addApiRuleCases(Catalog& catalog) {
    addDefaultCases(catalog);
    addRangeCases(catalog);
    addDifferenceCases(catalog);
}

} // namespace stencil
