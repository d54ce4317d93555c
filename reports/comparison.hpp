#pragma once

#include "reports/summary.hpp"

#include <set>

namespace stencil {

enum class ChangeKind : std::uint8_t { Regression, Fix, Added, Missing };
constexpr auto namesOf(ChangeKind) { return nameList("regression", "fix", "added", "missing"); }

struct Change {
    ChangeKind kind = ChangeKind::Regression;
    std::string device;
    std::string name;
    /// Outcomes, which no baseline has touched. Nothing where the run lacks the case.
    std::optional<Status> before;
    std::optional<Status> after;
    /// Of a regression in the new run, or of a fix in the old: each title by its id.
    std::map<std::string, std::string> causes;
};

/// The regressions, or the fixes, that one bug accounts for on all devices.
struct ChangedCause {
    ChangeKind kind = ChangeKind::Regression;
    std::string id;
    std::string title;
    std::size_t cases = 0;
    std::set<std::string> devices;
};

struct Comparison {
    /// Regressions first.
    std::vector<Change> changes;
    /// One for each device that is gone, and for each that no longer tests cases that passed.
    std::vector<std::string> warnings;
};

/// Devices are paired by API and name, and failing that in order within an
/// API, so that a driver can be compared with its next version.
Comparison compareRuns(const Summary& before, const Summary& after);

std::vector<ChangedCause> changedCausesOf(const std::vector<Change>& changes);
/// Such as "Fixed in 12 cases on 2 devices: DECR_WRAP saturates at 0 [1a2b3c4d]".
std::string textOf(const ChangedCause& cause);

std::size_t countChanges(const std::vector<Change>& changes, ChangeKind kind);
/// Such as "2 regressions, 1 fix, 0 added, 0 missing".
std::string changesText(const std::vector<Change>& changes);
/// Such as "Pass -> Fail".
std::string transitionText(const Change& change);

} // namespace stencil
