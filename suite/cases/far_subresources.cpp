#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Ordinary work in a large image, or far down its levels and layers.
namespace stencil {
namespace {

enum class Growth : std::uint8_t { Wide, LateLayer, LateLevel };
constexpr auto namesOf(Growth) { return nameList("megapixel", "late_layer", "late_level"); }

/// Small work in the corner of a target of a million pixels, on its 258th layer, or on its fifth
/// level.
struct GrownWork {
    Growth growth;
    Workload work;
    Format format = Format::Common;

    Scene build() const {
        const Scene small = work.build(format, {}).build();
        Scene scene = small;
        for (Target& target : scene.targets) {
            grow(target);
        }
        scene.commands.clear();
        for (Command command : small.commands) {
            if (auto* upload = std::get_if<Upload>(&command);
                upload != nullptr && !upload->area && growth == Growth::Wide) {
                // Noise on all of it would take long, and tell no more.
                upload->area = small.extentOf(upload->at);
                scene.commands.emplace_back(
                    ClearImage{.at = upload->at, .stencil = 0x6C, .depth = depthOf(format, 0.75F)});
            }
            forEachPlace(command, [&](Place& place) {
                place.layer += growth == Growth::LateLayer ? kLayersBefore : 0;
                place.level += growth == Growth::LateLevel ? kLevelsBefore : 0;
            });
            scene.commands.push_back(command);
        }
        return scene;
    }

  private:
    static constexpr int kLayersBefore = 257;
    static constexpr int kLevelsBefore = 4;

