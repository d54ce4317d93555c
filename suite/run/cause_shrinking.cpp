#include "suite/run/cause_shrinking.hpp"

#include "reports/text.hpp"
#include "suite/check/shrinker.hpp"
#include "suite/run/threads.hpp"
#include "suite/scene_file/scene_file.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// A scene that is worth shrinking takes far less, so a longer wait would only find a hang slowly.
constexpr double kLongestTrialSeconds = 3;

/// With the variables that chose the driver.
std::string replayCommand(const DeviceInfo& device, const DeviceOptions& options,
                          const Path& file) {
    std::string command;
    for (const char* name :
         {"VK_ICD_FILENAMES", "VK_DRIVER_FILES", "VK_INSTANCE_LAYERS", "GALLIUM_DRIVER",
          "MESA_LOADER_DRIVER_OVERRIDE", "LIBGL_ALWAYS_SOFTWARE"}) {
        if (const char* value = std::getenv(name)) {
            command += fmt::format("{}={} ", name, quoteArgument(value));
        }
    }
    return fmt::format("{}stencil-cts replay --api {} --device {}{}{} {}", command,
                       nameOf(device.api), device.index, options.validate ? " --validate" : "",
                       options.window ? " --window" : "",
                       quoteArgument(textOf(textOf(file).starts_with('-') ? "." / file : file)));
}

struct Suspect {
    const DeviceSummary* device;
    const Cause* cause;
    /// Among the device's causes.
    std::size_t rank;
    CauseRecord record;
};

void shrinkExample(Suspect& suspect, const SupervisorOptions& options, const Path& folder,
                   Clock::time_point deadline) {
    const DeviceInfo& device = suspect.device->info;
    const CaseRecord& example = suspect.device->detailsOf(suspect.cause->cases.front());
    const Cause& cause = *suspect.cause;
    if (example.repro.empty() || Clock::now() >= deadline) {
        return;
    }
    Worker worker(device.api, device.index, options.device,
                  std::min(options.timeoutSeconds, kLongestTrialSeconds));
    const auto failsAlike = [&](const Scene& scene) {
        const CaseRecord got = worker
                                   .run({example.name,
                                         sceneText(scene),
                                         {.onlyDiagnosis = cause.diagnosed ? cause.title : ""}})
                                   .record;
        return got.result.outcome == example.result.outcome &&
               (cause.diagnosed
                    ? !got.diagnoses.empty()
                    : got.symptom == example.symptom || got.result.outcome == Status::Timeout);
    };
    const Scene original = readSceneFile(folder / pathOf(example.repro));
    if (!failsAlike(original)) {
        return;
    }
    const Scene small = shrink(original, failsAlike, [&] { return Clock::now() >= deadline; });
    CauseRecord& record = suspect.record;
    record.repro = RunFolder::reproStem(example) + ".min.json";
    record.command = replayCommand(device, options.device, folder / record.repro);
    record.scene = sceneText(small, {cause.title, record.command});
    record.commands = static_cast<int>(countWrittenCommands(small));
    writeFile(folder / record.repro, record.scene);
}

} // namespace

void recordCauses(const Summary& summary, const SupervisorOptions& options, RunFolder& folder) {
    std::vector<Suspect> suspects;
    for (const DeviceSummary& device : summary.devices) {
        for (std::size_t rank = 0; rank < device.causes.size(); ++rank) {
            const Cause& cause = device.causes[rank];
            const std::string& example = summary.names[cause.cases.front()];
            if (!device.shrunk.contains(example)) {
                suspects.push_back(
                    {&device,
                     &cause,
                     rank,
                     {device.info.api, device.info.name, device.info.index, cause.title,
                      cause.diagnosed, cause.facts, cause.cases.size(), example}});
            }
        }
    }
    const auto urgency = [](const Suspect& s) {
        return std::pair(s.cause->known == s.cause->cases.size(), s.rank);
    };
    std::stable_sort(suspects.begin(), suspects.end(),
                     [&](const Suspect& a, const Suspect& b) { return urgency(a) < urgency(b); });
    const Clock::time_point deadline = secondsFromNow(options.shrinkSeconds);
    forEachInParallel(suspects.size(), options.jobs, [&](std::size_t i) {
        // No cause but the last may take more than half of the time.
        const double share = options.shrinkSeconds / (i + 1 < suspects.size() ? 2 : 1);
        shrinkExample(suspects[i], options, folder.path(),
                      std::min(deadline, secondsFromNow(share)));
    });
    for (const Suspect& suspect : suspects) {
        folder.write(suspect.record);
    }
}

} // namespace stencil
