#include "base/text.hpp"
#include "reports/outputs.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/random.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/cli/commands.hpp"
#include "suite/run/cause_shrinking.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

// The commands that run cases in workers.
namespace stencil {
namespace {

std::string digestText(const std::vector<Request>& requests) {
    std::uint64_t digest = digestOf("");
    for (const Request& request : requests) {
        digest = digestOf(request.name + "\n" + request.scene, digest);
    }
    return fmt::format("{:016x}", digest);
}

Workload workloadOf(const std::vector<Request>& requests) {
    return {requests.size(), [&requests](std::size_t index) { return requests[index]; }};
}

void describeRun(RunRecord& run, const Options& options, const Workload& workload) {
    run.suiteVersion = STENCIL_VERSION;
    run.command = options.commandLine;
    run.date = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
    run.machine = machineName();
    run.shard = options.shard.index;
    run.shards = options.shard.count;
    run.planned = workload.seconds ? std::nullopt
                                   : std::optional<std::uint64_t>(workload.count * workload.repeat);
    std::uint64_t skips = 0;
    for (const Path& path : options.triage.skips) {
        for (const ListLine& line : readList(path)) {
            skips = digestOf(line.text + "\n", skips + 1);
        }
    }
    run.settings =
        fmt::format("repeat {}, validate {}, window {}, skips {:x}", workload.repeat,
                    options.choice.options.validate, options.choice.options.window, skips);
    if (run.partial.empty() && skips != 0) {
        run.partial = "a list of skips";
    }
}

/// So that the report, too, shows a driver that could not be opened.
void recordProblem(const DeviceProblem& problem, RunFolder& folder) {
    CaseRecord record = problem.death.value_or(
        CaseRecord{.result = {Status::Missing, Status::Missing}, .symptom = "no usable device"});
    record.name = "devices.open";
    record.message = problem.why;
    const DeviceInfo device{
        .api = problem.api, .index = -1, .name = "a driver that could not be opened"};
    setDevice(record, device);
    if (folder.earlierResults(device, record.name) == 0) {
        folder.write(record);
    }
}

int runWorkload(const Options& options, Workload workload, RunRecord run) {
    const Triage triage(options.triage);
    workload.repeat = options.repeat;
    describeRun(run, options, workload);
    catchInterrupts();
    const Inventory chosen = chooseDevices(
        options.choice, takeInventory(options.choice.candidateApis(), options.choice.options,
                                      options.supervisor.timeoutSeconds));
    const auto isAbsent = [](const DeviceProblem& problem) { return !problem.death; };
    if (chosen.devices.empty() &&
        std::all_of(chosen.problems.begin(), chosen.problems.end(), isAbsent)) {
        throw UnusableError("there is no device to test");
    }
    run.devices = chosen.devices;
    RunFolder folder(options.out, run, options.resume);
    for (const DeviceProblem& problem : chosen.problems) {
        recordProblem(problem, folder);
    }
    for (const DeviceInfo& device : chosen.devices) {
        fmt::print("Testing {}\n", labelOf(device));
    }
    static_cast<void>(std::fflush(stdout));
    try {
        const bool finished =
            supervise(workload, chosen.devices, triage, options.supervisor, folder);
        recordCauses(Summary::read({options.out}), options.supervisor, folder);
        if (finished) {
            folder.write(EndRecord{});
        }
    } catch (const Interrupted&) {
        fmt::print("\nInterrupted. The same command with --resume finishes the run.\n");
    }
    Summary summary = Summary::read({options.out});
    summary.isOneShard = options.shard.count > 1;
    writeOutputs(summary, options.out);
    fmt::print("{}\nReport: {}\n", terminalTextOf(summary),
               printable(textOf(options.out / "report.html")));
    if (interruptSignal() != 0) {
        throw Interrupted();
    }
    const bool lacksAskedApi =
        std::any_of(options.choice.apis.begin(), options.choice.apis.end(), [&](Api api) {
            return std::none_of(chosen.devices.begin(), chosen.devices.end(),
                                [&](const DeviceInfo& device) { return device.api == api; });
        });
    return lacksAskedApi || chosen.devices.empty() ? kExitUnusable : summary.exitStatus();
}

std::vector<Request> requestsFor(const std::vector<Case>& cases) {
    std::vector<Request> requests(cases.size());
    std::transform(cases.begin(), cases.end(), requests.begin(),
                   [](const Case& each) { return Request{each.name}; });
    return requests;
}

} // namespace

int runCases(const Options& options) {
    RunRecord run{.tier = options.selection.caseList.empty()
                              ? std::string(nameOf(options.selection.tier))
                              : "case list",
                  .partial = options.selection.partial()};
    std::vector<Request> requests;
    bool calibrates = false;
    {
        std::vector<Case> cases = options.selection.cases();
        run.selection = digestText(requestsFor(cases));
        calibrates =
            options.selection.caseList.empty() && cases.front().name.starts_with("calibration.");
        requests = requestsFor(shardOf(std::move(cases), options.shard));
    }
    if (options.shuffleSeed) {
        Random(*options.shuffleSeed).shuffle(requests);
    }
    Workload workload = workloadOf(requests);
    workload.calibrates = calibrates;
    return runWorkload(options, workload, run);
}

int replayScenes(const Options& options) {
    std::vector<Request> requests;
    // The digest is of the scenes as parsed, so a changed comment does not prevent --resume.
    std::vector<Request> parsed;
    std::set<std::string> names;
    for (const Path& path : options.paths) {
        const std::string name = "replay." + slug(textOf(path.stem()), '_');
        std::string unique = name;
        for (int copy = 2; !names.insert(unique).second; ++copy) {
            unique = fmt::format("{}/{}", name, copy);
        }
        const std::string text = readTextFile(path, kSceneFileLimitMiB);
        parsed.push_back({unique, sceneText(parseScene(text, textOf(path)))});
        requests.push_back({unique, text, textOf(path)});
    }
    return runWorkload(
        options, workloadOf(requests),
        {.tier = "scene files", .partial = "scene files only", .selection = digestText(parsed)});
}

int fuzzScenes(const Options& options) {
    constexpr std::size_t kDefaultCount = 200;
    const Workload workload{
        .count = options.seconds ? std::size_t{1} << 30U : options.count.value_or(kDefaultCount),
        .requestAt =
            [&](std::size_t index) { return Request{randomCaseName(options.seed, index)}; },
        .seconds = options.seconds};
    return runWorkload(
        options, workload,
        {.tier = "random scenes",
         .partial = "random scenes only",
         .selection = fmt::format("seed {}, count {}", options.seed, workload.count)});
}

} // namespace stencil
