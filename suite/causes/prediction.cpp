#include "suite/causes/prediction.hpp"

#include "reference/validate.hpp"
#include "suite/causes/scene_edits.hpp"
#include "suite/check/judge.hpp"

#include <cmath>

namespace stencil {
namespace {

bool samplesContradict(const Sample& one, const Sample& other) {
    return (one.stencil && other.stencil && one.stencil != other.stencil) ||
           (one.depth && other.depth &&
            std::abs(one.depth->value - other.depth->value) > 2 * kDepthMargin) ||
           (one.color && other.color && !isNear(*one.color, other.color->value));
}

} // namespace

bool contradict(const Expected& one, const Expected& other) {
    for (std::size_t i = 0; i < std::min(one.surfaces.size(), other.surfaces.size()); ++i) {
        const std::vector<Sample>& own = one.surfaces[i].samples;
        const std::vector<Sample>& others = other.surfaces[i].samples;
        if (!std::equal(own.begin(), own.end(), others.begin(), others.end(),
                        std::not_fn(samplesContradict))) {
            return true;
        }
    }
    const auto overlap = [](const ExpectedMeasurement& a, const ExpectedMeasurement& b) {
        return a.min <= b.max && b.min <= a.max;
    };
    return !std::equal(one.measurements.begin(), one.measurements.end(), other.measurements.begin(),
                       other.measurements.end(), overlap);
}

Scene asWrongModelHasIt(const Scene& scene, const WrongModel& model) {
    Scene changed = withStateBeforeEachStep(scene);
    model.apply(changed);
    return canonical(std::move(changed));
}

bool predictsFailure(const WrongModel& model, const Scene& scene, const Dialect& dialect) {
    const Scene changed = asWrongModelHasIt(scene, model);
    return changed != scene && !findProblem(changed) &&
           contradict(evaluateQuickly(scene, dialect), evaluateQuickly(changed, dialect));
}

} // namespace stencil
