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

/// What is known to go wrong on one device.
struct KnownFailures {
    Baseline baseline;
    std::vector<PatternList> flakes;

    /// Sets the status from the outcome.
    void classify(CaseRecord& record) const;
};

/// What people have said to expect.
class Triage {
  public:
    /// Reads every file at once, so that a mistake in one shows before any driver starts.
    explicit Triage(const TriageFiles& files);

    KnownFailures knownFailuresOf(const DeviceInfo& device) const;

    PatternList skips;

  private:
    void readFolderEntry(const Path& path);

    // By driver; those under "" are for every driver.
    std::multimap<std::string, Baseline> baselines_;
    std::map<std::string, PatternList> flakes_;
};

} // namespace stencil
