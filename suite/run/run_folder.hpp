#pragma once

#include "reports/results_file.hpp"
#include "suite/run/protocol.hpp"
#include "suite/system/host.hpp"

#include <set>

namespace stencil {

/// The folder of one run. The caller keeps threads apart.
class RunFolder {
  public:
    /// Moves an earlier run's files to a new folder under previous/, or to resume, checks that they
    /// are of the same run.
    RunFolder(Path path, const RunRecord& run, bool resume);

    const Path& path() const { return path_; }
    /// How many results of that case the earlier part of a resumed run has.
    std::size_t earlierResults(const DeviceInfo& device, const std::string& name) const;
    /// Writes the result, the failing scene under repro/, and a dead worker's output under logs/.
    /// Each has a budget, so that a driver that fails everything does not fill the disk.
    void store(const Reply& reply);
    void write(const Record& record) { writer_->write(record); }

    /// Writes the results anew, with each case's causes and with these cause records in the place
    /// of any earlier ones. `causesOf` gives the ids for a case that did not pass.
    void setCauses(const std::vector<CauseRecord>& causes,
                   const std::function<std::vector<std::string>(const CaseRecord&)>& causesOf);

    /// Such as "repro/vulkan-ops.slot-keep-1a2b3c4d", to which an ending is added.
    static std::string reproStem(const CaseRecord& record);

  private:
    std::uintmax_t readEarlierPart(const RunRecord& run);

    Path path_;
    std::optional<FolderLock> lock_;
    std::optional<ResultsWriter> writer_;
    std::map<std::tuple<std::string, int, std::string>, std::size_t> earlier_;
    std::set<std::string> kindsSeen_;
    std::size_t evidenceBytes_ = 0;
    std::size_t sceneBytes_ = 0;
    std::size_t logBytes_ = 0;
};

} // namespace stencil
