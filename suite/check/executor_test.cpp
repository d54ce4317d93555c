#include "suite/check/executor.hpp"

#include <gmock/gmock.h>

#include <utility>

namespace stencil {
namespace {

/// A device that draws nothing, and reads back zeros.
class BlankDevice : public Device {
  public:
    const DeviceInfo& info() const override { return info_; }
    const Capabilities& capabilities() const override { return offered; }
    std::vector<std::string> takeMessages() override { return std::exchange(messages, {}); }
    std::unique_ptr<Pending> submit(const Job& job) override {
        onSubmit();
        auto pending = std::make_unique<Zeros>();
        for (const Read& read : job.reads) {
            const Grid grid = gridOf(job.scene.targetOf(read.place), read.place.level);
            Surface& surface = pending->frame.surfaces.emplace_back(Surface{read.place, grid});
            surface.stencil.resize(read.aspect == Aspect::Stencil ? grid.size() : 0);
            surface.depth.resize(read.aspect == Aspect::Depth ? grid.size() : 0);
            surface.color.resize(read.aspect == Aspect::Color ? grid.size() : 0);
        }
        return pending;
    }

    Capabilities offered{.dialect = {Api::Vulkan},
                         .features = profileOf(Api::Vulkan).mandatory,
                         .formats = {{Format::D24S8, {1}}, {Format::None, {1}}}};
    std::function<void()> onSubmit = [] {};
    std::vector<std::string> messages;

  private:
    struct Zeros : Pending {
        Frame collect() override { return frame; }
        Frame frame;
    };
    DeviceInfo info_;
};

class Executor : public testing::Test {
  protected:
    Executor() { device.offered.deriveFormatFeatures(); }

    Renderer renderer{std::make_unique<BlankDevice>()};
    BlankDevice& device = static_cast<BlankDevice&>(renderer.device());
    Case inverting = Catalog::all().find("ops.slot/invert/on_pass/front/d24s8").value();
};

TEST_F(Executor, GivesTheVerdictAndImagesBeforeItDiagnoses) {
    std::optional<CaseRecord> early;
    const Execution done =
        execute(renderer, inverting, {},
                {.diagnosisBegins = [&](const Execution& e) { early = e.record; }});
    EXPECT_EQ(early.value().result.outcome, Status::Fail);
    EXPECT_EQ(early.value().message, done.record.message);
    EXPECT_TRUE(early.value().evidence.has_value());
}

TEST_F(Executor, OnlyCallsToTheDeviceAreInTheDriversTurn) {
    Turn now = Turn::Suite;
    std::vector<Turn> seen;
    device.onSubmit = [&] { seen.push_back(now); };
    const Case watched{.build = [&] {
        seen.push_back(now);
        return inverting.build();
    }};
    execute(renderer, watched, {},
            {[&](Turn turn) { now = turn; }, [&](const Execution&) { seen.push_back(now); }});
    EXPECT_THAT(seen, testing::ElementsAre(Turn::Suite, Turn::Driver, Turn::Suite));
}

TEST_F(Executor, ACaseThatWasSentAheadIsSubmittedOnceAndGetsItsOwnImages) {
    int submitted = 0;
    device.onSubmit = [&] { ++submitted; };
    const auto clearing = [](int side) {
        return Case{.build = [=] {
            return Scene{{{.width = side, .height = side}}, {ClearImage{.stencil = 0}}};
        }};
    };
    for (const int side : {3, 4, 5}) {
        EXPECT_TRUE(sendAhead(renderer, clearing(side)));
    }
    EXPECT_FALSE(sendAhead(renderer, clearing(2000)));
    EXPECT_EQ(submitted, 3);
    EXPECT_EQ(execute(renderer, clearing(4)).record.checked, 16U);
    EXPECT_EQ(execute(renderer, clearing(5)).record.checked, 25U);
    EXPECT_EQ(submitted, 3);
    // It was passed over, and so dropped.
    EXPECT_EQ(execute(renderer, clearing(3)).record.checked, 9U);
    EXPECT_EQ(submitted, 4);
}

TEST_F(Executor, AnExceptionOfOursIsNotTheDriversCrash) {
    device.onSubmit = [] { throw std::out_of_range("a slip in a backend"); };
    const CaseRecord inBackend = execute(renderer, inverting).record;
    EXPECT_EQ(inBackend.result.status, Status::Missing);
    EXPECT_THAT(inBackend.message, testing::ContainsRegex("suite itself.*a slip in a backend"));

    const Case tooLarge{.build = []() -> Scene { throw std::bad_alloc(); }};
    EXPECT_EQ(execute(renderer, tooLarge).record.result.status, Status::Missing);
    device.onSubmit = [] { throw std::bad_alloc(); };
    EXPECT_EQ(execute(renderer, inverting).record.result.status, Status::Crash);
}

TEST_F(Executor, OnlyAHugeSceneMayFindNoMemory) {
    device.onSubmit = [] { throw OutOfMemory("no room"); };
    const auto sized = [&](int width, int height) {
        const Case cleared{.build = [=] {
            return Scene{{{.width = width, .height = height}}, {ClearImage{.stencil = 1}}};
        }};
        return execute(renderer, cleared);
    };
    EXPECT_EQ(sized(1920, 1080).record.result.status, Status::Crash);
    const Execution huge = sized(3840, 2160);
    EXPECT_EQ(huge.record.result.status, Status::Skip);
    EXPECT_THAT(huge.record.message, testing::HasSubstr("lacks: memory for 8294400 samples"));
    EXPECT_TRUE(huge.mustReopenDevice);
}

TEST_F(Executor, KeepsEveryValidationMessageUpToTheLimit) {
    device.messages = {"first", std::string(5000, 'x'), "third"};
    const std::vector<std::string> sent = device.messages;
    EXPECT_EQ(execute(renderer, inverting).record.validation, sent);

    device.messages.assign(1030, std::string(1024, 'x'));
    const CaseRecord flooded = execute(renderer, inverting).record;
    EXPECT_EQ(flooded.validation.size(), 1024U);
    EXPECT_EQ(flooded.validationLeftOut, 6U);
}

TEST_F(Executor, MarksAFailureThatIsOnlyAMissingFeature) {
    EXPECT_FALSE(execute(renderer, inverting).record.lacksFeature);
    const Case fourSamples =
        Catalog::all().find("multisample.read_back/x4/test_draws/d24s8").value();
    const CaseRecord record = execute(renderer, fourSamples).record;
    EXPECT_EQ(record.result.status, Status::Fail);
    EXPECT_TRUE(record.lacksFeature);
}

} // namespace
} // namespace stencil
