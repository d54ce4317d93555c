#include "suite/causes/likeness.hpp"

namespace stencil {
namespace {

std::vector<const Factor*> featuresNeededBy(const Bug& bug) {
    std::vector<const Factor*> features;
    for (const Condition& condition : bug.needs) {
        if (condition.factor->kind == FactorKind::Feature &&
            !onlyShows(*condition.factor, bug.failure)) {
            features.push_back(condition.factor);
        }
    }
    return features;
}

/// A wrong model that fits only some scenes of a bug can hide the feature that they all need.
bool differOnlyByAModel(const Bug& one, const Bug& other) {
    if ((one.model == nullptr) == (other.model == nullptr) ||
        !areOneKindOfFailure(one.failure, other.failure)) {
        return false;
    }
    const std::vector<Condition>& unexplained = (one.model != nullptr ? one : other).trigger;
    const auto isFeature = [](const Condition& each) {
        return each.factor->kind == FactorKind::Feature;
    };
    return std::none_of(unexplained.begin(), unexplained.end(), isFeature) &&
           !featuresNeededBy(one).empty() && featuresNeededBy(one) == featuresNeededBy(other);
}

/// Whether `special` adds to the trigger of `general` only what made its scene show the bug.
bool isInstanceOf(const Bug& special, const Bug& general) {
    const std::vector<const Factor*> features = featuresNeededBy(general);
    const auto isMet = [&](const Condition& each) {
        return onlyShows(*each.factor, general.failure) || each.isMetBy(special.scene);
    };
    const std::vector<Condition> anchors = general.anchors();
    const bool lookAlike =
        !features.empty() || special.failure.wrongPart == general.failure.wrongPart;
    return (special.model == nullptr || general.model == nullptr) && !anchors.empty() &&
           lookAlike && areOneKindOfFailure(special.failure, general.failure) &&
           std::all_of(anchors.begin(), anchors.end(), isMet) &&
           featuresNeededBy(special) == features;
}

} // namespace

bool allowsModelOf(const Bug& bug, const Bug& other) {
    const auto isIn = [&](const std::vector<std::string>& list) {
        return std::count(list.begin(), list.end(), other.model->description) > 0;
    };
    return bug.effect() == other.effect() || isIn(bug.failure.diagnoses) ||
           isIn(bug.failure.notExcluded);
}

bool onlyShows(const Factor& factor, const CaseRecord& failure) {
    return (factor.name == "query" || factor.name == "mark") &&
           !fromName<Aspect>(failure.wrongPart);
}

bool mayBeOneBug(const Bug& known, const Bug& added) {
    const std::vector<Condition> own = known.anchors();
    const std::vector<Condition> others = added.anchors();
    const bool shareValues = std::equal(
        own.begin(), own.end(), others.begin(), others.end(),
        [](const Condition& a, const Condition& b) { return (a.failing & b.failing) != 0; });
    if (known.model != nullptr && allowsModelOf(added, known)) {
        return true;
    }
    return (shareValues || known.effect() == added.effect()) &&
           (known.model == nullptr || added.model == nullptr);
}

bool areViewsOfOneBug(const Bug& one, const Bug& other) {
    return differOnlyByAModel(one, other) || isInstanceOf(one, other) || isInstanceOf(other, one);
}

} // namespace stencil
