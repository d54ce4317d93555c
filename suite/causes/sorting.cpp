#include "suite/causes/sorting.hpp"

#include "reference/validate.hpp"
#include "suite/causes/investigation.hpp"
#include "suite/causes/joining.hpp"
#include "suite/causes/likeness.hpp"
#include "suite/causes/shrinker.hpp"
#include "suite/causes/smallest_scene.hpp"

#include <deque>
#include <set>

namespace stencil {
namespace {

/// Simple scenes shrink fastest, and are the least likely to have two bugs.
std::size_t complexityOf(const Scene& scene) {
    std::size_t unusual = 0;
    for (const Factor& factor : factors()) {
        unusual +=
            factor.kind != FactorKind::Detail && (factor.valuesIn(scene) & ~only(0)) != 0 ? 1 : 0;
    }
    constexpr std::size_t kSamplesLikeOneCommand = 1U << 14U;
    return 2 * unusual + scene.commands.size() + scene.countSamples() / kSamplesLikeOneCommand;
}

/// A failure on its way to its causes.
struct Suspect {
    Failure failure;
    /// Its scene, without the triggers of the bugs in `takenOut`.
    Scene rest;
    std::vector<SortedBug*> takenOut;
    std::set<const SortedBug*> tried;
    bool isDone = false;
};

class Sorter {
  public:
    Sorter(std::vector<Failure> failures, Lab& lab,
           const std::function<const std::vector<Scene>&()>& passingScenes)
        : lab_(lab), background_{.passingScenes = passingScenes} {
        std::multimap<std::pair<int, std::size_t>, Failure> ordered;
        for (Failure& failure : failures) {
            failure.scene = lab.prepared(std::move(failure.scene));
            for (const std::string& model : failure.record->diagnoses) {
                ++background_.fits[model];
            }
            // Crashes and hangs take long to shrink, and must not use up the time of the others.
            const Status outcome = failure.record->result.outcome;
            const std::pair rank{(outcome == Status::Crash ? 1 : 0) +
                                     (outcome == Status::Timeout ? 2 : 0),
                                 complexityOf(failure.scene)};
            ordered.emplace(rank, std::move(failure));
        }
        for (auto& [rank, failure] : ordered) {
            suspects_.push_back({failure, failure.scene});
        }
    }

    Sorting run() && {
        try {
            // Unexpected failures get the time first.
            for (const bool takesKnown : {false, true}) {
                for (Suspect& suspect : suspects_) {
                    if (takesKnown || isUnexpected(suspect.failure.record->result.status)) {
                        solve(suspect);
                    }
                }
            }
        } catch (const OutOfTime&) {
            for (Suspect& suspect : suspects_) {
                placeByImagesAlone(suspect);
            }
        }
        std::copy_if(bugs_.begin(), bugs_.end(), std::back_inserter(sorting_.bugs),
                     [](const SortedBug& each) { return !each.cases.empty(); });
        sorting_.bugs = joinViews(std::move(sorting_.bugs), lab_.dialect());
        return std::move(sorting_);
    }

  private:
    const Observation& observe(const Scene& scene, const Suspect& suspect, const Bug& bug) {
        Procedure procedure = bug.procedure;
        procedure.options.breakage = suspect.failure.breakage;
        if (const CaseRecord& record = *suspect.failure.record;
            record.result.outcome != Status::Timeout) {
            procedure.usualSeconds = record.seconds;
        }
        return lab_.screen(scene, procedure);
    }

    /// Then no experiment is needed: the images leave no room for a second bug.
    bool isFittedExactly(const Suspect& suspect, const Bug& bug) const {
        const std::vector<std::string>& fitting = suspect.failure.record->diagnoses;
        return bug.model != nullptr &&
               std::count(fitting.begin(), fitting.end(), bug.model->description) > 0 &&
               areOneKindOfFailure(*suspect.failure.record, bug.failure) &&
               bug.isMetBy(suspect.failure.scene, lab_.dialect());
    }

    void placeByImagesAlone(Suspect& suspect) {
        for (SortedBug& each : bugs_) {
            if (!suspect.isDone && isFittedExactly(suspect, each.bug)) {
                list(suspect, each);
            }
        }
    }

