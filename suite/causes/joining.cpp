#include "suite/causes/joining.hpp"

#include "base/digest.hpp"
#include "suite/causes/likeness.hpp"
#include "suite/causes/mechanisms.hpp"

#include <set>

namespace stencil {
namespace {

struct Group {
    std::vector<SortedBug> views;
    /// It was formed around a feature, and takes in no more by a less specific one.
    const Factor* feature = nullptr;
};

using Relation = std::function<bool(const Bug&, const Bug&)>;

bool areRelated(const Group& one, const Group& other, const Relation& relation) {
    for (const SortedBug& own : one.views) {
        for (const SortedBug& theirs : other.views) {
            if (relation(own.bug, theirs.bug) || relation(theirs.bug, own.bug)) {
                return true;
            }
        }
    }
    return false;
}

void joinBy(std::vector<Group>& groups, const Relation& relation, const Factor* feature = nullptr) {
    const auto isOpen = [&](const Group& group) {
        return group.feature == nullptr || group.feature == feature;
    };
    for (std::size_t first = 0; first < groups.size(); ++first) {
        for (std::size_t second = first + 1; second < groups.size() && isOpen(groups[first]);) {
            if (!isOpen(groups[second]) || !areRelated(groups[first], groups[second], relation)) {
                ++second;
                continue;
            }
            std::vector<SortedBug>& views = groups[first].views;
            std::move(groups[second].views.begin(), groups[second].views.end(),
                      std::back_inserter(views));
            groups[first].feature = feature;
            groups.erase(groups.begin() + static_cast<std::ptrdiff_t>(second));
            second = first + 1;
        }
    }
}

/// A failure says more about a bug than a warning does, a wrong image more than a wrong count, and
/// a command more than a way of reading back.
bool isClearer(const SortedBug& one, const SortedBug& other) {
    const auto merit = [](const SortedBug& view) {
        return std::tuple(view.bug.failure.result.outcome != Status::Warn,
                          fromName<Aspect>(view.bug.failure.wrongPart).has_value(),
                          view.bug.scene.route.readBack == ReadBack::Any, view.cases.size());
    };
    return merit(one) > merit(other);
}

/// So that the title is true of the other view too, as far as its commands and its equation go.
void widenToCover(const Bug& view, Bug& bug) {
    bug.keepDetailsMetBy(view.scene);
    for (Condition& own : bug.trigger) {
        for (const Condition& theirs : view.needs) {
            if (own.factor == theirs.factor && own.factor->kind == FactorKind::Equation) {
                own.failing |= theirs.failing;
                own.suspected |= own.failing;
            }
        }
    }
    const std::vector<Condition> anchors = bug.anchors();
    std::erase_if(bug.trigger, [&](const Condition& own) {
        const auto isAlike = [&](const Condition& each) { return areAlike(each, own); };
        return own.failing == only(own.factor->count()) - 1 ||
               (own.factor->kind >= FactorKind::Presence && !own.isMetBy(view.scene) &&
                std::none_of(anchors.begin(), anchors.end(), isAlike) &&
                std::none_of(view.needs.begin(), view.needs.end(), isAlike));
    });
}

SortedBug causeOf(std::vector<SortedBug> views, const Dialect& dialect) {
    std::stable_sort(views.begin(), views.end(), isClearer);
    SortedBug cause = std::move(views.front());
    views.erase(views.begin());
    for (const SortedBug& view : views) {
        // A wrong model that fits only some scenes of a bug is not its effect.
        if (cause.bug.model != nullptr && !allowsModelOf(view.bug, cause.bug) &&
            cause.bug.isMetBy(view.bug.scene, dialect)) {
            cause.bug.dropModel();
        }
    }
    for (const SortedBug& view : views) {
        widenToCover(view.bug, cause.bug);
    }
    cause.title = cause.bug.title();
    std::set<std::string> titles{cause.title};
    std::set<const CaseRecord*> listed(cause.cases.begin(), cause.cases.end());
    for (const SortedBug& view : views) {
        if (titles.insert(view.bug.title()).second) {
            cause.otherTitles.push_back(view.bug.title());
        }
        std::copy_if(view.cases.begin(), view.cases.end(), std::back_inserter(cause.cases),
                     [&](const CaseRecord* each) { return listed.insert(each).second; });
    }
    return cause;
}

} // namespace

std::vector<SortedBug> joinViews(std::vector<SortedBug> views, const Dialect& dialect) {
    std::vector<Group> groups(views.size());
    for (std::size_t i = 0; i < views.size(); ++i) {
        groups[i].views.push_back(std::move(views[i]));
    }
    joinBy(groups, haveOneTrigger);
    joinBy(groups, makeOnePeculiarMistake);
    for (const Factor& factor : factors()) {
        if (factor.kind == FactorKind::Feature) {
            joinBy(
                groups,
                [&](const Bug& one, const Bug& other) {
                    return goWrongAlikeIn(factor, one, other);
                },
                &factor);
        }
    }
    std::vector<SortedBug> causes;
    std::set<std::string> ids;
    for (Group& group : groups) {
        SortedBug& cause = causes.emplace_back(causeOf(std::move(group.views), dialect));
        cause.id = cause.bug.id();
        while (!ids.insert(cause.id).second) {
            cause.id = shortTextOf(digestOf(cause.title, digestOf(cause.id)));
        }
    }
    return causes;
}

} // namespace stencil
