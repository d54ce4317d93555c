#include "suite/run/experimenter.hpp"

#include "scene_file/scene_file.hpp"

namespace stencil {
namespace {

/// A scene that is worth shrinking takes far less, so a longer wait would only find a hang slowly.
constexpr double kLongestTrialSeconds = 3;
/// While a hang is shrunk, most experiments hang. The last scene is confirmed with the longer wait.
constexpr double kShortWaitSeconds = 0.4;

} // namespace

Lab Experimenter::newLab(double seconds) {
    return {device_,
            [this](const std::string& scene, const Procedure& procedure) {
                return run(scene, procedure);
            },
            secondsFromNow(seconds)};
}

Observation Experimenter::run(const std::string& scene, const Procedure& procedure) {
    const Request request{.name = "experiment", .scene = scene, .options = procedure.options};
    Worker& kept = procedure.expectsHang ? impatient_ : patient_;
    Reply reply =
        procedure.alone ? newWorker(procedure.expectsHang).run(request) : kept.run(request);
    Observation seen{std::move(reply.record), reply.effect};
    if (!reply.effect.empty()) {
        seen.claim = parseScene(reply.scene, request.name).expectations.at(0);
    }
    return seen;
}

Worker Experimenter::newWorker(bool expectsHang) const {
    return {
        device_, options_.device,
        std::min(options_.timeoutSeconds, expectsHang ? kShortWaitSeconds : kLongestTrialSeconds)};
}

} // namespace stencil
