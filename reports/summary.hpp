#pragma once

#include "base/files.hpp"
#include "reports/records.hpp"

#include <map>

namespace stencil {

/// What a device did on one case. Of several results, the worst.
struct Cell {
    Result result;
    bool present = false;
    /// Into `Summary::skipReasons` for a skip, and otherwise into `DeviceSummary::details`.
    int detail = -1;
    float seconds = 0;
};

/// From the least urgent to the most. A cause has the standing of its most urgent case.
enum class Standing : std::uint8_t { Known, Warning, New };
constexpr auto namesOf(Standing) { return nameList("known", "warning", "new"); }

/// One cause on one device.
struct Cause {
    CauseRecord record;
    /// Into `Summary::names`. The first is the example.
    std::vector<std::size_t> cases;
    /// How many of them the baseline or the list of flakes expects.
    std::size_t known = 0;
    /// The baseline's heading over most of them.
    std::string finding;
    /// The device lacks a feature that its API requires, rather than getting something wrong.
    bool lacksFeature = false;
    Standing standing = Standing::Known;
};

struct DeviceSummary {
    std::size_t count(Status status) const { return counts[indexOf(status)]; }
    std::size_t unexpected() const;
    /// Cases in which the driver was wrong, known or not.
    std::size_t wrong() const;
    /// Those of them that were never drawn, because the device lacks a required feature.
    std::size_t lackingFeature() const;
    bool testedNothing() const;
    /// Such as "OpenGL, llvmpipe".
    std::string title() const;
    const Cell& cell(std::size_t name) const;
    const CaseRecord& detailsOf(std::size_t name) const { return details[cell(name).detail]; }

    DeviceInfo info;
    /// A name for its folder, unique among the devices.
    std::string key;
    std::vector<RunRecord> runs;
    /// Why results of its runs are lacking; empty if none are.
    std::string incomplete;
    bool stoppedEarly = false;
    /// Which shards are missing; empty if none are.
    std::string missingShards;
    /// Why the cases are less than a tier; empty if they are not.
    std::string partial;
    std::array<std::size_t, kCountOf<Status>> counts{};
    std::uint64_t checked = 0;
    std::string readBy;
    std::vector<Cell> cells;
    /// The records that have more to show than a status.
    std::vector<CaseRecord> details;
    /// New ones first, and then by size.
    std::vector<Cause> causes;
};

/// Any number of runs, merged by device. Its size follows the number of distinct cases, not of
/// results.
struct Summary {
    /// The paths are as for `resultsFilesOf`.
    static Summary read(const std::vector<Path>& paths);

    int exitStatus() const;
    /// Whether `--strict` would fail a run that otherwise passes.
    bool hasDoubts() const;
    /// Whether that device lacks results that were asked for.
    bool isIncomplete(const DeviceSummary& device) const;

    /// Set by a run that was asked for one shard, and so does not fail for lack of the others.
    bool isOneShard = false;
    /// Of the reports. Empty for the usual one.
    std::string title;
    /// Warnings and flakes fail the run.
    bool strict = false;
    // Each text stands once, however many devices or shards gave it.
    std::vector<std::string> warnings;
    std::vector<std::string> sceneErrors;
    std::vector<std::string> notes;
    /// The file of each replayed scene, by the name of its case.
    std::map<std::string, std::string> sources;
    std::vector<std::string> names;
    std::vector<std::string> skipReasons;
    std::vector<DeviceSummary> devices;
};

/// The name of a case, and for a scene file its path too.
std::string caseLabel(const Summary& summary, std::size_t name);

/// Such as "1,200 Pass, 3 Fail".
std::string countsText(const DeviceSummary& device);

} // namespace stencil
