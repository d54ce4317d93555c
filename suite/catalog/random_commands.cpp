#include "suite/catalog/random_commands.hpp"

// Braced lists are evaluated in order, and function arguments are not. So several draws from
// `random` stand only in braces, or in statements of their own.
namespace stencil {
namespace {

/// `value` one time in `count`, and otherwise nothing.
template <class T> std::optional<T> rarely(Random& random, int count, const T& value) {
    return random.oneIn(count) ? std::optional(value) : std::nullopt;
}

/// How many values of each enum this generator knows. A value that is added later is never picked.
template <class E> constexpr int kKnownValues = 0;
template <> constexpr int kKnownValues<Blend> = 3;
template <> constexpr int kKnownValues<CompareOp> = 8;
template <> constexpr int kKnownValues<Copy::Method> = 3;
template <> constexpr int kKnownValues<CullMode> = 4;
template <> constexpr int kKnownValues<DrawCall> = 4;
template <> constexpr int kKnownValues<Effect> = 8;
template <> constexpr int kKnownValues<Face> = 2;
template <> constexpr int kKnownValues<Layering> = 3;
template <> constexpr int kKnownValues<PolygonMode> = 3;
template <> constexpr int kKnownValues<Primitive> = 5;
template <> constexpr int kKnownValues<Recording> = 4;
template <> constexpr int kKnownValues<StencilOp> = 8;
template <> constexpr int kKnownValues<Storage> = 3;
template <> constexpr int kKnownValues<Swizzle> = 5;
template <> constexpr int kKnownValues<Winding> = 2;

template <class E> E anyOf(Random& random) {
    static_assert(kKnownValues<E> > 0);
    return static_cast<E>(random.below(kKnownValues<E>));
}

template <NamedEnum E> E rarelyOther(Random& random, int count) {
    return random.oneIn(count) ? anyOf<E>(random) : E{};
}

std::uint32_t randomByte(Random& random) {
    return random.oneIn(4) ? random.among({0, 1, 0x7F, 0x80, 0xFE, 0xFF}) : random.below(256);
}

std::uint32_t randomMask(Random& random) { return random.oneIn(2) ? 0xFF : randomByte(random); }

/// Stored depths are sixteenths and drawn ones lie between, so that few comparisons are ties.
float storedDepth(Random& random) { return static_cast<float>(random.between(0, 16)) / 16; }
float drawnDepth(Random& random) { return static_cast<float>(2 * random.below(64) + 1) / 128; }

Rect rectInside(Random& random, const Rect& bounds) {
    const int width = random.between((bounds.width + 3) / 4, bounds.width);
    const int height = random.between((bounds.height + 3) / 4, bounds.height);
    return {bounds.x + random.between(0, bounds.width - width),
            bounds.y + random.between(0, bounds.height - height), width, height};
}

Place randomPlace(Random& random, const Scene& scene) {
    const std::vector<Place> places = scene.places();
    return random.oneIn(3) ? Place{} : places[random.below(places.size())];
}

template <class Clearing> void chooseClearValues(Random& random, Clearing& clear) {
    if (!random.oneIn(4)) {
        clear.stencil = randomByte(random);
    }
    clear.depth = rarely(random, 2, storedDepth(random));
}

Upload randomUpload(Random& random, const Scene& scene) {
    Upload upload{randomPlace(random, scene)};
    upload.area = rarely(random, 2, rectInside(random, scene.extentOf(upload.at)));
    if (!random.oneIn(5)) {
        upload.stencil = Pattern{random.among({Pattern::Kind::Constant, Pattern::Kind::AllValues,
                                               Pattern::Kind::Checker}),
                                 randomByte(random)};
    }
    if (!random.oneIn(3)) {
        upload.depth = DepthPattern{.seed = static_cast<std::uint32_t>(random.between(1, 99))};
    }
    upload.padding = random.among({0, 0, 1, 5});
    return upload;
}

Copy randomCopy(Random& random, const Scene& scene) {
    Copy copy{randomPlace(random, scene), randomPlace(random, scene)};
    const Rect to = scene.extentOf(copy.to);
    copy.method = anyOf<Copy::Method>(random);
    copy.stencil = !random.oneIn(5);
    copy.depth = !random.oneIn(3);
    if (!random.oneIn(3)) {
        copy.area = rectInside(random, intersection(scene.extentOf(copy.from), to));
        copy.toX = random.between(0, to.width - copy.area->width);
        copy.toY = random.between(0, to.height - copy.area->height);
    }
    if (copy.method == Copy::Method::Blit) {
        copy.flip = random.oneIn(3);
        copy.scale = random.among({1, 1, 2});
    } else if (copy.method == Copy::Method::Buffer) {
        copy.padding = random.among({0, 3});
    }
    return copy;
}

AspectUse randomUse(Random& random) {
    return random.among<AspectUse>({{},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {},
                                    {.load = LoadOp::Clear},
                                    {.load = LoadOp::Clear},
                                    {.load = LoadOp::Clear},
                                    {.load = LoadOp::Clear},
                                    {.load = LoadOp::DontCare},
                                    {.store = StoreOp::DontCare},
                                    {.store = StoreOp::None},
                                    {.load = LoadOp::None, .store = StoreOp::None},
                                    {.readOnly = true},
                                    {.readOnly = true},
                                    {.attached = false}});
}

FaceState randomFace(Random& random) {
    const auto op = [&] { return random.oneIn(3) ? StencilOp::Keep : anyOf<StencilOp>(random); };
    return {random.oneIn(4) ? CompareOp::Always : anyOf<CompareOp>(random),
            op(),
            op(),
            op(),
            static_cast<std::int32_t>(randomByte(random)),
            randomMask(random),
            randomMask(random)};
}

State randomState(Random& random, const PassInfo& pass) {
    State state{.stencilTest = !random.oneIn(8),
                .front = randomFace(random),
                .back = randomFace(random),
                .depthTest = !random.oneIn(3),
                .depthWrite = random.oneIn(2),
                .depthCompare = anyOf<CompareOp>(random),
                .depthBounds = rarely(random, 20, DepthBounds{0.21875F, 0.71875F}),
                .cull = rarelyOther<CullMode>(random, 5),
                .frontFace = anyOf<Winding>(random),
                .polygonMode = rarelyOther<PolygonMode>(random, 16),
                .rasterizerDiscard = random.oneIn(30),
                .scissor = rarely(random, 4, rectInside(random, pass.extent)),
                .viewport = rarely(random, 8, rectInside(random, pass.extent)),
                .sampleMask =
                    random.oneIn(pass.target.samples > 1 ? 3 : 30) ? randomByte(random) : kAllBits,
                .alphaToCoverage = random.oneIn(12),
                .colorMask = random.among({0xFU, 0xFU, 0xFU, 0U, 5U}),
                .blend = rarelyOther<Blend>(random, 4)};
    if (random.oneIn(3)) {
        state.back = state.front;
    } else if (random.oneIn(4)) {
        state.face(anyOf<Face>(random)) = {};
    }
    state.depthWrite = state.depthWrite && pass.begin.depth.writable();
    if (!pass.begin.stencil.writable()) {
        state.front.writeMask = state.back.writeMask = 0;
    }
    return state;
}

Shader randomShader(Random& random, const Scene& scene) {
    Shader shader{.effect = rarelyOther<Effect>(random, 3),
                  .discard = random.oneIn(5),
                  .earlyTests = random.oneIn(10)};
    if (shader.effect == Effect::SampleExport) {
        // Direct3D need not number samples as its masks do, so this stays with the named cases.
        shader.effect = Effect::Export;
    }
    if (shader.effect == Effect::Depth) {
        shader.depth = drawnDepth(random);
    } else if (shader.effect == Effect::Mask || shader.effect == Effect::Export) {
        shader.value = randomByte(random);
    } else if (shader.effect == Effect::Fetch) {
        shader.source = {.at = randomPlace(random, scene), .swizzle = anyOf<Swizzle>(random)};
        shader.source.sample = random.below(scene.targetOf(shader.source.at).samples);
    }
    return shader;
}

} // namespace

std::vector<Target> randomTargets(Random& random) {
    const Target base{.format = random.among({Format::Common, Format::Common, Format::Common,
                                              Format::D32S8, Format::D32S8, Format::S8}),
                      .width = random.among({16, 32, 33, 21, 70, 3}),
                      .height = random.among({16, 32, 17, 40, 66, 1})};
    std::vector<Target> targets(random.among({1, 2, 2, 3}), base);
    for (Target& target : targets) {
        target.samples = random.oneIn(5) ? 4 : 1;
        target.levels = random.among({1, 1, 1, 2, 3});
        target.layers = random.among({1, 1, 1, 2, 3});
        target.storage = rarelyOther<Storage>(random, 4);
        target.color = !random.oneIn(5);
        // The first target gets the most draws, and colour shows which of them passed.
        target.color = target.color || &target == targets.data();
        if (target.storage == Storage::Cube) {
            target.layers = 6;
            target.height = target.width = std::min(target.width, 32);
        }
    }
    return targets;
}

Route randomRoute(Random& random) {
    const bool extended = random.oneIn(3);
    const auto coin = [&] { return random.oneIn(2); };
    return {.readBack = random.among({ReadBack::Any, ReadBack::Any, ReadBack::Any, ReadBack::Any,
                                      ReadBack::Sampling, ReadBack::TestDraws}),
            .recording = rarelyOther<Recording>(random, 4),
            .dynamic = {coin(), coin(), coin(), extended && coin(), extended && coin(),
                        extended && coin(), extended && coin()},
            .alternateStatic = random.oneIn(5),
            .dynamicRendering = random.oneIn(3),
            .generalLayout = random.oneIn(4),
            .clearBuffer = coin(),
            .bothFacesFirst = coin(),
            .splitAttachment = coin(),
            .renderPasses = random.oneIn(12),
            .placedResources = coin()};
}

Command randomTransfer(Random& random, const Scene& scene) {
    switch (random.below(6)) {
    case 0: return randomUpload(random, scene);
    case 1: return Flush{random.oneIn(2)};
    case 2: {
        ClearImage clear{randomPlace(random, scene), random.among({1, 1, 2}),
                         random.among({1, 1, 2})};
        chooseClearValues(random, clear);
        return clear;
    }
    default: return randomCopy(random, scene);
    }
}

BeginPass randomPass(Random& random, const Scene& scene) {
    BeginPass pass{randomPlace(random, scene)};
    const Target& target = scene.targetOf(pass.at);
    if (target.layers > 1 && random.oneIn(2)) {
        pass.layering = anyOf<Layering>(random);
        pass.layers = pass.layering == Layering::Single ? 1 : target.layers - pass.at.layer;
    }
    pass.area = rarely(random, 4, rectInside(random, scene.extentOf(pass.at)));
    pass.stencil = randomUse(random);
    pass.depth = target.has(Aspect::Depth) ? randomUse(random) : AspectUse{};
    pass.clearStencil = randomByte(random);
    pass.clearDepth = storedDepth(random);
    pass.color = !random.oneIn(5);
    pass.clearColor = rarely(random, 5, Color{40, 90, 160, 255});
    if (target.samples > 1 && random.oneIn(2)) {
        pass.resolveTo = randomPlace(random, scene);
        pass.stencil.resolve =
            random.among({ResolveMode::Any, ResolveMode::SampleZero, ResolveMode::Max});
        pass.depth.resolve = target.has(Aspect::Depth) && !random.oneIn(3) ? pass.stencil.resolve
                                                                           : ResolveMode::None;
    }
    return pass;
}

State changedState(Random& random, State state, const PassInfo& pass) {
    // Small changes find stale state; they are also cheap, since most need no new pipeline.
    FaceState& face = state.face(anyOf<Face>(random));
    switch (state.stencilTest ? random.below(8) : -1) {
    case 0:
    case 1: face.reference = static_cast<std::int32_t>(randomByte(random)); return state;
    case 2: face.readMask = randomByte(random); return state;
    case 3: face.writeMask = randomByte(random); return state;
    default: return randomState(random, pass);
    }
}

Clear randomClear(Random& random, const PassInfo& pass) {
    Clear clear;
    chooseClearValues(random, clear);
    for (int left = random.among({0, 0, 1, 2}); left > 0; --left) {
        clear.rects.push_back(rectInside(random, pass.area));
    }
    clear.condition = rarely(random, 12, random.oneIn(2));
    return clear;
}

Draw randomDraw(Random& random, const Scene& scene, const PassInfo& pass) {
    const auto channel = [&] { return static_cast<std::uint8_t>(random.below(256)); };
    Draw draw{.primitive = rarelyOther<Primitive>(random, 4),
              .color = {channel(), channel(), channel(),
                        random.among<std::uint8_t>({255, 255, 255, 0, 128})},
              .shader = randomShader(random, scene),
              .call = rarelyOther<DrawCall>(random, 3),
              .instances = random.among({1, 1, 1, 3}),
              .layer =
                  pass.begin.layering == Layering::Layered ? random.below(pass.begin.layers) : 0,
              .occlusionQuery = random.oneIn(8),
              .queryState = random.oneIn(10),
              .condition = rarely(random, 16, random.oneIn(2))};
    for (int left = random.among({1, 1, 1, 2, 3}); left > 0; --left) {
        draw.quads.push_back({random.oneIn(3) ? pass.extent : rectInside(random, pass.extent),
                              anyOf<Winding>(random), drawnDepth(random)});
    }
    if (random.oneIn(6)) {
        const float depth = drawnDepth(random);
        const auto vertex = [&] {
            return Vertex{
                static_cast<float>(random.below(pass.extent.width * std::size_t{16})) / 16,
                static_cast<float>(random.below(pass.extent.height * std::size_t{16})) / 16, depth};
        };
        draw.triangles.push_back({vertex(), vertex(), vertex()});
    }
    return draw;
}

} // namespace stencil
