#include "suite/run/worker.hpp"

#include "base/text.hpp"
#include "suite/run/case_clock.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// The suite's own work on a case is bounded and takes far less. This only ends a stuck worker.
constexpr double kOwnWorkSeconds = 600;

/// Loading a driver can take longer than a tight limit for cases allows.
double leastStartSeconds(Api api, const DeviceOptions& options) {
    constexpr double kForDriver = 15;
    constexpr double kForBrowser = 60;
    constexpr double kForUser = 900;
    if (!profileOf(api).runsInBrowser) {
        return kForDriver;
    }
    return options.browser == kWaitForBrowser ? kForUser : kForBrowser;
}

CaseRecord deathRecord(Status outcome, const std::string& symptom, const std::string& errors) {
    CaseRecord record{.result = {outcome, outcome}, .message = symptom, .symptom = symptom};
    if (!trimmed(errors).empty()) {
        record.message += "; the driver's last output:\n" + printable(trimmed(errors));
    }
    return record;
}

} // namespace

std::vector<std::string> browserFlagsOf(const DeviceOptions& options) {
    std::vector<std::string> flags;
    if (!options.browser.empty()) {
        flags.push_back("--browser=" + options.browser);
    }
    for (const std::string& flag : options.browserFlags) {
        flags.push_back("--browser-flag=" + flag);
    }
    return flags;
}

std::optional<std::string> Worker::awaitLine(Clock::time_point deadline) {
    std::size_t end = output_.find('\n');
    while (end == std::string::npos) {
        const std::size_t searched = output_.size();
        std::string printed;
        processEnded_ = !process_->pump(output_, printed);
        printed_.append(printed);
        end = output_.find('\n', searched);
        if (interruptSignal() != 0) {
            throw Interrupted();
        }
        if (end == std::string::npos && (processEnded_ || Clock::now() > deadline)) {
            return std::nullopt;
        }
    }
    std::string line = output_.substr(0, end);
    output_.erase(0, end + 1);
    return line;
}

Reply Worker::giveUp(double limitSeconds) {
    CaseRecord record;
    if (processEnded_) {
        record = deathRecord(Status::Crash, "the driver crashed with " + process_->fate(),
                             printed_.lastWords());
        record.signal = process_->fate();
    } else {
        record = deathRecord(Status::Timeout, fmt::format("no result within {} s", limitSeconds),
                             printed_.lastWords());
    }
    process_.reset();
    return {.record = record, .output = printed_.whole()};
}

Reply Worker::awaitReply() {
    const Clock::time_point started = Clock::now();
    CaseClock clock(started, timeout_, kOwnWorkSeconds);
    std::optional<Reply> verdict;
    while (const std::optional<std::string> line = awaitLine(clock.deadline())) {
        WorkerMessage message = parseWorkerMessage(*line);
        if (const Turn* turn = std::get_if<Turn>(&message)) {
            clock.beginTurn(*turn, Clock::now());
        } else if (std::get<Reply>(message).awaitsDiagnosis) {
            verdict = std::get<Reply>(std::move(message));
        } else {
            return std::get<Reply>(std::move(message));
        }
    }
    Reply death = giveUp(timeout_);
    if (verdict) {
        verdict->record.addRemark("There is no diagnosis, because the worker ended during it");
        return *verdict;
    }
    // A crash is the driver's in either turn, since its threads go on drawing in ours.
    if (death.record.result.outcome == Status::Timeout && clock.turn() == Turn::Suite) {
        death.record =
            suiteErrorRecord("", fmt::format("its own work took over {} s", kOwnWorkSeconds));
    }
    death.record.seconds = std::chrono::duration<double>(Clock::now() - started).count();
    return death;
}

Greeting Worker::start(std::optional<Reply>& death) {
    std::vector<std::string> arguments{"worker", "--api", std::string(nameOf(api_)), "--index",
                                       std::to_string(index_)};
    for (const auto& [wanted, flag] : {std::pair{options_.validate, "--validate"},
                                       {options_.window, "--window"},
                                       {options_.drawsNothing, "--draws-nothing"}}) {
        if (wanted) {
            arguments.emplace_back(flag);
        }
    }
    for (const std::string& flag : browserFlagsOf(options_)) {
        arguments.push_back(flag);
    }
    if (!options_.pageAddress.empty()) {
        arguments.push_back("--page-address=" + options_.pageAddress);
    }
    output_.clear();
    printed_ = {};
    predecessors_.clear();
    last_.reset();
    process_ = std::make_unique<Process>(arguments, profileOf(api_).workerEnvironment);
    const double limit = std::max(timeout_, leastStartSeconds(api_, options_));
    const std::optional<std::string> line = awaitLine(secondsFromNow(limit));
    if (!line) {
        death = giveUp(limit);
    }
    Greeting greeting = line ? parseGreeting(*line)
                             : Greeting{.problem = "while it was opened, " + death->record.message};
    if (greeting.device && !expectedName_.empty() && greeting.device->name != expectedName_) {
        // A browser may fall back to software, and a lost GPU may leave its index to another.
        greeting = {
            .problem = fmt::format("{} has opened in its place", printable(greeting.device->name))};
    } else if (const std::string words = printed_.lastWords(); line && !greeting.device &&
                                                               profileOf(api_).runsInBrowser &&
                                                               !trimmed(words).empty()) {
        greeting.problem += "; its last output:\n" + printable(trimmed(words));
    }
    failedStarts_ = greeting.device ? 0 : failedStarts_ + 1;
    if (!greeting.device) {
        process_.reset();
    }
    return greeting;
}

Reply Worker::run(const Request& request) {
    std::optional<Reply> death;
    if (!process_) {
        if (const Greeting greeting = start(death); !greeting.device) {
            Reply reply = death.value_or(
                Reply{deathRecord(Status::Crash, "the device no longer starts", "")});
            reply.record.name = request.name;
            reply.record.message = "the device no longer starts: " + greeting.problem;
            return reply;
        }
    }
    if (last_) {
        predecessors_.push_back(std::move(*last_));
    }
    last_ = request;
    last_->upcoming.clear();
    printed_.beginCase();
    process_->send(messageOf(request), secondsFromNow(kOwnWorkSeconds));
    Reply reply = awaitReply();
    reply.record.name = request.name;
    if (reply.record.result.outcome == Status::Crash && process_) {
        // The device was lost, but the worker lived to say so.
        reply.record.message =
            deathRecord(Status::Crash, reply.record.message, printed_.lastWords()).message;
        reply.output = printed_.whole();
    }
    if (reply.spent) {
        process_.reset();
    }
    return reply;
}

} // namespace stencil
