#include "suite/run/experimenter.hpp"

#include "scene_file/scene_file.hpp"

namespace stencil {
namespace {

/// A small scene takes far less, so a longer wait would only find a hang slowly.
constexpr double kLongestTrialSeconds = 3;
/// While a hang is shrunk, most experiments hang. The last scene is confirmed with the longer wait.
constexpr double kShortWaitSeconds = 0.4;

double waitFor(const Procedure& procedure) {
    constexpr double kTimesTheUsual = 4;
    return procedure.expectsHang
               ? kShortWaitSeconds
               : std::max(kLongestTrialSeconds, kTimesTheUsual * procedure.usualSeconds);
}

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
    std::optional<Worker> fresh;
    Worker& worker = procedure.alone
                         ? fresh.emplace(device_, options_.device, options_.timeoutSeconds)
                         : shared_;
    worker.setTimeout(std::min(options_.timeoutSeconds, waitFor(procedure)));
    Reply reply = worker.run(request);
    Observation seen{std::move(reply.record), reply.effect};
    if (!reply.effect.empty()) {
        seen.claim = parseScene(reply.scene, request.name).expectations.at(0);
    }
    return seen;
}

} // namespace stencil
