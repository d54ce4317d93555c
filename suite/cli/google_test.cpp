#include "base/text.hpp"
#include "reports/outputs.hpp"
#include "suite/cli/commands.hpp"
#include "suite/run/calibration.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace stencil {
namespace {

/// The devices of a GoogleTest run. They are in this process, where a debugger can follow.
class Bench {
  public:
    explicit Bench(const Options& options) : options_(options), triage_(options.triage) {}

    /// False if a driver crashed or hung while it was opened.
    bool open() {
        const DeviceChoice& choice = options_.choice;
        const Inventory chosen =
            chooseDevices(choice, takeInventory(choice.candidateApis(), choice.options,
                                                options_.supervisor.timeoutSeconds));
        const auto died = [](const DeviceProblem& problem) { return problem.death.has_value(); };
        if (std::any_of(chosen.problems.begin(), chosen.problems.end(), died)) {
            return false;
        }
        if (chosen.devices.empty() || !chosen.problems.empty()) {
            throw UnusableError("a device that was asked for is unusable");
        }
        for (const DeviceInfo& info : chosen.devices) {
            devices_.push_back({info, triage_.knownFailuresOf(info)});
        }
        fmt::print(stderr, "{}", labelledLines("Warning", triage_.warningsFor(chosen.devices)));
        for (Slot& slot : devices_) {
            calibrate(slot);
        }
        return true;
    }

    /// A calibration failure counts even if its case was not selected.
    bool failedCalibration() const { return failedCalibration_; }

    bool skippedEverything() const { return skippedCases_ > 0 && testedCases_ == 0; }

    void check(const Case& testCase) {
        std::string skips;
        std::size_t skipped = 0;
        for (Slot& slot : devices_) {
            const CaseRecord record =
                runOn(slot, testCase, {slot.calibration.breakageFor(testCase.name)});
            std::string text = fmt::format("{}: {}: {}", nameOf(slot.info.api),
                                           textOf(record.result), printable(record.message));
            text += record.diagnoses.empty() ? "" : "\nThe images fit: " + record.diagnoses.front();
            // deqp-runner reads any word in square brackets as a result.
            std::replace(text.begin(), text.end(), '[', '(');
            std::replace(text.begin(), text.end(), ']', ')');
            EXPECT_FALSE(isUnexpected(record.result.status)) << text;
            if (record.result.status != Status::Pass && record.result.status != Status::Skip &&
                !isUnexpected(record.result.status)) {
                // GoogleTest will call it OK, which would hide a known failure or a warning.
                fmt::print("{}\n", text);
            }
            if (record.result.status == Status::Skip) {
                skips += (skipped++ == 0 ? "" : "\n") + text;
            }
        }
        if (skipped == devices_.size()) {
            ++skippedCases_;
            GTEST_SKIP() << skips;
        }
        ++testedCases_;
    }

  private:
    struct Slot {
        DeviceInfo info;
        KnownFailures expected;
        std::optional<Renderer> renderer;
        Calibration calibration;
    };

    void calibrate(Slot& slot) {
        const auto run = [&](const Request& request) {
            return Reply{runOn(slot, Catalog::all().find(request.name).value(), request.options)};
        };
        slot.calibration = Calibration::run(run, run);
        for (const Reply& failure : slot.calibration.failures()) {
            failedCalibration_ = failedCalibration_ || isUnexpected(failure.record.result.status);
        }
        if (!slot.calibration.failures().empty()) {
            fmt::print(stderr, "{}\n", printable(slot.calibration.notice(labelOf(slot.info))));
        }
    }

    CaseRecord runOn(Slot& slot, const Case& testCase, ExecutionOptions execution) {
        const Baseline& baseline = slot.expected.baseline;
        if (const auto known = baseline.find(testCase.name);
            known != baseline.end() && known->second > Status::Fail) {
            return {.result = {Status::Skip, Status::Skip},
                    .message = "the baseline says that it would end this process"};
        }
        if (!slot.renderer) {
            slot.renderer.emplace(
                openDevice(slot.info.api.known(), slot.info.index, options_.choice.options));
        }
        execution.comparesImages = !options_.choice.options.drawsNothing;
        Execution done = execute(*slot.renderer, testCase, execution);
        if (done.mustReopenDevice) {
            slot.renderer.reset();
        }
        slot.expected.classify(done.record);
        return done.record;
    }

