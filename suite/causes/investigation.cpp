#include "suite/causes/investigation.hpp"

#include "reference/packed.hpp"
#include "reference/validate.hpp"
#include "suite/causes/mechanisms.hpp"
#include "suite/causes/model_choice.hpp"
#include "suite/causes/prediction.hpp"
#include "suite/causes/scene_edits.hpp"
#include "suite/causes/series.hpp"
#include "suite/causes/shrinker.hpp"

namespace stencil {
namespace {

// Shares of the time that is left. They matter for long or large scenes, whose experiments are
// slow.
constexpr double kShareForShrinking = 1.0 / 3;
constexpr double kShareForVarying = 1.0 / 2;

std::string effectOf(const Observation& seen) {
    // The symptom of a time-out names the limit, which is the experiment's.
    if (seen.record.result.outcome == Status::Timeout) {
        return "the driver hangs";
    }
    return seen.effect.empty() ? seen.record.symptom : seen.effect;
}

class Investigation {
  public:
    Investigation(Lab& lab, const Background& background, Procedure procedure)
        : lab_(lab), background_(background) {
        bug_.procedure = std::move(procedure);
    }

    /// False if what the device does depends on the scenes that came before.
    bool shrinkFrom(const Scene& scene) {
        const Observation& original = lab_.observe(scene, bug_.procedure);
        if (!original.failed()) {
            return false;
        }
        // Fills tell wrong models apart, and none is tried on a large scene.
        bool addsFills = !isWorthPacking(scene);
        const auto whole = [&](const Scene& body) {
            return lab_.prepared(addsFills ? withFills(body) : body);
        };
        const auto stillFails = [&](const Scene& body) {
            const Scene smaller = whole(body);
            if (meetsOtherBug(smaller, scene)) {
                return false;
            }
            const Observation& seen = lab_.screen(smaller, bug_.procedure);
            return seen.failed() && failsAlike(original.record, seen.record);
        };
        // Most scenes start with fills of their own, which these then replace.
        Scene body = scene;
        std::erase_if(body.commands, [&, isLeading = true](const Command& command) mutable {
            const auto* upload = std::get_if<Upload>(&command);
            return isLeading = isLeading && upload != nullptr && !upload->area;
        });
        if (!addsFills || !stillFails(body)) {
            body = scene;
            addsFills = addsFills && stillFails(body);
        }
        const auto end =
            Lab::Clock::now() + (lab_.deadline() - Lab::Clock::now()) * kShareForShrinking;
        const auto isOver = [&] { return Lab::Clock::now() > end; };
        body = shrink(body, stillFails, isOver);
        // A large scene shrinks without fills, and so may now leave depth or stencil undefined.
        // Experiments on it would then prove nothing, so it gets the fills if it still fails.
        if (isWorthPacking(scene) && !isWorthPacking(body)) {
            addsFills = true;
            if (stillFails(body)) {
                body = shrink(body, stillFails, isOver);
            } else {
                addsFills = false;
            }
        }
        bug_.scene = whole(body);

        Procedure closely = bug_.procedure;
        closely.alone = true;
        closely.expectsHang = false;
        // In a long scene, many a wrong model fits by chance, and the last command is rarely
        // guilty.
        const bool isLong = bug_.scene.commands.size() > kLongList;
        closely.options.describesEffect = !isLong;
        closely.options.diagnose = isLong ? Diagnose::Never : Diagnose::WithEveryModel;
        const Observation& confirmed = lab_.observe(bug_.scene, closely);
        bug_.failure = confirmed.record;
        bug_.plainEffect = effectOf(confirmed);
        suspects_ = confirmed.record.diagnoses;
        // With the fills, the only such rivals are those that drop a fill.
        rivals_ = addsFills ? std::vector<std::string>{} : confirmed.record.notExcluded;
        return confirmed.failed() && areOneKindOfFailure(original.record, confirmed.record) &&
               stillRepeats();
    }

    /// Whether the experiments so far have left the driver as it was.
    bool stillRepeats() {
        Procedure again = bug_.procedure;
        again.repetition = ++repetitions_;
        return bug_.procedure.alone || lab_.observe(bug_.scene, again).failed();
    }

