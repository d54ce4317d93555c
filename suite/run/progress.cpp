#include "suite/run/progress.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

constexpr std::uint64_t kNamedFailures = 20;
constexpr std::size_t kBarWidth = 24;
constexpr std::size_t kLineWidth = 78;

/// A closed pipe or a full log must not end a run whose results are going to disk.
void show(const std::string& text) {
    static_cast<void>(std::fputs(text.c_str(), stdout));
    static_cast<void>(std::fflush(stdout));
}

} // namespace

void Progress::count(const CaseRecord& record) {
    ++done_;
    if (isUnexpected(record.result.status) && record.result.status != Status::Missing &&
        ++unexpected_ <= kNamedFailures) {
        say(fmt::format("{} {} {}{}", textOf(record.result), nameOf(record.api), record.name,
                        unexpected_ == kNamedFailures ? "\n(the summary will group the rest)"
                                                      : ""));
    }
    const Clock::time_point now = Clock::now();
    if (now - shown_ < std::chrono::milliseconds(isTerminal_ ? 100 : 10000)) {
        return;
    }
    shown_ = now;
    const std::string status = fmt::format(
        "{}{} done, {} unexpected, {} s", done_, total_ ? fmt::format(" of {}", *total_) : "",
        unexpected_, std::chrono::duration_cast<std::chrono::seconds>(now - started_).count());
    if (!isTerminal_) {
        show(status + "\n");
        return;
    }
    const std::string bar =
        total_
            ? fmt::format(
                  "[{:<{}}] ",
                  std::string(std::min<std::size_t>(done_ * kBarWidth / *total_, kBarWidth), '#'),
                  kBarWidth)
            : "";
    show(fmt::format("\r{:<{}}", bar + status, kLineWidth));
    barIsShown_ = true;
}

void Progress::say(const std::string& line) {
    eraseBar();
    show(printable(line) + "\n");
}

void Progress::eraseBar() {
    if (barIsShown_) {
        show("\r" + std::string(kLineWidth, ' ') + "\r");
    }
    barIsShown_ = false;
}

} // namespace stencil
