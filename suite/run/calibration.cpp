#include "suite/run/calibration.hpp"

namespace stencil {
namespace {

/// Whether the record shows that the device's images cannot be trusted. A validation message beside
/// a right image does not, and nor does a missing format, which no later case can use either.
bool showsBrokenPath(const CaseRecord& record) {
    const Status outcome = record.result.outcome;
    const bool onlyValidation = !record.validation.empty() && !record.evidence;
    return outcome == Status::Crash || outcome == Status::Timeout ||
           (outcome == Status::Fail && !record.lacksFeature && !onlyValidation);
}

bool worksWithoutCopies(const Case& roundTrip, Format format, const Calibration::RunCase& tryCase) {
    const Request request{.name = roundTrip.name,
                          .options = {.uncopied = {format}, .diagnose = Diagnose::Never}};
    const CaseRecord record = tryCase(request).record;
    return record.checked > 0 && !showsBrokenPath(record);
}

} // namespace

Calibration Calibration::run(const RunCase& runCase, const RunCase& tryCase) {
    Calibration calibration;
    for (const Family& family : Catalog::all().families()) {
        if (family.kind != CaseKind::Calibration) {
            continue;
        }
        for (const Case& each : family.cases(Tier::Quick)) {
            const Reply& reply =
                calibration.results_.emplace_back(runCase({.name = each.name, .kind = each.kind}));
            if (showsBrokenPath(reply.record)) {
                calibration.learnFrom(each, reply, tryCase);
            }
        }
    }
    return calibration;
}

void Calibration::learnFrom(const Case& failed, const Reply& reply, const RunCase& tryCase) {
    const Status status = reply.record.result.status;
    if (status == Status::Flake || status == Status::KnownFlake) {
        return;
    }
    const Format format = failed.build().targets.front().format;
    if (hasStencil(format) && worksWithoutCopies(failed, format, tryCase)) {
        uncopied_.push_back(format);
    } else if (isUnexpected(status)) {
        untrusted_.push_back(format);
    } else {
        // By putting the failure in a baseline, the user has asked for the other cases to run.
        return;
    }
    failures_.push_back(reply);
}

const Reply* Calibration::resultOf(const std::string& name) const {
    const auto found = std::find_if(results_.begin(), results_.end(),
                                    [&](const Reply& reply) { return reply.record.name == name; });
    return found == results_.end() ? nullptr : &*found;
}

void Calibration::applyTo(ExecutionOptions& options) const {
    options.untrusted = untrusted_;
    options.uncopied = uncopied_;
}

std::string Calibration::consequence() const {
    return untrusted_.empty() ? "draws take the place of the copies that failed, and the cases "
                                "that need those copies will not run"
                              : "the cases that rest on it will not run";
}

} // namespace stencil
