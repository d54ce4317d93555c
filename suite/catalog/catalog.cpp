#include "suite/catalog/catalog.hpp"

#include "suite/cases/families.hpp"
#include "suite/catalog/random_scene.hpp"

namespace stencil {
namespace {

Case caseOf(const Family& family, const Row& row, int since) {
    Case made{.name = family.name,
              .kind = family.kind,
              .family = &family,
              .row = row,
              .rule = family.rule,
              .exhibit = family.exhibit,
              .cost = family.cost,
              .since = since};
    for (std::size_t axis = 0; axis < row.size(); ++axis) {
        const std::string& part = family.axes[axis][row[axis]].name;
        made.name += part.empty() ? part : "/" + part;
    }
    if (family.slice) {
        made.sweep = family.slice(row);
    } else {
        made.build = [&family, row] { return family.build(row); };
    }
    return made;
}

} // namespace

Family& Family::makesPipelines() {
    sharing.pool.clear();
    const std::size_t first = axes.size() - sharing.axes;
    sharing.unpairedAxes = {first + Setup::kOpAxis, first + Setup::kRouteAxis};
    cost = 2;
    return *this;
}

std::vector<Case> Family::cases(Tier upTo) const {
    std::vector<Case> all;
    if (tier <= upTo) {
        for (const CoveringRow& row :
             coverage == Coverage::Product
                 ? everyRow(axes, filter)
                 : cover(axes, filter, strengths[upTo == Tier::Quick ? 0 : 1], sharing)) {
            all.push_back(caseOf(*this, row.row, row.since));
        }
    }
    return all;
}

std::optional<Case> Family::find(std::string_view caseName) const {
    if (!caseName.starts_with(name)) {
        return std::nullopt;
    }
    std::string_view rest = caseName.substr(name.size());
    Row row;
    for (const Axis& axis : axes) {
        const std::string_view part =
            rest.starts_with('/') ? rest.substr(1, rest.find('/', 1) - 1) : std::string_view();
        const auto found =
            std::find_if(axis.begin(), axis.end(), [&](const Label& l) { return l.name == part; });
        if (found != axis.end() && !part.empty()) {
            row.push_back(static_cast<int>(found - axis.begin()));
            rest.remove_prefix(part.size() + 1);
        } else if (axis.front().name.empty()) {
            row.push_back(0);
        } else {
            return std::nullopt;
        }
    }
    return rest.empty() && filter(row) ? std::optional(caseOf(*this, row, 0)) : std::nullopt;
}

const Catalog& Catalog::all() {
    static const Catalog catalog = [] {
        Catalog made;
        for (const auto add :
             {addCalibrationCases, addEquationCases, addAttachmentCases, addApiRuleCases,
              addClearCases, addPassCases, addTransferCases, addTargetCases, addMultisampleCases,
              addShaderCases, addPrimitiveCases, addStateCases, addMixedDrawCases,
              addMixedClearCases, addSequenceCases, addTechniqueCases, addFindingCases,
              addRandomCases, addSweepCases}) {
            add(made);
        }
        return made;
    }();
    return catalog;
}

std::vector<Case> Catalog::cases(Tier tier) const {
    std::vector<Case> all;
    for (const Family& family : families_) {
        std::vector<Case> own = family.cases(tier);
        std::move(own.begin(), own.end(), std::back_inserter(all));
    }
    return all;
}

std::optional<Case> Catalog::find(std::string_view name) const {
    for (const Family& family : families_) {
        if (std::optional<Case> found = family.find(name)) {
            return found;
        }
    }
    if (const auto numbers = parseRandomCaseName(name)) {
        return Case{.name = std::string(name), .kind = CaseKind::Random, .build = [=] {
                        return randomScene(numbers->first, numbers->second);
                    }};
    }
    return std::nullopt;
}

} // namespace stencil
