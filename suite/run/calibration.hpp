#pragma once

#include "suite/run/protocol.hpp"

namespace stencil {

/// What the calibration cases showed of one device. They run before all others, because a broken
/// upload or read-back would make every later result mislead.
class Calibration {
  public:
    static Calibration run(const std::function<Reply(const Request&)>& runCase);

    /// Null unless that case was run as a part of this.
    const Reply* resultOf(const std::string& name) const;
    /// Null if none failed.
    const CaseRecord* firstFailure() const;
    /// As `ExecutionOptions::untrusted`.
    const std::vector<Format>& untrustedFormats() const { return untrusted_; }

  private:
    std::vector<Reply> results_;
    std::vector<Format> untrusted_;
};

} // namespace stencil
