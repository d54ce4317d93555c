#include "suite/run/case_clock.hpp"
#include "suite/run/worker_output.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

TEST(CaseClock, TheDriversLimitRunsOnlyInItsTurns) {
    const auto at = [](int seconds) { return CaseClock::Time(std::chrono::seconds(seconds)); };
    CaseClock clock(at(0), 5, 600);
    clock.beginTurn(Turn::Driver, at(100));
    EXPECT_EQ(clock.deadline(), at(105));
    clock.beginTurn(Turn::Suite, at(102));
    EXPECT_EQ(clock.deadline(), at(602));
    clock.beginTurn(Turn::Driver, at(300));
    EXPECT_EQ(clock.deadline(), at(303));
}

TEST(WorkerOutput, KeepsAllUpToTheLimitAndThenBothEnds) {
    constexpr std::size_t kLimit = 1U << 20U;
    WorkerOutput output;
    const std::string full = "why" + std::string(kLimit - 3, '.');
    output.append(full);
    EXPECT_EQ(output.whole(), full);
    output.append(std::string(3 * kLimit, '.'));
    output.append("last");
    const std::string cut = output.whole();
    EXPECT_TRUE(cut.starts_with("why") && cut.ends_with("last"));
    EXPECT_NE(cut.find("3145732 bytes are left out"), std::string::npos);
    EXPECT_LT(cut.size(), kLimit + 100);
}

TEST(FailsAlike, NeedsTheSameOutcomeAndTheSameThingWrong) {
    const CaseRecord stencil{.result = {Status::Fail, Status::Fail},
                             .symptom = "wrong stencil after draw",
                             .wrongPart = "stencil"};
    CaseRecord other = stencil;
    other.symptom = "wrong stencil after clear";
    EXPECT_TRUE(failsAlike(stencil, other));
    other.wrongPart = "depth";
    EXPECT_FALSE(failsAlike(stencil, other));
    EXPECT_FALSE(failsAlike(stencil, {.result = {Status::Timeout, Status::Timeout}}));
}

} // namespace
} // namespace stencil
