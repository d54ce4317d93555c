#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// A part of a large image: an area, a later level, or a long range of layers.
namespace stencil {
namespace {

constexpr Target kScreenWithLevels{.width = 1920, .height = 1080, .levels = 3, .color = false};

SceneBuilder onLaterLevels(std::optional<Copy::Method> copiedBy) {
    SceneBuilder scene(kScreenWithLevels);
    scene.add(ClearImage{.levels = kScreenWithLevels.levels, .stencil = 0x9A, .depth = 0.75F});
    for (int level = kScreenWithLevels.levels - 1; level > 0; --level) {
        const Place place{0, level};
        const Rect extent = kScreenWithLevels.extent(level);
        const Rect area{extent.width - 75, extent.height - 41, 64, 32};
        Upload upload = fillOf(kScreenWithLevels, place, level);
        upload.area = area;
        scene.add(upload)
            .add(BeginPass{.at = place, .area = area.moved(-30, 4)})
            .draw(twoSidedState(), bothFacesIn(area.moved(-30, 4)))
            .add(Clear{.stencil = 0x35, .rects = {{area.x - 9, area.y + 7, 13, 5}}});
        if (copiedBy) {
            scene.add(Copy{place, {0, level - 1}, area, 37, 22, true, true, *copiedBy});
        }
    }
    return scene.readingOnlyStencil();
}

/// The areas are on and off the corners of tiles, and the last touches the target's far corner.
SceneBuilder resolvedInAreas(const Route& route) {
    const Target single{.width = 1920, .height = 1080, .color = false};
    Target multisampled = single;
    multisampled.samples = 4;
    SceneBuilder scene(multisampled, route);
    const Place to = scene.addTarget(single);
    const AspectUse use{.load = LoadOp::Clear, .resolve = ResolveMode::Any};
    scene.add(ClearImage{.at = to, .stencil = 0x11, .depth = 0.25F});
    for (std::uint32_t value = 0x47; const Rect& area : {Rect{0, 0, 1920, 64},
                                                         {128, 128, 256, 128},
                                                         {3, 325, 64, 64},
                                                         {512, 448, 77, 51},
                                                         {1803, 1001, 117, 79}}) {
        scene
            .add(BeginPass{
                .area = area, .stencil = use, .depth = use, .clearStencil = value, .resolveTo = to})
            .draw(twoSidedState(), bothFacesIn(area));
        value += 0x25;
    }
    return scene.readingOnlyStencil();
}

struct LayerRange {
    int first = 0;
    int count = 0;
};

/// Drivers cut a long range into batches, and each must start where the last one ended.
SceneBuilder clearedInRange(ClearMethod method, const LayerRange& range) {
    constexpr int kLayers = 100;
    SceneBuilder scene({.width = 8, .height = 8, .layers = kLayers, .color = false});
    const Place first{0, 0, range.first};
    scene.add(ClearImage{.layers = kLayers, .stencil = 0x9A, .depth = 0.75F});
    if (method == ClearMethod::Image) {
        return scene.add(ClearImage{.at = first, .layers = range.count, .stencil = 0x2D});
    }
    const BeginPass pass{.at = first, .layering = Layering::Layered, .layers = range.count};
    addClear(scene.drawingTo(pass), method, {.depth = false}, 0x2D, 0, pass);
    return scene;
}

} // namespace

void addLargePartCases(Catalog& catalog) {
    using enum Copy::Method;
    const auto levels = product(Dimension<std::optional<Copy::Method>>{
        "then",
        {{"drawn", std::nullopt}, {"copied", Image}, {"buffered", Buffer}, {"blitted", Blit}}});
    catalog
        .add("size.later_level", "Works on a part of each later level of a screen.", rules::kTarget,
             levels, onLaterLevels)
        .waitsForFullTier =
        levels.test([](std::optional<Copy::Method> method) { return method != Image; });

    Family& resolved =
        catalog.add("size.resolved_areas", "Resolves areas of a screen with four samples.",
                    rules::kResolve, product(passKinds()), resolvedInAreas);
    resolved.tier = Tier::Full;
    resolved.cost = 6;

    catalog.add(
        "size.layer_range", "Clears a long range of layers, and leaves the others.", rules::kClear,
        product(every<ClearMethod>("method"),
                Dimension<LayerRange>{
                    "range",
                    {{"from_first", {0, 67}}, {"in_the_middle", {3, 70}}, {"to_last", {33, 67}}}}),
        clearedInRange);
}

} // namespace stencil
