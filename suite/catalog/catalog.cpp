#include "suite/catalog/catalog.hpp"

#include "suite/cases/families.hpp"
#include "suite/catalog/random_scene.hpp"

namespace stencil {

const Catalog& Catalog::all() {
    static const Catalog catalog = [] {
        Catalog made;
        // Special values, histories and large targets come late. They push the pipelines that the
        // other families share out of every cache, and make a worker outgrow its memory.
        for (const auto add : {addCalibrationCases,
                               addEquationCases,
                               addAttachmentCases,
                               addApiRuleCases,
                               addClearCases,
                               addPassCases,
                               addTransferCases,
                               addTargetCases,
                               addMultisampleCases,
                               addShaderCases,
                               addPrimitiveCases,
                               addStateCases,
                               addMixedDrawCases,
                               addMixedClearCases,
                               addSequenceCases,
                               addRouteCases,
                               addBusyRouteCases,
                               addMixedRouteCases,
                               addNarrowRouteCases,
                               addRareRouteCases,
                               addRasteriserStateCases,
                               addAttachmentUseCases,
                               addReshapingCopyCases,
                               addDirect3dCases,
                               addWebCases,
                               addTechniqueCases,
                               addFindingCases,
                               addRandomCases,
                               addRelatedOpCases,
                               addSpecialValueCases,
                               addHistoryCases,
                               addStateTourCases,
                               addBusyFrameCases,
                               addPassOrderCases,
                               addManyTargetCases,
                               addLargeWorkCases,
                               addLargeEpisodeCases,
                               addLargePartCases,
                               addSizeCases,
                               addFarSubresourceCases,
                               addSweepCases}) {
            add(made);
        }
        return made;
    }();
    return catalog;
}

std::vector<Case> Catalog::cases(Tier tier) const {
    const std::set<std::string_view> picked = pickedCasesOf(tier);
    std::vector<Case> all;
    for (const Family& family : families_) {
        std::vector<Case> own =
            family.cases(family.kind == CaseKind::Calibration ? std::max(tier, Tier::Quick) : tier);
        const std::size_t inOwnRight = own.size();
        // A name goes on with a slash or ends, and "0" is the character after the slash.
        for (auto name = picked.lower_bound(family.name);
             name != picked.end() && *name < family.name + "0"; ++name) {
            const auto isIt = [&](const Case& each) { return each.name == *name; };
            std::optional<Case> found = family.find(*name);
            if (found && std::none_of(own.data(), own.data() + inOwnRight, isIt)) {
                own.push_back(std::move(*found));
            }
        }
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
    if (const auto id = parseRandomCaseName(name)) {
        return Case{.name = std::string(name), .kind = CaseKind::Random, .build = [=] {
                        return randomScene(*id);
                    }};
    }
    return std::nullopt;
}

} // namespace stencil
