#include "suite/cases/special_values.hpp"

#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

namespace stencil {
namespace {

/// A row of cells for each state and face, and a column for each reference.
SceneBuilder withEveryOp(CompareOp function, const Masks& masks, OpSlot slot) {
    const auto references = specialReferences(masks);
    SceneBuilder scene({.width = kCell * static_cast<int>(references.size()),
                        .height = kCell * kStatesForAllOps * 2});
    scene.add(Upload{.stencil = Pattern{}, .depth = DepthPattern{0.25F}});
    for (int number = 0; number < kStatesForAllOps; ++number) {
        State state = specialState(function, masks, slot, number);
        for (int x = 0; const std::int32_t reference : references) {
            state.front.reference = state.back.reference = reference;
            const Rect cell{x, 2 * kCell * number, kCell, kCell};
            scene.draw(state,
                       {.quads = {{cell}, {cell.moved(0, kCell), Winding::CounterClockwise}}});
            x += kCell;
        }
    }
    return scene;
}

void addMaskFamilies(Catalog& catalog) {
    // NEVER lets no sample reach the other two slots, and ALWAYS none reach the fail op.
    const auto isReached = [](CompareOp function, const Masks&, OpSlot slot) {
        return function != (slot == OpSlot::Fail ? CompareOp::Always : CompareOp::Never);
    };
    const auto isQuick = [](CompareOp function, OpSlot slot) {
        const CompareOp usual = slot == OpSlot::Fail ? CompareOp::Equal : CompareOp::NotEqual;
        return slot == OpSlot::Pass || function == usual || function == CompareOp::Never;
    };
    for (const Tier tier : {Tier::Quick, Tier::Full}) {
        Family& family = catalog.add(
            tier == Tier::Quick ? "values.masks" : "values.masks_in_other_slots",
            "Runs every op with special references, under masks that are empty, equal, disjoint or "
            "nested.",
            rules::kStencilOp,
            product(every<CompareOp>("function"), specialMasks(), every<OpSlot>("slot", "on_"))
                .where([=](CompareOp function, const Masks& masks, OpSlot slot) {
                    return isReached(function, masks, slot) &&
                           isQuick(function, slot) == (tier == Tier::Quick);
                }),
            withEveryOp);
        family.tier = tier;
        // In the quick tier, "values.ops" has the other slots under each pair of masks.
        family.waitsForFullTier = [](const Row& row) {
            return static_cast<OpSlot>(row.back()) != OpSlot::Pass;
        };
        family.cost = kStatesForAllOps;
    }
}

using FaceEdit = void (*)(FaceState&);

Dimension<FaceEdit> faceDifferences() {
    return {"difference",
            {{"nothing", [](FaceState&) {}},
             {"function", [](FaceState& face) { face.compare = CompareOp::GreaterEqual; }},
             {"always", [](FaceState& face) { face.compare = CompareOp::Always; }},
             {"never", [](FaceState& face) { face.compare = CompareOp::Never; }},
             {"reference_zero", [](FaceState& face) { face.reference = 0; }},
             {"reference_ones", [](FaceState& face) { face.reference = 0xFF; }},
             {"read_mask_zero", [](FaceState& face) { face.readMask = 0; }},
             {"read_mask_opposite", [](FaceState& face) { face.readMask ^= 0xFFU; }},
             {"write_mask_zero", [](FaceState& face) { face.writeMask = 0; }},
             {"write_mask_opposite", [](FaceState& face) { face.writeMask ^= 0xFFU; }},
             {"masks_swapped", [](FaceState& face) { std::swap(face.readMask, face.writeMask); }},
             {"fail_op", [](FaceState& face) { face.fail = StencilOp::Zero; }},
             {"depth_fail_op", [](FaceState& face) { face.depthFail = StencilOp::DecrWrap; }},
             {"pass_op", [](FaceState& face) { face.pass = StencilOp::DecrWrap; }},
             {"ops_swapped", [](FaceState& face) { std::swap(face.pass, face.depthFail); }}}};
}

SceneBuilder withOneDifference(FaceEdit edit, Face edited, const Route& route) {
    State state = twoSidedState();
    state.front.readMask = 0x7C;
    state.front.writeMask = 0x1F;
    state.back = state.front;
    edit(state.face(edited));
    SceneBuilder scene({.width = 32, .height = 32}, route);
    scene.fill();
    // A draw for each face, so that a device with one reference can run it too.
    for (const Quad& quad : bothFacesIn({0, 0, 32, 32}).quads) {
        scene.draw(state, {.quads = {quad}});
    }
    return scene;
}

Dimension<std::uint32_t> specialBytes(const std::string& prefix) {
    return prefixed<std::uint32_t>(
        prefix, {"value", {{"x00", 0}, {"x01", 1}, {"x7f", 0x7F}, {"x80", 0x80}, {"xff", 0xFF}}});
}

/// Hardware keeps a cleared target as its one value, and has codes for some values.
SceneBuilder clearedThenDrawn(ClearMethod method, std::uint32_t value, float depth) {
    SceneBuilder scene({.width = 64, .height = 64});
    scene.fill();
    addClear(scene, method, {}, value, depth);
    for (int row = 0; const std::uint32_t reference : {value, (value + 1) & 0xFFU, value ^ 0xFFU}) {
        State state = twoSidedState();
        state.front.reference = state.back.reference = static_cast<std::int32_t>(reference);
        scene.draw(state, bothFacesIn({0, 16 * row++, 64, 16}));
    }
    return scene.probe();
}

} // namespace

Dimension<Masks> specialMasks() {
    return {"masks",
            {{"read_none", {0, 0xFF}},
             {"write_none", {0x0F, 0}},
             {"lowest_bit", {1, 1}},
             {"highest_bit", {0x80, 0x80}},
             {"one_bit_each", {0x04, 0x20}},
             {"disjoint", {0xF0, 0x0F}},
             {"equal", {0x3C, 0x3C}},
             {"write_within_read", {0xFF, 0x7F}},
             {"read_within_write", {0x06, 0xFF}},
             {"all_ones", {0xFF, 0xFF}}}};
}

std::array<std::int32_t, 12> specialReferences(const Masks& masks) {
    const auto read = static_cast<std::int32_t>(masks.read);
    const auto write = static_cast<std::int32_t>(masks.write);
    return {0,    1,     0x7F,        0x80,         0xFE,         0xFF,
            read, write, read ^ 0xFF, write ^ 0xFF, read | write, 0xA5};
}

State specialState(CompareOp function, const Masks& masks, OpSlot slot, int number) {
    State state{.stencilTest = true, .depthTest = slot == OpSlot::DepthFail, .depthWrite = false};
    for (const Face which : allOf<Face>()) {
        FaceState& face = state.face(which);
        face = {.compare = function, .readMask = masks.read, .writeMask = masks.write};
        // Which face has which op turns with the function.
        const std::size_t side = (indexOf(which) + indexOf(function)) % 2;
        face.op(slot) = static_cast<StencilOp>(number + kStatesForAllOps * side);
    }
    return state;
}

void addSpecialValueCases(Catalog& catalog) {
    addMaskFamilies(catalog);
    Dimension<Route> twoRoutes = basicRoutes();
    twoRoutes.choices.erase(twoRoutes.choices.begin());
    catalog.add("values.faces", "Draws two faces whose states are the same but for one thing.",
                rules::kFacing, product(faceDifferences(), every<Face>("edited", "of_"), twoRoutes),
                withOneDifference);
    catalog.add("values.clear", "Clears to the ends and the middle of each range, and then draws.",
                rules::kClear,
                product(every<ClearMethod>("method"), specialBytes("to_"),
                        Dimension<float>{"depth", {{"near", 0}, {"middle", 0.75F}, {"far", 1}}}),
                clearedThenDrawn);
}

} // namespace stencil
