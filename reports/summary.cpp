#include "reports/summary.hpp"

#include "base/text.hpp"
#include "reports/causes.hpp"
#include "reports/lists.hpp"
#include "reports/results_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <unordered_map>

namespace stencil {
namespace {

using Numbering = std::unordered_map<std::string, std::size_t>;

std::size_t numberOf(const std::string& text, Numbering& numbers, std::vector<std::string>& texts) {
    const auto [entry, added] = numbers.emplace(text, texts.size());
    if (added) {
        texts.push_back(text);
    }
    return entry->second;
}

std::string describeMissingShards(const DeviceSummary& device) {
    std::map<std::pair<std::string, int>, std::set<int>> shardsSeen;
    for (const RunRecord& run : device.runs) {
        shardsSeen[{run.selection, run.shards}].insert(run.shard);
    }
    for (const auto& [selection, seen] : shardsSeen) {
        const int shards = selection.second;
        if (static_cast<int>(seen.size()) < shards) {
            std::vector<int> missing;
            for (int shard = 1; shard <= shards && missing.size() < 8; ++shard) {
                if (!seen.contains(shard)) {
                    missing.push_back(shard);
                }
            }
            return fmt::format("{} of {} shards are missing ({}{})", shards - seen.size(), shards,
                               fmt::join(missing, ", "),
                               missing.size() < shards - seen.size() ? ", ..." : "");
        }
    }
    return {};
}

class Merger {
  public:
    void read(const Path& file) {
        members_.clear();
        bool ended = false;
        readResults(file, [&](Record&& record) {
            if (auto* done = std::get_if<CaseRecord>(&record)) {
                add(std::move(*done));
            } else if (auto* run = std::get_if<RunRecord>(&record)) {
                run_ = std::move(*run);
                std::for_each(run_.devices.begin(), run_.devices.end(),
                              [&](const DeviceInfo& info) { join(info); });
            } else if (const auto* cause = std::get_if<CauseRecord>(&record)) {
                summary_.devices[memberFor(cause->api, cause->device, cause->deviceIndex).device]
                    .shrunk[cause->example] = *cause;
            } else {
                ended = true;
            }
        });
        for (const Member& member : members_) {
            // An index of -1 is a driver that could not be opened, for which nothing was planned.
            if (member.info.index >= 0 &&
                (run_.planned ? member.results < *run_.planned : !ended)) {
                summary_.devices[member.device].stoppedEarly = true;
                summary_.devices[member.device].incomplete =
                    fmt::format("the run stopped after {}{}", counted(member.results, "result"),
                                run_.planned ? " of " + withSeparators(*run_.planned) : "");
            }
        }
    }

    Summary finish() && {
        std::set<std::string> keys;
        for (DeviceSummary& device : summary_.devices) {
            device.key = driverKey(device.info);
            for (int copy = 2; !keys.insert(device.key).second; ++copy) {
                device.key = fmt::format("{}-{}", driverKey(device.info), copy);
            }
            for (const Cell& cell : device.cells) {
                device.counts[indexOf(cell.result.status)] += cell.present ? 1 : 0;
            }
            judgeCompleteness(device);
            device.causes = groupByCause(summary_.names, device);
        }
        return std::move(summary_);
    }

  private:
    /// A device of the run that is being read.
    struct Member {
        DeviceInfo info;
        std::size_t device = 0;
        std::uint64_t results = 0;
    };

    static void judgeCompleteness(DeviceSummary& device) {
        if (const std::string shards = describeMissingShards(device); !shards.empty()) {
            device.incomplete = shards;
            device.lacksShards = true;
        } else if (device.count(Status::Missing) > 0) {
            device.incomplete = counted(device.count(Status::Missing), "case") + " could not run";
        } else if (device.incomplete.empty() && device.testedNothing()) {
            device.incomplete = "nothing was tested";
        }
        const bool anyWhole = std::any_of(device.runs.begin(), device.runs.end(),
                                          [](const RunRecord& run) { return run.partial.empty(); });
        device.partial = anyWhole ? "" : device.runs.front().partial;
    }

    /// The same model with the same driver is one device on any machine, but two in one run are
    /// two.
    Member& join(const DeviceInfo& info) {
        std::size_t index = 0;
        for (; index < summary_.devices.size(); ++index) {
            const DeviceInfo& known = summary_.devices[index].info;
            if (std::tie(known.api, known.name, known.driver, known.version) ==
                    std::tie(info.api, info.name, info.driver, info.version) &&
                std::none_of(members_.begin(), members_.end(),
                             [&](const Member& m) { return m.device == index; })) {
                break;
            }
        }
        if (index == summary_.devices.size()) {
            summary_.devices.push_back({info});
        }
        summary_.devices[index].runs.push_back(run_);
        return members_.emplace_back(Member{info, index});
    }

