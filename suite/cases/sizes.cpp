#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Targets as large as a screen, and as wide, tall and deep as a device allows.
namespace stencil {
namespace {

/// As much of a square as fits, in the corner that is farthest from the origin.
Rect farCorner(const Target& target, int side) {
    return intersection({target.width - side, target.height - side, side, side}, target.extent());
}

BeginPass clearingBoth() {
    const AspectUse cleared{.load = LoadOp::Clear};
    return {.stencil = cleared, .depth = cleared, .clearStencil = 0x9A, .clearDepth = 0.75F};
}

SceneBuilder clearedAndDrawn(const Target& target) {
    return SceneBuilder(target)
        .add(clearingBoth())
        .draw(twoSidedState(), bothFacesIn(target.extent()))
        .add(Clear{.stencil = 0x35, .rects = {farCorner(target, 77)}})
        .draw(twoSidedState(), bothFacesIn(farCorner(target, 301), 11.0F / 32));
}

/// Each of these clears may be a fast one, which has to keep the other aspect.
SceneBuilder clearedByAspect(const Target& target) {
    State scissored = twoSidedState();
    scissored.scissor = farCorner(target, 123);
    return SceneBuilder(target)
        .add(ClearImage{.stencil = 0x11, .depth = 0.75F})
        .draw(twoSidedState(), bothFacesIn(farCorner(target, 500)))
        .add(Clear{.stencil = 0xC3})
        .draw(twoSidedState(), bothFacesIn(farCorner(target, 700), 19.0F / 32))
        .add(Clear{.depth = 0.25F})
        .draw(scissored, bothFacesIn(target.extent()));
}

/// Each load op clears one aspect, and has to keep the other.
SceneBuilder loadedByAspect(const Target& target) {
    const AspectUse cleared{.load = LoadOp::Clear};
    return SceneBuilder(target)
        .add(ClearImage{.stencil = 0x11, .depth = 0.25F})
        .add(BeginPass{.stencil = cleared, .clearStencil = 0xC3})
        .draw(twoSidedState(), bothFacesIn(farCorner(target, 200)))
        .add(BeginPass{.depth = cleared, .clearDepth = 0.75F})
        .draw(twoSidedState(), bothFacesIn(farCorner(target, 100)));
}

SceneBuilder uploadedAndDrawn(const Target& target) {
    Upload patch = fillOf(target, {}, 3);
    patch.area = farCorner(target, 45);
    State masked = twoSidedState();
    masked.front.writeMask = masked.back.writeMask = 0x0F;
    return SceneBuilder(target)
        .add(Upload{.stencil = Pattern{}, .depth = DepthPattern{0.75F}})
        .add(patch)
        .draw(masked, bothFacesIn(target.extent()))
        .add(BeginPass{
            .area = intersection(farCorner(target, 30).moved(-50, -2), target.extent().grown(-1)),
            .stencil = {.load = LoadOp::Clear},
            .clearStencil = 0x4E});
}

template <Copy::Method kMethod> SceneBuilder copied(Target target) {
    target.color = false;
    SceneBuilder scene(target);
    const Place to = scene.addTarget(target);
    const Rect corner = farCorner(target, 7);
    return scene.add(clearingBoth())
        .draw(twoSidedState(), bothFacesIn(target.extent()))
        .add(Copy{.to = to, .method = kMethod})
        .add(Copy{.to = to,
                  .area = Rect{0, 0, 7, 7},
                  .toX = corner.x,
                  .toY = corner.y,
                  .method = kMethod});
}

/// Nearly all of the target is not all of it.
SceneBuilder clearedInPart(const Target& target) {
    const Rect most = target.extent().grown(-1);
    BeginPass pass = clearingBoth();
    pass.area = most;
    return SceneBuilder(target)
        .add(ClearImage{.stencil = 0x11, .depth = 0.25F})
        .add(pass)
        .draw(twoSidedState(), bothFacesIn(farCorner(target, 301)))
        .end()
        .add(Clear{.stencil = 0x35, .rects = {most.grown(-2)}});
}

/// From the far corner to the near one.
template <Copy::Method kMethod> SceneBuilder fetchedFromAfar(Target target) {
    target.color = false;
    SceneBuilder scene(target);
    const Place to =
        scene.addTarget({.format = target.format, .width = 8, .height = 8, .color = false});
    Upload patch = fillOf(target, {}, 3);
    patch.area = farCorner(target, 7);
    return scene.add(ClearImage{.stencil = 0x11, .depth = 0.25F})
        .add(patch)
        .fill(to)
        .add(Copy{.to = to, .area = patch.area, .method = kMethod});
}

using SizedWork = std::function<SceneBuilder(const Target&)>;

Dimension<SizedWork> sizedWorks() {
    return {"work",
            {{"cleared", clearedAndDrawn},
             {"cleared_by_aspect", clearedByAspect},
             {"loaded_by_aspect", loadedByAspect},
             {"uploaded", uploadedAndDrawn},
             {"copied", copied<Copy::Method::Image>},
             {"blitted", copied<Copy::Method::Blit>},
             {"cleared_in_part", clearedInPart},
             {"copied_from_afar", fetchedFromAfar<Copy::Method::Image>},
             {"buffered_from_afar", fetchedFromAfar<Copy::Method::Buffer>}}};
}

Dimension<Target> longTargets() {
    Dimension<Target> targets{"size"};
    for (const int side : {4096, 8192, 16384, 32768}) {
        targets.choices.push_back({"wide_" + std::to_string(side), {.width = side, .height = 8}});
        targets.choices.push_back({"tall_" + std::to_string(side), {.width = 64, .height = side}});
    }
    return targets;
}

SceneBuilder inFormat(Target target, Format format, const SizedWork& work) {
    target.format = format;
    return work(target);
}

void addScreenFamilies(Catalog& catalog) {
    const Dimension<Format> common{"format", {{"common", Format::Common}}};
    const Dimension<Format> floating{"format", {{"d32s8", Format::D32S8}}};
    const Choice<Target> fullHd{"1920x1080", {.width = 1920, .height = 1080}};
    catalog
        .add("size.screen", "Clears, uploads, draws and copies on a target as large as a screen.",
             rules::kTarget, product(Dimension<Target>{"size", {fullHd}}, common, sizedWorks()),
             inFormat)
        .cost = 6;

    const Choice<Target> ultraHd{"3840x2160", {.width = 3840, .height = 2160}};
    Family& larger = catalog.add(
        "size.large_screen", "Does the work of a frame on the largest screens.", rules::kTarget,
        product(Dimension<Target>{"size", {fullHd, ultraHd}}, floating, sizedWorks()), inFormat);
    larger.tier = Tier::Full;
    larger.cost = 6;

    Family& multisampled =
        catalog.add("size.multisampled_screen", "Clears and draws on a screen with four samples.",
                    rules::kMultisample, product(Dimension<Target>{"size", {fullHd, ultraHd}}),
                    [](Target target) {
                        target.samples = 4;
                        target.color = false;
                        return clearedAndDrawn(target).readingOnlyStencil();
                    });
    multisampled.tier = Tier::Full;
    multisampled.cost = 6;
}

SceneBuilder withManyLayers(int layers, bool isLayered) {
    SceneBuilder scene({.layers = layers, .color = false});
    const Place last{0, 0, layers - 1};
    scene.add(ClearImage{.layers = layers, .stencil = 0x9A, .depth = 0.75F})
        .add(ClearImage{.at = {0, 0, layers / 2 + 1}, .layers = layers / 4, .stencil = 0x23})
        .fill(last);
    Draw draw = bothFacesIn({0, 0, 16, 16});
    for (const int layer : {layers - 1, layers / 2, layers / 2 + 2}) {
        draw.layer = isLayered ? layer : 0;
        scene.add(isLayered ? BeginPass{.layering = Layering::Layered, .layers = layers}
                            : BeginPass{.at = {0, 0, layer}});
        scene.draw(twoSidedState(), draw);
    }
    return scene.add(Clear{.stencil = 0x5C, .rects = {{0, 0, 5, 3}}});
}

} // namespace

void addSizeCases(Catalog& catalog) {
    addScreenFamilies(catalog);
    for (const Tier tier : {Tier::Quick, Tier::Full}) {
        const bool isQuick = tier == Tier::Quick;
        catalog
            .add(isQuick ? "size.long" : "size.longest",
                 "Works at the far end of a target that is very wide or very tall.", rules::kTarget,
                 product(longTargets(), sizedWorks())
                     .where([=](const Target& target, const SizedWork&) {
                         return (target.width * target.height <= 1 << 18 && target.width != 8192) ==
                                isQuick;
                     }),
                 [](const Target& target, const SizedWork& work) { return work(target); })
            .tier = tier;
        const Dimension<int> counts =
            isQuick ? Dimension<int>{"layers", {{"70", 70}}}
                    : Dimension<int>{"layers", {{"256", 256}, {"2048", 2048}}};
        catalog
            .add(isQuick ? "size.layers" : "size.most_layers",
                 "Clears and draws to the later ones of many layers.", rules::kTarget,
                 product(counts, eitherOf("pass", "one_by_one", "layered")), withManyLayers)
            .tier = tier;
    }
    catalog.add(
        "size.viewport", "Draws through a viewport that is far larger than the target.",
        rules::kTarget,
        product(Dimension<int>{"side", {{"4096", 4096}, {"16384", 16384}, {"32767", 32767}}},
                eitherOf("origin", "at_corner", "centred"),
                eitherOf("depth", "depth_off", "depth_on")),
        [](int side, bool isCentred, bool testsDepth) {
            const int start = isCentred ? side / 2 : 0;
            State state = twoSidedState();
            state.depthTest = testsDepth;
            state.viewport = Rect{-start, -start, side, side};
            return SceneBuilder({.width = 32, .height = 32})
                .fill()
                .draw(state, bothFacesIn({start, start, 32, 32}));
        });
}

} // namespace stencil
