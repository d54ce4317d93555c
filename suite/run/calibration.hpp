#pragma once

#include "suite/run/protocol.hpp"

namespace stencil {

/// What the calibration cases showed of one device. They run before all others, because a broken
/// upload or read-back would make every later result mislead.
class Calibration {
  public:
    using RunCase = std::function<Reply(const Request&)>;

    /// `runCase` gives a case's result for the record. `tryCase` is for experiments, which no list
    /// of known failures applies to.
    static Calibration run(const RunCase& runCase, const RunCase& tryCase);

    /// Null unless that case was run as a part of this.
    const Reply* resultOf(const std::string& name) const;
    /// The failures that change how, or whether, the other cases run.
    const std::vector<Reply>& failures() const { return failures_; }
    /// Makes a later case avoid what has failed.
    void applyTo(ExecutionOptions& options) const;
    /// What the failures mean for the run, as a clause.
    std::string consequence() const;

  private:
    void learnFrom(const Case& failed, const Reply& reply, const RunCase& tryCase);

    std::vector<Reply> results_;
    std::vector<Reply> failures_;
    std::vector<Format> untrusted_;
    std::vector<Format> uncopied_;
};

} // namespace stencil
