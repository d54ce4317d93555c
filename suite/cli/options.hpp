#pragma once

#include "suite/run/selection.hpp"
#include "suite/run/supervisor.hpp"

namespace stencil {

enum class Subcommand : std::uint8_t {
    Devices,
    List,
    Run,
    Report,
    Compare,
    Replay,
    Fuzz,
    Export,
    Scene,
    Schema,
    Coverage,
    Print,
    Worker,
    GoogleTest
};

/// The command line, checked for all that needs neither a file nor a driver.
struct Options {
    Subcommand subcommand = Subcommand::Run;
    /// As it was typed, for the results.
    std::string commandLine;
    std::vector<Path> paths;
    /// Empty if it was not given.
    Path out;
    bool strict = false;
    std::string title;
    bool anonymous = false;
    bool describe = false;
    bool allowAllSkipped = false;

    Selection selection;
    Shard shard;
    DeviceChoice choice;
    TriageFiles triage;
    SupervisorOptions supervisor;
    std::optional<std::uint64_t> shuffleSeed;
    std::size_t repeat = 1;
    bool resume = false;

    std::uint64_t seed = 1;
    int generator = 1;
    std::optional<std::size_t> count;
    std::optional<double> seconds;
    /// For `export`, it may be a scene file.
    std::string caseName;
    std::string textToPrint;
    int workerIndex = 0;
    std::vector<std::string> googleTestFlags;

    Path outOr(const char* byDefault) const { return out.empty() ? byDefault : out; }
};

/// Nothing if it has printed the help or the version. Throws `InputError`.
std::optional<Options> parseOptions(const std::vector<std::string>& arguments);

} // namespace stencil
