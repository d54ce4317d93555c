#pragma once

#include "reports/lists.hpp"
#include "reports/records.hpp"

namespace stencil {

struct TriageFiles {
    /// Each a file, or a folder of files that are named for their drivers.
    std::vector<Path> baselines;
    std::vector<Path> skips;
    std::vector<Path> flakes;
};

/// What people have said to expect.
class Triage {
  public:
    /// Reads every file at once, so that a mistake in one shows before any driver starts.
    explicit Triage(const TriageFiles& files);

    Baseline baselineFor(const DeviceInfo& device) const;
    /// Sets the status from the outcome.
    void classify(CaseRecord& record, const Baseline& baseline) const;

    PatternList skips;

  private:
    PatternList flakes_;
    /// By driver; those under "" are for every driver.
    std::multimap<std::string, Baseline> baselines_;
};

} // namespace stencil
