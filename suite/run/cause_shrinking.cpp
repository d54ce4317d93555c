#include "suite/run/cause_shrinking.hpp"

#include "base/text.hpp"
#include "reports/causes.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/check/shrinker.hpp"
#include "suite/run/threads.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// A scene that is worth shrinking takes far less, so a longer wait would only find a hang slowly.
constexpr double kLongestTrialSeconds = 3;

std::vector<const char*> allDriverVariables() {
    std::vector<const char*> all;
    for (const Api api : allOf<Api>()) {
        for (const char* name : profileOf(api).driverVariables) {
            if (std::find(all.begin(), all.end(), std::string_view(name)) == all.end()) {
                all.push_back(name);
            }
        }
    }
    return all;
}

/// With the variables that chose the driver.
std::string replayCommand(const DeviceInfo& device, const DeviceOptions& options,
                          const Path& file) {
    std::string command;
    // One API may run on top of another, so the variables of all of them count.
    for (const char* name : allDriverVariables()) {
        if (const char* value = std::getenv(name)) {
            command += fmt::format("{}={} ", name, quoteArgument(value));
        }
    }
    return fmt::format("{}stencil-cts replay --api {} --device {}{}{} {}", command,
                       nameOf(device.api), device.index, options.validate ? " --validate" : "",
                       options.window ? " --window" : "",
                       quoteArgument(textOf(textOf(file).starts_with('-') ? "." / file : file)));
}

std::vector<Format> uncopiedFormatsOf(const CaseRecord& record) {
    std::vector<Format> formats;
    formats.reserve(record.uncopied.size());
    for (const std::string& name : record.uncopied) {
        formats.push_back(fromName<Format>(name).value());
    }
    return formats;
}

struct Suspect {
    DeviceSummary* device;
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
    Worker worker(device, options.device, std::min(options.timeoutSeconds, kLongestTrialSeconds));
    const ExecutionOptions execution{.breakage = {.uncopied = uncopiedFormatsOf(example)},
                                     .makesImages = false,
                                     .diagnose =
                                         cause.diagnosed ? Diagnose::WithOneModel : Diagnose::Never,
                                     .model = cause.title};
    const auto stillFails = [&](const Scene& scene) {
        const CaseRecord got =
            worker.run({.name = example.name, .scene = sceneText(scene), .options = execution})
                .record;
        return got.result.outcome == example.result.outcome &&
               (got.checked > 0 || example.checked == 0) &&
               (cause.diagnosed ? !got.diagnoses.empty() : failsAlike(example, got));
    };
    const Scene original = readSceneFile(folder / pathOf(example.repro));
    if (!stillFails(original)) {
        return;
    }
    const Scene small = shrink(original, stillFails, [&] { return Clock::now() >= deadline; });
    CauseRecord& record = suspect.record;
    record.repro = RunFolder::reproStem(example) + ".min.json";
    record.command = replayCommand(device, options.device, folder / record.repro);
    record.scene = sceneText(small, {cause.title, record.command});
    record.commands = static_cast<int>(countWrittenCommands(small));
    record.features = example.features.empty() ? example.features : distinctiveFeaturesOf(small);
    writeFile(folder / record.repro, record.scene);
}

/// The causes whose example has not been tried yet: unexpected ones first, then by rank.
std::vector<Suspect> untriedCauses(Summary& summary, const std::set<std::string>& tried) {
    std::vector<Suspect> suspects;
    for (DeviceSummary& device : summary.devices) {
        for (std::size_t rank = 0; rank < device.causes.size(); ++rank) {
            const std::string& example = summary.names[device.causes[rank].cases.front()];
            if (!device.shrunk.contains(example) && !tried.contains(device.key + example)) {
                suspects.push_back({&device, &device.causes[rank], rank, {.example = example}});
            }
        }
    }
    const auto urgency = [](const Suspect& s) {
        return std::pair(s.cause->known == s.cause->cases.size(), s.rank);
    };
    std::stable_sort(suspects.begin(), suspects.end(),
                     [&](const Suspect& a, const Suspect& b) { return urgency(a) < urgency(b); });
    return suspects;
}

void shrinkCauses(Summary& summary, const SupervisorOptions& options, const Path& folder) {
    const Clock::time_point deadline = secondsFromNow(options.shrinkSeconds);
    std::set<std::string> tried;
    for (auto suspects = untriedCauses(summary, tried);
         !suspects.empty() && Clock::now() < deadline; suspects = untriedCauses(summary, tried)) {
        // No cause may take more than half of the time while others wait.
        const double share = options.shrinkSeconds / (suspects.size() > options.jobs ? 2 : 1);
        suspects.resize(std::min(suspects.size(), options.jobs));
        forEachInParallel(suspects.size(), options.jobs, [&](std::size_t i) {
            shrinkExample(suspects[i], options, folder, std::min(deadline, secondsFromNow(share)));
        });
        for (const Suspect& suspect : suspects) {
            tried.insert(suspect.device->key + suspect.record.example);
            if (!suspect.record.scene.empty()) {
                suspect.device->shrunk[suspect.record.example] = suspect.record;
            }
            if (!suspect.record.features.empty()) {
                // What one shrunk scene needs may account for other causes.
                suspect.device->causes = groupByCause(summary.names, *suspect.device);
            }
        }
    }
}

} // namespace

void recordCauses(Summary& summary, const SupervisorOptions& options, RunFolder& folder) {
    shrinkCauses(summary, options, folder.path());
    for (DeviceSummary& device : summary.devices) {
        for (const Cause& cause : device.causes) {
            const std::string& example = summary.names[cause.cases.front()];
            CauseRecord record = device.shrunk[example];
            std::tie(record.api, record.device, record.deviceIndex) =
                std::tie(device.info.api, device.info.name, device.info.index);
            std::tie(record.title, record.diagnosed, record.facts) =
                std::tie(cause.title, cause.diagnosed, cause.facts);
            record.cases = cause.cases.size();
            record.example = example;
            folder.write(record);
        }
    }
}

} // namespace stencil