    static void list(Suspect& suspect, SortedBug& under) {
        suspect.isDone = true;
        if (std::count(under.cases.begin(), under.cases.end(), suspect.failure.record) == 0) {
            under.cases.push_back(suspect.failure.record);
        }
        under.bug.keepDetailsMetBy(suspect.failure.scene);
        // What one scene needed just to show the bug is no part of its trigger.
        const std::vector<Condition> anchors = under.bug.anchors();
        std::erase_if(under.bug.trigger, [&](const Condition& condition) {
            const bool isAnchor =
                std::any_of(anchors.begin(), anchors.end(),
                            [&](const Condition& each) { return each.factor == condition.factor; });
            return !isAnchor && condition.factor->kind == FactorKind::Equation &&
                   !condition.isMetBy(suspect.failure.scene);
        });
    }

    /// Of those that it has not been tried against, the one with the most anchors.
    SortedBug* nextCandidate(Suspect& suspect) {
        SortedBug* best = nullptr;
        for (SortedBug& each : bugs_) {
            if (!suspect.tried.contains(&each) &&
                (best == nullptr || each.bug.anchors().size() > best->bug.anchors().size())) {
                best = &each;
            }
        }
        suspect.tried.insert(best);
        return best;
    }

    void solve(Suspect& suspect) {
        constexpr int kMostBugsInOneCase = 3;
        placeByImagesAlone(suspect);
        for (int round = 0; !suspect.isDone; ++round) {
            for (SortedBug* bug = nullptr;
                 !suspect.isDone && (bug = nextCandidate(suspect)) != nullptr;) {
                tryAgainst(suspect, *bug, false);
            }
            if (suspect.isDone || round == kMostBugsInOneCase || !findNewBug(suspect)) {
                break;
            }
        }
        // What is left did not fail again, or only led back to the same bugs.
        if (!suspect.isDone && !suspect.takenOut.empty()) {
            SortedBug& last = *suspect.takenOut.back();
            suspect.takenOut.pop_back();
            conclude(suspect, last);
        }
    }

    /// Two bugs can share a condition, and so a cure. A failure that also needs a feature beyond
    /// the trigger may be of the other one.
    bool needsOtherFeature(const Suspect& suspect, SortedBug& candidate) {
        if (suspect.rest.commands.size() > kLongList) {
            // Without its features, a long scene reaches other values and may pass by chance.
            return false;
        }
        const Bug& bug = candidate.bug;
        std::set<const Factor*>& cleared = needlessFeatures_[&candidate];
        std::set<const Factor*> others;
        Scene bare = suspect.rest;
        for (const Factor& factor : factors()) {
            const bool isNeeded =
                std::any_of(bug.needs.begin(), bug.needs.end(),
                            [&](const Condition& each) { return each.factor == &factor; });
            if (factor.kind != FactorKind::Feature || isNeeded ||
                onlyShows(factor, *suspect.failure.record) ||
                (factor.valuesIn(bare) & ~only(0)) == 0) {
                continue;
            }
            if (Scene plainer = withValue(bare, factor, ~only(0), 0);
                !findProblem(plainer) && bug.isMetBy(plainer, lab_.dialect())) {
                bare = std::move(plainer);
                others.insert(&factor);
            }
        }
        if (std::includes(cleared.begin(), cleared.end(), others.begin(), others.end())) {
            return false;
        }
        if (observe(bare, suspect, bug).passed()) {
            return true;
        }
        cleared.merge(others);
        return false;
    }

    void tryAgainst(Suspect& suspect, SortedBug& candidate, bool cameFromIt) {
        const Bug& bug = candidate.bug;
        const bool mayBeAlike =
            !suspect.takenOut.empty() || areOneKindOfFailure(*suspect.failure.record, bug.failure);
        if (!mayBeAlike || !bug.isMetBy(suspect.rest, lab_.dialect())) {
            return;
        }
        // One change can cure two bugs, and so a second must cure this one too.
        std::optional<Scene> stillFailing;
        bool isCured = false;
        for (const Scene& cure : bug.curesOf(suspect.rest)) {
            const Observation& seen = observe(cure, suspect, bug);
            isCured = isCured || seen.passed();
            if (seen.failed()) {
                stillFailing = cure;
                break;
            }
        }
        if (stillFailing) {
            suspect.rest = *stillFailing;
            suspect.takenOut.push_back(&candidate);
        } else if (isCured && (cameFromIt || !needsOtherFeature(suspect, candidate))) {
            conclude(suspect, candidate);
        }
    }

