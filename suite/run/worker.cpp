#include "suite/run/worker.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

constexpr std::size_t kKeptOutputBytes = 1500;
/// Loading a driver can take longer than a tight limit for cases allows.
constexpr double kLeastStartSeconds = 15;

CaseRecord deathRecord(Status outcome, const std::string& symptom, const std::string& errors) {
    CaseRecord record{.result = {outcome, outcome}, .message = symptom, .symptom = symptom};
    if (!trimmed(errors).empty()) {
        record.message += "; the driver's last output:\n" + printable(trimmed(errors));
    }
    return record;
}

} // namespace

std::optional<std::string> Worker::awaitLine(double seconds, std::optional<CaseRecord>& death) {
    const Clock::time_point deadline = secondsFromNow(seconds);
    for (std::size_t searched = 0;;) {
        const bool alive = process_->pump(output_, errors_);
        errors_.erase(0, errors_.size() - std::min(errors_.size(), kKeptOutputBytes));
        if (const std::size_t end = output_.find('\n', searched); end != std::string::npos) {
            std::string line = output_.substr(0, end);
            output_.erase(0, end + 1);
            return line;
        }
        searched = output_.size();
        if (interruptSignal() != 0) {
            throw Interrupted();
        }
        if (!alive) {
            death =
                deathRecord(Status::Crash, "the driver crashed with " + process_->fate(), errors_);
            death->signal = process_->fate();
        } else if (Clock::now() > deadline) {
            death = deathRecord(Status::Timeout, fmt::format("no result within {} s", seconds),
                                errors_);
        } else {
            continue;
        }
        process_.reset();
        return std::nullopt;
    }
}

Greeting Worker::start(std::optional<CaseRecord>& death) {
    std::vector<std::string> arguments{"worker", "--api", std::string(nameOf(api_)), "--index",
                                       std::to_string(index_)};
    for (const auto& [wanted, flag] :
         {std::pair{options_.validate, "--validate"}, {options_.window, "--window"}}) {
        if (wanted) {
            arguments.emplace_back(flag);
        }
    }
    output_.clear();
    errors_.clear();
    predecessors_.clear();
    last_.reset();
    process_ = std::make_unique<Process>(arguments);
    const std::optional<std::string> line =
        awaitLine(std::max(timeout_, kLeastStartSeconds), death);
    Greeting greeting =
        line ? parseGreeting(*line) : Greeting{.problem = "while it was opened, " + death->message};
    failedStarts_ = greeting.device ? 0 : failedStarts_ + 1;
    if (!greeting.device) {
        process_.reset();
    }
    return greeting;
}

Reply Worker::run(const Request& request) {
    std::optional<CaseRecord> death;
    if (!process_) {
        if (const Greeting greeting = start(death); !greeting.device) {
            Reply reply{
                death.value_or(deathRecord(Status::Crash, "the device no longer starts", ""))};
            reply.record.name = request.name;
            reply.record.message = "the device no longer starts: " + greeting.problem;
            return reply;
        }
    }
    if (last_) {
        predecessors_.push_back(std::move(*last_));
    }
    last_ = request;
    errors_.clear();
    const Clock::time_point started = Clock::now();
    process_->send(messageOf(request), secondsFromNow(timeout_));
    const std::optional<std::string> line = awaitLine(timeout_, death);
    if (!line) {
        death->name = request.name;
        death->seconds = std::chrono::duration<double>(Clock::now() - started).count();
        return {*death};
    }
    Reply reply = parseReply(*line);
    if (reply.record.result.outcome == Status::Crash) {
        reply.record.message = deathRecord(Status::Crash, reply.record.message, errors_).message;
    }
    if (reply.spent) {
        process_.reset();
    }
    return reply;
}

} // namespace stencil
