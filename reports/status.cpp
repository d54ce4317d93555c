#include "reports/status.hpp"

#include "base/text.hpp"

namespace stencil {

bool isWorse(const Result& result, const Result& other) {
    const auto rank = [](const Result& each) {
        return std::pair(isWrong(each.outcome) || each.status == Status::Missing, each.status);
    };
    return rank(result) > rank(other);
}

std::string textOf(const Result& result) {
    const std::string name(nameOf(result.status));
    return result.status == Status::UnexpectedImprovement
               ? name + "(" + std::string(nameOf(result.outcome)) + ")"
               : name;
}

std::optional<Result> parseResult(std::string_view text) {
    std::string lower = lowerCase(text);
    // Older versions of deqp-runner wrote this.
    lower = lower == "unexpectedpass" ? "unexpectedimprovement(pass)" : lower;
    const bool improved = lower.starts_with("unexpectedimprovement(") && lower.ends_with(')');
    if (improved) {
        lower = lower.substr(lower.find('(') + 1, lower.size() - lower.find('(') - 2);
    }
    for (const Status status : allOf<Status>()) {
        if (status != Status::UnexpectedImprovement && lower.size() == nameOf(status).size() &&
            lower == lowerCase(nameOf(status))) {
            const bool hidesFailure = status == Status::KnownFlake ||
                                      status == Status::ExpectedFail || status == Status::Flake;
            return Result{improved ? Status::UnexpectedImprovement : status,
                          hidesFailure ? Status::Fail : status};
        }
    }
    return std::nullopt;
}

Result underBaseline(Status outcome, std::optional<Status> expected) {
    if (!expected || !isWrong(*expected) || outcome == Status::Missing) {
        return {outcome, outcome};
    }
    if (outcome == *expected) {
        return {Status::ExpectedFail, outcome};
    }
    return {outcome <= Status::Fail ? Status::UnexpectedImprovement : outcome, outcome};
}

} // namespace stencil
