#include "suite/run/triage.hpp"

#include "base/text.hpp"
#include "suite/catalog/random.hpp"
#include "suite/run/triage_warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace stencil {
namespace {

template <class File>
const File* firstThatExists(const std::vector<std::string>& names,
                            const std::map<std::string, File>& files) {
    for (const std::string& name : names) {
        if (const auto found = files.find(name); found != files.end()) {
            return &found->second;
        }
    }
    return nullptr;
}

std::size_t sharedStartOf(std::string_view one, std::string_view other) {
    return std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first - one.begin();
}

} // namespace

Triage::Triage(const TriageFiles& files) {
    for (const Path& path : files.baselines) {
        if (std::error_code unknown; std::filesystem::is_directory(path, unknown)) {
            folders_.push_back(readFolder(path));
        } else {
            baselines_.push_back(readBaselineFile(path));
        }
    }
    for (const Path& path : files.skips) {
        skips.read(path);
    }
    for (const Path& path : files.flakes) {
        flakes_.read(path);
    }
}

Triage::Folder Triage::readFolder(const Path& path) {
    Folder folder{path};
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
        const std::string name = lowerCase(textOf(entry.path().filename()));
        // Spreadsheets leave lock files such as "~$name.csv", and macOS leaves "._name.csv".
        if (name.starts_with('~') || name.starts_with('.')) {
            continue;
        }
        if (name.ends_with(".csv")) {
            folder.baselines[name] = readBaselineFile(entry.path());
        } else if (name.ends_with("-flakes.txt")) {
            folder.flakes[name].read(entry.path());
        }
    }
    if (error) {
        throw InputError(fmt::format("{}: cannot read it: {}", textOf(path), error.message()));
    }
    return folder;
}

Triage::DeviceFiles Triage::filesOf(const DeviceInfo& device) const {
    DeviceFiles files{.flakes = {&flakes_}};
    for (const BaselineFile& baseline : baselines_) {
        files.baselines.push_back(&baseline);
    }
    for (const Folder& folder : folders_) {
        if (const auto* baseline = firstThatExists(baselineNamesOf(device), folder.baselines)) {
            files.baselines.push_back(baseline);
            files.hasOneInFolder = true;
        }
        if (const auto* flakes = firstThatExists(flakesNamesOf(device), folder.flakes)) {
            files.flakes.push_back(flakes);
            files.hasOneInFolder = true;
        }
    }
    return files;
}

KnownFailures Triage::knownFailuresOf(const DeviceInfo& device) const {
    const DeviceFiles files = filesOf(device);
    KnownFailures merged;
    for (const BaselineFile* file : files.baselines) {
        merged.baseline.insert(file->baseline.begin(), file->baseline.end());
        for (const ListLine& entry : file->names) {
            merged.findings.emplace(entry.text, entry.finding);
        }
    }
    for (const PatternList* flakes : files.flakes) {
        merged.flakes.push_back(*flakes);
    }
    return merged;
}

std::string Triage::missingFileWarning(const DeviceInfo& device) const {
    const std::vector<std::string> wanted = baselineNamesOf(device);
    // A key's version follows its last hyphen.
    const std::size_t versionStart = driverKey(device).rfind('-') + 1;
    std::vector<std::string> folderNames;
    std::string nearest;
    for (const Folder& folder : folders_) {
        folderNames.push_back(oneLine(textOf(folder.path)));
        for (const auto& [name, file] : folder.baselines) {
            const std::size_t shared = sharedStartOf(name, wanted.front());
            if (shared >= versionStart && shared >= sharedStartOf(nearest, wanted.front())) {
                nearest = name;
            }
        }
    }
    return fmt::format(
        "{} has no baseline for {}: looked for {}{}. An empty file says that nothing fails",
        fmt::join(folderNames, " or "), oneLine(device.name), fmt::join(wanted, " and "),
        nearest.empty() ? "" : fmt::format(", and the nearest is {}", oneLine(nearest)));
}

std::vector<std::string> Triage::warningsFor(const std::vector<DeviceInfo>& devices,
                                             const std::vector<std::string>& ownNames) const {
    ListChecker checker(ownNames);
    checker.check(skips);
    std::set<const void*> checked;
    for (const DeviceInfo& device : devices) {
        const DeviceFiles files = filesOf(device);
        if (!folders_.empty() && !files.hasOneInFolder) {
            checker.warnings.push_back(missingFileWarning(device));
        }
        for (const BaselineFile* baseline : files.baselines) {
            if (checked.insert(baseline).second) {
                checker.check(*baseline);
            }
        }
        for (const PatternList* flakes : files.flakes) {
            if (checked.insert(flakes).second) {
                checker.check(*flakes);
            }
        }
    }
    return std::move(checker.warnings);
}

std::uint64_t KnownFailures::digest() const {
    std::uint64_t digest = 0;
    for (const auto& [name, status] : baseline) {
        digest = digestOf(nameOf(status), digestOf(name, digest + 1));
    }
    for (const PatternList& list : flakes) {
        for (const auto& file : list.files()) {
            for (const RegexSource& pattern : file->patterns) {
                digest = digestOf(pattern.text, digest + 1);
            }
        }
    }
    return digest;
}

void KnownFailures::classify(CaseRecord& record) const {
    const std::optional<Status> expected =
        expectedOutcome(baseline, record.name, record.result.outcome);
    record.result = underBaseline(record.result.outcome, expected);
    if (const auto found = findings.find(record.name);
        found != findings.end() && record.result.status == Status::ExpectedFail) {
        record.finding = found->second;
    }
    if (expected && record.result.status == Status::UnexpectedImprovement) {
        record.message = fmt::format("the baseline expects {}{}{}", nameOf(*expected),
                                     record.message.empty() ? "" : "; ", record.message);
    }
    if (isUnexpected(record.result.status) && record.result.outcome != Status::Missing &&
        std::any_of(flakes.begin(), flakes.end(),
                    [&](const PatternList& list) { return list.match(record.name); })) {
        record.result.status = Status::KnownFlake;
    }
}

} // namespace stencil
