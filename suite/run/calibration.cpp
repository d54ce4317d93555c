#include "suite/run/calibration.hpp"

#include <fmt/format.h>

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

/// The one that the case is named after, if any.
std::optional<Helper> helperOf(const Case& testCase) {
    return fromName<Helper>(testCase.family->partsOf(testCase.row));
}

bool passesWith(const Breakage& detour, const Case& tried, const Calibration::RunCase& tryCase) {
    const CaseRecord record =
        tryCase({.name = tried.name, .options = {.breakage = detour, .diagnose = Diagnose::Never}})
            .record;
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
            const Request request{
                .name = each.name, .options = {calibration.breakage_}, .kind = each.kind};
            const Step& step =
                calibration.steps_.emplace_back(Step{calibration.breakage_, runCase(request)});
            if (showsBrokenPath(step.reply.record)) {
                calibration.learnFrom(each, step.reply, tryCase);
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
    // By putting the failure in a baseline, the user has asked for the other cases to run.
    const bool holdsOthersBack = isUnexpected(status);
    const Format format = failed.build().targets.front().format;
    const std::optional<Helper> helper = helperOf(failed);
    const std::size_t uncopiedBefore = breakage_.uncopied.size();
    if (helper && hasStencil(format) && worksWithoutCopies(failed, tryCase)) {
        breakage_.uncopied.push_back(Format::Common);
    } else if (helper) {
        breakage_.avoided.insert(*helper);
        if (holdsOthersBack) {
            breakage_.untrustedHelpers.insert(*helper);
        }
    } else if (!hasStencil(format) || !findDetour(failed, format, tryCase)) {
        if (!holdsOthersBack) {
            return;
        }
        breakage_.untrustedFormats.push_back(format);
    }
    if (holdsOthersBack && breakage_.uncopied.size() > uncopiedBefore) {
        breakage_.distrustsCopies = true;
    }
    failures_.push_back(reply);
}

/// Copies that are wrong in the same way in both directions pass a round trip. They show only in a
/// helper's case, where they meet a draw.
bool Calibration::worksWithoutCopies(const Case& failed, const RunCase& tryCase) const {
    Breakage detour = breakage_;
    detour.uncopied.push_back(Format::Common);
    return passesWith(detour, failed, tryCase);
}

/// Keeps the first change with which the round trip works.
bool Calibration::findDetour(const Case& roundTrip, Format format, const RunCase& tryCase) {
    std::array detours{breakage_, breakage_, breakage_};
    detours[0].uncopied.push_back(format);
    detours[1].avoided.insert(Helper::TestDraws);
    detours[2].avoided.insert(Helper::DepthFetch);
    const auto works = [&](const Breakage& detour) {
        return passesWith(detour, roundTrip, tryCase);
    };
    const auto* found = std::find_if(detours.data(), detours.data() + detours.size(), works);
    if (found == detours.data() + detours.size()) {
        return false;
    }
    breakage_ = *found;
    return true;
}

const Calibration::Step* Calibration::stepOf(const std::string& name) const {
    const auto found = std::find_if(steps_.begin(), steps_.end(), [&](const Step& step) {
        return step.reply.record.name == name;
    });
    return found == steps_.end() ? nullptr : &*found;
}

const Reply* Calibration::resultOf(const std::string& name) const {
    const Step* step = stepOf(name);
    return step == nullptr ? nullptr : &step->reply;
}

const Breakage& Calibration::breakageFor(const std::string& name) const {
    const Step* step = stepOf(name);
    return step == nullptr ? breakage_ : step->before;
}

std::string Calibration::notice(const std::string& deviceLabel) const {
    if (failures_.empty()) {
        return {};
    }
    const bool holdsBack = !breakage_.untrustedHelpers.empty() || breakage_.distrustsCopies;
    std::string consequence = "the other cases avoid what failed, where they can";
    if (!breakage_.untrustedFormats.empty()) {
        consequence = "the cases that rest on it will not run";
    } else if (holdsBack) {
        consequence = "the other cases avoid what failed, and those that cannot will not run";
    }
    const CaseRecord& first = failures_.front().record;
    return fmt::format("Calibration failed on {}, so {}.\n  {}: {}", deviceLabel, consequence,
                       first.name, first.message);
}

} // namespace stencil
