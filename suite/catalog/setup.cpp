#include "suite/catalog/setup.hpp"

#include "reference/equation.hpp"

namespace stencil {

Dimension<Format> stencilFormats() {
    return {{"s8", Format::S8},
            {"d16s8", Format::D16S8},
            {"d24s8", Format::D24S8},
            {"d32s8", Format::D32S8}};
}

Dimension<Format> crossedFormats() {
    return {{"common", Format::Common},
            {"s8", Format::S8, kOptional},
            {"d16s8", Format::D16S8, kOptional},
            {"d32s8", Format::D32S8, kOptional}};
}

/// Named for what Vulkan does. The other APIs' variations ride along, since each ignores the rest.
Dimension<Route> routes() {
    return {{"plain", {}},
            {"static", {.dynamic = kAllStatic, .bothFacesFirst = true, .placedResources = true}},
            {"dynamic", {.dynamic = kAllDynamic, .clearBuffer = true}},
            {"rendering",
             {.dynamic = {.readMask = true, .writeMask = true},
              .dynamicRendering = true,
              .clearBuffer = true,
              .splitAttachment = true}},
            {"secondary",
             {.recording = Recording::Secondary, .generalLayout = true, .splitAttachment = true}}};
}

Dimension<Route> basicRoutes() {
    Dimension<Route> basic = routes();
    basic.resize(3);
    return basic;
}

StencilOp decoyFor(StencilOp op, int which) {
    using enum StencilOp;
    const bool increments = op == IncrSat || op == IncrWrap;
    const bool decrements = op == DecrSat || op == DecrWrap;
    const std::array decoys{op == Invert ? Zero : Invert, increments ? Replace : IncrWrap,
                            decrements ? Replace : DecrWrap};
    return decoys[which % 3];
}

CompareOp decoyFor(CompareOp compare) { return static_cast<CompareOp>(7 - indexOf(compare)); }

FaceState decoyFor(const FaceState& face) {
    return {.compare = decoyFor(face.compare),
            .fail = decoyFor(face.fail, 2),
            .depthFail = decoyFor(face.depthFail, 0),
            .pass = decoyFor(face.pass, 1),
            .reference = (face.reference ^ 0xE7) & 0xFF,
            .readMask = (face.readMask ^ 0x39U) & 0xFFU,
            .writeMask = (face.writeMask ^ 0x4CU) & 0xFFU};
}

State testing(Face face, const FaceState& state) {
    State result{.stencilTest = true};
    result.face(face) = state;
    result.face(opposite(face)) = decoyFor(state);
    return result;
}

namespace {

/// A draw that keeps shows nothing of what goes wrong with writes, so no other pair rests on it.
Dimension<StencilOp> crossedOps() {
    Dimension<StencilOp> ops = every<StencilOp>();
    ops[indexOf(StencilOp::Keep)].optional = true;
    return ops;
}

const auto& setupParameters() {
    static const auto parameters =
        pairwise(crossedFormats(), crossedOps(), every<OpSlot>("on_"), every<Face>(),
                 eitherOf("unmasked", "masked"), eitherOf("decoys", "alone"),
                 every<DepthMode>("depth_"), routes());
    return parameters;
}

/// Sends many values to the slot, and among them the one at which the op saturates or wraps.
CompareOp functionFor(StencilOp op, OpSlot slot, bool masked) {
    using enum StencilOp;
    const bool fails = slot == OpSlot::Fail;
    if (op == Zero || op == Replace || op == Invert) {
        return fails != masked ? CompareOp::Equal : CompareOp::NotEqual;
    }
    const bool highValuesPass = (op == IncrSat || op == IncrWrap) != fails;
    if (op == IncrSat || op == DecrSat) {
        return highValuesPass ? CompareOp::Less : CompareOp::Greater;
    }
    return highValuesPass ? CompareOp::LessEqual : CompareOp::GreaterEqual;
}

} // namespace

std::vector<Axis> Setup::axes() { return setupParameters().axes; }

const std::vector<CoveringRow>& Setup::pool() {
    static const std::vector<CoveringRow> rows = cover(
        axes(), [](const Row& row) { return Setup(row).makesSense(); }, 2);
    return rows;
}

Setup::Setup(const Row& row) {
    const auto& parameters = setupParameters();
    parameters.call(
        [this](const auto&... values) {
            std::tie(format, op, slot, face, masked, alone, depth, route) = std::tie(values...);
        },
        Row(row.end() - static_cast<std::ptrdiff_t>(parameters.axes.size()), row.end()));
}

State Setup::state() const {
    FaceState used{.compare = functionFor(op, slot, masked),
                   .reference = 0x96,
                   .readMask = masked ? 0xB5U : 0xFFU,
                   .writeMask = masked ? 0xD3U : 0xFFU};
    if (!alone) {
        for (const OpSlot other : allOf<OpSlot>()) {
            used.op(other) = decoyFor(op, static_cast<int>(indexOf(other)));
        }
    } else if (!masked && !onlyTests()) {
        used.compare = slot == OpSlot::Fail ? CompareOp::Never : CompareOp::Always;
    }
    used.op(slot) = op;
    State result = testing(face, used);
    if (alone) {
        result.face(opposite(face)) = {};
    }
    result.depthTest = depth != DepthMode::Off;
    result.depthWrite = depth == DepthMode::Write;
    return result;
}

StencilValue Setup::tellingValue() const {
    const FaceState used = state().face(face);
    StencilValue stored = 0x59;
    for (int tried = 0; tried < 256; ++tried, stored = (stored + 1) & 0xFFU) {
        const bool passes = stencilTest(used.compare, static_cast<StencilValue>(used.reference),
                                        stored, static_cast<StencilValue>(used.readMask));
        if (passes != (slot == OpSlot::Fail) &&
            (onlyTests() || stencilUpdate(used, stored, slot != OpSlot::DepthFail) != stored)) {
            break;
        }
    }
    return stored;
}

Draw Setup::draw(const Rect& area) const {
    Rect rect = area;
    if (rect.width > 8) {
        rect = {rect.x + 1, rect.y, rect.width - 4, rect.height};
    }
    if (rect.height > 8) {
        rect = {rect.x, rect.y + 2, rect.width, rect.height - 3};
    }
    // Most of a filled target goes to the slot, so that some 0 and some 255 do.
    const float z = std::array{17.0F, 23.0F, 11.0F}[indexOf(slot)] / 32;
    return {.quads = {{rect, State{}.windingOf(face), z}}, .color = {230, 120, 30, 255}};
}

Target Shape::appliedTo(Target base) const {
    base.width <<= level;
    base.height <<= level;
    base.levels = levels;
    base.layers = layers;
    base.storage = storage;
    return base;
}

Dimension<Shape> textureShapes() {
    return {{"texture", {}},
            {"level", {.levels = 3, .level = 1}},
            {"layer", {.layers = 3, .layer = 1}},
            {"level_layer", {.levels = 2, .layers = 3, .level = 1, .layer = 2}}};
}

Dimension<Shape> allShapes() {
    Dimension<Shape> shapes = textureShapes();
    shapes.push_back({"cube", {.layers = 6, .layer = 3, .storage = Storage::Cube}});
    shapes.push_back({"renderbuffer", {.storage = Storage::Renderbuffer}});
    return shapes;
}

Dimension<int> targetSides() { return {{"", 32}, {"odd", 35}, {"large", kLargeSide, kOptional}}; }

Dimension<Aspects> aspectChoices() {
    return {{"stencil_only", {true, false}}, {"depth_only", {false, true}}, {"both_aspects", {}}};
}

} // namespace stencil
