#include "suite/run/triage.hpp"

#include "reports/text.hpp"

#include <fmt/format.h>

namespace stencil {

Triage::Triage(const TriageFiles& files) {
    for (const Path& path : files.baselines) {
        std::error_code notAFolder;
        for (const auto& entry : std::filesystem::directory_iterator(path, notAFolder)) {
            if (lowerCase(textOf(entry.path().extension())) == ".csv") {
                baselines_.emplace(lowerCase(textOf(entry.path().stem())),
                                   readBaseline(entry.path()));
            }
        }
        if (notAFolder) {
            baselines_.emplace("", readBaseline(path));
        }
    }
    std::for_each(files.skips.begin(), files.skips.end(),
                  [&](const Path& path) { skips.read(path); });
    std::for_each(files.flakes.begin(), files.flakes.end(),
                  [&](const Path& path) { flakes_.read(path); });
}

Baseline Triage::baselineFor(const DeviceInfo& device) const {
    Baseline merged;
    for (const auto& [driver, baseline] : baselines_) {
        if (driver.empty() || driver == driverKey(device)) {
            merged.insert(baseline.begin(), baseline.end());
        }
    }
    return merged;
}

void Triage::classify(CaseRecord& record, const Baseline& baseline) const {
    const auto entry = baseline.find(record.name);
    record.result =
        underBaseline(record.result.outcome,
                      entry == baseline.end() ? std::nullopt : std::optional(entry->second));
    if (record.result.status == Status::UnexpectedImprovement) {
        record.message = fmt::format("the baseline expects {}{}{}", nameOf(entry->second),
                                     record.message.empty() ? "" : "; ", record.message);
    }
    if (isUnexpected(record.result.status) && record.result.outcome != Status::Missing &&
        flakes_.match(record.name)) {
        record.result.status = Status::KnownFlake;
    }
}

} // namespace stencil