    Bug explain() {
        bug_.isFullyVaried = lab_.finishesWithin(kShareForVarying, [&] { varyEverything(); });
        bug_.needs = conditionsBy(nullptr);
        if (!bug_.isFullyVaried && bug_.needs.empty()) {
            throw OutOfTime();
        }
        if (isOnlyReadWrongly()) {
            bug_.plainEffect = "stencil is read back wrongly";
        } else if (bug_.isFullyVaried && rivals_.empty()) {
            bug_.model =
                chooseModel({bug_, suspects_, series_, richerPasses_, background_, lab_.dialect()},
                            [&](Series& series, int value) { tryValue(series, value, false); });
        }
        bug_.trigger = bug_.model != nullptr ? conditionsBy(bug_.model) : bug_.needs;
        bug_.details = conditionsFrom(detailSeries_, bug_, bug_.model, lab_.dialect());
        bug_.details.insert(bug_.details.begin(), indispensable_.begin(), indispensable_.end());
        if (bug_.model != nullptr) {
            makeDetailsOfExceptions();
        }
        return bug_;
    }

  private:
    /// A case may have the option that hides the bug, and a second one that brings it back. So
    /// the first option goes only into the title, and does not decide which cases have the bug.
    void makeDetailsOfExceptions() {
        std::ranges::copy_if(bug_.trigger, std::back_inserter(bug_.details),
                             &Condition::isException);
        std::erase_if(bug_.trigger, std::mem_fn(&Condition::isException));
    }

    void varyEverything() {
        for (const Factor& factor : factors()) {
            (factor.kind == FactorKind::Detail ? detailSeries_ : series_)
                .push_back({&factor, factor.valuesIn(bug_.scene)});
        }
        // What tells most comes first, in case the time runs out.
        for (Series& series : series_) {
            if (series.factor->isOptional() && (series.own & ~only(0)) != 0) {
                tryValue(series, 0, false);
                noteIfIndispensable(series);
            }
        }
        tryRicherScenes();
        for (std::vector<Series>* list : {&series_, &detailSeries_}) {
            for (Series& series : *list) {
                vary(series);
            }
        }
    }

    /// If the device cannot run the scene without a factor, the title must not claim the rest.
    void noteIfIndispensable(const Series& series) {
        const Values own = series.own & ~only(0);
        const Scene without = withValue(bug_.scene, *series.factor, own, 0);
        if (series.failing == 0 && series.passes.empty() && !findProblem(without) &&
            !meetsOtherBug(without, bug_.scene) &&
            lab_.observe(without, bug_.procedure).record.result.outcome == Status::Skip) {
            indispensable_.push_back({series.factor, own, own});
        }
    }

    void tryRicherScenes() {
        bool areAllRefused = true;
        for (const int round : {0, 1}) {
            Scene richer = enriched(bug_.scene, round);
            areAllRefused = areAllRefused && meetsOtherBug(richer, bug_.scene);
            if (!suspects_.empty() && observe(richer, true) == Truth::No) {
                richerPasses_.push_back(std::move(richer));
            }
        }
        if (suspects_.size() > 1) {
            observe(withoutZeroReferences(bug_.scene), true);
        }
        if (areAllRefused && suspects_.size() > 1) {
            // Nothing else tells them apart.
            suspects_.clear();
        }
    }

    /// Then the wrong models would blame an upload.
    bool isOnlyReadWrongly() const {
        return countOf<Upload>(bug_.scene) == bug_.scene.commands.size() &&
               bug_.scene.route.readBack != ReadBack::Any &&
               bug_.failure.wrongPart == nameOf(Aspect::Stencil);
    }

    /// A change that walks into a known bug's trigger says nothing about this one.
    bool meetsOtherBug(const Scene& changed, const Scene& before) const {
        return std::any_of(
            background_.knownBugs.begin(), background_.knownBugs.end(), [&](const Bug* other) {
                const std::vector<Condition> conditions = other->anchors();
                const auto meets = [&](const Scene& scene) {
                    return std::all_of(
                               conditions.begin(), conditions.end(),
                               [&](const Condition& each) { return each.isMetBy(scene); }) &&
                           (other->model == nullptr ||
                            asWrongModelHasIt(scene, *other->model) != canonical(scene));
                };
                return meets(changed) && !meets(before);
            });
    }

    /// The same, where the change reaches that trigger through another factor.
    bool leadsToOtherBug(const Series& series, int value) const {
        return std::any_of(background_.knownBugs.begin(), background_.knownBugs.end(),
                           [&](const Bug* other) {
                               const std::vector<Condition> anchors = other->anchors();
                               return anchors.size() == 1 && anchors[0].factor != series.factor &&
                                      areAlike(anchors[0], {series.factor, only(value)}) &&
                                      !areAlike(anchors[0], {series.factor, series.own});
                           });
    }

