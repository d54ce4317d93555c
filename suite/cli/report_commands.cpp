#include "base/text.hpp"
#include "reports/anonymity.hpp"
#include "reports/output_folder.hpp"
#include "reports/outputs.hpp"
#include "reports/results_file.hpp"
#include "suite/cli/commands.hpp"
#include "suite/run/progress.hpp"

#include <fmt/format.h>

// The commands that work on stored results.
namespace stencil {
namespace {

/// Whether `folder` is one of the paths, or has one of their results files as its own.
bool isAmongInputs(const Path& folder, const std::vector<Path>& inputs) {
    std::vector<Path> all = resultsFilesOf(inputs);
    all.insert(all.end(), inputs.begin(), inputs.end());
    return std::any_of(all.begin(), all.end(), [&](const Path& input) {
        std::error_code absent;
        return std::filesystem::equivalent(input, folder, absent) ||
               std::filesystem::equivalent(input, folder / kResultsFileName, absent);
    });
}

/// Writes the reports, and the results that they show. A folder that is itself an input keeps its
/// own results.
void writeMergedFolder(const Options& options, const std::vector<Path>& shown,
                       const Summary& summary, const std::optional<Comparison>& comparison = {}) {
    const Path folder = options.outOr("report");
    const std::vector<Path> files = resultsFilesOf(shown);
    const Keep keep = isAmongInputs(folder, options.paths) ? Keep::Results : Keep::Nothing;
    // A run that is still going on there must keep its files.
    const FolderLock lock(folder);
    if (const std::optional<Path> aside = makeRoomIn(folder, keep)) {
        fmt::print("The earlier files are now in {}\n", printable(textOf(*aside)));
    }
    if (keep == Keep::Nothing) {
        gatherResults(files, folder,
                      comparison ? comparison->warnings : std::vector<std::string>{});
    }
    writeOutputs(forReports(summary, options), folder,
                 comparison ? Changes(comparison->changes) : std::nullopt);
    fmt::print("Report: {}\n", printable(textOf(folder / "report.html")));
}

/// Every regression and fix, but of the cases that came or went only a few for each device.
void printChanges(const std::vector<Change>& changes, const Style& style) {
    constexpr std::size_t kMostListed = 20;
    std::map<std::pair<ChangeKind, std::string>, std::size_t> counts;
    for (const Change& change : changes) {
        const bool isAlwaysListed =
            change.kind == ChangeKind::Regression || change.kind == ChangeKind::Fix;
        if (isAlwaysListed || ++counts[{change.kind, change.device}] <= kMostListed) {
            const std::string kind(nameOf(change.kind));
            fmt::print("{}: {} on {}: {}\n",
                       change.kind == ChangeKind::Regression ? style.paint(Tone::Bad, kind) : kind,
                       oneLine(change.name), change.device, transitionText(change));
        }
    }
    for (const auto& [group, count] : counts) {
        if (count > kMostListed) {
            fmt::print("{}: {} on {}\n", nameOf(group.first),
                       counted(count - kMostListed, "more case"), group.second);
        }
    }
    for (const ChangedCause& cause : changedCausesOf(changes)) {
        fmt::print("{}\n", textOf(cause));
    }
    fmt::print("{}\n", changesText(changes));
}

} // namespace

Summary forReports(Summary summary, const Options& options) {
    summary.title = options.title;
    if (options.anonymous) {
        makeAnonymous(summary);
    }
    return summary;
}

int writeReport(const Options& options) {
    Summary summary = Summary::read(options.paths);
    summary.strict = options.strict;
    refuseForeignFilesIn(options.outOr("report"));
    fmt::print("{}\n", terminalTextOf(summary, styleOfOutput()));
    writeMergedFolder(options, options.paths, summary);
    return summary.exitStatus();
}

int compareResults(const Options& options) {
    if (isAmongInputs(options.out, {options.paths[0]}) &&
        !isAmongInputs(options.out, {options.paths[1]})) {
        throw InputError("--out is the old run's folder, where a report of the new run would "
                         "mislead; give another");
    }
    const Summary before = Summary::read({options.paths[0]});
    Summary after = Summary::read({options.paths[1]});
    const Comparison comparison = compareRuns(before, after);
    after.strict = options.strict;
    after.warnings.insert(after.warnings.end(), comparison.warnings.begin(),
                          comparison.warnings.end());
    const Style style = styleOfOutput();
    printChanges(comparison.changes, style);
    fmt::print("{}", labelledLines(style.paint(Tone::Doubtful, "Warning"), after.warnings));
    if (!options.out.empty()) {
        writeMergedFolder(options, {options.paths[1]}, after, comparison);
    }
    bool worse = countChanges(comparison.changes, ChangeKind::Regression) > 0;
    // A run that stopped early must not look like good news.
    for (const DeviceSummary& device : after.devices) {
        if (!device.incomplete.empty()) {
            fmt::print("The new run is incomplete on {}: {}\n", device.title(), device.incomplete);
            worse = true;
        }
    }
    if (after.exitStatus() == kExitUnusable && !worse) {
        throw UnusableError("the new run tested nothing");
    }
    if (options.strict && after.hasDoubts()) {
        fmt::print("With --strict, a warning or a flake fails the comparison.\n");
        worse = true;
    }
    return worse ? kExitUnexpected : kExitExpected;
}

} // namespace stencil
