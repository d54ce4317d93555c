#include "suite/causes/lab.hpp"

#include "reference/validate.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/causes/scene_edits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {

bool Observation::failed() const {
    const Status outcome = record.result.outcome;
    return (isWrong(outcome) && !record.lacksFeature) ||
           (outcome == Status::Warn && !record.wrongPart.empty());
}

bool areOneKindOfFailure(const CaseRecord& one, const CaseRecord& other) {
    if (one.result.outcome != other.result.outcome ||
        one.wrongPart.empty() != other.wrongPart.empty()) {
        return false;
    }
    return !one.wrongPart.empty() || one.result.outcome != Status::Fail ||
           one.symptom == other.symptom;
}

Lab::Lab(const DeviceInfo& device, Run run, Clock::time_point deadline)
    : dialect_{.api = device.api.known(), .exactOcclusionCounts = true},
      commonFormat_(
          std::count(device.formats.begin(), device.formats.end(), nameOf(Format::D24S8)) > 0
              ? Format::D24S8
              : Format::D32S8),
      run_(std::move(run)), deadline_(deadline) {}

bool Lab::finishesWithin(double share, const std::function<void()>& work) {
    const Clock::time_point now = Clock::now();
    const Clock::time_point whole = std::exchange(
        deadline_, now + std::chrono::duration_cast<Clock::duration>((deadline_ - now) * share));
    bool hasFinished = true;
    try {
        work();
    } catch (const OutOfTime&) {
        hasFinished = false;
    }
    deadline_ = whole;
    return hasFinished;
}

Scene Lab::prepared(Scene scene) const {
    for (Target& target : scene.targets) {
        target.format = target.format == Format::Common ? commonFormat_ : target.format;
    }
    scene.expectations.clear();
    scene.apis.clear();
    return canonical(std::move(scene));
}

const Observation& Lab::observe(const Scene& scene, const Procedure& procedure) {
    static const Observation skipped{{.result = {Status::Skip, Status::Skip}}};
    const Scene ready = prepared(scene);
    if (findProblem(ready) || !canExpress(dialect_.api, ready)) {
        return skipped;
    }
    const ExecutionOptions& options = procedure.options;
    const std::string text = sceneText(ready);
    const std::string key = fmt::format(
        "{} {} {} {} {} {} {} {} {}", procedure.repetition, procedure.alone, procedure.expectsHang,
        options.makesImages, indexOf(options.diagnose), options.breakage.uncopied.size(),
        options.breakage.avoided.size(), fmt::join(options.models, "|"), text);
    if (const auto known = observations_.find(key); known != observations_.end()) {
        return known->second;
    }
    if (Clock::now() >= deadline_) {
        throw OutOfTime();
    }
    return observations_[key] = run_(text, procedure);
}

const Observation& Lab::screen(const Scene& scene, const Procedure& procedure) {
    Procedure shared = procedure;
    shared.alone = false;
    const Observation& seen = observe(scene, shared);
    return seen.failed() ? observe(scene, procedure) : seen;
}

} // namespace stencil
