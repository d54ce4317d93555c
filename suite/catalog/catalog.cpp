#include "suite/catalog/catalog.hpp"

#include "suite/cases/families.hpp"
#include "suite/catalog/random_scene.hpp"

namespace stencil {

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
