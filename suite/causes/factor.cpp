#include "suite/causes/factor_builders.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

namespace stencil {
namespace {

std::string negationOf(std::string_view clause) {
    const std::size_t verb = clause.find(" is ");
    if (verb == std::string_view::npos || clause.starts_with("there")) {
        return fmt::format("it is not so that {}", clause);
    }
    return fmt::format("{} is not {}", clause.substr(0, verb), clause.substr(verb + 4));
}

} // namespace

const std::vector<Factor>& factors() {
    static const std::vector<Factor> all = [] {
        std::vector<Factor> list;
        addDrawFactors(list);
        addCommandFactors(list);
        addPassFactors(list);
        addStateFactors(list);
        addRelationFactors(list);
        addTargetFactors(list);
        std::stable_sort(list.begin(), list.end(),
                         [](const Factor& a, const Factor& b) { return a.kind < b.kind; });
        return list;
    }();
    return all;
}

Scene withValue(const Scene& scene, const Factor& factor, Values from, int to) {
    Scene changed = withStateBeforeEachStep(scene);
    factor.change(changed, from, to);
    return canonical(std::move(changed));
}

Scene Condition::takenOutOf(const Scene& scene) const {
    return withValue(scene, *factor, suspected, harmless);
}

std::string Condition::text() const {
    if (factor->words.front().empty() && holds(failing, 0)) {
        return negationOf(factor->words.back());
    }
    std::vector<std::string_view> words;
    for (int value = 0; value < factor->count(); ++value) {
        if (holds(failing, value)) {
            words.push_back(factor->words[value]);
        }
    }
    std::string list(isAnyOther() && words.size() > 1 ? factor->anyOther : "");
    if (list.empty()) {
        list = words.size() == 1
                   ? std::string(words.front())
                   : fmt::format("{} or {}", fmt::join(words.begin(), words.end() - 1, ", "),
                                 words.back());
    }
    return fmt::format(fmt::runtime(factor->clause), list);
}

} // namespace stencil
