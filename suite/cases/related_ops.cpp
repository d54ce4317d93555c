#include "suite/cases/families.hpp"
#include "suite/cases/special_values.hpp"

// Drivers simplify a state whose ops are equal or opposite, within a face or between the two.
namespace stencil {
namespace {

StencilOp counterpartOf(StencilOp op) {
    using enum StencilOp;
    return std::array{
        Invert, Replace, Zero, DecrSat, IncrSat, Keep, DecrWrap, IncrWrap}[indexOf(op)];
}

/// By `OpSlot`: the case's op, KEEP, or the op's counterpart.
enum class Role : std::uint8_t { Own, Keep, Counterpart };
using Roles = std::array<Role, 3>;

Dimension<Roles> slotRoles() {
    using enum Role;
    return {"slots",
            {{"everywhere", {Own, Own, Own}},
             {"only_on_fail", {Own, Keep, Keep}},
             {"only_on_depth_fail", {Keep, Own, Keep}},
             {"only_on_pass", {Keep, Keep, Own}},
             {"not_on_fail", {Keep, Own, Own}},
             {"not_on_depth_fail", {Own, Keep, Own}},
             {"not_on_pass", {Own, Own, Keep}},
             {"opposite_on_fail", {Counterpart, Own, Own}},
             {"opposite_on_depth_fail", {Keep, Counterpart, Own}}}};
}

using Relation = void (*)(FaceState&);

/// Each makes the other face from a copy of the first.
Dimension<Relation> faceRelations() {
    return {"other_face",
            {{"alike", [](FaceState&) {}},
             {"opposite_ops",
              [](FaceState& face) {
                  for (const OpSlot slot : allOf<OpSlot>()) {
                      face.op(slot) = face.op(slot) == StencilOp::Keep
                                          ? StencilOp::Keep
                                          : counterpartOf(face.op(slot));
                  }
              }},
             {"keeps",
              [](FaceState& face) { face.fail = face.depthFail = face.pass = StencilOp::Keep; }},
             {"default", [](FaceState& face) { face = {}; }},
             {"always", [](FaceState& face) { face.compare = CompareOp::Always; }},
             {"negated",
              [](FaceState& face) {
                  face.compare = static_cast<CompareOp>(7 - indexOf(face.compare));
              }},
             {"slots_swapped", [](FaceState& face) { std::swap(face.fail, face.pass); }},
             {"masks_swapped", [](FaceState& face) { std::swap(face.readMask, face.writeMask); }}}};
}

Dimension<State> surroundings() {
    return {"beside",
            {{"depth_off", {}},
             {"depth_test", {.depthTest = true, .depthWrite = false}},
             {"depth_write", {.depthTest = true}},
             {"depth_always", {.depthTest = true, .depthCompare = CompareOp::Always}},
             {"depth_never", {.depthTest = true, .depthCompare = CompareOp::Never}},
             {"no_color_writes", {.depthTest = true, .depthWrite = false, .colorMask = 0}},
             {"depth_bounds", {.depthTest = true, .depthBounds = DepthBounds{}}, kRare},
             {"front_culled", {.depthTest = true, .cull = CullMode::Front}},
             {"back_culled", {.depthTest = true, .cull = CullMode::Back}}}};
}

/// References cost no pipeline, so each case has a column for every pair of these. The face that is
/// not drawn also gets one that is beyond the range, which must not reach the other.
SceneBuilder withEachPairOfReferences(State state) {
    const std::array<std::int32_t, 4> ofDrawn{0, 1, 0xA5, 0xFF};
    const std::array<std::int32_t, 5> ofOther{0, 1, 0xA5, 0xFF, 0x7FFFFF5A};
    SceneBuilder scene(
        {.width = kCell * static_cast<int>(ofDrawn.size() * ofOther.size()), .height = 2 * kCell});
    scene.add(Upload{.stencil = Pattern{}, .depth = DepthPattern{.seed = 1}});
    for (const Face face : allOf<Face>()) {
        Rect cell{0, face == Face::Front ? 0 : kCell, kCell, kCell};
        for (const std::int32_t drawn : ofDrawn) {
            for (const std::int32_t other : ofOther) {
                state.face(face).reference = drawn;
                state.face(opposite(face)).reference = other;
                scene.draw(state, {.quads = {{cell, state.windingOf(face), 17.0F / 32}}});
                cell.x += kCell;
            }
        }
    }
    return scene;
}

SceneBuilder withRelatedOps(CompareOp function, StencilOp op, const Roles& roles,
                            const Masks& masks, Face first, Relation relate, State state) {
    FaceState face{.compare = function, .readMask = masks.read, .writeMask = masks.write};
    for (const OpSlot slot : allOf<OpSlot>()) {
        face.op(slot) =
            std::array{op, StencilOp::Keep, counterpartOf(op)}[indexOf(roles[indexOf(slot)])];
    }
    state.stencilTest = true;
    state.front = state.back = face;
    relate(state.face(opposite(first)));
    return withEachPairOfReferences(state);
}

using MaskPair = std::pair<std::uint32_t, std::uint32_t>;

/// The faces have one function and the same ops, so only a mask tells them apart.
SceneBuilder withRelatedMasks(bool ofWriting, const MaskPair& masks, Face first, CompareOp function,
                              State state) {
    state.stencilTest = true;
    state.front = state.back = kBusyFace;
    state.front.compare = state.back.compare = function;
    const auto mask = ofWriting ? &FaceState::writeMask : &FaceState::readMask;
    state.face(first).*mask = masks.first;
    state.face(opposite(first)).*mask = masks.second;
    return withEachPairOfReferences(state);
}

} // namespace

void addRelatedOpCases(Catalog& catalog) {
    Dimension<StencilOp> ops = every<StencilOp>("op");
    std::erase_if(ops.choices,
                  [](const Choice<StencilOp>& op) { return op.value == StencilOp::Keep; });
    catalog.add("values.ops", "Gives one op to several slots, and the other face a related state.",
                rules::kStencilOp,
                pairwise(every<CompareOp>("function"), ops, slotRoles(), specialMasks(),
                         every<Face>("face"), faceRelations(), surroundings()),
                withRelatedOps);

    const Dimension<State> fewSurroundings{
        "beside",
        {{"depth_test", {.depthTest = true, .depthWrite = false}},
         {"depth_prepass", {.depthTest = true, .colorMask = 0}}}};
    catalog
        .add("values.face_masks",
             "Gives the two faces masks that are nested, disjoint, empty or full.", rules::kFacing,
             product(eitherOf("mask", "read", "write"),
                     Dimension<MaskPair>{"masks",
                                         {{"nested", {0x3F, 0x07}},
                                          {"disjoint", {0xF0, 0x0F}},
                                          {"one_empty", {0x3C, 0}},
                                          {"one_full", {0x3C, 0xFF}},
                                          {"empty_and_full", {0, 0xFF}}}},
                     every<Face>("face"),
                     Dimension<CompareOp>{"function",
                                          {{"equal", CompareOp::Equal}, {"less", CompareOp::Less}}},
                     fewSurroundings),
             withRelatedMasks)
        .tier = Tier::Full;
}

} // namespace stencil
