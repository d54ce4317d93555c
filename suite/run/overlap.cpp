#include "suite/run/overlap.hpp"

#include <utility>

namespace stencil {
namespace {

bool endsInDeath(const Reply& reply) {
    const Status outcome = reply.record.result.outcome;
    return outcome == Status::Crash || outcome == Status::Timeout;
}

} // namespace

Reply Overlap::run(Worker& worker, Request request, std::vector<std::string> upcoming) {
    if (culprit_ && culprit_->record.name == request.name) {
        return std::exchange(culprit_, std::nullopt).value();
    }
    if (!culprit_) {
        request.upcoming = std::move(upcoming);
    }
    Reply reply = worker.run(request);
    if (endsInDeath(reply) && !request.upcoming.empty() && worker.failedStarts() == 0) {
        return settleBlame(std::move(request), std::move(reply));
    }
    return reply;
}

Reply Overlap::settleBlame(Request request, Reply death) {
    const std::vector<std::string> others = std::exchange(request.upcoming, {});
    Worker worker = newWorker_();
    Reply alone = worker.run(request);
    if (endsInDeath(alone)) {
        return alone;
    }
    for (const std::string& name : others) {
        request.name = name;
        if (Reply other = worker.run(request); endsInDeath(other)) {
            culprit_ = std::move(other);
            return alone;
        }
    }
    death.record.addRemark("Later cases were on their way too, up to " + others.back());
    return death;
}

} // namespace stencil
