#include "suite/run/triage.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {

Triage::Triage(const TriageFiles& files) {
    for (const Path& path : files.baselines) {
        std::error_code notAFolder;
        for (const auto& entry : std::filesystem::directory_iterator(path, notAFolder)) {
            readFolderEntry(entry.path());
        }
        if (notAFolder) {
            baselines_.emplace("", readBaseline(path));
        }
    }
    std::for_each(files.skips.begin(), files.skips.end(),
                  [&](const Path& path) { skips.read(path); });
    std::for_each(files.flakes.begin(), files.flakes.end(),
                  [&](const Path& path) { flakes_[""].read(path); });
}

void Triage::readFolderEntry(const Path& path) {
    constexpr std::string_view kFlakesEnding = "-flakes.txt";
    const std::string name = lowerCase(textOf(path.filename()));
    if (lowerCase(textOf(path.extension())) == ".csv") {
        baselines_.emplace(lowerCase(textOf(path.stem())), readBaseline(path));
    } else if (name.ends_with(kFlakesEnding) && name != kFlakesEnding) {
        flakes_[name.substr(0, name.size() - kFlakesEnding.size())].read(path);
    }
}

KnownFailures Triage::knownFailuresOf(const DeviceInfo& device) const {
    const auto applies = [key = driverKey(device)](const std::string& driver) {
        return driver.empty() || driver == key;
    };
    KnownFailures merged;
    for (const auto& [driver, baseline] : baselines_) {
        if (applies(driver)) {
            merged.baseline.insert(baseline.begin(), baseline.end());
        }
    }
    for (const auto& [driver, flakes] : flakes_) {
        if (applies(driver)) {
            merged.flakes.push_back(flakes);
        }
    }
    return merged;
}

void KnownFailures::classify(CaseRecord& record) const {
    const auto entry = baseline.find(record.name);
    record.result =
        underBaseline(record.result.outcome,
                      entry == baseline.end() ? std::nullopt : std::optional(entry->second));
    if (record.result.status == Status::UnexpectedImprovement) {
        record.message = fmt::format("the baseline expects {}{}{}", nameOf(entry->second),
                                     record.message.empty() ? "" : "; ", record.message);
    }
    if (isUnexpected(record.result.status) && record.result.outcome != Status::Missing &&
        std::any_of(flakes.begin(), flakes.end(),
                    [&](const PatternList& list) { return list.match(record.name); })) {
        record.result.status = Status::KnownFlake;
    }
}

} // namespace stencil