    const Options& options_;
    Triage triage_;
    std::vector<Slot> devices_;
    std::size_t skippedCases_ = 0;
    std::size_t testedCases_ = 0;
    bool failedCalibration_ = false;
};

class CaseTest : public testing::Test {
  public:
    CaseTest(Bench& bench, const Case& testCase) : bench_(bench), case_(testCase) {}

    void TestBody() override { bench_.check(case_); }

  private:
    Bench& bench_;
    const Case& case_;
};

/// Returns the first flag that GoogleTest did not take, if there is one.
std::optional<std::string> initialiseGoogleTest(std::vector<std::string> flags) {
    std::string program = "stencil-cts";
    std::vector<char*> argv{program.data()};
    for (std::string& flag : flags) {
        argv.push_back(flag.data());
    }
    int argc = static_cast<int>(argv.size());
    argv.push_back(nullptr);
    testing::InitGoogleTest(&argc, argv.data());
    return argc > 1 ? std::optional<std::string>(argv[1]) : std::nullopt;
}

/// Unless our own flags choose, GoogleTest's filter does, so that it too can name any case.
std::vector<Case> casesFor(const Options& options) {
    const std::string filterText = testing::GTEST_FLAG(filter);
    Selection selection = options.selection;
    if (selection.filters.empty() && options.shard.count == 1) {
        selection.filters = {filterText};
    }
    SelectedCases selected = selection.select();
    fmt::print(stderr, "{}", labelledLines("Warning", selected.warnings));
    std::vector<Case> cases = shardOf(std::move(selected.cases), options.shard);
    const NameFilter filter(filterText);
    if (std::none_of(cases.begin(), cases.end(),
                     [&](const Case& each) { return filter.matches(each.name); })) {
        throw InputError(fmt::format("the filter \"{}\" matches no case that the other flags leave",
                                     oneLine(filterText)));
    }
    return cases;
}

int runTests(const Options& options) {
    const std::vector<Case> cases = casesFor(options);
    Bench bench(options);
    for (const Case& each : cases) {
        const std::size_t dot = each.name.find('.');
        testing::RegisterTest(each.name.substr(0, dot).c_str(), each.name.substr(dot + 1).c_str(),
                              nullptr, nullptr, "stencil-cts", 0,
                              [&]() -> testing::Test* { return new CaseTest(bench, each); });
    }
    if (!testing::GTEST_FLAG(list_tests) && !bench.open()) {
        return kExitUnexpected;
    }
    if (RUN_ALL_TESTS() != 0 || bench.failedCalibration()) {
        return kExitUnexpected;
    }
    if (bench.skippedEverything() && !options.allowAllSkipped) {
        throw UnusableError("nothing was tested, since every case was skipped");
    }
    return kExitExpected;
}

} // namespace

int runAsGoogleTest(const Options& options) {
    if (const std::optional<std::string> unknown = initialiseGoogleTest(options.googleTestFlags)) {
        // GoogleTest answers any flag that it does not know with its help.
        if (*unknown == "--gtest_help") {
            return kExitExpected;
        }
        throw InputError(fmt::format("GoogleTest does not take \"{}\"", oneLine(*unknown)));
    }
    try {
        return runTests(options);
    } catch (const InputError&) {
        throw;
    } catch (const UnusableError&) {
        throw;
    } catch (const std::exception& error) {
        // CTest takes the status for an unusable device as a skip, which this must not be.
        fmt::print(stderr, "stencil-cts: an error in the suite itself: {}\n",
                   printable(error.what()));
        return kExitUnexpected;
    }
}

} // namespace stencil
