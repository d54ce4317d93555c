#pragma once

#include "base/files.hpp"
#include "base/regex.hpp"
#include "reference/device_info.hpp"
#include "reports/status.hpp"

#include <map>

// The files that people edit, in deqp-runner's formats; docs/lists.md describes them. All throw
// `InputError`, with the file, the line and the cause.
namespace stencil {

constexpr std::size_t kListLimitMiB = 32;
constexpr std::size_t kListLineLimit = 65536;
constexpr std::size_t kPatternLimit = 50000;
constexpr std::size_t kIncludeDepthLimit = 16;

struct ListLine {
    /// Such as "skips.txt:3".
    std::string where;
    std::string text;
    /// The last "# Finding: TITLE" above it in its file.
    std::string finding;
};

/// One file's lines, trimmed, without the blank ones and those that start with "#".
std::vector<ListLine> readLines(const Path& path);
/// As `readLines`, but a line that ends in ".txt" is replaced by the list that it names.
std::vector<ListLine> readList(const Path& path);

/// The outcome that each case is known to have. An entry from a results.csv may instead be
/// ExpectedFail or Flake, which `expectedOutcome` resolves.
using Baseline = std::map<std::string, Status, std::less<>>;

struct BaselineFile {
    Baseline baseline;
    /// Each entry's name and place, in the file's order, with any repeats.
    std::vector<ListLine> names;
};
BaselineFile readBaselineFile(const Path& path);
inline Baseline readBaseline(const Path& path) { return readBaselineFile(path).baseline; }

/// What the baseline expects of a case whose outcome was `outcome`, if it expects anything.
std::optional<Status> expectedOutcome(const Baseline& baseline, std::string_view name,
                                      Status outcome);

/// Such as "vulkan-llvmpipe-22.3.6".
std::string driverKey(const DeviceInfo& device);
/// The names that a device's baseline may have in a folder, of which the first that exists counts:
/// such as "vulkan-radv-24.0.1-amd_radeon_rx_6800.csv" and "vulkan-radv-24.0.1.csv".
std::vector<std::string> baselineNamesOf(const DeviceInfo& device);
/// The same for its list of flakes, with "-flakes.txt" for ".csv".
std::vector<std::string> flakesNamesOf(const DeviceInfo& device);

/// Regular expressions that may match anywhere in a name.
class PatternList {
  public:
    struct File {
        std::vector<RegexSource> patterns;
        RegexSet compiled;
    };

    void read(const Path& path);
    /// Where the first pattern that matches is written.
    std::optional<std::string> match(const std::string& name) const;
    /// One for each call of `read`. Copies of a list share them.
    const std::vector<std::shared_ptr<const File>>& files() const { return files_; }

  private:
    std::vector<std::shared_ptr<const File>> files_;
};

} // namespace stencil
