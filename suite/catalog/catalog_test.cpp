#include "backends/lack.hpp"
#include "reference/model.hpp"
#include "reference/packed.hpp"
#include "reference/sweep_tile.hpp"
#include "reference/validate.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/description.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/run/selection.hpp"

#include <gmock/gmock.h>

#include <bitset>
#include <regex>
#include <set>

namespace stencil {
namespace {

std::set<std::string> namesIn(Tier tier) {
    std::set<std::string> names;
    for (const Case& each : Catalog::all().cases(tier)) {
        EXPECT_TRUE(names.insert(each.name).second) << each.name << " is there twice";
    }
    return names;
}

TEST(Catalog, NamesKeepTheContractAndEachTierHoldsTheOneBefore) {
    std::set<std::string> earlier;
    for (const Tier tier : allOf<Tier>()) {
        const std::set<std::string> names = namesIn(tier);
        EXPECT_TRUE(std::includes(names.begin(), names.end(), earlier.begin(), earlier.end()));
        EXPECT_GT(names.size(), earlier.size());
        earlier = names;
    }
    const std::regex contract("[a-z]+\\.[a-z0-9_]+(/[a-z0-9_]+)*");
    for (const std::string& name : earlier) {
        ASSERT_TRUE(std::regex_match(name, contract)) << name;
    }
}

TEST(Catalog, ANameLeadsBackToItsScene) {
    for (const Case& each : Catalog::all().cases(Tier::Exhaustive)) {
        const std::optional<Case> found = Catalog::all().find(each.name);
        ASSERT_TRUE(found.has_value()) << each.name;
        ASSERT_TRUE(each.sweep || found->build() == each.build()) << each.name;
    }
    for (const char* unknown :
         {"mixed.clear/", "mixed.clear/cube", "ops.slot/keep/on_pass/front/s8/"}) {
        EXPECT_FALSE(Catalog::all().find(unknown).has_value()) << unknown;
    }
}

TEST(Setups, EachTellsItsOpFromEveryOther) {
    for (const Case& each : Catalog::all().setupFamily().cases(Tier::Quick)) {
        const stencil::Setup setup(each.row);
        const auto resultWith = [&](StencilOp op) {
            State state = setup.state();
            state.face(setup.face).op(setup.slot) = op;
            return evaluate(SceneBuilder(setup.target()).fill().draw(state, setup.draw()).build())
                .surfaces.front()
                .samples;
        };
        for (const StencilOp other : allOf<StencilOp>()) {
            EXPECT_EQ(resultWith(other) == resultWith(setup.op), other == setup.op)
                << nameOf(setup.op) << " on " << nameOf(setup.slot) << " as " << nameOf(other);
        }
    }
}

/// In these, stencil is missing, dropped or never written, and must not disturb depth or colour.
bool mayDefineNoStencil(const Case& checked) {
    return matchesFilter(
        checked.name,
        "calibration.orientation:calibration.facing:attachments.no_stencil/*:"
        "clear.missing_stencil:refusal.faces/*/no_stencil:canvas.attributes/color_only/*:"
        "canvas.attributes/depth/*:"
        "calibration.helper/*depth_fetch:calibration.helper/*color_fetch:"
        "pass.load_store/stencil_not_stored/*:transfer.*/depth_only/*/first_use/*");
}

TEST(Catalog, EverySceneIsValidAndChecksStencil) {
    for (std::size_t count = 0; const Case& each : Catalog::all().cases(Tier::Full)) {
        const Scene scene = each.build();
        const std::optional<Problem> problem = findProblem(scene);
        ASSERT_FALSE(problem.has_value())
            << each.name << ": " << problem->where << ": " << problem->what;
        std::vector<Api> apis;
        for (const Api api : allOf<Api>()) {
            if (canExpress(api, scene)) {
                apis.push_back(api);
            }
        }
        if (apis.empty()) {
            // A few released names pair d16s8, which only Vulkan has, with what Vulkan has not.
            EXPECT_EQ(scene.targets.front().format, Format::D16S8) << each.name;
            continue;
        }
        // The APIs take turns, since evaluating the whole tier for each would take minutes.
        const Api api = apis[count++ % apis.size()];
        if (scene.countSamples() > limits::kPlainSamples) {
            EXPECT_TRUE(evaluatePacked(scene, {api}).value().definesAny(Aspect::Stencil))
                << each.name;
            continue;
        }
        const auto checksOn = [&](Api one) {
            const Expected expected = evaluateQuickly(scene, {one});
            return definesAny(expected, Aspect::Stencil) ||
                   (mayDefineNoStencil(each) &&
                    (definesAny(expected, Aspect::Depth) || definesAny(expected, Aspect::Color)));
        };
        // The random scenes are frozen, and some are older than an API that defines less.
        EXPECT_TRUE(checksOn(api) || (each.name.starts_with("fuzz.") && checksOn(apis.front())))
            << each.name << " on " << titleOf(api);
    }
}

/// What `makesPipelines` leaves out of the other families.
TEST(Covering, MixedDrawsPairEachFeatureWithEveryOpAndRoute) {
    const std::vector<Case> cases = Selection{.filters = {"mixed.draw/*"}}.select().cases;
    const std::vector<Axis> axes = stencil::Setup::axes();
    for (const std::string feature :
         {"x4", "layered", "discard", "early", "absent", "depth_output", "output_mask",
          "side_effect", "export", "query", "instanced"}) {
        for (const char* axis : {"op", "route"}) {
            for (const Label& label : axes[stencil::Setup::axisNamed(axis)].labels) {
                const bool bothRare = label.rare && feature == "export";
                EXPECT_TRUE(bothRare || std::any_of(cases.begin(), cases.end(),
                                                    [&](const Case& each) {
                                                        return matchesFilter(each.name + "/",
                                                                             "*/" + feature + "/*" +
                                                                                 label.name + "/*");
                                                    }))
                    << feature << " with " << label.name;
            }
        }
    }
}

TEST(Covering, ANewDimensionAndAStricterFilterKeepEveryName) {
    const Family& before = Catalog::all().setupFamily();
    Family after = before;
    after.axes.insert(after.axes.begin() + 2, {"queue", {{""}, {"transfer_queue"}}});
    after.filter = [](const Row&) { return false; };
    const std::vector<Case> cases = before.cases(Tier::Full);
    ASSERT_EQ(after.cases(Tier::Full).size(), cases.size());
    for (const Case& each : cases) {
        EXPECT_EQ(after.find(each.name).value().name, each.name);
    }
    EXPECT_FALSE(after
                     .find("ops.crossed/common/zero/transfer_queue/on_pass/front/masked/alone/"
                           "depth_off/plain")
                     .has_value());
}

TEST(Catalog, DescribesEveryFamilyAndParameter) {
    for (const Family& family : Catalog::all().families()) {
        EXPECT_TRUE(family.description.size() > 20 && family.description.ends_with('.'))
            << family.name;
        std::set<std::string> names;
        for (const Axis& axis : family.axes) {
            EXPECT_TRUE(!axis.name.empty() && names.insert(axis.name).second)
                << family.name << " needs another name for \"" << axis.name << "\"";
        }
    }
    EXPECT_THAT(descriptionOf(Catalog::all().find("ops.slot/zero/on_fail/back/s8").value()),
                testing::HasSubstr("op=zero, slot=on_fail, face=back, format=s8"));
}

TEST(Selection, ShardsPartitionTheCasesEvenly) {
    const std::vector<Case> all = Catalog::all().cases(Tier::Quick);
    std::multiset<std::string> names;
    std::vector<int> costs(7);
    for (int index = 1; index <= 7; ++index) {
        for (const Case& each : shardOf(all, {index, 7})) {
            names.insert(each.name);
            costs[index - 1] += each.cost;
        }
    }
    const std::set<std::string> quick = namesIn(Tier::Quick);
    EXPECT_EQ(names, std::multiset(quick.begin(), quick.end()));
    EXPECT_LE(*std::max_element(costs.begin(), costs.end()) -
                  *std::min_element(costs.begin(), costs.end()),
              6);
}

TEST(Selection, FiltersAsGoogleTestDoes) {
    EXPECT_TRUE(matchesFilter("ops.slot/keep", "x:ops.*/k??p"));
    EXPECT_TRUE(matchesFilter("ops.slot/keep", "-masks.*"));
    EXPECT_FALSE(matchesFilter("ops.slot/keep", "ops.*-a:*keep"));
    EXPECT_FALSE(matchesFilter("ops.slot/keep", "ops"));
}

TEST(RandomScenes, AlwaysLeaveStencilToCompare) {
    // These two define nothing at all but for the generator's last step.
    for (const std::uint64_t index : {1632, 8723}) {
        EXPECT_TRUE(
            evaluate(randomScene({2, index})).surfaces.front().at(0, 0).stencil.has_value());
    }
}

/// What the sweep's scenes draw: for each face, half and slot, the functions or ops, masks and
/// references.
class SweepLedger {
  public:
    void read(const Scene& scene) {
        const auto& upload = std::get<Upload>(scene.commands.front());
        ASSERT_EQ(upload, (Upload{.stencil = Pattern{}, .depth = DepthPattern{}}));
        const Grid cells{scene.targets.front().width / kCell, scene.targets.front().height / kCell};
        std::vector<int> timesDrawn(cells.size());
        for (std::size_t i = 2; i + 1 < scene.commands.size(); i += 2) {
            const Quad& quad = std::get<Draw>(scene.commands[i + 1]).quads.at(0);
            ASSERT_EQ(quad.rect, (Rect{quad.rect.x / kCell * kCell, quad.rect.y / kCell * kCell,
                                       kCell, kCell}));
            ASSERT_EQ(++timesDrawn.at(cells.index(quad.rect.x / kCell, quad.rect.y / kCell)), 1);
            note(std::get<SetState>(scene.commands[i]).state, quad, upload.depth->value);
        }
    }