    Member& memberFor(Api api, const std::string& name, int index) {
        const auto found = std::find_if(members_.begin(), members_.end(), [&](const Member& m) {
            return m.info.api == api && m.info.index == index && m.info.name == name;
        });
        return found != members_.end() ? *found : join({.api = api, .index = index, .name = name});
    }

    void add(CaseRecord record) {
        Member& member = memberFor(record.api, record.device, record.deviceIndex);
        DeviceSummary& device = summary_.devices[member.device];
        ++member.results;
        device.checked += record.checked;
        if (device.readBy.empty()) {
            device.readBy = record.readBy;
        }
        const std::size_t name = numberOf(record.name, nameNumbers_, summary_.names);
        device.cells.resize(std::max(device.cells.size(), name + 1));
        Cell& cell = device.cells[name];
        if (cell.present && !isWorse(record.result, cell.result)) {
            return;
        }
        cell = {record.result, true, -1, static_cast<float>(record.seconds)};
        if (record.result.status == Status::Skip) {
            cell.detail =
                static_cast<int>(numberOf(record.message, reasonNumbers_, summary_.skipReasons));
        } else if (record.result.status != Status::Pass || record.evidence ||
                   !record.pictures.empty() || !record.values.empty() || !record.sweep.empty()) {
            cell.detail = static_cast<int>(device.details.size());
            device.details.push_back(std::move(record));
        }
    }

    Summary summary_;
    Numbering nameNumbers_;
    Numbering reasonNumbers_;
    RunRecord run_;
    std::vector<Member> members_;
};

template <class Test> std::size_t countCells(const std::vector<Cell>& cells, Test test) {
    return std::count_if(cells.begin(), cells.end(),
                         [&](const Cell& cell) { return cell.present && test(cell.result); });
}

} // namespace

std::size_t DeviceSummary::unexpected() const {
    return countCells(cells, [](const Result& result) { return isUnexpected(result.status); });
}

std::size_t DeviceSummary::wrong() const {
    return countCells(cells, [](const Result& result) { return isWrong(result.outcome); });
}

bool DeviceSummary::testedNothing() const {
    return countCells(cells, [](const Result& r) {
               return r.outcome != Status::Skip && r.outcome != Status::Missing;
           }) == 0;
}

Verdict DeviceSummary::verdict() const {
    if (!incomplete.empty()) {
        return Verdict::Incomplete;
    }
    return wrong() > 0 ? Verdict::NotConformant : Verdict::Conformant;
}

std::string DeviceSummary::title() const {
    return fmt::format("{}, {}", titleOf(info.api), oneLine(info.name));
}

const Cell& DeviceSummary::cell(std::size_t name) const {
    static constexpr Cell kAbsent{};
    return name < cells.size() ? cells[name] : kAbsent;
}

Summary Summary::read(const std::vector<Path>& paths) {
    Merger merger;
    std::set<Path> seen;
    for (const Path& path : paths) {
        std::error_code ignored;
        if (seen.insert(std::filesystem::weakly_canonical(resultsFileOf(path), ignored)).second) {
            merger.read(resultsFileOf(path));
        }
    }
    return std::move(merger).finish();
}

int Summary::exitStatus() const {
    const auto any = [&](auto test) { return std::any_of(devices.begin(), devices.end(), test); };
    if (!any([](const DeviceSummary& device) { return !device.testedNothing(); })) {
        return kExitUnusable;
    }
    const bool unexpected = any([&](const DeviceSummary& device) {
        return device.unexpected() > 0 || device.stoppedEarly ||
               (device.lacksShards && !isOneShard);
    });
    return unexpected ? kExitUnexpected : kExitExpected;
}

std::string countsText(const DeviceSummary& device) {
    using enum Status;
    std::vector<std::string> parts;
    for (const Status status : {Pass, Fail, Crash, Timeout, Missing, UnexpectedImprovement,
                                ExpectedFail, Flake, KnownFlake, Warn, Skip}) {
        if (device.count(status) > 0) {
            parts.push_back(
                fmt::format("{} {}", withSeparators(device.count(status)), nameOf(status)));
        }
    }
    return parts.empty() ? "no results" : fmt::format("{}", fmt::join(parts, ", "));
}

} // namespace stencil
