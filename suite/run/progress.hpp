#pragma once

#include "base/style.hpp"
#include "reports/records.hpp"
#include "suite/system/console.hpp"
#include "suite/system/process.hpp"

namespace stencil {

/// Colour if standard output is a terminal that takes it, and NO_COLOR is not set.
Style styleOfOutput();

/// A bar on a terminal, and plain lines elsewhere. The caller keeps threads apart.
class Progress {
  public:
    /// Without a total, it only counts.
    explicit Progress(std::optional<std::uint64_t> total) : total_(total) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { eraseBar(); }

    void count(const CaseRecord& record);
    /// For a result that a resumed run already has, which says nothing of the speed.
    void countEarlier();
    void say(const std::string& line);

  private:
    std::string statusText(Clock::time_point now) const;
    void showBar(const std::string& status);
    void eraseBar();

    std::optional<std::uint64_t> total_;
    bool isTerminal_ = terminalOfOutput().has_value();
    Style style_ = styleOfOutput();
    std::size_t shownColumns_ = 0;
    std::uint64_t done_ = 0;
    std::uint64_t doneEarlier_ = 0;
    std::uint64_t unexpected_ = 0;
    Clock::time_point started_ = Clock::now();
    Clock::time_point shown_ = started_;
};

} // namespace stencil
