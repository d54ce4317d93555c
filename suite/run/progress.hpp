#pragma once

#include "reports/records.hpp"
#include "suite/run/process.hpp"

namespace stencil {

/// A bar on a terminal, and plain lines elsewhere. The caller keeps threads apart.
class Progress {
  public:
    /// Without a total, it only counts.
    explicit Progress(std::optional<std::uint64_t> total) : total_(total) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { eraseBar(); }

    void count(const CaseRecord& record);
    void say(const std::string& line);

  private:
    void eraseBar();

    std::optional<std::uint64_t> total_;
    bool isTerminal_ = standardOutputIsTerminal();
    bool barIsShown_ = false;
    std::uint64_t done_ = 0;
    std::uint64_t unexpected_ = 0;
    Clock::time_point started_ = Clock::now();
    Clock::time_point shown_ = started_;
};

} // namespace stencil
