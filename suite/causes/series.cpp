#include "suite/causes/series.hpp"

#include "reference/packed.hpp"
#include "suite/causes/prediction.hpp"
#include "suite/causes/shrinker.hpp"

namespace stencil {
namespace {

bool definesWrongPart(const Expected& expected, const Bug& bug) {
    if (const std::optional<Aspect> aspect = fromName<Aspect>(bug.failure.wrongPart)) {
        return definesAny(expected, *aspect);
    }
    return std::all_of(expected.measurements.begin(), expected.measurements.end(),
                       [](const ExpectedMeasurement& each) { return each.min == each.max; });
}

/// In a long scene, a change to the commands gives every later one other values to work on, and
/// those may hide a wrong sample. Only the length, the targets and the route can be judged there.
bool mayPassByChance(const Factor& factor, const Bug& bug) {
    const bool isOfLength = std::ranges::count(factor.refines, "long") > 0;
    return bug.scene.commands.size() > kLongList && !bug.failure.wrongPart.empty() &&
           factor.kind != FactorKind::Setting && !isOfLength;
}

/// A pass proves nothing if the change has also taken away what made the bug visible.
bool couldShowBug(const Series& series, const Series::Pass& pass, const Bug& bug,
                  const Dialect& dialect) {
    const Factor& factor = *series.factor;
    if (mayPassByChance(factor, bug)) {
        return false;
    }
    const bool takesOut = pass.value == 0 && factor.probes == 0;
    if (takesOut || factor.kind == FactorKind::Feature || factor.kind == FactorKind::Presence) {
        return true;
    }
    const Expected expected = evaluateQuickly(pass.scene, dialect);
    if (factor.kind == FactorKind::Setting && factor.probes != kEveryValue) {
        return definesWrongPart(expected, bug);
    }
    if (holds(factor.probes, pass.value) || series.own == only(0)) {
        return definesWrongPart(expected, bug) &&
               pass.scene.commands.size() >= bug.scene.commands.size() &&
               !contradict(expected, evaluateQuickly(bug.scene, dialect));
    }
    // Such as an op that happens to write what is stored.
    const Series::Pass& first = series.passes.front();
    return pass.value == 0 || first.value != 0 ||
           contradict(expected, evaluateQuickly(first.scene, dialect));
}

} // namespace

std::vector<Condition> conditionsFrom(const std::vector<Series>& list, const Bug& bug,
                                      const WrongModel* model, const Dialect& dialect) {
    std::vector<Condition> conditions;
    for (const Series& series : list) {
        const Values own = series.own == only(0) ? series.own : series.own & ~only(0);
        Condition condition{series.factor, own | series.failing,
                            (only(series.factor->count()) - 2) | own | series.failing};
        condition.suspected &= ~series.foreign;
        std::optional<int> harmless;
        for (const Series::Pass& pass : series.passes) {
            if (model != nullptr ? predictsFailure(*model, pass.scene, dialect)
                                 : couldShowBug(series, pass, bug, dialect)) {
                condition.suspected &= ~only(pass.value);
                // In the equation, the ordinary value would hide other bugs too.
                harmless =
                    !harmless || (harmless == 0 && series.factor->kind == FactorKind::Equation)
                        ? pass.value
                        : harmless;
            }
        }
        if (harmless) {
            condition.harmless = *harmless;
            condition.suspected =
                holds(condition.failing, 0) ? condition.failing : condition.suspected;
            conditions.push_back(condition);
        }
    }
    return conditions;
}

} // namespace stencil
