#include "suite/cases/families.hpp"
#include "suite/cases/mix.hpp"

#include <bit>
#include <utility>

namespace stencil {
namespace {

using namespace mixed;

bool drawMakesSense(const Setup& setup, const Mix& mix) {
    const bool absent = mix.effect == Effect::Absent;
    const bool oneLayerAndSample = mix.samples == 1 && mix.layering == Layering::Single;
    const bool showsTheTest =
        mix.query ||
        (!absent && (mix.coloring == Coloring::Written || mix.coloring == Coloring::Blended));
    return settingMakesSense(mix) && mix.past != Past::FirstUse &&
           (showsTheTest || !setup.onlyTests()) &&
           (mix.depth.load != LoadOp::DontCare || setup.depth == DepthMode::Off) &&
           !(mix.depth.readOnly && setup.depth == DepthMode::Write) &&
           !(absent && (mix.discard || mix.earlyTests || mix.coloring == Coloring::Blended)) &&
           !(mix.earlyTests && (mix.effect == Effect::Depth || mix.effect == Effect::Export)) &&
           (mix.effect != Effect::Mark || oneLayerAndSample) &&
           (isPolygon(mix.primitive) || (oneLayerAndSample && setup.face == Face::Front)) &&
           !(mix.alphaToCoverage && (absent || mix.coloring == Coloring::Unattached)) &&
           !(mix.query && mix.layering == Layering::Multiview);
}

State stateOf(const Setup& setup, const Mix& mix) {
    State state = setup.state();
    state.frontFace = mix.frontFace;
    if (mix.culls) {
        state.cull = setup.face == Face::Front ? CullMode::Back : CullMode::Front;
    }
    if (mix.scissor) {
        state.scissor = Rect{4, 3, mix.extent().width - 9, mix.extent().height - 5};
    }
    if (mix.viewport) {
        // A power of two keeps vertex positions exact.
        const auto side = static_cast<int>(std::bit_ceil(static_cast<unsigned>(mix.side)));
        state.viewport = Rect{3, -1, side, side};
    }
    state.sampleMask = mix.sampleMask ? 0xB : kAllBits;
    state.alphaToCoverage = mix.alphaToCoverage;
    state.colorMask = mix.coloring == Coloring::MaskedOff || mix.effect == Effect::Absent ? 0 : 0xF;
    state.blend = mix.coloring == Coloring::Blended ? Blend::Add : Blend::None;
    return state;
}

Draw drawOf(const Setup& setup, const Mix& mix, const State& state, const Rect& area) {
    Draw draw = setup.draw(area);
    Quad& quad = draw.quads.front();
    quad.winding = state.windingOf(setup.face);
    draw.shader = {mix.effect, mix.discard, mix.earlyTests};
    if (mix.effect == Effect::Depth) {
        draw.shader.depth = std::exchange(quad.depth, 31.0F / 32);
    } else if (mix.effect == Effect::Mask || mix.effect == Effect::Export) {
        draw.shader.value = 0x3D;
    }
    draw.primitive = mix.primitive;
    draw.call = mix.call;
    draw.instances = mix.instances;
    draw.layer = mix.layering == Layering::Layered ? 1 : 0;
    draw.occlusionQuery = mix.query;
    draw.condition = mix.condition;
    return draw;
}

SceneBuilder mixedDraw(const Setup& setup, const Mix& mix) {
    const State state = stateOf(setup, mix);
    SceneBuilder scene = sceneOf(mix);
    addPast(scene, mix.past, passOf(mix, setup.tellingDepth()), setup.tellingValue(), state,
            drawOf(setup, mix, state, {0, 0, 16, 16}));
    // A point for each pixel of a large target would be slow.
    const Rect area = isPolygon(mix.primitive) ? mix.extent() : Rect{0, 0, 32, 32};
    return scene.draw(state, drawOf(setup, mix, state, area));
}

} // namespace

void addMixedDrawCases(Catalog& catalog) {
    const auto parameters = inEverySetting(
        setting(&Mix::coloring, {"color",
                                 {{"", Coloring::Written},
                                  {"color_masked", Coloring::MaskedOff},
                                  {"blended", Coloring::Blended},
                                  {"no_color", Coloring::Unattached}}}),
        setting(&Mix::effect, {"shader",
                               {{"", Effect::Color},
                                {"absent", Effect::Absent},
                                {"depth_output", Effect::Depth},
                                {"output_mask", Effect::Mask},
                                {"side_effect", Effect::Mark},
                                {"export", Effect::Export, kRare}}}),
        flag(&Mix::discard, "discard"), flag(&Mix::earlyTests, "early"),
        setting(&Mix::primitive, {"primitive",
                                  {{"", Primitive::Triangles},
                                   {"strip", Primitive::Strip},
                                   {"points", Primitive::Points}}}),
        setting(&Mix::call, {"call",
                             {{"", DrawCall::Direct},
                              {"indexed", DrawCall::Indexed},
                              {"indirect", DrawCall::Indirect}}}),
        setting(&Mix::instances, {"instances", {{"", 1}, {"instanced", 3}}}),
        flag(&Mix::scissor, "scissor"), flag(&Mix::viewport, "viewport"),
        flag(&Mix::sampleMask, "sample_mask"), flag(&Mix::alphaToCoverage, "alpha_one"),
        setting(
            &Mix::frontFace,
            {"front_face", {{"", Winding::Clockwise}, {"front_ccw", Winding::CounterClockwise}}}),
        flag(&Mix::culls, "culling"), flag(&Mix::query, "query"));
    const auto withMix = [](auto function) {
        return [=](const Setup& setup, const auto&... edits) {
            return function(setup, mixOf({setup.format, setup.route}, edits...));
        };
    };
    Family& family = catalog.cross(
        "mixed.draw",
        "Draws once with many features together, since a bug often needs two of them.",
        rules::kWholePipeline, parameters, withMix(mixedDraw), withMix(drawMakesSense));
    family.setups = SetupUse::AllPairs;
    family.cost = 3;
    family.kind = CaseKind::Combination;
}

} // namespace stencil
