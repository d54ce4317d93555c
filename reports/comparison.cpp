#include "reports/comparison.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <span>

namespace stencil {
namespace {

using Outcomes = std::map<std::string_view, Status>;

Outcomes outcomesOf(const Summary& summary, const DeviceSummary* device) {
    Outcomes outcomes;
    for (std::size_t name = 0; device != nullptr && name < device->cells.size(); ++name) {
        if (const Cell& cell = device->cells[name];
            cell.present && cell.result.outcome != Status::Missing) {
            outcomes[summary.names[name]] = cell.result.outcome;
        }
    }
    return outcomes;
}

std::optional<ChangeKind> kindOf(Status before, Status after) {
    if (isWrong(after) && (!isWrong(before) || (before == Status::Fail && after != Status::Fail))) {
        return ChangeKind::Regression;
    }
    // A case that is now skipped was not fixed: it is no longer tested.
    if (after == Status::Skip && before != Status::Skip) {
        return ChangeKind::Missing;
    }
    if (before == Status::Skip && after != Status::Skip) {
        return ChangeKind::Added;
    }
    return isWrong(before) && !isWrong(after) ? std::optional(ChangeKind::Fix) : std::nullopt;
}

void addChanges(const std::string& device, const Outcomes& before, const Outcomes& after,
                std::vector<Change>& changes) {
    for (const auto& [name, outcome] : after) {
        const auto old = before.find(name);
        if (old == before.end()) {
            changes.push_back(
                {ChangeKind::Added, device, std::string(name), std::nullopt, outcome});
        } else if (const std::optional<ChangeKind> kind = kindOf(old->second, outcome)) {
            changes.push_back({*kind, device, std::string(name), old->second, outcome});
        }
    }
    for (const auto& [name, outcome] : before) {
        if (!after.contains(name)) {
            changes.push_back(
                {ChangeKind::Missing, device, std::string(name), outcome, std::nullopt});
        }
    }
}

/// Adds the device's causes to its changes of one kind.
void addCauses(const Summary& summary, const DeviceSummary& device, ChangeKind kind,
               std::span<Change> changes) {
    std::map<std::string_view, Change*> byName;
    for (Change& change : changes) {
        if (change.kind == kind) {
            byName[change.name] = &change;
        }
    }
    for (const Cause& cause : device.causes) {
        for (const std::size_t name : cause.cases) {
            if (const auto found = byName.find(summary.names[name]); found != byName.end()) {
                found->second->causes[cause.record.id] = cause.record.title;
            }
        }
    }
}

/// `changes` are those of one device.
void warnOfLostPasses(std::span<const Change> changes, std::vector<std::string>& warnings) {
    for (const std::optional<Status> now : {std::optional(Status::Skip), std::optional<Status>()}) {
        const auto isLost = [&](const Change& change) {
            return change.before == Status::Pass && change.after == now;
        };
        const auto example = std::find_if(changes.begin(), changes.end(), isLost);
        if (example != changes.end()) {
            warnings.push_back(
                fmt::format("{}: {} went from Pass to {}, such as {}", example->device,
                            counted(std::count_if(changes.begin(), changes.end(), isLost), "case"),
                            now ? "Skip" : "absent", oneLine(example->name)));
        }
    }
}

} // namespace

Comparison compareRuns(const Summary& before, const Summary& after) {
    std::vector<const DeviceSummary*> unpaired;
    unpaired.reserve(before.devices.size());
    for (const DeviceSummary& device : before.devices) {
        unpaired.push_back(&device);
    }
    std::vector<const DeviceSummary*> partners(after.devices.size());
    for (const int strictness : {2, 1, 0}) {
        for (std::size_t i = 0; i < partners.size(); ++i) {
            const DeviceInfo& now = after.devices[i].info;
            const auto found =
                std::find_if(unpaired.begin(), unpaired.end(), [&](const DeviceSummary* old) {
                    return old->info.api == now.api &&
                           (strictness < 1 || old->info.driver == now.driver) &&
                           (strictness < 2 || old->info.name == now.name);
                });
            if (partners[i] == nullptr && found != unpaired.end()) {
                partners[i] = *found;
                unpaired.erase(found);
            }
        }
    }
    Comparison comparison;
    std::vector<Change>& changes = comparison.changes;
    for (std::size_t i = 0; i < partners.size(); ++i) {
        const std::size_t first = changes.size();
        addChanges(after.devices[i].title(), outcomesOf(before, partners[i]),
                   outcomesOf(after, &after.devices[i]), changes);
        const std::span own = std::span(changes).subspan(first);
        warnOfLostPasses(own, comparison.warnings);
        if (partners[i] != nullptr) {
            addCauses(after, after.devices[i], ChangeKind::Regression, own);
            addCauses(before, *partners[i], ChangeKind::Fix, own);
        }
    }
    for (const DeviceSummary* gone : unpaired) {
        const Outcomes lost = outcomesOf(before, gone);
        addChanges(gone->title(), lost, {}, changes);
        if (!gone->testedNothing() && gone->info.index >= 0) {
            comparison.warnings.push_back(fmt::format("{} is gone, with its {}", gone->title(),
                                                      counted(lost.size(), "result")));
        }
    }
    std::stable_sort(changes.begin(), changes.end(),
                     [](const Change& a, const Change& b) { return a.kind < b.kind; });
    return comparison;
}

std::vector<ChangedCause> changedCausesOf(const std::vector<Change>& changes) {
    std::vector<ChangedCause> causes;
    for (const Change& change : changes) {
        for (const auto& cause : change.causes) {
            const auto found =
                std::find_if(causes.begin(), causes.end(), [&](const ChangedCause& each) {
                    return each.kind == change.kind && each.id == cause.first;
                });
            ChangedCause& entry =
                found != causes.end()
                    ? *found
                    : causes.emplace_back(ChangedCause{change.kind, cause.first, cause.second});
            ++entry.cases;
            entry.devices.insert(change.device);
        }
    }
    return causes;
}

std::string textOf(const ChangedCause& cause) {
    return fmt::format("{} in {} on {}: {} [{}]",
                       cause.kind == ChangeKind::Fix ? "Fixed" : "Broken",
                       counted(cause.cases, "case"),
                       cause.devices.size() == 1 ? *cause.devices.begin()
                                                 : counted(cause.devices.size(), "device"),
                       oneLine(cause.title), oneLine(cause.id));
}

std::size_t countChanges(const std::vector<Change>& changes, ChangeKind kind) {
    return std::count_if(changes.begin(), changes.end(),
                         [&](const Change& change) { return change.kind == kind; });
}

std::string changesText(const std::vector<Change>& changes) {
    const std::size_t fixes = countChanges(changes, ChangeKind::Fix);
    return fmt::format("{}, {} {}, {} added, {} missing",
                       counted(countChanges(changes, ChangeKind::Regression), "regression"),
                       withSeparators(fixes), fixes == 1 ? "fix" : "fixes",
                       withSeparators(countChanges(changes, ChangeKind::Added)),
                       withSeparators(countChanges(changes, ChangeKind::Missing)));
}

std::string transitionText(const Change& change) {
    return fmt::format("{} -> {}", change.before ? nameOf(*change.before) : "absent",
                       change.after ? nameOf(*change.after) : "absent");
}

} // namespace stencil
