#pragma once

#include "reference/names.hpp"

#include <cstdint>
#include <string>

namespace stencil {

/// Those of Mesa's deqp-runner, from the best to the worst.
enum class Status : std::uint8_t {
    Skip,
    Pass,
    Warn,
    KnownFlake,
    ExpectedFail,
    Flake,
    UnexpectedImprovement,
    Missing,
    Fail,
    Timeout,
    Crash
};
constexpr auto namesOf(Status) {
    return nameList("Skip", "Pass", "Warn", "KnownFlake", "ExpectedFail", "Flake",
                    "UnexpectedImprovement", "Missing", "Fail", "Timeout", "Crash");
}

/// Whether it makes a run fail. As in deqp-runner, a flake does not.
constexpr bool isUnexpected(Status status) { return status >= Status::UnexpectedImprovement; }
/// For an outcome: whether the driver did something wrong.
constexpr bool isWrong(Status outcome) { return outcome >= Status::Fail; }

struct Result {
    /// After the baseline and the list of flakes have had their say.
    Status status = Status::Pass;
    /// What the driver did: Skip, Pass, Warn, Missing, Fail, Timeout or Crash.
    Status outcome = Status::Pass;

    bool operator==(const Result&) const = default;
};

/// For two results of one case. A known failure is worse than a run in which it did not show.
bool isWorse(const Result& result, const Result& other);

/// Such as "Fail" or "UnexpectedImprovement(Pass)".
std::string textOf(const Result& result);
/// In any letter case.
std::optional<Result> parseResult(std::string_view text);

/// `expected` is the outcome in the baseline, if that has the case.
Result underBaseline(Status outcome, std::optional<Status> expected);

} // namespace stencil
