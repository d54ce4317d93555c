#include "suite/cases/families.hpp"
#include "suite/catalog/random_scene.hpp"

#include <fmt/format.h>

// The families that are numbers rather than ideas: random scenes, and the sweep.
namespace stencil {
namespace {

Dimension<int> numbered(int first, int last) {
    Dimension<int> numbers;
    for (int number = first; number < last; ++number) {
        numbers.push_back({std::to_string(number), number});
    }
    return numbers;
}

struct RandomSceneOf {
    int index;
    Scene build() const { return randomScene(0, index); }
};

Dimension<int> maskRanges() {
    Dimension<int> ranges;
    for (int first = 0; first < 256; first += SweepSlice::kMasks) {
        ranges.push_back(
            {fmt::format("x{:02x}_to_x{:02x}", first, first + SweepSlice::kMasks - 1), first});
    }
    return ranges;
}

} // namespace

void addRandomCases(Catalog& catalog) {
    constexpr int kQuickScenes = 12;
    constexpr int kFullScenes = 300;
    const auto build = [](int index) { return RandomSceneOf{index}; };
    Family& first =
        catalog.add("fuzz.quick", rules::kWholePipeline, product(numbered(0, kQuickScenes)), build);
    Family& more = catalog.add("fuzz.full", rules::kWholePipeline,
                               product(numbered(kQuickScenes, kFullScenes)), build);
    first.cost = more.cost = 6;
    first.kind = more.kind = CaseKind::Random;
    more.tier = Tier::Full;
}

void addSweepCases(Catalog& catalog) {
    Dimension<Format> formats = stencilFormats();
    formats.insert(formats.begin(), {"common", Format::Common});
    const auto finish = [](Family& family, int cost) {
        family.tier = Tier::Exhaustive;
        family.cost = cost;
    };
    finish(catalog.add("sweep.test", rules::kStencilTest,
                       product(formats, every<CompareOp>("front_"), maskRanges()),
                       [](Format format, CompareOp front, int firstMask) {
                           return SweepSlice{format, SweepSlice::Half::Test,
                                             static_cast<int>(front), Face::Front, firstMask};
                       }),
           10);
    finish(catalog.add(
               "sweep.update", rules::kStencilOp,
               product(formats,
                       Dimension<Face>{{"front_fails", Face::Front}, {"back_fails", Face::Back}},
                       every<StencilOp>("with_"), maskRanges()),
               [](Format format, Face failing, StencilOp op, int firstMask) {
                   return SweepSlice{format, SweepSlice::Half::Update, static_cast<int>(op),
                                     failing, firstMask};
               }),
           12);
}

} // namespace stencil