    void grow(Target& target) const {
        switch (growth) {
        case Growth::Wide:
            target.width = 1031;
            target.height = 1027;
            break;
        case Growth::LateLayer: target.layers += kLayersBefore; break;
        case Growth::LateLevel:
            target.levels += kLevelsBefore;
            target.width <<= kLevelsBefore;
            target.height <<= kLevelsBefore;
            break;
        }
    }
};

enum class LayerClear : std::uint8_t {
    LoadEach,
    LoadAll,
    InPassAll,
    ImageEach,
    UploadEach,
    InPassSplit,
    InPassEach,
    DrawEach
};
constexpr auto namesOf(LayerClear) {
    return nameList("load_op_each", "load_op_all", "in_pass_all", "image_each", "upload_each",
                    "in_pass_split", "in_pass_each", "draw_each");
}

/// Where each layer is cleared by itself, each gets another value.
SceneBuilder withClearedLayers(LayerClear how) {
    constexpr int kLayers = 130;
    SceneBuilder scene({.width = 8, .height = 8, .layers = kLayers, .color = false},
                       {.splitRegions = how == LayerClear::InPassSplit});
    const AspectUse cleared{.load = LoadOp::Clear};
    BeginPass all{.layering = Layering::Layered, .layers = kLayers, .clearStencil = 0xB3};
    scene.add(ClearImage{.layers = kLayers, .stencil = 0x9A, .depth = 0.75F});
    if (how == LayerClear::LoadAll) {
        all.stencil = cleared;
        return scene.add(all);
    }
    if (how == LayerClear::InPassAll || how == LayerClear::InPassSplit) {
        return scene.add(all).add(Clear{.stencil = 0xB3});
    }
    scene.drawingTo(all);
    for (int layer = 0; layer < kLayers; ++layer) {
        const Place place{0, 0, layer};
        const std::uint32_t value = (layer * 37 + 11) % 256;
        if (how == LayerClear::LoadEach) {
            scene.add(BeginPass{.at = place, .stencil = cleared, .clearStencil = value});
        } else if (how == LayerClear::ImageEach) {
            scene.add(ClearImage{.at = place, .stencil = value});
        } else if (how == LayerClear::InPassEach) {
            scene.add(Clear{.stencil = value, .layer = layer});
        } else if (how == LayerClear::DrawEach) {
            const FaceState replace{.pass = StencilOp::Replace,
                                    .reference = static_cast<std::int32_t>(value)};
            scene.draw({.stencilTest = true, .front = replace, .back = replace},
                       {.quads = {{{0, 0, 8, 8}}}, .layer = layer});
        } else {
            scene.add(Upload{.at = place,
                             .stencil = Pattern{Pattern::Kind::Checker, value},
                             .depth = DepthPattern{}});
        }
    }
    return scene;
}

SceneBuilder withCopiedLayers(Copy::Method method) {
    const Target target{.width = 8, .height = 8, .layers = 40, .color = false};
    SceneBuilder scene(target);
    const Place to = scene.addTarget(target);
    return scene.fillAll().add(Copy{.from = {0, 0, 1},
                                    .to = to.plusLayers(2),
                                    .method = method,
                                    .padding = method == Copy::Method::Buffer ? 3 : 0,
                                    .layers = 37});
}

/// A step that is a little off adds up over hundreds of pixels.
SceneBuilder stretchedFar(bool shrinks) {
    const Target target{.width = 700, .height = 500, .color = false};
    SceneBuilder scene(target);
    const Place to = scene.addTarget(target);
    const Rect less{0, 0, 467, 301};
    const Rect from = shrinks ? target.extent() : less;
    const Rect onto = shrinks ? less : target.extent();
    return scene.add(Upload{.stencil = Pattern{}, .depth = DepthPattern{}})
        .add(ClearImage{.at = to, .stencil = 0x11, .depth = 0.25F})
        .add(Copy{.to = to,
                  .area = from,
                  .method = Copy::Method::Blit,
                  .toWidth = onto.width,
                  .toHeight = onto.height})
        .readingOnlyStencil();
}

SceneBuilder withLargeLayers(int layers) {
    return SceneBuilder({.width = 1920, .height = 1080, .layers = layers, .color = false})
        .add(ClearImage{.at = {0, 0, layers - 1}, .stencil = 0x11, .depth = 0.25F})
        .add(ClearImage{.layers = layers, .stencil = 0x9A, .depth = 0.75F})
        .add(BeginPass{.at = {0, 0, layers - 1}})
        .draw(twoSidedState(), bothFacesIn({1800, 1000, 120, 80}))
        .readingOnlyStencil();
}

/// Hardware packs the small levels of a chain into one tile.
SceneBuilder withWholeChain(int firstCleared, bool clearsDepth) {
    const Target target{.width = 1100, .height = 600, .levels = 11, .color = false};
    SceneBuilder scene(target);
    scene.add(ClearImage{.levels = target.levels, .stencil = 0x9A, .depth = 0.75F})
        .add(ClearImage{.at = {0, firstCleared},
                        .levels = target.levels - firstCleared,
                        .stencil = 0x2D,
                        .depth = clearsDepth ? std::optional(0.625F) : std::nullopt});
    for (const int level : {2, 5, 7}) {
        scene.add(BeginPass{.at = {0, level}})
            .draw(twoSidedState(), bothFacesIn(intersection(target.extent(level), {0, 0, 32, 32})));
    }
    return scene.fill({0, 6});
}

constexpr Target kLongChain{.width = 1030, .height = 9, .levels = 11, .color = false};

SceneBuilder drawnOnEachLevel(bool startsCleared) {
    SceneBuilder scene(kLongChain);
    scene.fillAll();
    const AspectUse use{.load = startsCleared ? LoadOp::Clear : LoadOp::Load};
    for (int level = 0; level < kLongChain.levels; ++level) {
        const Winding winding = level % 2 == 0 ? Winding::Clockwise : Winding::CounterClockwise;
        scene.add(BeginPass{.at = {0, level}, .stencil = use, .clearStencil = 0x9AU + level})
            .draw(twoSidedState(), {.quads = {{kLongChain.extent(level), winding, 17.0F / 32}}});
    }
    return scene;
}

SceneBuilder copiedBetweenLevels(Copy::Method method, bool isToLarger) {
    SceneBuilder scene(kLongChain);
    const int other = scene.addTarget(kLongChain).target;
    scene.fillAll();
    for (int smaller = 1; smaller < kLongChain.levels; ++smaller) {
        scene.add(Copy{.from = {0, isToLarger ? smaller : smaller - 1},
                       .to = {other, isToLarger ? smaller - 1 : smaller},
                       .area = kLongChain.extent(smaller),
                       .method = method});
    }
    return scene;
}

/// It has over a million samples, which no tile memory holds.
SceneBuilder resolvedFromLarge(Format format) {
    const Target single{.format = format, .width = 1031, .height = 263, .color = false};
    Target multisampled = single;
    multisampled.samples = 4;
    SceneBuilder scene(multisampled);
    const Place to = scene.addTarget(single);
    const AspectUse use{
        .load = LoadOp::Clear, .store = StoreOp::DontCare, .resolve = ResolveMode::Any};
    return scene.add(ClearImage{.at = to, .stencil = 0x11})
        .add(BeginPass{.stencil = use,
                       .depth = hasDepth(format) ? use : AspectUse{},
                       .clearStencil = 0x9A,
                       .resolveTo = to})
        .draw(twoSidedState(), bothFacesIn({700, 150, 331, 113}))
        .readingOnlyStencil();
}

} // namespace

void addFarSubresourceCases(Catalog& catalog) {
    // A multisampled target has one level, and reading hundreds of its layers takes long.
    const auto grown =
        product(every<Growth>("growth"), workloads())
            .where([](Growth growth, const Workload& work) {
                return growth == Growth::Wide ||
                       work.build(Format::Common, {}).scene().targets.front().samples == 1;
            });
    Family& family =
        catalog.add("size.grown",
                    "Runs each kind of work on a large target, on a late layer or on a late level.",
                    rules::kTarget, grown, [](Growth growth, const Workload& work) {
                        return GrownWork{growth, work};
                    });
    // These have several large places to read, and "size.screen" has large transfers.
    family.waitsForFullTier = grown.test([](Growth growth, const Workload& work) {
        const Scene scene = work.build(Format::Common, {}).build();
        return growth != Growth::LateLayer &&
               scene.places().size() > (growth == Growth::Wide ? 2 : 6);
    });
    family.cost = 3;
    Family& otherFormats = catalog.add(
        "size.grown_formats", "Runs each kind of work on a large target of the other formats.",
        rules::kTarget,
        product(Dimension<Format>{"format", {{"s8", Format::S8}, {"d32s8", Format::D32S8}}},
                workloads()),
        [](Format format, const Workload& work) {
            return GrownWork{Growth::Wide, work, format};
        });
    otherFormats.tier = Tier::Full;
    otherFormats.cost = 3;
    const auto formats = product(stencilFormats());
    catalog
        .add("size.resolved", "Resolves a large target.", rules::kResolve, formats,
             resolvedFromLarge)
        .waitsForFullTier = formats.test([](Format format) { return format != Format::D32S8; });
    catalog.add("size.each_level", "Draws on every level of a long chain, down to one pixel.",
                rules::kTarget, product(eitherOf("start", "loaded", "cleared")), drawnOnEachLevel);
    catalog.add(
        "size.between_levels",
        "Copies each level of a long chain to the next, or to the one before.", rules::kTransfer,
        product(every<Copy::Method>("method"), eitherOf("direction", "to_smaller", "to_larger")),
        copiedBetweenLevels);
    catalog.add("size.copied_layers", "Copies dozens of layers in one command.", rules::kTransfer,
                product(every<Copy::Method>("method")), withCopiedLayers);
    catalog.add("size.stretched", "Blits hundreds of pixels to another size.", rules::kTransfer,
                product(eitherOf("direction", "larger", "smaller")), stretchedFar);
    const auto counts = product(Dimension<int>{"layers", {{"", 10}, {"3", 3}}});
    catalog
        .add("size.large_layers", "Clears several layers as large as a screen.", rules::kClear,
             counts, withLargeLayers)
        .waitsForFullTier = counts.test([](int layers) { return layers > 3; });
    catalog.add("size.cleared_layers",
                "Clears over a hundred layers, all at once or each to its own value.",
                rules::kClear, product(every<LayerClear>("method")), withClearedLayers);
    catalog.add("size.chain",
                "Clears a large image down to its last level, and draws on some of them.",
                rules::kClear,
                product(Dimension<int>{"first", {{"from_first", 0}, {"from_fourth", 3}}},
                        eitherOf("aspects", "stencil_only", "both_aspects")),
                withWholeChain);
}

} // namespace stencil
