#include "suite/causes/likeness.hpp"

#include "suite/causes/mechanisms.hpp"

namespace stencil {
namespace {

using Conditions = std::vector<Condition>;

/// Its needs that most scenes do not meet. If there are none, the commands that it needs.
Conditions unusualNeedsOf(const Bug& bug) {
    Conditions unusual;
    Conditions commands;
    for (const Condition& each : bug.needs) {
        if (each.factor->kind == FactorKind::Presence) {
            commands.push_back(each);
        } else if ((each.isUnusual() || namesMechanism(each)) &&
                   !onlyShows(*each.factor, bug.failure)) {
            unusual.push_back(each);
        }
    }
    return unusual.empty() ? commands : unusual;
}

bool hasOneLike(const Conditions& conditions, const Condition& wanted) {
    return std::any_of(conditions.begin(), conditions.end(),
                       [&](const Condition& each) { return areAlike(each, wanted); });
}

/// Whether `special` adds to the trigger of `general` only what made its scene show the bug.
bool isInstanceOf(const Bug& special, const Bug& general) {
    const Conditions own = unusualNeedsOf(special);
    const Conditions others = unusualNeedsOf(general);
    const auto isMet = [&](const Condition& each) {
        return hasOneLike(special.needs, each) ||
               (each.factor->kind != FactorKind::Feature && each.isMetBy(special.scene));
    };
    const auto isNoOtherFeature = [&](const Condition& each) {
        return each.factor->kind != FactorKind::Feature || hasOneLike(general.needs, each);
    };
    const auto isShared = [&](const Condition& each) { return hasOneLike(own, each); };
    return std::any_of(others.begin(), others.end(), isShared) &&
           std::all_of(others.begin(), others.end(), isMet) &&
           std::all_of(own.begin(), own.end(), isNoOtherFeature);
}

/// Two bugs rarely need the same two unusual things, whatever else each scene needs to show them.
bool shareTwoNeeds(const Bug& one, const Bug& other) {
    const Conditions own = unusualNeedsOf(one);
    const Conditions others = unusualNeedsOf(other);
    const auto isShared = [&](const Condition& each) {
        return each.isUnusual() && hasOneLike(others, each);
    };
    const auto isSharedOrSetting = [&](const Condition& each) {
        return isShared(each) || each.factor->kind == FactorKind::Setting;
    };
    return std::count_if(own.begin(), own.end(), isShared) >= 2 &&
           std::all_of(own.begin(), own.end(), isSharedOrSetting);
}

/// For bugs in the equation alone: `special` needs all that `general` is known to need.
bool narrowsEquationOf(const Bug& special, const Bug& general) {
    const auto isTelling = [](const Condition& each) {
        return each.factor->anyOther.empty() || !each.isAnyOther();
    };
    const bool hasItsModel = general.model != nullptr && allowsModelOf(special, general);
    const auto isShared = [&](const Condition& each) {
        return hasOneLike(special.needs, each) || (hasItsModel && each.isMetBy(special.scene));
    };
    return unusualNeedsOf(special).empty() && unusualNeedsOf(general).empty() &&
           std::all_of(general.trigger.begin(), general.trigger.end(), isShared) &&
           (hasItsModel ||
            (general.model == nullptr &&
             std::count_if(general.trigger.begin(), general.trigger.end(), isTelling) >= 2));
}

/// Whether a wrong image is a failure or only a warning depends on the scene, not on the bug.
bool showAlike(const Bug& one, const Bug& other) {
    return areOneKindOfFailure(one.failure, other.failure) ||
           (!one.failure.wrongPart.empty() && !other.failure.wrongPart.empty());
}

bool haveSameFactors(const Conditions& one, const Conditions& other) {
    return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                      [](const Condition& a, const Condition& b) { return a.factor == b.factor; });
}

bool fitsALostCommand(const Bug& bug) {
    const std::vector<std::string>& fitting = bug.failure.diagnoses;
    return std::any_of(fitting.begin(), fitting.end(), [](const std::string& description) {
        return description.ends_with("effect") || description.ends_with("does not clear");
    });
}

/// Each has a wrong model that the other's images rule out.
bool haveRivalModels(const Bug& one, const Bug& other) {
    return one.model != nullptr && other.model != nullptr && !allowsModelOf(one, other) &&
           !allowsModelOf(other, one);
}

bool haveAlikeEffects(const Bug& one, const Bug& other) {
    const auto allows = [](const Bug& bug, const Bug& modelled) {
        return modelled.model != nullptr && allowsModelOf(bug, modelled);
    };
    if (allows(one, other) || allows(other, one)) {
        return true;
    }
    return (!haveRivalModels(one, other) && one.plainEffect == other.plainEffect) ||
           (fitsALostCommand(one) && fitsALostCommand(other));
}

/// What undoes earlier work looks like the loss of whichever command came before it.
bool loseCommandsAlike(const Bug& one, const Bug& other) {
    const auto isSharedCommand = [&](const Condition& each) {
        return each.factor->kind == FactorKind::Presence && hasOneLike(other.trigger, each);
    };
    const Conditions own = unusualNeedsOf(one);
    return fitsALostCommand(one) && fitsALostCommand(other) && !own.empty() &&
           own.front().isUnusual() && haveSameFactors(own, unusualNeedsOf(other)) &&
           isInstanceOf(one, other) &&
           std::any_of(one.trigger.begin(), one.trigger.end(), isSharedCommand);
}

/// As when one needs points and the other lines: experiments have then told them apart.
bool needOtherValuesOfOneFeature(const Bug& one, const Bug& other) {
    const Conditions own = unusualNeedsOf(one);
    const Conditions others = unusualNeedsOf(other);
    return own.size() == 1 && haveSameFactors(own, others) &&
           own.front().factor->kind == FactorKind::Feature && !areAlike(own[0], others[0]);
}

} // namespace

