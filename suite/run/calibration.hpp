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
    /// All that is broken, or for a calibration case, what the ones before it found.
    const Breakage& breakageFor(const std::string& name) const;
    /// What has failed, and what that means for the run. Empty if nothing has.
    std::string notice(const std::string& deviceLabel) const;

  private:
    struct Step {
        Breakage before;
        Reply reply;
    };
    const Step* stepOf(const std::string& name) const;
    void learnFrom(const Case& failed, const Reply& reply, const RunCase& tryCase);
    bool worksWithoutCopies(const Case& failed, const RunCase& tryCase) const;
    bool findDetour(const Case& roundTrip, Format format, const RunCase& tryCase);

    std::vector<Step> steps_;
    std::vector<Reply> failures_;
    Breakage breakage_;
};

} // namespace stencil
