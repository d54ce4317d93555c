#include "suite/causes/bug.hpp"

#include "base/digest.hpp"
#include "suite/causes/prediction.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

/// 0 for what tells most.
int rankOf(const Condition& condition) {
    const Factor& factor = *condition.factor;
    if (condition.isUnusual()) {
        return 0;
    }
    if (holds(condition.failing, 0) || factor.probes == kEveryValue) {
        return 2;
    }
    if (factor.kind == FactorKind::Equation) {
        return condition.isAnyOther() && !factor.anyOther.empty() && factor.probes == 0 ? 3 : 2;
    }
    return 1;
}

/// As "there is a copy" is by "a copy takes depth alone".
bool isImplied(const Condition& condition, const Bug& bug) {
    const Scene without = condition.takenOutOf(bug.scene);
    return condition.factor->kind == FactorKind::Presence && condition.isAnyOther() &&
           std::any_of(bug.trigger.begin(), bug.trigger.end(), [&](const Condition& other) {
               return other.factor < condition.factor && !other.isMetBy(without);
           });
}

bool refines(const Condition& finer, const Condition& coarser) {
    const std::vector<std::string_view>& names = finer.factor->refines;
    return std::count(names.begin(), names.end(), coarser.factor->name) > 0;
}

/// As "the write mask is partial" is by "the write mask has one bit".
bool isRefinedAmong(const std::vector<Condition>& conditions, const Condition& coarser) {
    return std::any_of(conditions.begin(), conditions.end(),
                       [&](const Condition& each) { return refines(each, coarser); });
}

/// Each goes before the condition that it refines, or else last.
void addDetails(const Bug& bug, std::vector<Condition>& conditions) {
    for (const Condition& detail : bug.details) {
        const auto isCoarser = [&](const Condition& each) { return refines(detail, each); };
        conditions.insert(std::find_if(conditions.begin(), conditions.end(), isCoarser), detail);
    }
}

} // namespace

std::vector<Condition> Bug::anchors() const {
    int best = 3;
    for (const Condition& condition : trigger) {
        best = std::min(best, rankOf(condition));
    }
    std::vector<Condition> conditions = trigger;
    std::erase_if(conditions, [&](const Condition& condition) { return rankOf(condition) > best; });
    return conditions;
}

const std::string& Bug::effect() const {
    if (model == nullptr) {
        return plainEffect;
    }
    return model->effect.empty() ? model->description : model->effect;
}

void Bug::keepDetailsMetBy(const Scene& other) {
    std::erase_if(details, [&](const Condition& detail) { return !detail.isMetBy(other); });
}

std::string Bug::triggerText() const {
    constexpr std::size_t kMostClauses = 4;
    const std::vector<Condition> telling = anchors();
    std::vector<Condition> shown = trigger;
    std::erase_if(shown, [&](const Condition& condition) {
        const bool onlyShowsIt =
            rankOf(condition) == 3 && rankOf(telling.front()) < 3 && model == nullptr;
        return onlyShowsIt || isImplied(condition, *this);
    });
    addDetails(*this, shown);
    std::vector<std::string> clauses;
    for (const Condition& condition : shown) {
        if (clauses.size() < kMostClauses && !isRefinedAmong(shown, condition)) {
            clauses.push_back(condition.text());
        }
    }
    if (clauses.size() < 2) {
        return clauses.empty() ? "" : clauses.front();
    }
    return fmt::format("{}, and {}", fmt::join(clauses.begin(), clauses.end() - 1, ", "),
                       clauses.back());
}

std::string Bug::title() const {
    const std::string when = triggerText();
    return when.empty() ? effect() : fmt::format("{}, when {}", effect(), when);
}

std::string Bug::id() const {
    const std::vector<Condition> conditions = anchors();
    const bool isError = failure.result.outcome == Status::Fail && failure.wrongPart.empty();
    const bool needsEffect = isError || conditions.empty() ||
                             (model != nullptr && rankOf(conditions.front()) > 0) ||
                             rankOf(conditions.front()) > 1;
    std::uint64_t digest =
        digestOf(needsEffect ? effect() : "", digestOf(nameOf(failure.result.outcome)));
    for (const Condition& condition : conditions) {
        digest = rankOf(condition) < 2 || model != nullptr
                     ? digestOf(condition.factor->name, digest + 1)
                     : digest;
    }
    return shortTextOf(digest);
}

const Rule& Bug::rule() const {
    const auto hasRule = [](const Condition& condition) {
        return condition.factor->rule != nullptr;
    };
    const auto first = std::find_if(needs.begin(), needs.end(), hasRule);
    if (first == needs.end()) {
        return rules::kWholePipeline;
    }
    // The sample mask has a rule of its own for one sample.
    const bool hasOneSample = scene.targets.front().samples == 1;
    return first->factor->rule == &rules::kMultisample && hasOneSample ? rules::kSingleSampleMask
                                                                       : *first->factor->rule;
}

bool Bug::isMetBy(const Scene& other, const Dialect& dialect) const {
    const std::vector<Condition> conditions = anchors();
    const bool meetsAll = std::all_of(conditions.begin(), conditions.end(),
                                      [&](const Condition& each) { return each.isMetBy(other); });
    return meetsAll &&
           (model == nullptr || !conditions.empty() || predictsFailure(*model, other, dialect));
}

std::vector<Scene> Bug::curesOf(const Scene& other) const {
    constexpr std::size_t kMostCures = 2;
    std::vector<Scene> cures;
    for (const Condition& condition : anchors()) {
        if (cures.size() < kMostCures) {
            cures.push_back(condition.takenOutOf(other));
        }
    }
    if (model != nullptr && cures.size() < kMostCures) {
        // A scene that asks for what the wrong model does gets it, unless the model swaps things.
        const Scene asked = asWrongModelHasIt(other, *model);
        if (cures.empty() && asWrongModelHasIt(asked, *model) == asked) {
            cures.push_back(asked);
        } else if (!needs.empty() &&
                   (cures.empty() || needs.front().factor != anchors().front().factor) &&
                   needs.front().isMetBy(other)) {
            cures.push_back(needs.front().takenOutOf(other));
        }
    }
    return cures;
}

} // namespace stencil
