#pragma once

#include "base/files.hpp"
#include "reports/records.hpp"

#include <fstream>
#include <functional>

namespace stencil {

constexpr const char* kResultsFileName = "results.jsonl";

/// `path` is the file, or its folder.
Path resultsFileOf(const Path& path);

/// Calls `visit` with each record, of which the first is the run's. A last line that is cut off is
/// passed over, and other damage throws `InputError`. Returns the length of the whole lines.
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
