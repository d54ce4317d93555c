#pragma once

#include "base/files.hpp"
#include "base/regex.hpp"
#include "reference/device_info.hpp"
#include "reports/status.hpp"

#include <map>

// The files that people edit, in deqp-runner's formats. All throw `InputError`, with the file,
// the line and the cause.
namespace stencil {

constexpr std::size_t kListLimitMiB = 32;
constexpr std::size_t kListLineLimit = 1000;
constexpr std::size_t kPatternLimit = 10000;

struct ListLine {
    /// Such as "skips.txt:3".
    std::string where;
    std::string text;
};

/// Trimmed, without blank lines and comments.
std::vector<ListLine> readList(const Path& path);

/// The outcome that each case is known to have.
using Baseline = std::map<std::string, Status, std::less<>>;
Baseline readBaseline(const Path& path);

/// Such as "vulkan-llvmpipe-22.3.6": a device's baseline in a folder is this with ".csv".
std::string driverKey(const DeviceInfo& device);

/// Regular expressions that may match anywhere in a name.
class PatternList {
  public:
    void read(const Path& path);
    /// Where the first pattern that matches is written.
    std::optional<std::string> match(const std::string& name) const;

  private:
    std::vector<std::pair<Regex, std::string>> patterns_;
};

} // namespace stencil
