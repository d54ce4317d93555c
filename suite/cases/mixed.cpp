#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/past.hpp"

#include <bit>
#include <utility>

// The other files cross one feature with stencil state. These cross the features with each other,
// many to a case, since a bug often needs two of them.
namespace stencil {
namespace {

enum class Coloring : std::uint8_t { Written, MaskedOff, Blended, Unattached };

/// Each dimension sets one part of it.
struct Mix {
    // Where it happens
    Format format = Format::Common;
    Route route;
    Shape shape;
    Layering layering = Layering::Single;
    int side = 32;
    int samples = 1;
    /// Whether a scissor or a render area cuts into a multisampled target.
    bool cutSamples = false;
    Past past = Past::Uploaded;
    AspectUse depth;
    bool partialArea = false;
    Recording recording = Recording::Primary;
    Coloring coloring = Coloring::Written;
    std::optional<bool> condition;

    // A draw
    Effect effect = Effect::Color;
    bool discard = false;
    bool earlyTests = false;
    Primitive primitive = Primitive::Triangles;
    DrawCall call = DrawCall::Direct;
    int instances = 1;
    bool scissor = false;
    bool viewport = false;
    bool sampleMask = false;
    bool alphaToCoverage = false;
    Winding frontFace = Winding::Clockwise;
    bool culls = false;
    bool query = false;

    // A clear
    ClearMethod method = ClearMethod::InPass;
    Aspects aspects;
    std::size_t rects = 0;

