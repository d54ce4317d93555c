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
        readResults(file, [&](Record&& record) {
            std::visit([&](auto& typed) { add(std::move(typed)); }, record);
        });
        endRun();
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
            device.causes = gatherCauses(summary_.names, device,
                                         causeRecords_[&device - summary_.devices.data()]);
        }
        return std::move(summary_);
    }

  private:
    /// A device of the run that is being read.
    struct Member {
        DeviceInfo info;
        std::size_t device = 0;
        /// Without those that are there more often than the run repeats its cases.
        std::uint64_t results = 0;
        /// By the number of the name.
        std::vector<std::uint32_t> timesSeen;
    };

    static void addOnce(std::string text, std::vector<std::string>& texts) {
        if (std::find(texts.begin(), texts.end(), text) == texts.end()) {
            texts.push_back(std::move(text));
        }
    }

    void add(RunRecord run) {
        endRun();
        run_ = std::move(run);
        for (const DeviceInfo& info : run_.devices) {
            join(info);
        }
    }

    void add(const CauseRecord& cause) {
        const Member& member = memberFor(cause.api, cause.device, cause.deviceIndex);
        causeRecords_[member.device].push_back(cause);
    }

    void add(WarningRecord warning) { addOnce(std::move(warning.message), summary_.warnings); }
    void add(EndRecord) { ended_ = true; }

    void endRun() {
        for (const Member& member : members_) {
            // An index of -1 is a driver that could not be opened, for which nothing was planned.
            if (member.info.index >= 0 &&
                (run_.planned ? member.results < *run_.planned : !ended_)) {
                summary_.devices[member.device].stoppedEarly = true;
                summary_.devices[member.device].incomplete =
                    fmt::format("the run stopped after {}{}", counted(member.results, "result"),
                                run_.planned ? " of " + withSeparators(*run_.planned) : "");
            }
        }
        members_.clear();
        ended_ = false;
    }

    void addRemarks(const CaseRecord& record, const DeviceSummary& device) {
        for (const std::string& error : record.sceneErrors) {
            addOnce(error, summary_.sceneErrors);
        }
        for (const std::string& note : record.notes) {
            addOnce(note, summary_.notes);
        }
        if (!record.source.empty()) {
            summary_.sources[record.name] = record.source;
        }
        if (record.deviceLost) {
            addOnce(device.title() + " was lost, or ran out of memory, and had to be opened again",
                    summary_.warnings);
        }
    }

    void judgeCompleteness(DeviceSummary& device) {
        device.missingShards = describeMissingShards(device);
        if (device.count(Status::Missing) > 0) {
            device.incomplete = counted(device.count(Status::Missing), "case") + " could not run";
        } else if (device.incomplete.empty() && device.testedNothing() &&
                   device.missingShards.empty()) {
            addOnce("nothing was tested on " + device.title(), summary_.warnings);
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

    Member& memberFor(const ApiName& api, const std::string& name, int index) {
        const auto found = std::find_if(members_.begin(), members_.end(), [&](const Member& m) {
            return m.info.api == api && m.info.index == index && m.info.name == name;
        });
        return found != members_.end() ? *found : join({.api = api, .index = index, .name = name});
    }

    void add(CaseRecord record) {
        Member& member = memberFor(record.api, record.device, record.deviceIndex);
        DeviceSummary& device = summary_.devices[member.device];
        addRemarks(record, device);
        if (device.readBy.empty()) {
            device.readBy = record.readBy;
        }
        const std::size_t name = numberOf(record.name, nameNumbers_, summary_.names);
        member.timesSeen.resize(std::max(member.timesSeen.size(), name + 1));
        if (++member.timesSeen[name] <= run_.repeat) {
            member.results += record.unplanned ? 0 : 1;
            device.checked += record.checked;
        }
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
    /// By the index of their device.
    std::map<std::size_t, std::vector<CauseRecord>> causeRecords_;
    Numbering nameNumbers_;
    Numbering reasonNumbers_;
    RunRecord run_;
    std::vector<Member> members_;
    bool ended_ = false;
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

std::size_t DeviceSummary::lackingFeature() const {
    return std::count_if(cells.begin(), cells.end(), [&](const Cell& cell) {
        return cell.present && isWrong(cell.result.outcome) && cell.result.status != Status::Skip &&
               details[cell.detail].lacksFeature;
    });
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
    for (const Path& file : resultsFilesOf(paths)) {
        merger.read(file);
    }
    return std::move(merger).finish();
}

bool Summary::hasDoubts() const {
    return !warnings.empty() ||
           std::any_of(devices.begin(), devices.end(),
                       [](const DeviceSummary& device) { return device.count(Status::Flake) > 0; });
}

bool Summary::isIncomplete(const DeviceSummary& device) const {
    return !device.incomplete.empty() || (!device.missingShards.empty() && !isOneShard);
}

int Summary::exitStatus() const {
    const auto any = [&](auto test) { return std::any_of(devices.begin(), devices.end(), test); };
    if (!any([](const DeviceSummary& device) { return !device.testedNothing(); })) {
        return sceneErrors.empty() ? kExitUnusable : kExitBadInput;
    }
    if (any([&](const DeviceSummary& device) {
            return device.unexpected() > 0 || isIncomplete(device);
        })) {
        return kExitUnexpected;
    }
    if (!sceneErrors.empty()) {
        return kExitBadInput;
    }
    return strict && hasDoubts() ? kExitUnexpected : kExitExpected;
}

std::string caseLabel(const Summary& summary, std::size_t name) {
    const auto source = summary.sources.find(summary.names[name]);
    return source == summary.sources.end() ? summary.names[name]
                                           : fmt::format("{} ({})", source->first, source->second);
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
