#include "tools/cover/family_rows.hpp"

#include "tools/cover/coverer.hpp"
#include "tools/cover/portable_rows.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

std::vector<Row> rowsOf(const Family& family, Tier tier) {
    std::vector<Row> rows;
    for (const Case& each : family.cases(tier)) {
        rows.push_back(each.row);
    }
    return rows;
}

CoveringGoal goalOf(const Family& family) {
    CoveringGoal goal{.axes = family.axes, .makesSense = family.filter};
    if (family.setups != SetupUse::None) {
        goal.sharedAxes = Setup::axes().size();
    }
    if (family.setups == SetupUse::SharedPipelines) {
        goal.cheapSharedValues = rowsOf(Catalog::all().setupFamily(), Tier::Quick);
    }
    if (family.setups == SetupUse::OwnPipelines) {
        const std::size_t firstShared = family.axes.size() - goal.sharedAxes;
        goal.unpairedAxes = {firstShared + Setup::axisNamed("op"),
                             firstShared + Setup::axisNamed("route")};
    }
    return goal;
}

} // namespace

std::string missingLinesOf(const Family& family) {
    if (family.coverage == Coverage::Product) {
        return {};
    }
    CoveringGoal goal = goalOf(family);
    std::string lines;
    std::vector<Row> added;
    for (const Tier tier : {Tier::Quick, Tier::Full}) {
        if (tier < family.tier) {
            continue;
        }
        std::vector<Row> rows = rowsOf(family, tier);
        rows.insert(rows.end(), added.begin(), added.end());
        const auto add = [&](const std::vector<Row>& missing) {
            for (const Row& row : missing) {
                lines += fmt::format("{} {}\n", nameOf(tier), family.partsOf(row));
                rows.push_back(row);
                added.push_back(row);
            }
        };
        const int strength = tier == Tier::Quick ? family.quickStrength : family.fullStrength;
        // Pairs come first, because triples leave out some of what pairs want.
        for (goal.strength = 2; goal.strength <= strength; ++goal.strength) {
            add(missingRows(goal, rows));
        }
        if (tier == Tier::Full) {
            add(missingPortableRows(family, rows, Devices::All));
        } else if (family.setups == SetupUse::AllPairs) {
            add(missingPortableRows(family, rows, Devices::Minimal));
        }
    }
    return lines;
}

} // namespace stencil