    /// Lower with several samples, because a fill takes many draws for each.
    Rect extent() const { return {0, 0, side, samples > 1 ? side / 2 : side}; }
};

using Edit = std::function<void(Mix&)>;

template <class T> Dimension<Edit> setting(T Mix::*member, const Dimension<T>& values) {
    Dimension<Edit> edits;
    for (const Choice<T>& choice : values) {
        edits.push_back({choice.name,
                         [member, value = choice.value](Mix& mix) { mix.*member = value; },
                         choice.optional, choice.since});
    }
    return edits;
}

Dimension<Edit> flag(bool Mix::*member, const std::string& name) {
    return setting(member, eitherOf("", name));
}

Mix mixOf(Mix mix, const std::same_as<Edit> auto&... edits) {
    (edits(mix), ...);
    return mix;
}

Dimension<Edit> places() {
    const auto place = [](const Shape& shape, Layering layering = Layering::Single) -> Edit {
        return [=](Mix& mix) {
            mix.shape = shape;
            mix.layering = layering;
        };
    };
    return {{"", place({})},
            {"level", place({.levels = 2, .level = 1})},
            {"layer", place({.layers = 2, .layer = 1})},
            {"cube", place({.layers = 6, .layer = 3, .storage = Storage::Cube})},
            {"renderbuffer", place({.storage = Storage::Renderbuffer})},
            {"layered", place({.layers = 2}, Layering::Layered)},
            {"multiview", place({.layers = 2}, Layering::Multiview), kOptional}};
}

/// Mesa's software drivers all get the edge of such a cut wrong, which would hide other bugs.
Dimension<Edit> samplings() {
    Dimension<Edit> counts = setting(&Mix::samples, {{"", 1}, {"x4", 4}});
    counts.push_back({"x4_cut",
                      [](Mix& mix) {
                          mix.samples = 4;
                          mix.cutSamples = true;
                      },
                      kOptional});
    return counts;
}

/// The dimensions of where it happens, and then `own`.
auto inEverySetting(const std::same_as<Dimension<Edit>> auto&... own) {
    return pairwise(
        places(), setting(&Mix::side, targetSides()), samplings(), setting(&Mix::past, pasts()),
        setting(&Mix::depth, {{"", {}},
                              {"z_cleared", {.load = LoadOp::Clear}},
                              {"z_not_loaded", {.load = LoadOp::DontCare}},
                              {"z_not_stored", {.store = StoreOp::DontCare}},
                              {"z_read_only", {.readOnly = true}}}),
        flag(&Mix::partialArea, "area"),
        setting(&Mix::recording, {{"", Recording::Primary},
                                  {"threads", Recording::Threads},
                                  {"bundle", Recording::Bundle, kOptional}}),
        setting(&Mix::condition, {{"", std::nullopt}, {"conditional", true, kOptional}}), own...);
}

bool settingMakesSense(const Mix& mix) {
    const bool cube = mix.shape.storage == Storage::Cube;
    return (mix.samples == 1 || (!cube && mix.shape.levels == 1 && mix.side < kLargeSide)) &&
           (mix.samples == 1 || mix.cutSamples == (mix.scissor || mix.partialArea)) &&
           !(cube && mix.side == kLargeSide) &&
           (hasDepth(mix.format) || mix.depth == AspectUse{}) &&
           (mix.recording == Recording::Primary || mix.route.recording == Recording::Primary);
}

SceneBuilder sceneOf(const Mix& mix) {
    Route route = mix.route;
    route.recording = mix.recording == Recording::Primary ? route.recording : mix.recording;
    return SceneBuilder(mix.shape.appliedTo({.format = mix.format,
                                             .width = mix.extent().width,
                                             .height = mix.extent().height,
                                             .samples = mix.samples}),
                        route);
}

BeginPass passOf(const Mix& mix, float clearDepth) {
    const Rect area{2, 1, mix.extent().width - 5, mix.extent().height - 3};
    return {.at = mix.shape.place(),
            .layering = mix.layering,
            .layers = mix.layering == Layering::Single ? 1 : mix.shape.layers,
            .area = mix.partialArea ? std::optional(area) : std::nullopt,
            .depth = mix.depth,
            .clearStencil = 0x21,
            .clearDepth = clearDepth,
            .color = mix.coloring != Coloring::Unattached};
}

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
    addPast(scene, mix.past, passOf(mix, setup.slot == Outcome::DepthFail ? 0.25F : 0.75F),
            setup.tellingValue(), state, drawOf(setup, mix, state, {0, 0, 16, 16}));
    // A point for each pixel of a large target would be slow.
    const Rect area = isPolygon(mix.primitive) ? mix.extent() : Rect{0, 0, 32, 32};
    return scene.draw(state, drawOf(setup, mix, state, area));
}

void addMixedDraws(Catalog& catalog) {
    const auto parameters = inEverySetting(
        setting(&Mix::coloring, {{"", Coloring::Written},
                                 {"color_masked", Coloring::MaskedOff},
                                 {"blended", Coloring::Blended},
                                 {"no_color", Coloring::Unattached}}),
        setting(&Mix::effect, {{"", Effect::Color},
                               {"absent", Effect::Absent},
                               {"depth_output", Effect::Depth},
                               {"output_mask", Effect::Mask},
                               {"side_effect", Effect::Mark},
                               {"export", Effect::Export, kOptional}}),
        flag(&Mix::discard, "discard"), flag(&Mix::earlyTests, "early"),
        setting(&Mix::primitive, {{"", Primitive::Triangles},
                                  {"strip", Primitive::Strip},
                                  {"points", Primitive::Points}}),
        setting(&Mix::call, {{"", DrawCall::Direct},
                             {"indexed", DrawCall::Indexed},
                             {"indirect", DrawCall::Indirect}}),
        setting(&Mix::instances, {{"", 1}, {"instanced", 3}}), flag(&Mix::scissor, "scissor"),
        flag(&Mix::viewport, "viewport"), flag(&Mix::sampleMask, "sample_mask"),
        flag(&Mix::alphaToCoverage, "alpha_one"),
        setting(&Mix::frontFace,
                {{"", Winding::Clockwise}, {"front_ccw", Winding::CounterClockwise}}),
        flag(&Mix::culls, "culling"), flag(&Mix::query, "query"));
    const auto withMix = [](auto function) {
        return [=](const Setup& setup, const auto&... edits) {
            return function(setup, mixOf({setup.format, setup.route}, edits...));
        };
    };
    Family& family = catalog.cross("mixed.draw", rules::kWholePipeline, parameters,
                                   withMix(mixedDraw), withMix(drawMakesSense));
    // Each case needs a pipeline of its own anyway.
    family.sharing.pool.clear();
    family.cost = 3;
}

/// One dimension, since each of these is a path of its own in a driver.
Dimension<Edit> clearKinds() {
    const Dimension<std::size_t> regions{{"", 0}, {"_part", 1}, {"_rects", 3}};
    Dimension<Edit> kinds;
    for (const auto& method : every<ClearMethod>()) {
        for (const auto& aspects : aspectChoices()) {
            for (const auto& rects : regions) {
                if (rects.value == 0 || method.value == ClearMethod::InPass) {
                    kinds.push_back({method.name + "_" + aspects.name + rects.name, [=](Mix& mix) {
                                         mix.method = method.value;
                                         mix.aspects = aspects.value;
                                         mix.rects = rects.value;
                                     }});
                }
            }
        }
    }
    return kinds;
}

bool clearMakesSense(const Mix& mix) {
    const bool needsPass = mix.partialArea || mix.depth != AspectUse{} ||
                           mix.recording != Recording::Primary || mix.coloring != Coloring::Written;
    return settingMakesSense(mix) && mix.aspects.fits(mix.format) &&
           !(mix.aspects.depth && mix.depth.readOnly) &&
           (mix.past != Past::FirstUse || mix.aspects.stencil) &&
           !(mix.method == ClearMethod::Image && needsPass) &&
           (mix.method == ClearMethod::InPass || !mix.condition);
}

SceneBuilder mixedClear(const Mix& mix) {
    const BeginPass pass = passOf(mix, 0.3125F);
    SceneBuilder scene = sceneOf(mix);
    addPast(scene, mix.past, pass, 0xB4, testing(Face::Front, kBusyFace),
            {.quads = {{{0, 0, 20, 12}}}});
    if (mix.method == ClearMethod::InPass) {
        std::vector<Rect> rects{{4, 3, 19, 5}, {2, 9, 7, 5}, {13, 10, 16, 3}};
        rects.resize(mix.rects);
        scene.add(Clear{mix.aspects.stencil ? std::optional(0x59U) : std::nullopt,
                        mix.aspects.depth ? std::optional(0.6875F) : std::nullopt, rects,
                        mix.condition});
    } else {
        addClear(scene, mix.method, mix.aspects, 0x59, 0.6875F, pass);
    }
    return scene.drawingTo({pass.at}).probe();
}

void addMixedClears(Catalog& catalog) {
    catalog.add(
        "mixed.clear", rules::kClear,
        inEverySetting(
            setting(&Mix::coloring, {{"", Coloring::Written}, {"no_color", Coloring::Unattached}}),
            clearKinds(), setting(&Mix::format, crossedFormats()), setting(&Mix::route, routes()))
            .where([](const auto&... edits) { return clearMakesSense(mixOf({}, edits...)); }),
        [](const auto&... edits) { return mixedClear(mixOf({}, edits...)); });
}

} // namespace

void addMixedCases(Catalog& catalog) {
    addMixedDraws(catalog);
    addMixedClears(catalog);
}

} // namespace stencil
