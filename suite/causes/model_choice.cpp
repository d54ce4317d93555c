#include "suite/causes/model_choice.hpp"

#include "suite/causes/prediction.hpp"
#include "suite/causes/scene_edits.hpp"

namespace stencil {
namespace {

class ModelChoice {
  public:
    ModelChoice(const Experiments& known, const TryValue& tryValue)
        : known_(known), tryValue_(tryValue) {}

    const WrongModel* choose() {
        constexpr std::size_t kMostCandidates = 4;
        std::vector<const WrongModel*> candidates;
        std::map<const WrongModel*, std::pair<std::size_t, std::ptrdiff_t>> shortcomings;
        for (const WrongModel& model : wrongModels()) {
            if (std::count(known_.suspects.begin(), known_.suspects.end(), model.description) > 0 &&
                !blamesUploadThatWorks(model) && !blamesWhatLoadOpMayUndo(model) &&
                !blamesPassForItsClear(model)) {
                const auto fits = known_.background.fits.find(model.description);
                candidates.push_back(&model);
                shortcomings[&model] = {conditionsBy(&model).size(),
                                        fits == known_.background.fits.end()
                                            ? 0
                                            : -static_cast<std::ptrdiff_t>(fits->second)};
            }
        }
        std::stable_sort(candidates.begin(), candidates.end(),
                         [&](const WrongModel* a, const WrongModel* b) {
                             return shortcomings[a] < shortcomings[b];
                         });
        candidates.resize(std::min(candidates.size(), kMostCandidates));
        const auto found =
            std::find_if(candidates.begin(), candidates.end(),
                         [&](const WrongModel* model) { return survivesPassingCases(*model); });
        return found == candidates.end() ? nullptr : *found;
    }

  private:
    std::vector<Condition> conditionsBy(const WrongModel* model) const {
        return conditionsFrom(known_.series, known_.bug, model, known_.dialect);
    }

    /// In a longer scene, the conditions may hold of different commands.
    bool isComparable(const Scene& scene) const {
        const auto isNoMore = [](std::size_t theirs, std::size_t own) {
            return own == 0 || theirs <= own;
        };
        return scene.targets.size() <= known_.bug.scene.targets.size() &&
               isNoMore(countOf<Draw>(scene), countOf<Draw>(known_.bug.scene)) &&
               isNoMore(countOf<Clear>(scene), countOf<Clear>(known_.bug.scene));
    }

    /// A scene that passed, though it meets the trigger and the model says that it fails.
    const Scene* findCounterexample(const WrongModel& model) const {
        constexpr int kMostEvaluated = 240;
        const std::vector<Condition> conditions = conditionsBy(&model);
        int evaluated = 0;
        for (const std::vector<Scene>* scenes :
             {&known_.richerPasses, &known_.background.passingScenes()}) {
            for (const Scene& scene : *scenes) {
                const auto isMet = [&](const Condition& each) {
                    return (each.factor->valuesIn(scene) & each.failing) != 0;
                };
                if (evaluated < kMostEvaluated && isComparable(scene) &&
                    std::all_of(conditions.begin(), conditions.end(), isMet) &&
                    asWrongModelHasIt(scene, model) != scene) {
                    ++evaluated;
                    if (predictsFailure(model, scene, known_.dialect)) {
                        return &scene;
                    }
                }
            }
        }
        return nullptr;
    }

    /// A counterexample may differ by a condition that no experiment has tried yet.
    bool survivesPassingCases(const WrongModel& model) {
        constexpr int kMostRefinements = 4;
        for (int round = 0; round < kMostRefinements; ++round) {
            const Scene* counterexample = findCounterexample(model);
            if (counterexample == nullptr) {
                return true;
            }
            for (Series& series : known_.series) {
                const Values theirs = series.factor->valuesIn(*counterexample);
                for (int value = 0; value < series.factor->count() && series.own != 0; ++value) {
                    if (holds(theirs, value)) {
                        tryValue_(series, value);
                    }
                }
            }
            if (findCounterexample(model) == counterexample) {
                return false;
            }
        }
        return false;
    }

    /// Shrinking has shown that the commands after the uploads are needed, so the uploads arrived.
    bool blamesUploadThatWorks(const WrongModel& model) const {
        return model.description.find("upload") != std::string::npos &&
               !std::holds_alternative<Upload>(known_.bug.scene.commands.back());
    }

    /// A load op that clears too late leaves the same image as a lost draw or clear.
    bool blamesWhatLoadOpMayUndo(const WrongModel& model) const {
        const auto isLoadClear = [](const Condition& need) {
            return need.factor->name == "load_clears_stencil" && !holds(need.failing, 0);
        };
        return model.isOmission && model.description.find("load op") == std::string::npos &&
               std::any_of(known_.bug.needs.begin(), known_.bug.needs.end(), isLoadClear);
    }

    /// A scene that fails only with a clear does not show what the pass does to its draws.
    bool blamesPassForItsClear(const WrongModel& model) const {
        const auto isClear = [](const Condition& need) { return need.factor->name == "clear"; };
        return model.description.starts_with("a pass reaches") &&
               std::any_of(known_.bug.needs.begin(), known_.bug.needs.end(), isClear);
    }

    const Experiments& known_;
    const TryValue& tryValue_;
};

} // namespace

const WrongModel* chooseModel(const Experiments& known, const TryValue& tryValue) {
    return ModelChoice(known, tryValue).choose();
}

} // namespace stencil
