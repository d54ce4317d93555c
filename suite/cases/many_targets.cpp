#include "reference/validate.hpp"
#include "suite/cases/busy_scene.hpp"
#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Drivers keep notes on each image, such as "cleared" or "discarded", in tables of a fixed size.
namespace stencil {
namespace {

constexpr Target kNotedTarget{.width = 16, .height = 16};

/// The first four define all of a target.
enum class Use : std::uint8_t {
    Upload,
    LoadClear,
    Clear,
    ImageClear,
    Draw,
    EmptyPass,
    PartUpload,
    PartClear,
    Discard
};

void addUse(SceneBuilder& scene, const Place& place, Use use, Random& random) {
    const BeginPass pass{.at = place};
    const Rect part{1, random.below(12), 14, 4};
    const std::uint32_t value = anyUsualValue(random);
    Upload upload = fillOf(kNotedTarget, place, 1 + value);
    scene.drawingTo(pass);
    switch (use) {
    case Use::Upload: scene.add(upload); break;
    case Use::LoadClear: addClear(scene, ClearMethod::LoadOp, {}, value, 0.75F, pass); break;
    case Use::Clear: addClear(scene, ClearMethod::InPass, {}, value, 0.75F, pass); break;
    case Use::ImageClear: addClear(scene, ClearMethod::Image, {}, value, 0.75F, pass); break;
    case Use::Draw: scene.draw(twoSidedState(), bothFacesIn(part)); break;
    case Use::EmptyPass: scene.add(pass); break;
    case Use::PartUpload:
        upload.area = part;
        scene.add(upload);
        break;
    case Use::PartClear: scene.add(Clear{.stencil = value, .rects = {part}}); break;
    case Use::Discard:
        scene.add(BeginPass{.at = place, .stencil = {.store = StoreOp::DontCare}})
            .draw(twoSidedState(), bothFacesIn(part));
        break;
    }
}

/// What one target goes through, from the last use to the first.
std::vector<Use> anyUses(bool discards, Random& random) {
    const auto anyBetween = [&](Use first, Use last) {
        return static_cast<Use>(random.between(static_cast<int>(first), static_cast<int>(last)));
    };
    std::vector<Use> uses{Use::Draw};
    for (int left = random.below(3); left > 0; --left) {
        uses.push_back(anyBetween(Use::Draw, Use::PartClear));
    }
    uses.push_back(anyBetween(Use::Upload, Use::ImageClear));
    if (random.oneIn(2)) {
        uses.push_back(discards ? Use::Discard : Use::Draw);
        uses.push_back(anyBetween(Use::Upload, Use::ImageClear));
    }
    return uses;
}

/// In each round, every target has its next use or waits.
SceneBuilder usedInRounds(bool discards, const Route& route, int seed) {
    Random random(seed);
    SceneBuilder scene(kNotedTarget, route);
    constexpr int kCount = limits::kTargets;
    std::vector<std::vector<Use>> uses{anyUses(discards, random)};
    while (uses.size() < kCount) {
        scene.addTarget(kNotedTarget);
        uses.push_back(anyUses(discards, random));
    }
    while (!std::ranges::all_of(uses, &std::vector<Use>::empty)) {
        for (int target = 0; target < kCount; ++target) {
            for (int left = random.below(3); left > 0 && !uses[target].empty(); --left) {
                addUse(scene, {target}, uses[target].back(), random);
                uses[target].pop_back();
            }
        }
    }
    return scene;
}

/// Each falls short of the whole target on one side, which a test for a fast clear may overlook.
SceneBuilder clearedNearlyWhole(ClearMethod method, std::uint32_t stencil, float depth) {
    constexpr Rect kAll = kNotedTarget.extent();
    SceneBuilder scene(kNotedTarget);
    scene.fill();
    for (const Rect& rect :
         {Rect{0, 0, 16, 15}, {0, 0, 15, 16}, {0, 1, 16, 15}, {1, 0, 15, 16}, kAll}) {
        for (const bool clearsDepth : {false, true}) {
            const BeginPass pass{.at = scene.addTarget(kNotedTarget)};
            scene.fill(pass.at).drawingTo(pass);
            addClear(scene, method, {.depth = clearsDepth}, stencil, depth, pass, {rect});
        }
    }
    return scene;
}

} // namespace

void addManyTargetCases(Catalog& catalog) {
    Dimension<int> seeds{"seed"};
    for (int seed = 1; seed <= 12; ++seed) {
        seeds.choices.push_back({std::to_string(seed), seed});
    }
    const auto rounds = product(eitherOf("store", "stored", "discarded"), passKinds(), seeds);
    Family& family = catalog.add("history.targets",
                                 "Clears, uploads, discards and draws on many targets in turn.",
                                 rules::kLoadStore, rounds, usedInRounds);
    family.waitsForFullTier = rounds.test([](bool discards, const Route& route, int seed) {
        // Each seed has one of the four settings.
        return seed % 4 !=
               2 * static_cast<int>(discards) + static_cast<int>(route.dynamicRendering);
    });
    family.kind = CaseKind::Combination;

    catalog.add("clear.nearly_whole", "Clears all but one edge of a target to the usual values.",
                rules::kClear,
                product(Dimension<ClearMethod>{"method",
                                               {{"load_op", ClearMethod::LoadOp},
                                                {"in_pass", ClearMethod::InPass}}},
                        Dimension<std::uint32_t>{"stencil", {{"to_x00", 0}, {"to_xff", 0xFF}}},
                        Dimension<float>{"depth", {{"near", 0}, {"far", 1}}}),
                clearedNearlyWhole);
}

} // namespace stencil
