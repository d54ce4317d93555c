#include "reference/model.hpp"
#include "reference/sweep_tile.hpp"
#include "reference/validate.hpp"
#include "reports/lists.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/random.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/run/selection.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <bitset>
#include <regex>
#include <set>

namespace stencil {
namespace {

std::set<std::string> namesIn(Tier tier, int revision = INT32_MAX) {
    std::set<std::string> names;
    for (const Case& each : Catalog::all().cases(tier)) {
        EXPECT_TRUE(each.since > revision || names.insert(each.name).second)
            << each.name << " is there twice";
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
    for (const CoveringRow& pooled : stencil::Setup::pool()) {
        const stencil::Setup setup(pooled.row);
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

/// Each line of the file is a family, a revision, and a digest of its names in each tier then.
TEST(Catalog, ReleasedNamesNeverChange) {
    std::set<std::string> current;
    for (const Family& family : Catalog::all().families()) {
        const std::vector<Case> all = family.cases(Tier::Exhaustive);
        std::set<int> revisions;
        std::transform(all.begin(), all.end(), std::inserter(revisions, revisions.end()),
                       [](const Case& c) { return c.since; });
        for (const int revision : revisions) {
            std::array<std::uint64_t, 2> digests{};
            for (std::size_t deep = 0; deep < 2; ++deep) {
                for (const Case& each : deep == 0 ? family.cases(Tier::Quick) : all) {
                    digests[deep] += each.since <= revision ? digestOf(each.name) : 0;
                }
            }
            current.insert(fmt::format("{} {} {:016x} {:016x}", family.name, revision, digests[0],
                                       digests[1]));
        }
    }
    for (const ListLine& line :
         readList(Path(STENCIL_SOURCE_DIR) / "suite/catalog/released_names.txt")) {
        EXPECT_EQ(current.erase(line.text), 1U) << "released names changed: " << line.text;
    }
    for (const std::string& line : current) {
        ADD_FAILURE() << "add to released_names.txt: " << line;
    }
}

TEST(Catalog, EverySceneIsValidAndChecksSomething) {
    for (const Case& each : Catalog::all().cases(Tier::Full)) {
        const Scene scene = each.build();
        const std::optional<Problem> problem = findProblem(scene);
        ASSERT_FALSE(problem.has_value())
            << each.name << ": " << problem->where << ": " << problem->what;
        const bool hasOnlyColor = scene.targets.front().format == Format::None;
        const Expected expected = evaluate(scene, {Api::OpenGl});
        const bool definesAny = std::any_of(
            expected.surfaces.begin(), expected.surfaces.end(), [](const ExpectedSurface& surface) {
                return std::any_of(surface.samples.begin(), surface.samples.end(),
                                   [](const Sample& s) { return s.stencil || s.depth; });
            });
        EXPECT_TRUE(definesAny || hasOnlyColor) << each.name;
    }
}

std::vector<Axis> testAxes() {
    return {{{"a"}, {"b"}, {"c"}, {"d"}},
            {{"e"}, {"f"}, {"g"}},
            {{"h"}, {"i"}, {"rare", kOptional}},
            {{"j"}, {"k"}, {"l"}}};
}

TEST(Covering, HoldsEveryPairThatMakesSenseWithoutLeaningOnOptionalValues) {
    const RowFilter makesSense = [](const Row& row) { return row[0] != 0 || row[1] != 0; };
    const std::vector<CoveringRow> rows = cover(testAxes(), makesSense, 2);
    EXPECT_LT(rows.size(), 24U);
    for (const CoveringRow& wanted : everyRow(testAxes(), makesSense)) {
        for (std::size_t pair = 0; pair < 16; ++pair) {
            const std::size_t i = pair / 4;
            const std::size_t j = pair % 4;
            EXPECT_TRUE(std::any_of(rows.begin(), rows.end(), [&](const CoveringRow& made) {
                return makesSense(made.row) && made.row[i] == wanted.row[i] &&
                       made.row[j] == wanted.row[j] && (i == 2 || j == 2 || made.row[2] != 2);
            }));
        }
    }
}

TEST(Covering, LeavesThePoolOnlyForAPairThatItCannotGive) {
    // "d" does not go with the pool's only row that has "l".
    const RowFilter makesSense = [](const Row& row) {
        return row[0] != 3 || row[2] != 0 || row[3] != 2;
    };
    const Sharing sharing{2, {{{0, 0}}, {{1, 1}}, {{0, 2}}, {{2, 0}}}};
    std::set<std::array<int, 4>> pairs;
    for (const CoveringRow& made : cover(testAxes(), makesSense, 2, sharing)) {
        const Row shared(made.row.begin() + 2, made.row.end());
        EXPECT_EQ(std::none_of(sharing.pool.begin(), sharing.pool.end(),
                               [&](const CoveringRow& pooled) { return pooled.row == shared; }),
                  made.row[0] == 3 && made.row[3] == 2);
        for (const int own : {0, 1}) {
            for (const int other : {2, 3}) {
                pairs.insert({own, made.row[own], other, made.row[other]});
            }
        }
    }
    EXPECT_EQ(pairs.size(), (4U + 3) * (3 + 3));
}

/// What `makesPipelines` leaves out of the other families.
TEST(Covering, MixedDrawsPairEachFeatureWithEveryOpAndRoute) {
    const std::vector<Case> cases = Selection{.filter = "mixed.draw/*"}.cases();
    const std::vector<Axis> axes = stencil::Setup::axes();
    for (const std::string feature :
         {"x4", "layered", "discard", "early", "absent", "depth_output", "output_mask",
          "side_effect", "export", "query", "instanced"}) {
        for (const std::size_t axis : {stencil::Setup::kOpAxis, stencil::Setup::kRouteAxis}) {
            for (const Label& label : axes[axis]) {
                const bool bothOptional = label.optional && feature == "export";
                EXPECT_TRUE(bothOptional ||
                            std::any_of(cases.begin(), cases.end(),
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

TEST(Covering, ANewValueKeepsEveryRow) {
    const RowFilter any = [](const Row&) { return true; };
    std::vector<Axis> grown = testAxes();
    grown[1].push_back({.name = "new", .since = 1});
    for (const int strength : {2, 3}) {
        const std::vector<CoveringRow> after = cover(grown, any, strength);
        for (const CoveringRow& old : cover(testAxes(), any, strength)) {
            EXPECT_TRUE(std::any_of(after.begin(), after.end(), [&](const CoveringRow& row) {
                return row.row == old.row && row.since == 0;
            }));
        }
        EXPECT_TRUE(std::any_of(after.begin(), after.end(),
                                [](const CoveringRow& row) { return row.row[1] == 3; }));
    }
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

TEST(RandomScenes, AreTheSameOnEveryPlatform) {
    std::uint64_t digest = 0;
    for (std::uint64_t index = 0; index < 50; ++index) {
        digest = digestOf(sceneText(randomScene(7, index)), digest);
    }
    EXPECT_EQ(digest, 17550195019241834437U);
}

TEST(RandomScenes, AlwaysLeaveStencilToCompare) {
    // These two define nothing at all but for the generator's last step.
    for (const std::uint64_t index : {1632, 8723}) {
        EXPECT_TRUE(evaluate(randomScene(2, index)).surfaces.front().at(0, 0).stencil.has_value());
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
    for (const Case& each : Selection{.tier = Tier::Exhaustive, .filter = "sweep.*"}.cases()) {
        for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
            ledger.read(each.sweep->scene(batch));
        }
    }
    EXPECT_EQ(ledger.count() * storedInACell.size(), 1073741824U);
}

TEST(Sweep, ItsTilesSayWhatTheModelMakesOfItsScenes) {
    const std::vector<Case> cases =
        Selection{.tier = Tier::Exhaustive, .filter = "sweep.*/x58_to_x5f"}.cases();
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
