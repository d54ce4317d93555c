#include "suite/cases/families.hpp"

namespace stencil {
namespace {

Dimension<Route> dynamicStates() {
    return {"dynamic_state",
            {{"all_static", {.dynamic = kAllStatic, .bothFacesFirst = true}},
             {"dynamic_core",
              {.dynamic = {.readMask = true, .writeMask = true}, .bothFacesFirst = true}},
             {"all_dynamic", {.dynamic = kAllDynamic}},
             {"alternating", {.dynamic = kAllDynamic, .alternateStatic = true}}}};
}

/// Changes one thing of the face that is drawn.
using Change = void (*)(State&, FaceState&);

Dimension<Change> changes() {
    return {
        "change",
        {{"same_state", [](State&, FaceState&) {}},
         {"new_reference", [](State&, FaceState& face) { face.reference = 0xC1; }},
         {"new_read_mask", [](State&, FaceState& face) { face.readMask = 0x5E; }},
         {"new_write_mask", [](State&, FaceState& face) { face.writeMask = 0x6D; }},
         {"new_ops", [](State&, FaceState& face) { face.pass = StencilOp::DecrWrap; }},
         {"new_function", [](State&, FaceState& face) { face.compare = CompareOp::GreaterEqual; }},
         {"test_off", [](State& state, FaceState&) { state.stencilTest = false; }},
         {"depth_off", [](State& state, FaceState&) { state.depthTest = false; }},
         {"new_front_face",
          [](State& state, FaceState&) { state.frontFace = opposite(state.frontFace); }},
         {"new_blend", [](State& state, FaceState&) { state.blend = Blend::Add; }}}};
}

/// The only dynamic state of a pipeline, and which of `changes` sets it.
struct LoneState {
    bool DynamicState::*dynamic;
    std::string_view change;
};

Dimension<LoneState> loneStates() {
    return {"dynamic_state",
            {{"dynamic_reference", {&DynamicState::reference, "new_reference"}},
             {"dynamic_read_mask", {&DynamicState::readMask, "new_read_mask"}},
             {"dynamic_write_mask", {&DynamicState::writeMask, "new_write_mask"}},
             {"dynamic_ops", {&DynamicState::ops, "new_ops"}},
             {"dynamic_test", {&DynamicState::stencilTest, "test_off"}},
             {"dynamic_depth", {&DynamicState::depth, "depth_off"}},
             {"dynamic_facing", {&DynamicState::facing, "new_front_face"}}}};
}

State startingState(Face face) {
    FaceState used = kBusyFace;
    used.readMask = 0xF7;
    used.writeMask = 0xDF;
    State state = testing(face, used);
    state.depthTest = true;
    state.depthWrite = false;
    return state;
}

Draw column(int index, Face face) {
    return {.quads = {{{kCell * index, 0, kCell, kCell}, State{}.windingOf(face), 17.0F / 32}},
            .color = {90, 60, 30, 255}};
}

/// A state, a change to it, and the first state again.
SceneBuilder changeAndRevert(const Route& route, Change change, Face face) {
    const State first = startingState(face);
    State second = first;
    change(second, second.face(face));
    return SceneBuilder({.width = 3 * kCell}, route)
        .fill()
        .draw(first, column(0, face))
        .draw(second, column(1, face))
        .draw(first, column(2, face));
}

SceneBuilder changeAlone(const LoneState& lone, const Choice<Change>& change, Face face) {
    Route route{.dynamic = kAllStatic};
    route.dynamic.*lone.dynamic = true;
    return changeAndRevert(route, change.value, face);
}

/// The quick tier changes the dynamic state itself and the pipeline under it, and the full tier
/// everything else.
void addLoneStateCases(Catalog& catalog) {
    Dimension<Choice<Change>> named{"change"};
    for (const Choice<Change>& change : changes().choices) {
        named.choices.push_back({change.name, change});
    }
    for (const Tier tier : {Tier::Quick, Tier::Full}) {
        const auto belongs = [tier](const LoneState& lone, const Choice<Change>& change, Face) {
            return (change.name == lone.change || change.name == "new_blend") ==
                   (tier == Tier::Quick);
        };
        catalog
            .add(tier == Tier::Quick ? "state.alone" : "state.beside",
                 tier == Tier::Quick
                     ? "Makes one piece of state dynamic, and changes it or the pipeline."
                     : "Makes one piece of state dynamic, and changes another piece.",
                 rules::kStatePersists,
                 product(loneStates(), named, every<Face>("face")).where(belongs), changeAlone)
            .tier = tier;
    }
}

enum class Interruption : std::uint8_t {
    Pipeline,
    Clear,
    PartialClear,
    DepthClear,
    NewPass,
    LoadClear,
    Flush,
    Blit,
    Upload,
    TestOff
};
constexpr auto namesOf(Interruption) {
    return nameList("pipeline", "clear", "partial_clear", "depth_clear", "new_pass", "load_clear",
                    "flush", "blit", "upload", "test_off");
}

SceneBuilder interruptedDraws(Interruption interruption, const Route& route, bool rendering,
                              Face face) {
    const Target target{.width = 3 * kCell};
    Route routed = route;
    routed.dynamicRendering = rendering;
    SceneBuilder scene(target, routed);
    State state = startingState(face);
    scene.fill().draw(state, column(0, face));
    Draw other = column(1, face);
    switch (interruption) {
    case Interruption::Pipeline:
        other.shader.discard = true;
        scene.add(other);
        break;
    case Interruption::Clear: scene.add(Clear{.stencil = 0xA6}); break;
    case Interruption::PartialClear:
        scene.add(Clear{0xA6, 0.75F, {other.quads.front().rect}});
        break;
    case Interruption::DepthClear:
        scene.add(Clear{.depth = 0.75F, .rects = {{20, 0, 20, 9}}});
        break;
    case Interruption::NewPass: scene.end(); break;
    case Interruption::LoadClear:
        scene
            .add(BeginPass{.area = Rect{20, 0, 20, 9},
                           .stencil = {.load = LoadOp::Clear},
                           .clearStencil = 0xA6})
            .end();
        break;
    case Interruption::Flush: scene.add(Flush{}); break;
    case Interruption::Blit:
        scene.add(Copy{.to = scene.addTarget(target), .method = Copy::Method::Blit});
        break;
    case Interruption::Upload: scene.add(fillOf(target, {}, 9)); break;
    case Interruption::TestOff:
        state.stencilTest = false;
        scene.draw(state, other);
        break;
    }
    return scene.draw(startingState(face), column(2, face));
}

/// Many draws with one pipeline and another reference each, whose order matters.
SceneBuilder manyDraws(Recording recording, bool rendering, bool dynamic, Format format) {
    SceneBuilder scene({.format = format, .width = 64, .height = 64},
                       {.recording = recording,
                        .dynamic = dynamic ? kAllDynamic : DynamicState{},
                        .dynamicRendering = rendering});
    State state = startingState(Face::Front);
    scene.fill();
    for (int i = 0; i < 96; ++i) {
        state.front.reference = (i * 37 + 11) % 256;
        scene.draw(
            state,
            {.quads = {{{i * 13 % 48, i * 7 % 48, 16, 16}, Winding::Clockwise, 17.0F / 32}}});
    }
    return scene.end().probe();
}

} // namespace

void addStateCases(Catalog& catalog) {
    catalog
        .add("state.change",
             "Draws, changes one piece of state, draws, changes it back, and draws again.",
             rules::kStatePersists, pairwise(dynamicStates(), changes(), every<Face>("face")),
             changeAndRevert)
        .cost = 2;

    addLoneStateCases(catalog);

    const Dimension<Route> holders{
        "dynamic_state",
        {{"all_static", {.dynamic = kAllStatic, .bothFacesFirst = true}},
         {"dynamic_reference", {}},
         {"dynamic_core", {.dynamic = {.readMask = true, .writeMask = true}, .clearBuffer = true}},
         {"all_dynamic", {.dynamic = kAllDynamic}}}};
    catalog.add(
        "state.persists",
        "Draws twice under one state, with another command in between that must not disturb it.",
        rules::kStatePersists,
        product(every<Interruption>("between", "across_"), holders,
                eitherOf("pass_kind", "render_pass", "rendering"), every<Face>("face")),
        interruptedDraws);

    using Field = void (*)(FaceState&);
    const Dimension<Field> fields{
        "differing_field",
        {{"reference", [](FaceState& face) { face.reference = 0xC1; }},
         {"read_mask", [](FaceState& face) { face.readMask = 0x5E; }},
         {"write_mask", [](FaceState& face) { face.writeMask = 0x6D; }},
         {"function", [](FaceState& face) { face.compare = CompareOp::Greater; }},
         {"fail_op", [](FaceState& face) { face.fail = StencilOp::Zero; }},
         {"depth_fail_op", [](FaceState& face) { face.depthFail = StencilOp::Zero; }},
         {"pass_op", [](FaceState& face) { face.pass = StencilOp::Zero; }},
         {"everything", [](FaceState& face) { face = decoyFor(face); }}}};
    // A driver may take two faces for the same, and overlook one field when it compares them.
    catalog.add(
        "state.per_face", "Draws both faces with states that differ in one field alone.",
        rules::kFacing, product(fields, basicRoutes()), [](Field differ, const Route& route) {
            State state{
                .stencilTest = true, .front = kBusyFace, .back = kBusyFace, .depthTest = true};
            differ(state.back);
            Draw draw = column(0, Face::Front);
            draw.quads.push_back(column(1, Face::Back).quads.front());
            return SceneBuilder({.width = 32}, route).fill().draw(state, draw);
        });

    catalog.add(
        "state.recording",
        "Records 96 draws in a secondary buffer, in a bundle or on several threads.",
        rules::kStatePersists,
        product(every<Recording>("recording"), eitherOf("pass_kind", "render_pass", "rendering"),
                eitherOf("dynamic_state", "dynamic_reference", "all_dynamic"), stencilFormats()),
        manyDraws);

    const Dimension<std::int32_t> references{
        "reference", {{"in_range", 0x6B}, {"too_high", 0x15A}, {"negative", -3}}};
    catalog.add(
        "state.queries", "Asks OpenGL for the stencil state, before and after a clear.",
        rules::kStatePersists,
        product(references, eitherOf("face_calls", "separate", "both_first"), every<Face>("face")),
        [](std::int32_t reference, bool bothFirst, Face face) {
            State state = startingState(face);
            state.face(face).reference = reference;
            state.face(face).depthFail = StencilOp::DecrSat;
            Draw draw = column(0, face);
            draw.queryState = true;
            return SceneBuilder({}, {.bothFacesFirst = bothFirst})
                .fill()
                .draw(state, draw)
                .add(Clear{.stencil = 0xA6, .rects = {{2, 2, 5, 5}}})
                .add(draw);
        });
}

} // namespace stencil
