#include "suite/run/progress.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

namespace stencil {
namespace {

constexpr std::uint64_t kNamedFailures = 20;
constexpr std::size_t kBarWidth = 24;

/// A closed pipe or a full log must not end a run whose results are going to disk.
void show(const std::string& text) {
    static_cast<void>(std::fputs(text.c_str(), stdout));
    static_cast<void>(std::fflush(stdout));
}

std::string durationText(double seconds) {
    const auto whole = std::llround(seconds);
    return whole < 120 ? fmt::format("{} s", whole) : fmt::format("{} min", (whole + 30) / 60);
}

} // namespace

Style styleOfOutput() {
    const char* noColor = std::getenv("NO_COLOR");
    const bool refused = noColor != nullptr && *noColor != 0;
    return {.hasColor = !refused && terminalOfOutput().value_or(Terminal{}).takesColor};
}

void Progress::count(const CaseRecord& record) {
    ++done_;
    if (isUnexpected(record.result.status) && record.result.status != Status::Missing &&
        ++unexpected_ <= kNamedFailures) {
        eraseBar();
        show(fmt::format("{} {} {}{}\n", style_.paint(Tone::Bad, textOf(record.result)),
                         nameOf(record.api), printable(record.name),
                         unexpected_ == kNamedFailures ? "\n(the summary will group the rest)"
                                                       : ""));
    }
    const Clock::time_point now = Clock::now();
    if (now - shown_ < std::chrono::milliseconds(isTerminal_ ? 100 : 10000)) {
        return;
    }
    shown_ = now;
    if (isTerminal_) {
        showBar(statusText(now));
    } else {
        show(statusText(now) + "\n");
    }
}

void Progress::countEarlier() {
    ++done_;
    ++doneEarlier_;
}

std::string Progress::statusText(Clock::time_point now) const {
    const double seconds = std::chrono::duration<double>(now - started_).count();
    if (!total_) {
        return fmt::format("{} done, {} unexpected, {}", done_, unexpected_, durationText(seconds));
    }
    // The first cases also pay for starting the workers.
    constexpr std::size_t kCasesForEstimate = 20;
    if (done_ - doneEarlier_ < kCasesForEstimate) {
        return fmt::format("{} of {} done, {} unexpected", done_, *total_, unexpected_);
    }
    const double each = seconds / static_cast<double>(done_ - doneEarlier_);
    return fmt::format("{} of {} done, {} left, {} unexpected", done_, *total_,
                       durationText(each * static_cast<double>(*total_ - std::min(*total_, done_))),
                       unexpected_);
}

void Progress::showBar(const std::string& status) {
    // A line that reaches the last column wraps, and then cannot be drawn over.
    const auto columns =
        static_cast<std::size_t>(terminalOfOutput().value_or(Terminal{}).columns - 1);
    std::string line = status;
    if (total_ && status.size() + kBarWidth + 3 <= columns) {
        const std::string filled(std::min<std::size_t>(done_ * kBarWidth / *total_, kBarWidth),
                                 '#');
        line = fmt::format("[{:<{}}] {}", filled, kBarWidth, status);
    }
    line.resize(std::min(std::max(line.size(), shownColumns_), columns), ' ');
    show("\r" + line);
    shownColumns_ = line.size();
}

void Progress::say(const std::string& line) {
    eraseBar();
    show(printable(line) + "\n");
}

void Progress::eraseBar() {
    if (shownColumns_ > 0) {
        show("\r" + std::string(shownColumns_, ' ') + "\r");
    }
    shownColumns_ = 0;
}

} // namespace stencil
