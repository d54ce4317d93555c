#include "base/text.hpp"
#include "reports/outputs.hpp"
#include "suite/cli/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

// The commands that run no case.
namespace stencil {

int listDevices(const Options& options) {
    catchInterrupts();
    const Inventory all = takeInventory(options.choice.candidateApis(), options.choice.options,
                                        options.supervisor.timeoutSeconds);
    for (const DeviceInfo& device : all.devices) {
        fmt::print("{}\n  kind          {}\n  driver        {}\n  version       {} ({}{})\n  "
                   "formats       {}\n"
                   "  capabilities  {}\n  baseline      {}.csv\n",
                   labelOf(device), device.software ? "software" : "hardware",
                   oneLine(device.driver), oneLine(device.version), titleOf(device.api),
                   device.api == Api::D3d12 ? "" : " " + device.apiVersion,
                   fmt::join(device.formats, ", "),
                   device.capabilities.empty()
                       ? "only the mandatory ones"
                       : fmt::format("{}", fmt::join(device.capabilities, "\n                ")),
                   driverKey(device));
    }
    for (const DeviceProblem& problem : all.problems) {
        fmt::print("{} is unusable: {}\n", nameOf(problem.api), printable(problem.why));
    }
    const bool lacksAskedApi =
        std::any_of(options.choice.apis.begin(), options.choice.apis.end(), [&](Api api) {
            return std::none_of(all.devices.begin(), all.devices.end(),
                                [&](const DeviceInfo& device) { return device.api == api; });
        });
    return all.devices.empty() || lacksAskedApi ? kExitUnusable : kExitExpected;
}

int listCases(const Options& options) {
    for (const Case& each : shardOf(options.selection.cases(), options.shard)) {
        fmt::print("{}\n", each.name);
    }
    return kExitExpected;
}

int printScene(const Options& options) {
    if (!Catalog::all().find(options.caseName)) {
        throw InputError(fmt::format("there is no case \"{}\"; `stencil-cts list` prints the names",
                                     oneLine(options.caseName)));
    }
    fmt::print("{}", sceneTextOf({options.caseName}));
    return kExitExpected;
}

int writeReport(const Options& options) {
    const Summary summary = Summary::read(options.paths);
    writeOutputs(summary, options.out);
    fmt::print("{}\nReport: {}\n", terminalTextOf(summary),
               printable(textOf(options.out / "report.html")));
    return summary.exitStatus();
}

int compareResults(const Options& options) {
    const Summary before = Summary::read({options.paths[0]});
    const Summary after = Summary::read({options.paths[1]});
    const std::vector<Change> changes = compareRuns(before, after);
    for (const Change& change : changes) {
        fmt::print("{}: {} on {}: {}\n", nameOf(change.kind), oneLine(change.name), change.device,
                   transitionText(change));
    }
    fmt::print("{}\n", changesText(changes));
    if (!options.out.empty()) {
        writeOutputs(after, options.out, changes);
        fmt::print("Report: {}\n", printable(textOf(options.out / "report.html")));
    }
    // A run that stopped early must not look like good news.
    bool worse = std::any_of(changes.begin(), changes.end(), [](const Change& change) {
        return change.kind == ChangeKind::Regression;
    });
    for (const DeviceSummary& device : after.devices) {
        if (device.stoppedEarly || device.count(Status::Missing) > 0) {
            fmt::print("The new run is incomplete on {}: {}\n", device.title(), device.incomplete);
            worse = true;
        }
    }
    if (after.exitStatus() == kExitUnusable && !worse) {
        throw UnusableError("the new run tested nothing");
    }
    return worse ? kExitUnexpected : kExitExpected;
}

} // namespace stencil
