#include "reports/verdict.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// Of the runs that were a whole tier, the one with the most cases.
std::string deepestWholeTier(const DeviceSummary& device) {
    const auto sizeOf = [](const RunRecord& run) {
        return std::pair(run.partial.empty(), run.planned.value_or(0) * run.shards /
                                                  std::max<std::uint64_t>(run.repeat, 1));
    };
    return std::max_element(
               device.runs.begin(), device.runs.end(),
               [&](const RunRecord& a, const RunRecord& b) { return sizeOf(a) < sizeOf(b); })
        ->tier;
}

std::string passesText(const DeviceSummary& device) {
    const std::size_t all = std::count_if(device.cells.begin(), device.cells.end(),
                                          [](const Cell& cell) { return cell.present; });
    const std::size_t passed =
        device.count(Status::Pass) + device.count(Status::UnexpectedImprovement);
    if (passed == all) {
        return all == 1 ? "the selected case passed"
                        : fmt::format("all {} selected cases passed", withSeparators(all));
    }
    return fmt::format("{} of {} passed, and none failed", withSeparators(passed),
                       counted(all, "selected case"));
}

} // namespace

Verdict verdictOn(const Summary& summary, const DeviceSummary& device) {
    const std::string scope =
        device.partial.empty() ? "" : "partial run: " + oneLine(device.partial, 80);
    if (summary.isIncomplete(device)) {
        const bool lacksShards = !device.missingShards.empty() && !summary.isOneShard;
        return {VerdictKind::Incomplete,
                "incomplete: " + (lacksShards ? device.missingShards : device.incomplete), scope};
    }
    if (device.testedNothing()) {
        return {VerdictKind::Incomplete, "incomplete: nothing was tested", scope};
    }
    const bool isShard = !device.missingShards.empty();
    const RunRecord& run = device.runs.front();
    const std::string shard = isShard ? fmt::format("shard {} of {}: ", run.shard, run.shards) : "";
    if (device.wrong() > 0) {
        return {VerdictKind::NotConformant,
                shard + (device.unexpected() > 0 ? "not conformant"
                                                 : "not conformant, but nothing unexpected"),
                scope};
    }
    if (isShard || !scope.empty()) {
        return {VerdictKind::NoFailure, shard + passesText(device), scope};
    }
    return {VerdictKind::Conformant, fmt::format("conformant to the {} tier of this suite",
                                                 oneLine(deepestWholeTier(device), 40))};
}

std::string textOf(const Verdict& verdict) {
    return verdict.scope.empty() ? verdict.headline
                                 : fmt::format("{} ({})", verdict.headline, verdict.scope);
}

std::string failuresText(const DeviceSummary& device) {
    const std::size_t wrong = device.wrong();
    if (wrong == 0) {
        return {};
    }
    const std::size_t lacking = device.lackingFeature();
    const std::size_t known = device.count(Status::ExpectedFail) + device.count(Status::KnownFlake);
    const std::string kinds = fmt::format(": {} from bugs, {} from missing features",
                                          withSeparators(wrong - lacking), withSeparators(lacking));
    return fmt::format("{}{}; {} known", counted(wrong, "failing case"), lacking > 0 ? kinds : "",
                       withSeparators(known));
}

} // namespace stencil
