#pragma once

#include "suite/check/executor.hpp"

#include <chrono>
#include <map>

namespace stencil {

/// How a scene is run.
struct Procedure {
    ExecutionOptions options{.makesImages = false, .diagnose = Diagnose::Never};
    /// In a process that has run nothing else.
    bool alone = false;
    /// The scene is expected to hang, so the wait for it is short.
    bool expectsHang = false;
    /// How long the case took. A large scene is waited for longer.
    double usualSeconds = 0;
    /// Another number makes the lab run a scene that it has run before.
    int repetition = 0;
};

/// What one scene did on the device.
struct Observation {
    CaseRecord record;
    /// As in `Execution`.
    std::string effect;
    std::optional<AuthorClaim> claim;

    bool passed() const { return record.result.outcome == Status::Pass; }
    /// Neither a pass nor a scene that the device could not judge.
    bool failed() const;
};

/// Whether both are wrong images or counts, both crashes, both hangs, or the same error.
bool areOneKindOfFailure(const CaseRecord& one, const CaseRecord& other);

/// The time for experiments is over.
struct OutOfTime : std::exception {};

/// Runs experiments on one device, and none of them twice.
class Lab {
  public:
    using Clock = std::chrono::steady_clock;
    using Run = std::function<Observation(const std::string& sceneText, const Procedure&)>;

    Lab(const DeviceInfo& device, Run run, Clock::time_point deadline);

    /// Gives `work` that share of the time that is left. False if it ran out of it.
    bool finishesWithin(double share, const std::function<void()>& work);

    /// A scene that is invalid, or that the API cannot express, is skipped. Throws `OutOfTime`.
    const Observation& observe(const Scene& scene, const Procedure& procedure);
    /// The same, but it saves the new process if the scene passes in the shared one.
    const Observation& screen(const Scene& scene, const Procedure& procedure);
    /// In the form of `canonical`, with the device's own formats.
    Scene prepared(Scene scene) const;

    const Dialect& dialect() const { return dialect_; }
    Clock::time_point deadline() const { return deadline_; }
    std::size_t experiments() const { return observations_.size(); }

  private:
    Dialect dialect_;
    Format commonFormat_;
    Run run_;
    Clock::time_point deadline_;
    std::map<std::string, Observation> observations_;
};

} // namespace stencil
