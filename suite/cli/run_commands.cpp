#include "base/text.hpp"
#include "reports/output_folder.hpp"
#include "reports/outputs.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/random.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/cli/commands.hpp"
#include "suite/run/cause_finding.hpp"
#include "suite/run/progress.hpp"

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
    Workload workload{requests.size(), [&requests](std::size_t index) { return requests[index]; }};
    for (const Request& request : requests) {
        if (request.kind == CaseKind::Calibration) {
            workload.selectedCalibration.insert(request.name);
        }
    }
    return workload;
}

void describeRun(RunRecord& run, const Options& options, const Workload& workload,
                 const Triage& triage) {
    run.suiteVersion = STENCIL_VERSION;
    run.command = options.commandLine;
    run.date = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
    run.machine = machineName();
    run.system = systemName();
    run.kernel = kernelName();
    run.shard = options.shard.index;
    run.shards = options.shard.count;
    run.repeat = workload.repeat;
    run.planned = workload.seconds ? std::nullopt
                                   : std::optional<std::uint64_t>(workload.count * workload.repeat);
    std::uint64_t skips = 0;
    for (const auto& file : triage.skips.files()) {
        for (const RegexSource& pattern : file->patterns) {
            skips = digestOf(pattern.text + "\n", skips + 1);
        }
    }
    run.settings =
        fmt::format("repeat {}, validate {}, window {}, skips {:x}", workload.repeat,
                    options.choice.options.validate, options.choice.options.window, skips);
    for (const std::string& flag : options.choice.options.browserFlags) {
        run.settings += ", browser flag " + flag;
    }
    run.drawsNothing = options.choice.options.drawsNothing;
    if (run.drawsNothing) {
        run.settings += ", draws nothing";
        run.partial = "no image was compared";
    } else if (run.partial.empty() && skips != 0) {
        run.partial = "a list of skips";
    }
}

std::string knownFailuresDigest(const Triage& triage, const std::vector<DeviceInfo>& devices) {
    std::string digests;
    for (const DeviceInfo& device : devices) {
        digests += fmt::format("{:x} ", triage.knownFailuresOf(device).digest());
    }
    return fmt::format("{:016x}", digestOf(digests));
}

/// So that the report, too, shows a driver that could not be opened.
void recordProblem(const DeviceProblem& problem, RunFolder& folder) {
    Reply reply = problem.death.value_or(
        Reply{{.result = {Status::Missing, Status::Missing}, .symptom = "no usable device"}});
    reply.record.name = "devices.open";
    reply.record.message = problem.why;
    const DeviceInfo device{
        .api = problem.api, .index = -1, .name = "a driver that could not be opened"};
    setDevice(reply.record, device);
    if (folder.earlierResults(device, reply.record.name) == 0) {
        folder.store(reply);
    }
}

/// A baseline that was made from results.csv also says which cases passed.
void warnOfLostPasses(const Summary& summary, const Triage& triage, RunFolder& folder) {
    for (const DeviceSummary& device : summary.devices) {
        const Baseline baseline = triage.knownFailuresOf(device.info).baseline;
        std::vector<std::string> lost;
        for (std::size_t name = 0; name < device.cells.size(); ++name) {
            const auto entry = baseline.find(summary.names[name]);
            if (entry != baseline.end() && entry->second == Status::Pass &&
                device.cells[name].present && device.cells[name].result.outcome == Status::Skip) {
                lost.push_back(entry->first);
            }
        }
        if (!lost.empty()) {
            folder.write(WarningRecord{
                fmt::format("{}: {} went from Pass in the baseline to Skip, such as {}",
                            device.title(), counted(lost.size(), "case"), lost.front())});
        }
    }
}

/// What a command has chosen to run.
struct Order {
    Workload workload;
    RunRecord run;
    Path out;
    /// The cases, for the patterns of skips and flakes to be tried on.
    std::vector<std::string> names;
    std::vector<std::string> warnings;
};

Inventory findDevices(const Options& options, std::vector<std::string>& warnings) {
    const Inventory all = takeInventory(options.choice.candidateApis(), options.choice.options,
                                        options.supervisor.timeoutSeconds);
    Inventory chosen = chooseDevices(options.choice, all);
    const auto isAbsent = [](const DeviceProblem& problem) { return !problem.death; };
    if (chosen.devices.empty() &&
        std::all_of(chosen.problems.begin(), chosen.problems.end(), isAbsent)) {
        throw UnusableError("there is no device to test");
    }
    for (const DeviceProblem& problem : all.problems) {
        warnings.push_back(oneLine(textOf(problem)));
    }
    return chosen;
}

