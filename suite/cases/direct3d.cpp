#include "backends/lack.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/route_options.hpp"

// What only Direct3D 11 or Direct3D 9 has.
namespace stencil {
namespace {

constexpr Rect kFilledArea{0, 0, 32, 32};

SceneBuilder filledSquare(Format format, const Route& route = {}) {
    return SceneBuilder(
               {.format = format, .width = kFilledArea.width, .height = kFilledArea.height}, route)
        .fill();
}

/// Other APIs would only repeat what other families run on them.
struct SceneFor {
    Api api;
    SceneBuilder scene;
    Scene build() {
        Scene built = scene.build();
        built.apis = {api};
        return built;
    }
};

Dimension<Format> direct3d9Formats() {
    return {"format",
            {{"d15s1", Format::D15S1},
             {"d24x4s4", Format::D24X4S4},
             {"d24fs8", Format::D24FS8},
             {"intz", Format::Intz}}};
}

/// Within the format's range, and with bits of both values where it has room for them.
std::int32_t referenceIn(Format format) { return 0x6B & ((1 << stencilBitsOf(format)) - 1); }

/// Each winding gets a draw of its own, and the other face holds decoys.
void drawEachFace(SceneBuilder& scene, const FaceState& face) {
    for (const Face which : allOf<Face>()) {
        State state = testing(which, face);
        state.depthTest = true;
        scene.draw(state, {.quads = {bothFacesIn(kFilledArea).quads[indexOf(which)]}});
    }
}

SceneBuilder withOpIn(Format format, const Route& route, StencilOp op, OpSlot slot) {
    FaceState face{
        .compare = CompareOp::NotEqual, .reference = referenceIn(format), .readMask = 0x11};
    for (const OpSlot other : allOf<OpSlot>()) {
        face.op(other) = other == slot ? op : decoyFor(op, static_cast<int>(indexOf(other)));
    }
    SceneBuilder scene = filledSquare(format, route);
    drawEachFace(scene, face);
    return scene;
}

void addFormatFamilies(Catalog& catalog) {
    catalog.add(
        "formats.op", "Runs an op in one slot, on a format of Direct3D 9.", rules::kStencilOp,
        product(direct3d9Formats(), every<StencilOp>("op"), every<OpSlot>("slot", "on_")),
        [](Format format, StencilOp op, OpSlot slot) { return withOpIn(format, {}, op, slot); });
    catalog.add("formats.function", "Tests with a function, on a format of Direct3D 9.",
                rules::kStencilTest,
                product(direct3d9Formats(), every<CompareOp>("function"),
                        eitherOf("masks", "unmasked", "masked")),
                [](Format format, CompareOp function, bool isMasked) {
                    SceneBuilder scene = filledSquare(format);
                    drawEachFace(scene, {function, StencilOp::Invert, StencilOp::Replace,
                                         StencilOp::IncrWrap, referenceIn(format),
                                         isMasked ? 0xB5U : kAllBits, isMasked ? 0xD3U : kAllBits});
                    return scene;
                });
    catalog.add(
        "formats.clear", "Clears one aspect or both, on a format of Direct3D 9.", rules::kClear,
        product(direct3d9Formats(), aspectChoices(), eitherOf("area", "whole", "rects")),
        [](Format format, Aspects aspects, bool hasRects) {
            Clear clear;
            clear.stencil = aspects.stencil ? std::optional(0xA5U) : std::nullopt;
            clear.depth = aspects.depth ? std::optional(0.25F) : std::nullopt;
            if (hasRects) {
                clear.rects = {{2, 3, 25, 9}, {7, 17, 19, 6}};
            }
            SceneBuilder scene = filledSquare(format).add(clear);
            drawEachFace(scene, {.depthFail = StencilOp::Invert, .pass = StencilOp::IncrWrap});
            return scene;
        });
}

/// The middle draw has the state of a new context, so nothing is sent for it after a reset.
SceneBuilder busyThenDefault(const Route& route, bool testsDepth) {
    SceneBuilder scene = filledSquare(Format::Common, route);
    for (int row = 0; row < 2; ++row) {
        scene.draw(twoSidedState(), bothFacesIn({0, 16 * row, 32, 6}))
            .draw({.depthTest = testsDepth}, bothFacesIn({0, 16 * row + 5, 32, 6}, 11.0F / 32))
            .draw(twoSidedState(), bothFacesIn({0, 16 * row + 10, 32, 6}, 5.0F / 32));
    }
    return scene.add(BeginPass{})
        .draw({.depthTest = testsDepth}, bothFacesIn(kFilledArea, 3.0F / 32));
}

SceneBuilder discardingByAlpha(std::uint8_t alpha, OpSlot slot, int samples) {
    FaceState face{.compare = slot == OpSlot::Fail ? CompareOp::Never : CompareOp::Always};
    face.op(slot) = StencilOp::Invert;
    const State state{
        .stencilTest = true, .front = face, .back = face, .depthTest = slot == OpSlot::DepthFail};
    Draw draw = bothFacesIn(kFilledArea);
    draw.color[3] = alpha;
    draw.shader.discard = true;
    return SceneBuilder({.width = 32, .height = 32, .samples = samples}, {.alphaTest = true})
        .fill()
        .draw(state, draw);
}

void addOptionFamilies(Catalog& catalog) {
    const auto isInApi = [](const Direct3dRoute& option, const Workload& work) {
        return !work.transfers &&
               canExpress(option.api, work.build(Format::Common, option.route).build());
    };
    catalog.add("route.direct3d", "Runs each kind of work with one option of Direct3D 11 or 9.",
                rules::kWholePipeline, product(direct3dRoutes(), workloads()).where(isInApi),
                [](const Direct3dRoute& option, const Workload& work) {
                    return SceneFor{option.api, work.build(Format::Common, option.route)};
                });
    catalog.add("ops.direct3d", "Runs an op in one slot, with one option of Direct3D 11 or 9.",
                rules::kStencilOp,
                product(direct3dRoutes(), every<StencilOp>("op"), every<OpSlot>("slot", "on_")),
                [](const Direct3dRoute& option, StencilOp op, OpSlot slot) {
                    return SceneFor{option.api, withOpIn(Format::Common, option.route, op, slot)};
                });
    catalog.add(
        "defaults.regained", "Goes back and forth between a busy state and that of a new context.",
        rules::kDefaults, product(direct3dRoutes(), eitherOf("depth", "depth_off", "depth_test")),
        [](const Direct3dRoute& option, bool testsDepth) {
            return SceneFor{option.api, busyThenDefault(option.route, testsDepth)};
        });
    catalog.add("shader.alpha_test", "Rejects pixels by the alpha test, which must then run no op.",
                rules::kShaderOrder,
                product(Dimension<std::uint8_t>{"alpha", {{"opaque", 255}, {"clear", 0}}},
                        every<OpSlot>("slot", "on_"),
                        Dimension<int>{"samples", {{"x1", 1}, {"x4", 4}}}),
                discardingByAlpha);
}

SceneBuilder writingReadOnly(Aspects readOnly, Format format, OpSlot slot) {
    FaceState face{.compare = CompareOp::Less, .reference = 0x6B};
    face.op(slot) = StencilOp::Invert;
    return filledSquare(format)
        .add(BeginPass{.stencil = {.readOnly = readOnly.stencil},
                       .depth = {.readOnly = readOnly.depth}})
        .draw({.stencilTest = true, .front = face, .back = face, .depthTest = true},
              bothFacesIn(kFilledArea));
}

SceneBuilder clearingWithin(bool hasViewport, bool hasScissor, bool hasRects, Aspects aspects) {
    State state;
    state.viewport = hasViewport ? std::optional(Rect{5, 2, 16, 24}) : std::nullopt;
    state.scissor = hasScissor ? std::optional(Rect{1, 7, 27, 14}) : std::nullopt;
    Clear clear{aspects.stencil ? std::optional(0xA5U) : std::nullopt,
                aspects.depth ? std::optional(0.25F) : std::nullopt};
    if (hasRects) {
        clear.rects = {{2, 3, 25, 9}, {7, 17, 23, 13}};
    }
    return filledSquare(Format::Common)
        .add(SetState{state})
        .add(clear)
        .draw(twoSidedState(), bothFacesIn({0, 0, 32, 20}));
}

/// Clears bind the states in between, since a driver compiles nothing for those.
SceneFor manyStateObjects() {
    constexpr int kStates = 4200;
    constexpr int kStatesForEachDraw = 600;
    SceneBuilder scene = filledSquare(Format::Common);
    for (int number = 0; number <= kStates; ++number) {
        State state = twoSidedState();
        state.front.readMask = state.back.readMask = ~(number % kStates) & 0xFFU;
        state.front.writeMask = state.back.writeMask = ~(number % kStates / 256) & 0xFFU;
        if (number % kStatesForEachDraw == 0) {
            scene.draw(state, bothFacesIn({0, 4 * (number / kStatesForEachDraw), 32, 4}));
        } else {
            scene.add(SetState{state}).add(Clear{.depth = 0.75F});
        }
    }
    return {Api::D3d11, scene};
}

void addRuleFamilies(Catalog& catalog) {
    catalog.add(
        "attachments.read_only_writes",
        "Draws with a state that writes, through a view that blocks that.", rules::kReadOnly,
        product(aspectChoices(),
                Dimension<Format>{"format", {{"d24s8", Format::D24S8}, {"d32s8", Format::D32S8}}},
                every<OpSlot>("slot", "on_")),
        writingReadOnly);
    catalog.add("clear.clipped",
                "Clears under a viewport, a scissor and rectangles, in every combination.",
                rules::kClearState,
                product(eitherOf("viewport", "no_viewport", "viewport"),
                        eitherOf("scissor", "no_scissor", "scissor"),
                        eitherOf("area", "whole", "rects"), aspectChoices()),
                clearingWithin);
    catalog.add("clear.missing_stencil", "Clears stencil in a format that has none.",
                rules::kMissingAspect, product(), [] {
                    return filledSquare(Format::D16)
                        .add(Clear{.stencil = 0x5A})
                        .draw({.depthTest = true}, bothFacesIn(kFilledArea));
                });
    catalog.add("history.state_objects",
                "Uses more states than a device can hold, and then the first again.",
                rules::kStatePersists, product(), manyStateObjects);
}

} // namespace

void addDirect3dCases(Catalog& catalog) {
    addFormatFamilies(catalog);
    addOptionFamilies(catalog);
    addRuleFamilies(catalog);
}

} // namespace stencil
