#include "suite/cases/special_values.hpp"

#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

namespace stencil {
namespace {

std::size_t positionOf(const Masks& masks) {
    static const std::vector kAll = specialMasks().choices;
    return std::ranges::find(kAll, masks, &Choice<Masks>::value) - kAll.begin();
}

/// The states of one function and pair of masks: each face has one op in that slot, and the four
/// states have all eight ops.
constexpr int kStatesForAllOps = 4;

State specialState(CompareOp function, const Masks& masks, OpSlot slot, int number) {
    State state{.stencilTest = true, .depthTest = slot == OpSlot::DepthFail, .depthWrite = false};
    // The function and the masks decide which op each face gets, so that a long frame has many
    // different pairs of ops.
    const std::size_t turn = positionOf(masks);
    for (const Face which : allOf<Face>()) {
        FaceState& face = state.face(which);
        face = {.compare = function, .readMask = masks.read, .writeMask = masks.write};
        const std::size_t side = (indexOf(which) + indexOf(function) + turn) % 2;
        const std::size_t step = which == Face::Back ? turn / 2 : 0;
        face.op(slot) =
            static_cast<StencilOp>((number + step) % kStatesForAllOps + kStatesForAllOps * side);
    }
    return state;
}

constexpr std::array kOrderedFunctions{CompareOp::Less, CompareOp::LessEqual, CompareOp::Greater,
                                       CompareOp::GreaterEqual};

/// Shortcuts that need one function and one op are mostly for tests of equality, or for plain
/// masks.
bool meetsEveryOpInQuickTier(CompareOp function, const Masks& masks) {
    return std::ranges::count(kOrderedFunctions, function) == 0 || masks == Masks{0xFF, 0xFF};
}

/// One state for each ordered function, each with another pair of ops.
std::vector<State> orderedStates(const Masks& masks) {
    std::vector<State> states;
    for (const CompareOp function : kOrderedFunctions) {
        const auto number =
            static_cast<int>((states.size() + positionOf(masks)) % kStatesForAllOps);
        states.push_back(specialState(function, masks, OpSlot::Pass, number));
    }
    return states;
}

/// A row of cells for each state and face, and a column for each reference.
SceneBuilder withEachReference(const std::vector<State>& states, const Masks& masks,
                               const std::optional<State>& beside) {
    const auto references = specialReferences(masks);
    SceneBuilder scene({.width = kCell * static_cast<int>(references.size()),
                        .height = kCell * kStatesForAllOps * 2});
    scene.add(Upload{.stencil = Pattern{},
                     .depth = beside ? DepthPattern{.seed = 1} : DepthPattern{0.25F}});
    const float depth = beside ? 17.0F / 32 : 0.5F;
    for (int number = 0; number < kStatesForAllOps; ++number) {
        const State& special = states[number];
        State state = beside.value_or(special);
        state.stencilTest = true;
        state.front = special.front;
        state.back = special.back;
        for (int x = 0; const std::int32_t reference : references) {
            state.front.reference = state.back.reference = reference;
            scene.draw(state, bothFacesStacked({x, 2 * kCell * number, kCell, 2 * kCell}, depth));
            x += kCell;
        }
    }
    return scene;
}

SceneBuilder withEveryOp(CompareOp function, const Masks& masks, OpSlot slot,
                         const std::optional<State>& beside) {
    std::vector<State> states(kStatesForAllOps);
    for (int number = 0; number < kStatesForAllOps; ++number) {
        states[number] = specialState(function, masks, slot, number);
    }
    return withEachReference(states, masks, beside);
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
        const auto rows =
            product(every<CompareOp>("function"), specialMasks(), every<OpSlot>("slot", "on_"))
                .where([=](CompareOp function, const Masks& masks, OpSlot slot) {
                    return isReached(function, masks, slot) &&
                           isQuick(function, slot) == (tier == Tier::Quick);
                });
        Family& family = catalog.add(
            tier == Tier::Quick ? "values.masks" : "values.masks_in_other_slots",
            "Runs every op with special references, under masks that are empty, equal, disjoint or "
            "nested.",
            rules::kStencilOp, rows, [](CompareOp function, const Masks& masks, OpSlot slot) {
                return withEveryOp(function, masks, slot, std::nullopt);
            });
        family.tier = tier;
        // In the quick tier, "values.ops" has the other slots under each pair of masks.
        family.waitsForFullTier =
            rows.test([](CompareOp function, const Masks& masks, OpSlot slot) {
                return slot != OpSlot::Pass || !meetsEveryOpInQuickTier(function, masks);
            });
        family.cost = kStatesForAllOps;
    }
    catalog
        .add("values.ordered", "Runs each ordered function with two ops, under the same masks.",
             rules::kStencilOp, product(specialMasks()).where([](const Masks& masks) {
                 return !meetsEveryOpInQuickTier(CompareOp::Less, masks);
             }),
             [](const Masks& masks) {
                 return withEachReference(orderedStates(masks), masks, std::nullopt);
             })
        .cost = kStatesForAllOps;
}

/// Engines keep flags in single bits, beside a count or an id in the others.
void addSingleBitFamily(Catalog& catalog) {
    const auto rows =
        product(every<CompareOp>("function"),
                Dimension<Masks>{"masks",
                                 {{"writes_one_of_all", {0xFF, 0x80}},
                                  {"writes_lowest_of_all", {0xFF, 0x01}},
                                  {"writes_one_of_some", {0x0F, 0x04}},
                                  {"reads_one_of_all", {0x80, 0xFF}},
                                  {"reads_all_but_written", {0x7F, 0x80}},
                                  {"writes_all_but_read", {0x80, 0x7F}},
                                  {"overlapping", {0x3C, 0x0F}}}})
            .where([](CompareOp function, const Masks&) { return function != CompareOp::Never; });
    Family& family =
        catalog.add("values.bits",
                    "Runs every op on passing, with one bit of a mask set apart from the others.",
                    rules::kStencilOp, rows, [](CompareOp function, const Masks& masks) {
                        return withEveryOp(function, masks, OpSlot::Pass, std::nullopt);
                    });
    family.waitsForFullTier = rows.test([](CompareOp function, const Masks& masks) {
        const bool testsEquality = function == CompareOp::Equal || function == CompareOp::NotEqual;
        return !testsEquality || masks != Masks{0xFF, 0x80};
    });
    family.cost = kStatesForAllOps;
}

/// Engines mostly have one op and no mask, and a driver looks at what else the draw writes.
void addPlainOpFamily(Catalog& catalog) {
    const State prepass{.depthTest = true, .colorMask = 0};
    const auto rows =
        product(
            Dimension<State>{
                "beside",
                {{"depth_prepass", prepass},
                 {"depth_write", {.depthTest = true}},
                 {"only_stencil", {.colorMask = 0}},
                 {"depth_test_alone", {.depthTest = true, .depthWrite = false, .colorMask = 0}},
                 {"blending", {.depthTest = true, .depthWrite = false, .blend = Blend::Add}}}},
            every<CompareOp>("function"))
            .where([](const State&, CompareOp function) { return function != CompareOp::Never; });
    Family& family =
        catalog.add("values.beside",
                    "Runs every op on passing, beside each usual way to write depth and colour.",
                    rules::kStencilOp, rows, [](const State& beside, CompareOp function) {
                        return withEveryOp(function, {0xFF, 0xFF}, OpSlot::Pass, beside);
                    });
    family.waitsForFullTier = rows.test([=](const State& beside, CompareOp function) {
        using enum CompareOp;
        return beside != prepass ||
               (function != Equal && function != NotEqual && function != Always);
    });
    family.cost = kStatesForAllOps;
}

SceneBuilder withUnusedDepthState(bool depthWrite, const Route& route) {
    SceneBuilder scene({.width = 32, .height = 8 * static_cast<int>(kCountOf<CompareOp>)}, route);
    scene.fill();
    State state = twoSidedState();
    state.depthTest = false;
    state.depthWrite = depthWrite;
    for (int row = 0; const CompareOp function : allOf<CompareOp>()) {
        state.depthCompare = function;
        scene.draw(state, bothFacesIn({0, 8 * row++, 32, 8}));
    }
    return scene;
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

/// The drawn face has one op. The other face differs from it in one thing, and is culled.
SceneBuilder besideCulledFace(FaceEdit edit, Face culled, OpSlot slot, const Route& route) {
    State state{.stencilTest = true,
                .depthTest = true,
                .cull = culled == Face::Front ? CullMode::Front : CullMode::Back};
    state.front = {.compare = CompareOp::Less, .reference = 0x6B};
    state.front.op(slot) = StencilOp::Invert;
    state.back = state.front;
    edit(state.face(culled));
    return SceneBuilder(kTwoCellsSquare, route)
        .fill()
        .draw(state, bothFacesStacked(kTwoCellsSquare.extent()));
}

void addCulledFaceFamily(Catalog& catalog, const Dimension<Route>& twoRoutes) {
    const auto rows = product(faceDifferences(), every<Face>("culled", "of_"),
                              every<OpSlot>("slot", "on_"), twoRoutes);
    catalog
        .add("values.culled", "Draws a face with one op, beside a culled one that differs from it.",
             rules::kFacing, rows, besideCulledFace)
        .waitsForFullTier = rows.test([](FaceEdit edit, Face, OpSlot, const Route& route) {
        // Quick has the culled faces that write or test nothing, which tempt a driver to skip both.
        FaceState face{.compare = CompareOp::Less};
        edit(face);
        const bool isIdle = face.writeMask == 0 || face.compare == CompareOp::Always;
        return !isIdle || route.dynamic != kAllDynamic;
    });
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

std::vector<State> specialStatesOfQuickTier() {
    std::vector<State> states;
    std::vector<Choice<Masks>> allMasks = specialMasks().choices;
    std::ranges::reverse(allMasks);
    for (const Choice<Masks>& masks : allMasks) {
        for (int number = 0; number < kStatesForAllOps; ++number) {
            for (std::size_t i = kCountOf<CompareOp> - 1; i > indexOf(CompareOp::Never); --i) {
                const auto function = static_cast<CompareOp>(i);
                const State state = specialState(function, masks.value, OpSlot::Pass, number);
                if (meetsEveryOpInQuickTier(function, masks.value) ||
                    std::ranges::count(orderedStates(masks.value), state) > 0) {
                    states.push_back(state);
                }
            }
        }
    }
    return states;
}

void addSpecialValueCases(Catalog& catalog) {
    addMaskFamilies(catalog);
    addSingleBitFamily(catalog);
    addPlainOpFamily(catalog);
    Dimension<Route> twoRoutes = basicRoutes();
    twoRoutes.choices.erase(twoRoutes.choices.begin());
    const auto faces = product(faceDifferences(), every<Face>("edited", "of_"), twoRoutes);
    catalog
        .add("values.faces", "Draws two faces whose states are the same but for one thing.",
             rules::kFacing, faces, withOneDifference)
        .waitsForFullTier = faces.test([](FaceEdit, Face edited, const Route& route) {
        return edited == Face::Front && route.dynamic == kAllDynamic;
    });
    addCulledFaceFamily(catalog, twoRoutes);
    const auto writes = product(eitherOf("write", "write_off", "write_on"), twoRoutes);
    catalog
        .add("values.unused_depth", "Sets every depth function while the depth test is off.",
             rules::kDepthOrder, writes, withUnusedDepthState)
        .waitsForFullTier = writes.test(
        [](bool depthWrite, const Route& route) { return !depthWrite && !route.dynamic.depth; });
    catalog.add("values.clear", "Clears to the ends and the middle of each range, and then draws.",
                rules::kClear,
                product(every<ClearMethod>("method"), specialBytes("to_"),
                        Dimension<float>{"depth", {{"near", 0}, {"middle", 0.75F}, {"far", 1}}}),
                clearedThenDrawn);
}

} // namespace stencil