bool allowsModelOf(const Bug& seen, const Bug& modelled) {
    const auto isIn = [&](const std::vector<std::string>& list) {
        return std::count(list.begin(), list.end(), modelled.model->description) > 0;
    };
    return seen.effect() == modelled.effect() || isIn(seen.failure.diagnoses) ||
           isIn(seen.failure.notExcluded);
}

bool onlyShows(const Factor& factor, const CaseRecord& failure) {
    return factor.measures && !fromName<Aspect>(failure.wrongPart);
}

bool repeats(const Bug& added, const Bug& known) {
    const Conditions own = known.anchors();
    const Conditions others = added.anchors();
    if (known.id() != added.id() || needOtherValuesOfOneFeature(added, known)) {
        return false;
    }
    if (known.model != nullptr && allowsModelOf(added, known)) {
        return true;
    }
    const bool shareValues =
        std::equal(own.begin(), own.end(), others.begin(), others.end(), areAlike);
    return (shareValues || known.effect() == added.effect()) &&
           (known.model == nullptr || added.model == nullptr);
}

bool haveOneTrigger(const Bug& one, const Bug& other) {
    if (loseCommandsAlike(one, other)) {
        return true;
    }
    // One mistake can look different where it is reached in another way.
    const bool areRivals =
        haveRivalModels(one, other) && haveSameFactors(unusualNeedsOf(one), unusualNeedsOf(other));
    const auto needsFeature = [](const Bug& bug) {
        const Conditions needs = unusualNeedsOf(bug);
        return !needs.empty() && needs.front().factor->kind != FactorKind::Presence;
    };
    const bool isTelling =
        (needsFeature(one) && needsFeature(other)) || !haveRivalModels(one, other);
    return showAlike(one, other) && !areRivals && isTelling &&
           (isInstanceOf(one, other) || narrowsEquationOf(one, other) ||
            (shareTwoNeeds(one, other) && !haveRivalModels(one, other)));
}

bool makeOnePeculiarMistake(const Bug& one, const Bug& other) {
    return one.model != nullptr && one.model == other.model &&
           (!one.model->isOmission || one.trigger.empty() || other.trigger.empty()) &&
           !needOtherValuesOfOneFeature(one, other);
}

bool goWrongAlikeIn(const Factor& feature, const Bug& one, const Bug& other) {
    const Conditions others = unusualNeedsOf(other);
    const Conditions own = unusualNeedsOf(one);
    const auto isShared = [&](const Condition& each) {
        const auto hasFeature = [&](const Condition& theirs) { return theirs.factor == &feature; };
        return hasFeature(each) &&
               (hasOneLike(others, each) || std::any_of(others.begin(), others.end(), hasFeature));
    };
    return std::any_of(own.begin(), own.end(), isShared) &&
           !needOtherValuesOfOneFeature(one, other) &&
           areOneKindOfFailure(one.failure, other.failure) && haveAlikeEffects(one, other);
}

} // namespace stencil
