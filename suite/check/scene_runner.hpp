#pragma once

#include "suite/check/evidence.hpp"
#include "suite/check/executor.hpp"

namespace stencil {

/// What the device returned for a scene that it got wrong, kept for the diagnosis.
struct Mismatch {
    /// The one that it was judged by.
    Dialect dialect;
    Frame frame;
    Judgement judgement;
};

/// Runs the scenes of one case, and writes the verdict into an `Execution`. The errors of
/// backends/device.hpp pass through it.
class SceneRunner {
  public:
    SceneRunner(Renderer& renderer, Exhibit exhibit, const ExecutionOptions& options,
                const ExecutionObserver& observer, Execution& done);

    /// Draws a scene that came from `forDevice`, and compares the result with the model's.
    void run(Scene scene);
    /// Set if the verdict is that the images or measurements of the execution's scene are wrong.
    const std::optional<Mismatch>& mismatch() const { return mismatch_; }

    // The steps of `run`, for a case that judges its images in another way.
    Scene forDevice(Scene scene) const;
    /// Makes it the execution's scene. False, with a verdict, if the device cannot run it.
    bool admit(Scene scene);
    Plan planOf(const Scene& scene) { return renderer_.planOf(scene, *planned_); }
    std::unique_ptr<Rendering> start(const Scene& scene);
    void sendAhead(const Scene& scene);
    Frame finish(std::unique_ptr<Rendering> rendering);

    /// Replaces the verdict by one that is not about a wrong image.
    void conclude(Status outcome, const std::string& message);
    CaseRecord& record() { return done_.record; }
    void beginTurn(Turn turn);

  private:
    template <class Call> auto inDriversTurn(const Call& call);
    bool settleByPacked(const PackedExpected& expected, Frame& frame);
    template <class AnyExpected>
    Judgement judgeFrame(const Dialect& dialect, const AnyExpected& expected, Frame& frame) const;
    void recordCounts(const Frame& frame, const Judgement& judgement, Status outcome);
    void judgeDifference(const Trial& trial);
    void recordTrial(const Trial& trial, Status outcome);
    void keepExhibits(const Trial& trial);

    Renderer& renderer_;
    const Capabilities& capabilities_;
    /// The same without what failed calibration, if anything did.
    std::optional<Capabilities> calibrated_;
    /// Whichever of the two the admitted scene is planned for.
    const Capabilities* planned_ = &capabilities_;
    Exhibit exhibit_;
    const ExecutionOptions& options_;
    const ExecutionObserver& observer_;
    Execution& done_;
    Turn turn_ = Turn::Suite;
    std::optional<Mismatch> mismatch_;
};

} // namespace stencil
