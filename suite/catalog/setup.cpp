#include "suite/catalog/setup.hpp"

#include "reference/equation.hpp"

namespace stencil {

namespace {

/// KEEP writes nothing, so a case with it cannot show a wrong write. It is marked as rare, so that
/// every pair of the other values also gets a case with an op that writes.
Dimension<StencilOp> crossedOps() {
    Dimension<StencilOp> ops = every<StencilOp>("op");
    ops.choices[indexOf(StencilOp::Keep)].rare = true;
    return ops;
}

const auto& setupParameters() {
    static const auto parameters = pairwise(
        crossedFormats(), crossedOps(), every<OpSlot>("slot", "on_"), every<Face>("face"),
        eitherOf("masks", "unmasked", "masked"), eitherOf("other_slots", "decoys", "alone"),
        every<DepthMode>("depth", "depth_"), routes());
    return parameters;
}

/// A function that sends many stored values to the slot. For an increment they include 255, and for
/// a decrement 0, where saturating differs from wrapping.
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

std::size_t Setup::axisNamed(std::string_view name) {
    const std::vector<Axis>& all = setupParameters().axes;
    return std::find_if(all.begin(), all.end(),
                        [&](const Axis& axis) { return axis.name == name; }) -
           all.begin();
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

} // namespace stencil