    std::size_t count() const { return seen_->count(); }

  private:
    void note(const State& state, const Quad& quad, float storedDepth) {
        const Face side = state.faceOf(quad.winding);
        const FaceState& face = state.face(side);
        // The test is observed if passing, failing and no draw at all differ for every stored
        // value.
        const bool observesTest = face.fail == StencilOp::DecrWrap &&
                                  face.pass == StencilOp::IncrWrap && face.writeMask == 0xFF &&
                                  !state.depthTest;
        std::size_t row = indexOf(face.compare);
        std::uint32_t mask = face.readMask;
        if (!observesTest) {
            ASSERT_TRUE(state.depthTest &&
                        (face.compare == CompareOp::Never || face.compare == CompareOp::Always));
            const OpSlot depthSlot = quad.depth < storedDepth ? OpSlot::Pass : OpSlot::DepthFail;
            const OpSlot slot = face.compare == CompareOp::Never ? OpSlot::Fail : depthSlot;
            row = 8 * (1 + indexOf(slot)) + indexOf(face.op(slot));
            mask = face.writeMask;
        }
        ASSERT_TRUE(state.stencilTest);
        seen_->set(((indexOf(side) * 32 + row) * 256 + mask) * 256 + face.reference);
    }

    std::unique_ptr<std::bitset<std::size_t{2}* 32 * 256 * 256>> seen_ =
        std::make_unique<std::bitset<std::size_t{2} * 32 * 256 * 256>>();
};

TEST(Sweep, ReachesAndObservesEveryCombination) {
    std::set<StencilValue> storedInACell;
    forEachPixel(cellOfReference(37),
                 [&](int x, int y) { storedInACell.insert(Pattern{}.at(x, y)); });
    SweepLedger ledger;
    for (const Case& each :
         Selection{.tier = Tier::Exhaustive, .filters = {"sweep.*"}}.select().cases) {
        for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
            ledger.read(each.sweep->scene(batch));
        }
    }
    EXPECT_EQ(ledger.count() * storedInACell.size(), 1073741824U);
}

TEST(Sweep, ItsTilesSayWhatTheModelMakesOfItsScenes) {
    const std::vector<Case> cases =
        Selection{.tier = Tier::Exhaustive, .filters = {"sweep.*/x58_to_x5f"}}.select().cases;
    for (const Case& each : cases) {
        const ExpectedSurface surface = evaluate(each.sweep->scene(1)).surfaces.front();
        std::vector<StencilValue> values(surface.samples.size());
        std::transform(surface.samples.begin(), surface.samples.end(), values.begin(),
                       [](const Sample& s) { return s.stencil.value(); });
        for (const SweepSlice::Tile& tile : each.sweep->tiles(1)) {
            EXPECT_EQ(countTileMismatches(tile.state.face(tile.face), tile.depthPasses,
                                          &values[surface.grid.index(tile.x, tile.y)],
                                          surface.grid.width),
                      0U)
                << each.name;
        }
    }
    EXPECT_EQ(cases.size(), 24U);
}

} // namespace
} // namespace stencil
