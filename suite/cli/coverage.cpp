#include "reports/summary.hpp"
#include "suite/cli/commands.hpp"

#include <fmt/format.h>

#include <set>

namespace stencil {
namespace {

struct Usage {
    std::size_t cases = 0;
    /// The names of the APIs on which it reached a driver that draws.
    std::set<std::string> ranOn;
    /// And those on which a driver that draws nothing took it with no complaint.
    std::set<std::string> validatedOn;
};

/// A case that failed for a missing feature never reached the code for it.
bool reachedDriver(const DeviceSummary& device, std::size_t name) {
    const Cell& cell = device.cell(name);
    const Status outcome = cell.result.outcome;
    return cell.present && (outcome == Status::Pass ||
                            (outcome == Status::Fail && device.detailsOf(name).checked > 0));
}

std::string_view coverageText(const FeatureInfo& info, const Usage& usage, Api api) {
    const Availability availability = profileOf(api).availabilityOf(info.feature);
    if (availability == Availability::Absent || availability == Availability::Ignored) {
        return "not in this API";
    }
    const std::string name(nameOf(api));
    if (usage.ranOn.contains(name)) {
        return "ran";
    }
    return usage.validatedOn.contains(name) ? "*validated*" : "**never run**";
}

void printHeader() {
    std::string titles = "| Feature | Cases |";
    std::string alignments = "|---|--:|";
    for (const Api api : allOf<Api>()) {
        titles += fmt::format(" {} |", titleOf(api));
        alignments += "---|";
    }
    fmt::print("{}\n{}\n", titles, alignments);
}

} // namespace

int printCoverage(const Options& options) {
    const Summary summary = Summary::read(options.paths);
    std::vector<Usage> usages(kFeatureCount);
    for (std::size_t name = 0; name < summary.names.size(); ++name) {
        const std::optional<Case> found = Catalog::all().find(summary.names[name]);
        if (!found || found->sweep) {
            continue;
        }
        const Scene scene = found->build();
        const FeatureSet used = featuresOf(scene);
        for (const FeatureInfo& info : featureTable()) {
            if (!used.has(info.feature)) {
                continue;
            }
            Usage& usage = usages[indexOf(info.feature)];
            ++usage.cases;
            for (const DeviceSummary& device : summary.devices) {
                if (reachedDriver(device, name)) {
                    (device.runs.front().drawsNothing ? usage.validatedOn : usage.ranOn)
                        .emplace(nameOf(device.info.api));
                }
            }
        }
    }
    printHeader();
    for (const FeatureInfo& info : featureTable()) {
        const Usage& usage = usages[indexOf(info.feature)];
        fmt::print("| {} | {} |", info.title, usage.cases);
        for (const Api api : allOf<Api>()) {
            fmt::print(" {} |", coverageText(info, usage, api));
        }
        fmt::print("\n");
    }
    return kExitExpected;
}

} // namespace stencil
