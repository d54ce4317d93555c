#include "suite/run/calibration.hpp"

namespace stencil {
namespace {

bool hasFailed(const Reply& reply) { return reply.record.result.status == Status::Fail; }

} // namespace

Calibration Calibration::run(const std::function<Reply(const Request&)>& runCase) {
    Calibration calibration;
    for (const Family& family : Catalog::all().families()) {
        if (family.kind != CaseKind::Calibration) {
            continue;
        }
        for (const Case& each : family.cases(Tier::Quick)) {
            calibration.results_.push_back(runCase({.name = each.name, .kind = each.kind}));
            if (hasFailed(calibration.results_.back())) {
                calibration.untrusted_.push_back(each.build().targets.front().format);
            }
        }
    }
    return calibration;
}

const Reply* Calibration::resultOf(const std::string& name) const {
    const auto found = std::find_if(results_.begin(), results_.end(),
                                    [&](const Reply& reply) { return reply.record.name == name; });
    return found == results_.end() ? nullptr : &*found;
}

const CaseRecord* Calibration::firstFailure() const {
    const auto found = std::find_if(results_.begin(), results_.end(), hasFailed);
    return found == results_.end() ? nullptr : &found->record;
}

} // namespace stencil
