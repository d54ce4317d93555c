#pragma once

#include "base/files.hpp"
#include "reports/records.hpp"

#include <fstream>
#include <functional>

namespace stencil {

constexpr const char* kResultsFileName = "results.jsonl";

/// Each path is a results file, a folder with one, or a folder of such folders. No file is there
/// twice.
std::vector<Path> resultsFilesOf(const std::vector<Path>& paths);

/// Calls `visit` with each record. The first is a run's, and in a merged file each later run starts
/// with its own. A last line that is cut off is passed over, and other damage throws `InputError`.
/// Returns the length of the whole lines.
std::uintmax_t readResults(const Path& file, const std::function<void(Record&&)>& visit);

/// Appends records, each handed to the system before the call returns.
class ResultsWriter {
  public:
    /// Keeps the first `keptBytes` of the file.
    ResultsWriter(Path file, std::uintmax_t keptBytes);

    void write(const Record& record);

  private:
    Path path_;
    std::ofstream file_;
};

} // namespace stencil
