#include "suite/run/reruns.hpp"

#include "suite/run/worker.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// A rerun after a worker's earlier cases takes as long as about this many lone ones.
constexpr int kCostOfRerunAfterOthers = 10;

Request undiagnosed(Request request) {
    request.options.makesImages = false;
    request.options.diagnose = Diagnose::Never;
    return request;
}

} // namespace

void Reruns::confirm(const std::vector<Request>& predecessors, const Request& request,
                     Reply& reply) {
    const Status status = reply.record.result.status;
    if (!isUnexpected(status) || status == Status::Missing || !isWorthRerun(reply.record) ||
        left_-- <= 0) {
        return;
    }
    if (status == Status::UnexpectedImprovement) {
        confirmImprovement(request, reply);
    } else {
        confirmFailure(predecessors, request, reply.record);
    }
}

/// A new process costs as much as a dozen cases, and tells little of a family that is known to
/// fail.
bool Reruns::isWorthRerun(const CaseRecord& record) {
    const std::lock_guard lock(mutex_);
    return record.result.status != Status::Fail || repeats_ < options_.enoughRepeats ||
           !repeatingFamilies_.contains(record.family());
}

Reply Reruns::inNewProcess(const std::vector<Request>& before, const Request& request) const {
    Worker fresh(device_, options_.device, options_.timeoutSeconds);
    for (const Request& other : before) {
        fresh.run(undiagnosed(other));
    }
    Reply reply = fresh.run(request);
    known_.classify(reply.record);
    return reply;
}

/// A known failure that still shows alone is not fixed, whatever hid it the first time.
void Reruns::confirmImprovement(const Request& request, Reply& reply) const {
    Reply alone = inNewProcess({}, request);
    if (alone.record.result.status == Status::UnexpectedImprovement ||
        !isWrong(alone.record.result.outcome)) {
        reply.record.rerun = Rerun::RepeatsAlone;
        return;
    }
    alone.record.addRemark(fmt::format("This is from a rerun alone; the first run gave {}",
                                       nameOf(reply.record.result.outcome)));
    alone.record.rerun = Rerun::FailsAlone;
    reply = std::move(alone);
}

void Reruns::confirmFailure(const std::vector<Request>& predecessors, const Request& request,
                            CaseRecord& record) {
    std::string otherFailure;
    const auto repeatsAfter = [&](const std::vector<Request>& others) {
        const CaseRecord again = inNewProcess(others, undiagnosed(request)).record;
        if (failsAlike(record, again)) {
            return true;
        }
        if (isWrong(again.result.outcome) || again.result.outcome == Status::Missing) {
            otherFailure = fmt::format("{}: {}", nameOf(again.result.outcome), again.symptom);
        }
        return false;
    };
    if (repeatsAfter({})) {
        record.rerun = Rerun::RepeatsAlone;
        const std::lock_guard lock(mutex_);
        ++repeats_;
        repeatingFamilies_.insert(record.family());
        return;
    }
    left_ -= predecessors.empty() ? 0 : kCostOfRerunAfterOthers;
    if (!predecessors.empty() && repeatsAfter(predecessors)) {
        record.rerun = Rerun::OnlyAfterOthers;
        record.addRemark(
            fmt::format("It repeats only after other cases: here {}, the last being {}",
                        predecessors.size(), predecessors.back().name));
    } else if (!otherFailure.empty()) {
        // A rerun failed too, if in another way, so it is no flake.
        record.rerun = Rerun::DoesNotRepeat;
        record.addRemark("A rerun did not pass either, but gave " + otherFailure);
    } else {
        record.rerun = Rerun::DoesNotRepeat;
        record.result.status = Status::Flake;
        record.addRemark("It did not repeat, alone or after the same cases");
    }
}

} // namespace stencil
