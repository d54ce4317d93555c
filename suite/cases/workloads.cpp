#include "suite/cases/workloads.hpp"

#include "suite/cases/families.hpp"

namespace stencil {
namespace {

constexpr Rect kWhole{0, 0, 32, 32};

Target squareOf(Format format) { return {.format = format, .width = 32, .height = 32}; }

State withReference(State state, std::int32_t reference) {
    state.front.reference = state.back.reference = reference;
    return state;
}

State onlyTesting() {
    const FaceState face{.compare = CompareOp::Greater, .reference = 0x8D, .writeMask = 0};
    return {.stencilTest = true, .front = face, .back = face, .depthWrite = false};
}

/// The use of depth, where the format has it.
AspectUse ofDepth(Format format, const AspectUse& use) {
    return hasDepth(format) ? use : AspectUse{};
}

SceneBuilder draws(Format format, const Route& route) {
    State scissored = withReference(twoSidedState(), 0xC4);
    scissored.scissor = Rect{3, 5, 22, 13};
    scissored.viewport = Rect{1, 2, 32, 16};
    return SceneBuilder(squareOf(format), route)
        .fill()
        .draw(twoSidedState(), bothFacesIn(kWhole))
        .draw(scissored, bothFacesIn(kWhole, 11.0F / 32))
        .draw(withReference(twoSidedState(), 0x21), bothFacesIn({0, 12, 32, 20}, 5.0F / 32))
        .probe();
}

SceneBuilder clears(Format format, const Route& route) {
    return SceneBuilder(squareOf(format), route)
        .fill()
        .add(BeginPass{.stencil = {.load = LoadOp::Clear},
                       .depth = ofDepth(format, {.load = LoadOp::Clear}),
                       .clearStencil = 0x9A,
                       .clearDepth = 0.75F})
        .draw(twoSidedState(), bothFacesIn(kWhole))
        .add(Clear{0x35, depthOf(format, 0.25F), {{2, 3, 25, 9}}})
        .add(Clear{.stencil = 0xE2, .rects = {{7, 17, 19, 6}}})
        .draw(twoSidedState(), bothFacesIn({0, 6, 32, 20}, 11.0F / 32))
        .add(BeginPass{
            .area = Rect{4, 27, 20, 3}, .stencil = {.load = LoadOp::Clear}, .clearStencil = 0x4E})
        .end()
        .probe();
}

SceneBuilder loads(Format format, const Route& route) {
    return withEachLoad(twoSidedState(), format, route);
}

SceneBuilder facesApart(Format format, const Route& route) {
    return SceneBuilder(squareOf(format), route)
        .fill()
        .draw(facesApartState(), bothFacesStacked({0, 0, 16, 32}))
        .draw(facesApartState(), bothFacesStacked({16, 0, 16, 32}));
}

SceneBuilder oneAspectAtATime(Format format, const Route& route) {
    SceneBuilder scene(squareOf(format), route);
    scene.fill()
        .add(BeginPass{.depth = ofDepth(format, {.readOnly = true})})
        .draw({.stencilTest = true, .front = kBusyFace, .depthTest = true, .depthWrite = false},
              bothFacesIn(kWhole));
    if (hasDepth(format)) {
        State writingDepth = onlyTesting();
        writingDepth.depthTest = writingDepth.depthWrite = true;
        scene.add(ClearImage{.depth = 0.625F})
            .add(BeginPass{.stencil = {.readOnly = true}})
            .draw(writingDepth, bothFacesIn(kWhole));
    }
    return scene.add(BeginPass{.depth = ofDepth(format, {.load = LoadOp::DontCare})})
        .draw({.stencilTest = true, .front = kBusyFace}, bothFacesIn({0, 0, 32, 20}));
}

SceneBuilder sampling(Format format, const Route& route) {
    return SceneBuilder(squareOf(format), route)
        .fill()
        .draw(twoSidedState(), bothFacesIn(kWhole))
        .add(BeginPass{.stencil = {.readOnly = true}, .depth = ofDepth(format, {.readOnly = true})})
        .draw(onlyTesting(), {.quads = {{kWhole}}, .shader = {Effect::Fetch}})
        .end()
        .draw({.stencilTest = true, .front = kBusyFace, .colorMask = 0},
              bothFacesIn({0, 0, 32, 20}));
}

SceneBuilder calls(Format format, const Route& route) {
    SceneBuilder scene(squareOf(format), route);
    scene.fill();
    for (int row = 0; const DrawCall call : {DrawCall::Indirect, DrawCall::Indexed,
                                             DrawCall::Indirect, DrawCall::Direct}) {
        Draw draw = bothFacesIn({0, 8 * row, 32, 8});
        draw.call = call;
        draw.instances = row / 2 + 1;
        draw.occlusionQuery = row == 0;
        State state = withReference(twoSidedState(), 0x6B + 0x11 * row++);
        state.depthWrite = false;
        scene.draw(state, draw);
    }
    return scene;
}

SceneBuilder shaders(Format format, const Route& route) {
    SceneBuilder scene(squareOf(format), route);
    scene.fill();
    for (int row = 0; const Shader& shader : {Shader{.discard = true}, Shader{Effect::Absent},
                                              Shader{.effect = Effect::Depth, .depth = 0.28125F}}) {
        Draw draw = bothFacesIn({0, 10 * row++, 32, 11});
        draw.shader = shader;
        State state = twoSidedState();
        state.colorMask = shader.effect == Effect::Absent ? 0 : 0xF;
        scene.draw(state, draw);
    }
    return scene;
}

/// Turns things on and off again that a route may set by commands.
SceneBuilder switches(Format format, const Route& route) {
    State biased = twoSidedState();
    biased.depthWrite = false;
    biased.depthBias = DepthBias::Nearer;
    State discarding = twoSidedState();
    discarding.rasterizerDiscard = true;
    State culling = twoSidedState();
    culling.cull = CullMode::Front;
    culling.colorMask = 0x5;
    return SceneBuilder(squareOf(format), route)
        .fill()
        .draw(biased, bothFacesIn({0, 0, 32, 12}, 0.875F))
        .draw(discarding, bothFacesIn(kWhole))
        .draw(culling, bothFacesIn({0, 10, 32, 12}))
        .draw(twoSidedState(), bothFacesIn({0, 20, 32, 12}, 11.0F / 32));
}

SceneBuilder multisampled(Format format, const Route& route) {
    Target target = squareOf(format);
    target.samples = 4;
    SceneBuilder scene(target, route);
    const Place resolved = scene.addTarget(squareOf(format));
    State masked = twoSidedState();
    masked.sampleMask = 0x6;
    const AspectUse use{.load = LoadOp::Clear, .resolve = ResolveMode::Any};
    return scene.fill(resolved)
        .add(BeginPass{.stencil = use,
                       .depth = ofDepth(format, use),
                       .clearStencil = 0x9A,
                       .resolveTo = resolved})
        .draw(twoSidedState(), {.quads = {bothFacesIn(kWhole).quads[0]}})
        .draw(twoSidedState(), {.quads = {bothFacesIn(kWhole).quads[1]}})
        .end()
        .draw(masked, bothFacesIn({0, 8, 32, 20}, 11.0F / 32));
}

Target withSubresources(Format format) {
    return {.format = format, .width = 32, .height = 32, .levels = 2, .layers = 3};
}

SceneBuilder layers(Format format, const Route& route) {
    Draw toSecond = bothFacesIn({0, 0, 16, 16});
    toSecond.layer = 1;
    return SceneBuilder(withSubresources(format), route)
        .fillAll()
        .add(BeginPass{.at = {0, 1, 0}, .layering = Layering::Layered, .layers = 3})
        .add(Clear{.stencil = 0xB4, .rects = {{2, 3, 9, 5}}})
        .draw(twoSidedState(), toSecond)
        .add(BeginPass{.at = {0, 0, 2}})
        .draw(twoSidedState(), bothFacesIn(kWhole));
}

SceneBuilder uploads(Format format, const Route& route) {
    const Target target = withSubresources(format);
    Upload part = fillOf(target, {0, 0, 2}, 77);
    part.area = Rect{5, 3, 21, 18};
    part.padding = 3;
    return SceneBuilder(target, route)
        .fillAll()
        .add(ClearImage{{0, 0, 1}, 2, 2, 0xA7, depthOf(format, 0.75F)})
        .add(part)
        .add(ClearImage{.at = {0, 1, 0}, .layers = 2, .stencil = 0x3C})
        .add(Upload{.at = {0, 1, 1}, .area = Rect{1, 2, 13, 9}, .stencil = Pattern{.value = 5}})
        .add(BeginPass{.at = {0, 0, 2}})
        .draw(twoSidedState(), bothFacesIn(kWhole));
}

template <Copy::Method kMethod> SceneBuilder copies(Format format, const Route& route) {
    SceneBuilder scene(withSubresources(format), route);
    const int other = scene.addTarget(withSubresources(format)).target;
    return scene.fillAll()
        .draw(twoSidedState(), bothFacesIn(kWhole))
        .add(Copy{.to = {other, 0, 1},
                  .area = Rect{3, 1, 22, 19},
                  .toX = 6,
                  .toY = 9,
                  .method = kMethod,
                  .padding = kMethod == Copy::Method::Buffer ? 2 : 0,
                  .layers = 2})
        .add(Copy{.from = {0, 1, 2}, .to = {other, 1, 0}, .method = kMethod})
        .add(BeginPass{.at = {other, 0, 1}})
        .draw(twoSidedState(), bothFacesIn({0, 0, 32, 20}, 11.0F / 32));
}

} // namespace

std::optional<float> depthOf(Format format, float depth) {
    return hasDepth(format) ? std::optional(depth) : std::nullopt;
}

State twoSidedState() {
    return {.stencilTest = true,
            .front = kBusyFace,
            .back = {CompareOp::GreaterEqual, StencilOp::DecrSat, StencilOp::IncrSat,
                     StencilOp::Replace, kBusyFace.reference, 0xFF, 0xFF},
            .depthTest = true};
}

State facesApartState() {
    State state = twoSidedState();
    state.front.readMask = 0x7C;
    state.front.writeMask = 0xD7;
    state.back.reference = 0xB2;
    state.back.readMask = 0xE3;
    state.back.writeMask = 0x3E;
    return state;
}

Draw bothFacesStacked(const Rect& area, float depth) {
    const Rect upper{area.x, area.y, area.width, area.height / 2};
    return {.quads = {{upper, Winding::Clockwise, depth},
                      {upper.moved(0, upper.height), Winding::CounterClockwise, depth}}};
}

SceneBuilder withEachLoad(const State& state, Format format, const Route& route) {
    SceneBuilder scene(squareOf(format), route);
    for (int target = 0; target < 4; ++target) {
        const Place place = target == 0 ? Place{} : scene.addTarget(squareOf(format));
        const auto loadOf = [](bool clears) { return clears ? LoadOp::Clear : LoadOp::Load; };
        scene.fill(place).add(BeginPass{.at = place,
                                        .stencil = {.load = loadOf(target % 2 == 1)},
                                        .depth = ofDepth(format, {.load = loadOf(target >= 2)}),
                                        .clearStencil = 0x9A,
                                        .clearDepth = 0.75F});
        for (const int top : {0, 12, 20}) {
            scene.draw(state, bothFacesIn({0, top, 32, 12}));
        }
    }
    return scene;
}

Draw bothFacesIn(const Rect& area, float depth) {
    const int half = area.width / 2;
    return {
        .quads = {{{area.x + 1, area.y + 1, half - 1, area.height - 2}, Winding::Clockwise, depth},
                  {{area.x + half, area.y, half - 2, area.height - 1},
                   Winding::CounterClockwise,
                   depth}},
        .color = {230, 120, 30, 255}};
}

Dimension<Workload> workloads() {
    using enum Workload::Stress;
    return {"work",
            {{"draws", {false, draws}},
             {"clears", {false, clears}},
             {"aspects", {false, oneAspectAtATime, Passes}},
             {"sampling", {false, sampling, Passes}},
             {"calls", {false, calls, Pipelines}},
             {"shaders", {false, shaders, Pipelines}},
             {"switches", {false, switches, Pipelines}},
             {"multisampled", {false, multisampled, Passes}},
             {"layers", {false, layers}},
             {"uploads", {true, uploads}},
             {"image_copies", {true, copies<Copy::Method::Image>}},
             {"buffer_copies", {true, copies<Copy::Method::Buffer>}},
             {"blits", {true, copies<Copy::Method::Blit>}},
             {"loads", {false, loads}},
             {"faces_apart", {false, facesApart, Pipelines}}}};
}

SceneBuilder sampledOn(const Route& route, Lookup lookup, Format format) {
    SceneBuilder scene({.format = Format::None}, route);
    const Place source = scene.addTarget({.format = format, .color = false});
    return scene.fill(source).draw(
        {}, {.quads = {{}},
             .shader = {.effect = Effect::Fetch, .source = {.at = source, .lookup = lookup}}});
}

} // namespace stencil
