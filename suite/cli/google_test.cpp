#include "base/text.hpp"
#include "suite/cli/commands.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace stencil {
namespace {

/// The devices of a GoogleTest run. They are in this process, where a debugger can follow.
class Bench {
  public:
    explicit Bench(const Options& options) : options_(options), triage_(options.triage) {}

    void open() {
        const DeviceChoice& choice = options_.choice;
        const Inventory chosen =
            chooseDevices(choice, takeInventory(choice.candidateApis(), choice.options,
                                                options_.supervisor.timeoutSeconds));
        if (chosen.devices.empty() || !chosen.problems.empty()) {
            throw UnusableError("a device that was asked for is unusable");
        }
        for (const DeviceInfo& info : chosen.devices) {
            devices_.push_back({info, triage_.knownFailuresOf(info)});
        }
    }

    void check(const Case& testCase) {
        std::string skips;
        std::size_t skipped = 0;
        for (Slot& slot : devices_) {
            const CaseRecord record = runOn(slot, testCase);
            std::string text = fmt::format("{}: {}: {}", nameOf(slot.info.api),
                                           textOf(record.result), printable(record.message));
            text += record.diagnoses.empty() ? "" : "\nThe images fit: " + record.diagnoses.front();
            // deqp-runner reads any word in square brackets as a result.
            std::replace(text.begin(), text.end(), '[', '(');
            std::replace(text.begin(), text.end(), ']', ')');
            EXPECT_FALSE(isUnexpected(record.result.status)) << text;
            if (record.result.status == Status::Skip) {
                skips += (skipped++ == 0 ? "" : "\n") + text;
            }
        }
        if (skipped == devices_.size()) {
            GTEST_SKIP() << skips;
        }
    }

  private:
    struct Slot {
        DeviceInfo info;
        KnownFailures expected;
        std::optional<Renderer> renderer;
    };

    CaseRecord runOn(Slot& slot, const Case& testCase) {
        const Baseline& baseline = slot.expected.baseline;
        if (const auto known = baseline.find(testCase.name);
            known != baseline.end() && known->second > Status::Fail) {
            return {.result = {Status::Skip, Status::Skip},
                    .message = "the baseline says that it would end this process"};
        }
        if (!slot.renderer) {
            slot.renderer.emplace(
                openDevice(slot.info.api, slot.info.index, options_.choice.options));
        }
        Execution done = execute(*slot.renderer, testCase);
        if (done.mustReopenDevice) {
            slot.renderer.reset();
        }
        slot.expected.classify(done.record);
        return done.record;
    }

    const Options& options_;
    Triage triage_;
    std::vector<Slot> devices_;
};

class CaseTest : public testing::Test {
  public:
    CaseTest(Bench& bench, const Case& testCase) : bench_(bench), case_(testCase) {}

    void TestBody() override { bench_.check(case_); }

  private:
    Bench& bench_;
    const Case& case_;
};

void initialiseGoogleTest(std::vector<std::string> flags) {
    std::string program = "stencil-cts";
    std::vector<char*> argv{program.data()};
    for (std::string& flag : flags) {
        argv.push_back(flag.data());
    }
    int argc = static_cast<int>(argv.size());
    argv.push_back(nullptr);
    testing::InitGoogleTest(&argc, argv.data());
    if (argc > 1) {
        throw InputError(fmt::format("GoogleTest does not take \"{}\"", oneLine(argv[1])));
    }
}

} // namespace

int runAsGoogleTest(const Options& options) {
    initialiseGoogleTest(options.googleTestFlags);
    const std::vector<Case> cases = shardOf(options.selection.cases(), options.shard);
    const std::string filter = testing::GTEST_FLAG(filter);
    if (std::none_of(cases.begin(), cases.end(),
                     [&](const Case& each) { return matchesFilter(each.name, filter); })) {
        throw InputError(fmt::format(
            "the filter \"{}\" matches no case; --tier chooses which there are", oneLine(filter)));
    }
    Bench bench(options);
    for (const Case& each : cases) {
        const std::size_t dot = each.name.find('.');
        testing::RegisterTest(each.name.substr(0, dot).c_str(), each.name.substr(dot + 1).c_str(),
                              nullptr, nullptr, "stencil-cts", 0,
                              [&]() -> testing::Test* { return new CaseTest(bench, each); });
    }
    if (!testing::GTEST_FLAG(list_tests)) {
        bench.open();
    }
    return RUN_ALL_TESTS() == 0 ? kExitExpected : kExitUnexpected;
}

} // namespace stencil