    /// A case can meet a trigger and yet not show the bug. It does if it still fails with the
    /// triggers of all its other bugs taken out.
    void conclude(Suspect& suspect, SortedBug& last) {
        list(suspect, last);
        std::vector<SortedBug*> all = suspect.takenOut;
        all.push_back(&last);
        for (SortedBug* doubtful : suspect.takenOut) {
            Scene scene = suspect.failure.scene;
            for (const SortedBug* other : all) {
                const std::vector<Scene> cures =
                    other != doubtful ? other->bug.curesOf(scene) : std::vector<Scene>{};
                const auto keepsDoubtful =
                    std::find_if(cures.begin(), cures.end(), [&](const Scene& cure) {
                        return !findProblem(cure) && doubtful->bug.isMetBy(cure, lab_.dialect());
                    });
                scene = keepsDoubtful != cures.end() ? *keepsDoubtful
                        : cures.empty()              ? scene
                                                     : Scene{};
            }
            const Observation& seen = observe(scene, suspect, doubtful->bug);
            if (seen.failed() && areOneKindOfFailure(seen.record, doubtful->bug.failure)) {
                list(suspect, *doubtful);
            }
        }
    }

    /// False if there is no more to learn from this failure.
    bool findNewBug(Suspect& suspect) {
        const CaseRecord& record = *suspect.failure.record;
        std::optional<Bug> found =
            investigate(suspect.rest, suspect.failure.breakage, record, lab_, background_);
        if (!found && suspect.takenOut.empty()) {
            sorting_.unrepeatable.push_back(&record);
            suspect.isDone = true;
        }
        if (!found) {
            return false;
        }
        SortedBug& entry = entryFor(std::move(*found));
        const std::size_t before = suspect.takenOut.size();
        if (!lab_.finishesWithin(1, [&] { tryAgainst(suspect, entry, true); })) {
            list(suspect, entry);
            throw OutOfTime();
        }
        suspect.tried.insert(&entry);
        if (!suspect.isDone && (suspect.takenOut.size() == before || entry.cases.empty())) {
            // The shrunk scene came from this one, even if no cure can be tried on it.
            const bool hasMore = suspect.takenOut.size() > before;
            hasMore ? list(suspect, entry) : conclude(suspect, entry);
            suspect.isDone = !hasMore;
        }
        return true;
    }

    /// A failure that did not meet a trigger may still lead to the same bug, with other values.
    SortedBug& entryFor(Bug bug) {
        const auto same = std::find_if(bugs_.begin(), bugs_.end(), [&](const SortedBug& each) {
            return repeats(bug, each.bug);
        });
        if (same == bugs_.end()) {
            SmallestScene smallest = smallestSceneOf(bug, lab_);
            background_.knownBugs.push_back(
                &bugs_.emplace_back(SortedBug{{}, std::move(bug), std::move(smallest)}).bug);
            return bugs_.back();
        }
        // A wrong image says more about a bug than a wrong count does.
        if (same->bug.model == nullptr && !fromName<Aspect>(same->bug.failure.wrongPart) &&
            fromName<Aspect>(bug.failure.wrongPart)) {
            same->smallest = smallestSceneOf(bug, lab_);
            std::swap(same->bug, bug);
        }
        if (same->bug.model != nullptr && !allowsModelOf(bug, same->bug)) {
            same->bug.dropModel();
        }
        same->bug.keepDetailsMetBy(bug.scene);
        // What only one scene needs of the equation is there to show the bug.
        std::erase_if(same->bug.trigger, [&](const Condition& known) {
            const auto isSame = [&](const Condition& each) { return each.factor == known.factor; };
            return known.factor->kind == FactorKind::Equation &&
                   std::none_of(bug.needs.begin(), bug.needs.end(), isSame);
        });
        for (Condition& known : same->bug.trigger) {
            for (const Condition& added : bug.trigger) {
                known.failing |= known.factor == added.factor ? added.failing : 0;
                known.suspected |= known.failing;
            }
        }
        std::erase_if(same->bug.trigger, [](const Condition& known) {
            return known.failing == only(known.factor->count()) - 1;
        });
        return *same;
    }

    Lab& lab_;
    Background background_;
    std::vector<Suspect> suspects_;
    std::deque<SortedBug> bugs_;
    /// The features that a bug has been seen to do without.
    std::map<const SortedBug*, std::set<const Factor*>> needlessFeatures_;
    Sorting sorting_;
};

} // namespace

Sorting sortFailures(std::vector<Failure> failures, Lab& lab,
                     const std::function<const std::vector<Scene>&()>& passingScenes) {
    return Sorter(std::move(failures), lab, passingScenes).run();
}

} // namespace stencil
