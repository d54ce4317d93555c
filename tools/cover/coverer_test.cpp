#include "tools/cover/coverer.hpp"
#include "tools/cover/family_rows.hpp"

#include <gtest/gtest.h>

#include <set>

namespace stencil {
namespace {

CoveringGoal goalWith(RowFilter makesSense) {
    return {.axes = {{"first", {{"a"}, {"b"}, {"c"}, {"d"}}},
                     {"second", {{"e"}, {"f"}, {"g"}}},
                     {"third", {{"h"}, {"i"}, {"rare", kRare}}},
                     {"fourth", {{"j"}, {"k"}, {"l"}}}},
            .makesSense = std::move(makesSense)};
}

TEST(Coverer, HoldsEveryPairThatMakesSenseWithoutLeaningOnRareValues) {
    const CoveringGoal goal = goalWith([](const Row& row) { return row[0] != 0 || row[1] != 0; });
    const std::vector<Row> rows = missingRows(goal, {});
    EXPECT_LT(rows.size(), 24U);
    for (const Row& wanted : everyRow(goal.axes, goal.makesSense)) {
        for (std::size_t pair = 0; pair < 16; ++pair) {
            const std::size_t i = pair / 4;
            const std::size_t j = pair % 4;
            EXPECT_TRUE(std::any_of(rows.begin(), rows.end(), [&](const Row& made) {
                return goal.makesSense(made) && made[i] == wanted[i] && made[j] == wanted[j] &&
                       (i == 2 || j == 2 || made[2] != 2);
            }));
        }
    }
}

TEST(Coverer, LeavesTheCheapValuesOnlyForAPairThatTheyCannotGive) {
    // "d" does not go with the only cheap values that have "l".
    CoveringGoal goal =
        goalWith([](const Row& row) { return row[0] != 3 || row[2] != 0 || row[3] != 2; });
    goal.sharedAxes = 2;
    goal.cheapSharedValues = {{0, 0}, {1, 1}, {0, 2}, {2, 0}};
    const std::vector<Row>& cheap = goal.cheapSharedValues;
    std::set<std::array<int, 4>> pairs;
    for (const Row& made : missingRows(goal, {})) {
        const Row shared(made.begin() + 2, made.end());
        EXPECT_EQ(std::count(cheap.begin(), cheap.end(), shared) == 0,
                  made[0] == 3 && made[3] == 2);
        for (const int own : {0, 1}) {
            for (const int other : {2, 3}) {
                pairs.insert({own, made[own], other, made[other]});
            }
        }
    }
    EXPECT_EQ(pairs.size(), (4U + 3) * (3 + 3));
}

TEST(Coverer, AddsRowsOnlyForWhatIsNew) {
    for (const int strength : {2, 3}) {
        CoveringGoal goal = goalWith([](const Row&) { return true; });
        goal.strength = strength;
        const std::vector<Row> rows = missingRows(goal, {});
        EXPECT_TRUE(missingRows(goal, rows).empty());
        goal.axes[1].labels.push_back({"new"});
        const std::vector<Row> added = missingRows(goal, rows);
        EXPECT_FALSE(added.empty());
        EXPECT_TRUE(
            std::all_of(added.begin(), added.end(), [](const Row& row) { return row[1] == 3; }));
    }
}

using Pairs = std::set<std::array<std::size_t, 4>>;

/// Of the cases whose scenes need no optional feature of the API.
Pairs pairsOnMinimalDevice(const Family& family, Tier tier, Api api) {
    const std::size_t shared = family.setups == SetupUse::None ? 0 : stencil::Setup::axes().size();
    Pairs pairs;
    for (const Case& each : family.cases(tier)) {
        const FeatureSet used = featuresOf(each.build());
        const bool runs =
            std::all_of(featureTable().begin(), featureTable().end(), [&](const auto& info) {
                return !used.has(info.feature) || profileOf(api).mandatory.has(info.feature) ||
                       profileOf(api).ignored.has(info.feature);
            });
        for (std::size_t i = 0; runs && i + shared < each.row.size(); ++i) {
            for (std::size_t j = i + 1; j < each.row.size(); ++j) {
                pairs.insert({i, static_cast<std::size_t>(each.row[i]), j,
                              static_cast<std::size_t>(each.row[j])});
            }
        }
    }
    return pairs;
}

TEST(CommittedRows, AMinimalDeviceGetsEachPairOfMixedDrawsInTheQuickTier) {
    const auto& families = Catalog::all().families();
    const Family& family = *std::find_if(families.begin(), families.end(), [](const Family& each) {
        return each.name == "mixed.draw";
    });
    for (const Api api : allOf<Api>()) {
        if (profileOf(api).runsOnlyOnRequest) {
            continue;
        }
        const Pairs quick = pairsOnMinimalDevice(family, Tier::Quick, api);
        EXPECT_GT(quick.size(), 1000U) << titleOf(api);
        EXPECT_EQ(quick.size(), pairsOnMinimalDevice(family, Tier::Full, api).size())
            << titleOf(api);
    }
}

TEST(CommittedRows, HoldEveryCombinationThatTheirFamilyAsksFor) {
    for (const Family& family : Catalog::all().families()) {
        EXPECT_EQ(missingLinesOf(family), "") << family.name << ": run build/stencil-cover";
    }
}

} // namespace
} // namespace stencil
