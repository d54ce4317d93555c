#pragma once

#include "reports/lists.hpp"
#include "reports/records.hpp"

namespace stencil {

struct TriageFiles {
    /// Each a file, or a folder of files that are named for their devices.
    std::vector<Path> baselines;
    std::vector<Path> skips;
    std::vector<Path> flakes;
};

/// What is known to go wrong on one device.
struct KnownFailures {
    Baseline baseline;
    std::vector<PatternList> flakes;
    /// The headings of the baseline, by case.
    std::map<std::string, std::string> findings;

    /// Sets the status from the outcome, and the finding.
    void classify(CaseRecord& record) const;
    /// Changes whenever an entry or a pattern does.
    std::uint64_t digest() const;
};

/// What people have said to expect.
class Triage {
  public:
    /// Reads every file at once, so that a mistake in one shows before any driver starts.
    explicit Triage(const TriageFiles& files);

    KnownFailures knownFailuresOf(const DeviceInfo& device) const;

    /// One sentence for each sign that a file for these devices does not do what its author meant.
    /// The files are judged against the whole catalogue, so a filter or a shard changes nothing.
    /// `ownNames` are the run's cases; only those that no tier holds matter, such as scene files.
    std::vector<std::string> warningsFor(const std::vector<DeviceInfo>& devices,
                                         const std::vector<std::string>& ownNames = {}) const;

    PatternList skips;

  private:
    /// Its files by their names in lower case.
    struct Folder {
        Path path;
        std::map<std::string, BaselineFile> baselines;
        std::map<std::string, PatternList> flakes;
    };

    struct DeviceFiles {
        std::vector<const BaselineFile*> baselines;
        std::vector<const PatternList*> flakes;
        bool hasOneInFolder = false;
    };

    static Folder readFolder(const Path& path);
    DeviceFiles filesOf(const DeviceInfo& device) const;
    std::string missingFileWarning(const DeviceInfo& device) const;

    // These two are for every device.
    std::vector<BaselineFile> baselines_;
    PatternList flakes_;
    std::vector<Folder> folders_;
};

} // namespace stencil
