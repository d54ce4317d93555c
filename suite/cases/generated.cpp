#include "scene_file/scene_file.hpp"
#include "suite/cases/families.hpp"
#include "suite/catalog/catalog_files.hpp"
#include "suite/catalog/random_scene.hpp"

#include <fmt/format.h>

// The families whose cases are numbered: the committed random scenes, and the sweep.
namespace stencil {
namespace {

Dimension<int> numbered(int first, int last) {
    Dimension<int> numbers{"number"};
    for (int number = first; number < last; ++number) {
        numbers.choices.push_back({std::to_string(number), number});
    }
    return numbers;
}

/// A random scene that is committed in suite/catalog/scenes, so that no generator can change it.
struct CommittedScene {
    int index;
    Scene build() const {
        const std::string name = fmt::format("{}.json", index);
        return parseScene(catalogFile(name), name);
    }
};

struct GeneratedScene {
    int generator;
    int index;
    Scene build() const { return randomScene({0, static_cast<std::uint64_t>(index), generator}); }
};

Dimension<int> maskRanges() {
    Dimension<int> ranges{"masks"};
    for (int first = 0; first < 256; first += SweepSlice::kMasks) {
        ranges.choices.push_back(
            {fmt::format("x{:02x}_to_x{:02x}", first, first + SweepSlice::kMasks - 1), first});
    }
    return ranges;
}

} // namespace

void addRandomCases(Catalog& catalog) {
    constexpr int kQuickScenes = 12;
    constexpr int kFullScenes = 300;
    const auto build = [](int index) { return CommittedScene{index}; };
    Family& first = catalog.add(
        "fuzz.quick", "A random scene, which mixes features in ways that no other family plans.",
        rules::kWholePipeline, product(numbered(0, kQuickScenes)), build);
    Family& more = catalog.add(
        "fuzz.full",
        "A further random scene, which mixes features in ways that no other family plans.",
        rules::kWholePipeline, product(numbered(kQuickScenes, kFullScenes)), build);
    constexpr int kSwarmScenes = 600;
    Family& swarm = catalog.add(
        "fuzz.swarm", "A random scene that leans on a few features and on special values.",
        rules::kWholePipeline, product(numbered(0, kSwarmScenes)), [](int index) {
            return GeneratedScene{2, index};
        });
    constexpr int kDirect3dScenes = 400;
    Family& direct3d = catalog.add(
        "fuzz.direct3d", "A random scene that keeps to what Direct3D 11 has, or Direct3D 9.",
        rules::kWholePipeline, product(numbered(0, kDirect3dScenes)), [](int index) {
            return GeneratedScene{3, index};
        });
    constexpr int kRoutedScenes = 160;
    Family& routed =
        catalog.add("fuzz.routed", "A random scene that takes one of the rarer routes.",
                    rules::kWholePipeline, product(numbered(0, kRoutedScenes)), [](int index) {
                        return GeneratedScene{4, index};
                    });
    constexpr int kRareScenes = 80;
    Family& rare =
        catalog.add("fuzz.rare", "A random scene with one of the rarest features.",
                    rules::kWholePipeline, product(numbered(0, kRareScenes)), [](int index) {
                        return GeneratedScene{5, index};
                    });
    for (Family* family : {&first, &more, &swarm, &direct3d, &routed, &rare}) {
        family->cost = 6;
        family->kind = CaseKind::Random;
        family->tier = family == &first ? Tier::Quick : Tier::Full;
    }
}

void addSweepCases(Catalog& catalog) {
    Dimension<Format> formats = stencilFormats();
    formats.choices.insert(formats.choices.begin(), {"common", Format::Common});
    const auto finish = [](Family& family, int cost) {
        family.tier = Tier::Exhaustive;
        family.cost = cost;
    };
    finish(catalog.add("sweep.test",
                       "Tests every reference against every stored value, under eight read masks.",
                       rules::kStencilTest,
                       product(formats, every<CompareOp>("front_function", "front_"), maskRanges()),
                       [](Format format, CompareOp front, int firstMask) {
                           return SweepSlice{format, SweepSlice::Half::Test,
                                             static_cast<int>(front), Face::Front, firstMask};
                       }),
           10);
    finish(catalog.add(
               "sweep.update",
               "Runs ops for every reference and every stored value, under eight write masks.",
               rules::kStencilOp,
               product(formats,
                       Dimension<Face>{"failing_face",
                                       {{"front_fails", Face::Front}, {"back_fails", Face::Back}}},
                       every<StencilOp>("first_op", "with_"), maskRanges()),
               [](Format format, Face failing, StencilOp op, int firstMask) {
                   return SweepSlice{format, SweepSlice::Half::Update, static_cast<int>(op),
                                     failing, firstMask};
               }),
           12);
}

} // namespace stencil
