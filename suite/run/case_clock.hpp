#pragma once

#include "suite/check/executor.hpp"

#include <chrono>

namespace stencil {

/// The time limits of one case, kept like a chess clock: the driver and the suite each have their
/// own, which runs only during their turns.
class CaseClock {
  public:
    using Time = std::chrono::steady_clock::time_point;

    CaseClock(Time now, double driverSeconds, double suiteSeconds)
        : turnBegan_(now), left_{Seconds(suiteSeconds), Seconds(driverSeconds)} {}

    Turn turn() const { return turn_; }

    void beginTurn(Turn turn, Time now) {
        left_[indexOf(turn_)] -= now - turnBegan_;
        turn_ = turn;
        turnBegan_ = now;
    }

    /// When the side whose turn it is runs out of time.
    Time deadline() const {
        return turnBegan_ + std::chrono::duration_cast<Time::duration>(left_[indexOf(turn_)]);
    }

  private:
    using Seconds = std::chrono::duration<double>;

    Turn turn_ = Turn::Suite;
    Time turnBegan_;
    /// By `Turn`.
    std::array<Seconds, 2> left_;
};

} // namespace stencil