    /// If `testsModels`, a failure rules out the wrong models that do not fit it.
    Truth observe(const Scene& variant, bool testsModels, bool alone = false) {
        if (variant == bug_.scene || findProblem(variant) || meetsOtherBug(variant, bug_.scene)) {
            return Truth::Maybe;
        }
        Procedure procedure = bug_.procedure;
        procedure.alone = procedure.alone || alone;
        if (testsModels && !suspects_.empty()) {
            procedure.options.diagnose = Diagnose::WithSomeModels;
            procedure.options.models = suspects_;
            procedure.options.models.insert(procedure.options.models.end(), rivals_.begin(),
                                            rivals_.end());
        }
        const Observation& seen = lab_.observe(variant, procedure);
        if (!seen.failed() || !areOneKindOfFailure(bug_.failure, seen.record)) {
            return seen.passed() ? Truth::No : Truth::Maybe;
        }
        if (testsModels) {
            const auto isRuledOut = [&](const std::string& model) {
                const auto isIn = [&](const auto& list) {
                    return std::count(list.begin(), list.end(), model) > 0;
                };
                return !isIn(seen.record.diagnoses) && !isIn(seen.record.notExcluded);
            };
            std::erase_if(suspects_, isRuledOut);
            std::erase_if(rivals_, isRuledOut);
        }
        return Truth::Yes;
    }

    void tryValue(Series& series, int value, bool testsModels) {
        const Values from = series.own == only(0) ? series.own : series.own & ~only(0);
        series.foreign |= leadsToOtherBug(series, value) ? only(value) : 0;
        if (holds(series.tried | series.foreign | from, value)) {
            return;
        }
        series.tried |= only(value);
        Scene variant = withValue(bug_.scene, *series.factor, from, value);
        // A value that widens the trigger must not owe its failure to an earlier experiment.
        const bool alone = series.factor->kind == FactorKind::Feature && value != 0;
        const Truth fails = (series.factor->valuesIn(variant) & from & ~only(value)) != 0
                                ? Truth::Maybe
                                : observe(variant, testsModels, alone);
        series.failing |= fails == Truth::Yes ? only(value) : 0;
        if (fails == Truth::No) {
            series.passes.push_back({value, std::move(variant)});
        }
    }

    /// One or two experiments show whether a factor matters. Only then are all its values tried.
    void vary(Series& series) {
        const Factor& factor = *series.factor;
        const bool isUnusual = (series.own & ~only(0)) != 0;
        // The other face shows the same mistake, and so can rule out a wrong model.
        const bool isFace = factor.name == "face";
        if (isUnusual) {
            tryValue(series, 0, isFace);
        }
        for (int value = 0; value < factor.count() && series.own != 0; ++value) {
            if (holds(factor.probes, value) && series.failing == 0) {
                tryValue(series, value, isFace);
            }
        }
        for (int value = 0; value < factor.count() && !series.passes.empty(); ++value) {
            tryValue(series, value, isUnusual && factor.kind != FactorKind::Setting);
        }
    }

    std::vector<Condition> conditionsBy(const WrongModel* model) const {
        return conditionsFrom(series_, bug_, model, lab_.dialect());
    }

    Lab& lab_;
    const Background& background_;
    Bug bug_;
    /// The wrong models that every experiment so far allows.
    std::vector<std::string> suspects_;
    /// Those that contradict nothing, because they leave the wrong samples undefined.
    std::vector<std::string> rivals_;
    std::vector<Scene> richerPasses_;
    std::vector<Series> series_;
    std::vector<Series> detailSeries_;
    std::vector<Condition> indispensable_;
    int repetitions_ = 0;
};

} // namespace

std::optional<Bug> investigate(const Scene& scene, const Breakage& breakage,
                               const CaseRecord& failure, Lab& lab, const Background& background) {
    const bool hasHung = failure.result.outcome == Status::Timeout;
    Procedure procedure{.expectsHang = hasHung, .usualSeconds = hasHung ? 0 : failure.seconds};
    procedure.options.breakage = breakage;
    // A driver may carry state from one scene to the next, and so mislead. New processes are slow,
    // so they are the second choice.
    const auto neededNewProcesses = [](const Bug* known) { return known->procedure.alone; };
    const bool carriesState =
        std::any_of(background.knownBugs.begin(), background.knownBugs.end(), neededNewProcesses);
    for (const bool alone : carriesState ? std::vector{true} : std::vector{false, true}) {
        procedure.alone = alone;
        Investigation investigation(lab, background, procedure);
        if (investigation.shrinkFrom(scene)) {
            Bug bug = investigation.explain();
            bool isSound = true;
            lab.finishesWithin(1, [&] { isSound = investigation.stillRepeats(); });
            if (isSound) {
                return bug;
            }
        }
    }
    return std::nullopt;
}

} // namespace stencil