int runOrder(const Options& options, Order order) {
    const Triage triage(options.triage);
    refuseForeignFilesIn(order.out);
    order.workload.repeat = options.repeat;
    describeRun(order.run, options, order.workload, triage);
    catchInterrupts();
    const Inventory chosen = findDevices(options, order.warnings);
    order.run.devices = chosen.devices;
    order.run.knownFailures = knownFailuresDigest(triage, chosen.devices);
    for (std::string& warning : triage.warningsFor(chosen.devices, order.names)) {
        order.warnings.push_back(std::move(warning));
    }
    order.names = {};
    RunFolder folder(order.out, order.run, options.resume);
    for (const std::string& warning : order.warnings) {
        folder.write(WarningRecord{warning});
    }
    for (const DeviceProblem& problem : chosen.problems) {
        recordProblem(problem, folder);
    }
    for (const DeviceInfo& device : chosen.devices) {
        fmt::print("Testing {}\n", labelOf(device));
    }
    fmt::print("{}", options.choice.mentionOfOtherApis());
    static_cast<void>(std::fflush(stdout));
    try {
        const Supervision done =
            supervise(order.workload, chosen.devices, triage, options.supervisor, folder);
        const Summary results = Summary::read({order.out});
        warnOfLostPasses(results, triage, folder);
        recordCauses(results, chosen.devices, done.calibrations, options.supervisor, folder);
        if (done.finished) {
            folder.write(EndRecord{});
        }
    } catch (const Interrupted&) {
        fmt::print("\nInterrupted. The same command with --resume finishes the run.\n");
    }
    Summary summary = Summary::read({order.out});
    summary.isOneShard = options.shard.count > 1;
    summary.strict = options.strict;
    writeOutputs(forReports(summary, options), order.out);
    fmt::print("{}\nReport: {}\n", terminalTextOf(summary, styleOfOutput()),
               printable(textOf(order.out / "report.html")));
    if (interruptSignal() != 0) {
        throw Interrupted();
    }
    const std::vector<Api>& asked = options.choice.apis;
    const bool lacksAskedApi =
        !std::all_of(asked.begin(), asked.end(), [&](Api api) { return chosen.has(api); });
    return lacksAskedApi || chosen.devices.empty() ? kExitUnusable : summary.exitStatus();
}

std::vector<Request> requestsFor(const std::vector<Case>& cases) {
    std::vector<Request> requests(cases.size());
    std::transform(cases.begin(), cases.end(), requests.begin(),
                   [](const Case& each) { return Request{.name = each.name, .kind = each.kind}; });
    return requests;
}

std::vector<std::string> caseNamesOf(const std::vector<Request>& requests) {
    std::vector<std::string> names(requests.size());
    std::transform(requests.begin(), requests.end(), names.begin(),
                   [](const Request& request) { return request.name; });
    return names;
}

/// Whether one of the files is a scene that a run left in the folder.
bool holdsAnyOf(const Path& folder, const std::vector<Path>& files) {
    return std::any_of(files.begin(), files.end(), [&](const Path& file) {
        std::error_code absent;
        return std::filesystem::equivalent(std::filesystem::absolute(file, absent).parent_path(),
                                           folder / "repro", absent) &&
               std::filesystem::exists(folder / kResultsFileName, absent);
    });
}

/// Whether the folder has results of anything but scene files.
bool holdsRunOfCases(const Path& folder) {
    bool found = false;
    try {
        readResults(folder / kResultsFileName, [&](Record&& record) {
            const auto* done = std::get_if<CaseRecord>(&record);
            found = found || (done != nullptr && done->kind != CaseKind::File);
        });
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch)
        // There are no results, or they are damaged from here on.
    }
    return found;
}

/// To replay a run's scene must not move that run away, with its report and its other scenes.
Path folderForReplay(const Options& options) {
    if (!options.out.empty() && holdsAnyOf(options.out, options.paths)) {
        throw InputError(fmt::format("{} holds the run that the scene is from; give another --out",
                                     textOf(options.out)));
    }
    Path folder = options.outOr("results");
    while (holdsAnyOf(folder, options.paths) || (options.out.empty() && holdsRunOfCases(folder))) {
        folder /= "replay";
    }
    return folder;
}

} // namespace

int runCases(const Options& options) {
    const Selection& selection = options.selection;
    SelectedCases selected = selection.select();
    std::vector<Request> requests = requestsFor(selected.cases);
    Order order{.run = {.tier = selection.caseLists.empty() ? std::string(nameOf(selection.tier))
                                                            : "case list",
                        .partial = selection.partial(),
                        .selection = digestText(requests)},
                .out = options.outOr("results"),
                .names = caseNamesOf(requests),
                .warnings = selected.warnings};

    requests = requestsFor(shardOf(std::move(selected.cases), options.shard));
    if (options.shuffleSeed) {
        Random(*options.shuffleSeed).shuffle(requests);
    }
    order.workload = workloadOf(requests);

    return runOrder(options, std::move(order));
}

int replayScenes(const Options& options) {
    const Path out = folderForReplay(options);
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
        requests.push_back(
            {.name = unique, .scene = text, .source = textOf(path), .kind = CaseKind::File});
    }
    return runOrder(options, {.workload = workloadOf(requests),
                              .run = {.tier = "scene files",
                                      .partial = "scene files only",
                                      .selection = digestText(parsed)},
                              .out = out,
                              .names = caseNamesOf(requests)});
}

int fuzzScenes(const Options& options) {
    constexpr std::size_t kDefaultCount = 200;
    const Workload workload{
        .count = options.seconds ? std::size_t{1} << 30U : options.count.value_or(kDefaultCount),
        .requestAt =
            [&](std::size_t index) {
                return Request{.name = randomCaseName({options.seed, index, options.generator}),
                               .kind = CaseKind::Random};
            },
        .seconds = options.seconds};
    Order order{
        .workload = workload,
        .run = {.tier = "random scenes",
                .partial = "random scenes only",
                .selection = fmt::format("seed {}, count {}{}", options.seed, workload.count,
                                         options.generator == 1
                                             ? ""
                                             : fmt::format(", generator {}", options.generator))},
        .out = options.outOr("results")};
    constexpr std::size_t kMostNames = 100000;
    for (std::size_t index = 0; index < std::min(workload.count, kMostNames); ++index) {
        order.names.push_back(randomCaseName({options.seed, index, options.generator}));
    }
    return runOrder(options, std::move(order));
}

} // namespace stencil
