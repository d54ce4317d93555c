#include "suite/check/executor.hpp"

#include "base/text.hpp"
#include "reference/validate.hpp"
#include "suite/check/diagnosis.hpp"
#include "suite/check/file_review.hpp"
#include "suite/check/sweep_run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace stencil {
namespace {

/// Keeps a line of the results well under the length that the reader takes.
constexpr std::size_t kMostValidationBytes = std::size_t{1} << 20U;

void keepValidationMessages(const std::vector<std::string>& messages, CaseRecord& record) {
    std::size_t room = kMostValidationBytes;
    for (const std::string& message : messages) {
        if (room == 0) {
            ++record.validationLeftOut;
        } else {
            record.validation.push_back(message.substr(0, room));
            room -= record.validation.back().size();
        }
    }
}

class CaseRun {
  public:
    CaseRun(Renderer& renderer, const Case& testCase, const ExecutionOptions& options,
            const ExecutionObserver& observer)
        : device_(renderer.device()), case_(testCase), options_(options), observer_(observer),
          scenes_(renderer, testCase.exhibit, options, observer, done_) {}

    Execution run() && {
        const auto start = std::chrono::steady_clock::now();
        reachVerdict();
        if (case_.file) {
            reviewFile(*case_.file);
        }
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
        record_.seconds = std::round(took.count() * 1e4) / 1e4;
        record_.name = case_.name;
        record_.kind = case_.kind;
        if (!record_.pictures.empty() && case_.family != nullptr) {
            record_.caption = case_.family->description;
        }
        const Status outcome = record_.result.outcome;
        const bool differs = isWrong(outcome) || outcome == Status::Warn;
        if (differs || case_.exhibit == Exhibit::FirstValue) {
            record_.rule = case_.rule->text;
            record_.spec =
                fmt::format("{} {}", titleOf(dialect().api), case_.rule->placeIn(dialect().api));
        }
        if (differs) {
            for (const Format format : options_.breakage.uncopied) {
                record_.uncopied.emplace_back(nameOf(format));
            }
        }
        if (!differs) {
            done_.scene.reset();
        } else if (scenes_.mismatch() && record_.validation.empty() &&
                   options_.diagnose != Diagnose::Never) {
            observer_.diagnosisBegins(done_);
            addDiagnosis(*scenes_.mismatch());
        }
        return std::move(done_);
    }

  private:
    const Dialect& dialect() const { return device_.capabilities().dialect; }

    void reachVerdict() {
        try {
            if (case_.sweep && options_.comparesImages) {
                runSweep(*case_.sweep, scenes_);
            } else {
                scenes_.run(scenes_.forDevice(case_.sweep ? case_.sweep->scene(0) : case_.build()));
            }
        } catch (const Unsupported& lack) {
            scenes_.conclude(Status::Skip, lack.what());
        } catch (const DriverError& error) {
            scenes_.conclude(Status::Fail, error.what());
        } catch (const OutOfMemory& error) {
            concludeOutOfMemory(error);
        } catch (const DeviceLost& error) {
            concludeLost(error);
        } catch (const std::exception& error) {
            record_ = suiteErrorRecord(case_.name, error.what());
            done_.mustReopenDevice = true;
        }
        scenes_.beginTurn(Turn::Suite);
        const std::vector<std::string> messages = device_.takeMessages();
        keepValidationMessages(messages, record_);
        if (!messages.empty() && !done_.mustReopenDevice) {
            scenes_.conclude(Status::Fail,
                             fmt::format("validation, {}: {}", counted(messages.size(), "message"),
                                         messages.front().substr(0, 1500)));
            record_.symptom = "a validation message";
        }
    }

    void concludeLost(const DeviceLost& error) {
        scenes_.conclude(Status::Crash, std::string("the device cannot go on: ") + error.what());
        record_.deviceLost = true;
        done_.mustReopenDevice = true;
    }

    /// A correct device may have no room for a huge scene, but any has room for one screen.
    void concludeOutOfMemory(const OutOfMemory& error) {
        const std::size_t samples = done_.scene ? done_.scene->countSamples() : 0;
        if (samples <= limits::kPlainSamples) {
            concludeLost(error);
            return;
        }
        scenes_.conclude(Status::Skip, fmt::format("the device lacks: memory for {} samples ({})",
                                                   samples, error.what()));
        done_.mustReopenDevice = true;
    }

    void reviewFile(const SceneFile& file) {
        FileReview review = reviewSceneFile(file, dialect());
        record_.sceneErrors = std::move(review.errors);
        record_.notes = std::move(review.notes);
        if (record_.result.outcome == Status::Pass && record_.checked == 0 &&
            options_.comparesImages) {
            scenes_.conclude(Status::Warn,
                             "no stencil was checked, since the scene leaves none defined");
        }
    }

    void addDiagnosis(const Mismatch& mismatch) {
        try {
            Diagnosis diagnosis = diagnose(done_.scene.value(), mismatch.dialect, mismatch.frame,
                                           mismatch.judgement, options_.models);
            record_.diagnoses = std::move(diagnosis.fitting);
            if (!record_.diagnoses.empty() || !options_.models.empty()) {
                record_.notExcluded = std::move(diagnosis.notExcluded);
            }
        } catch (const std::exception& error) {
            record_.addRemark(fmt::format(
                "There is no diagnosis, because of an error in the suite: {}", error.what()));
        }
    }

    Device& device_;
    const Case& case_;
    const ExecutionOptions& options_;
    const ExecutionObserver& observer_;
    Execution done_;
    CaseRecord& record_ = done_.record;
    SceneRunner scenes_;
};

} // namespace

Execution execute(Renderer& renderer, const Case& testCase, const ExecutionOptions& options,
                  const ExecutionObserver& observer) {
    return CaseRun(renderer, testCase, options, observer).run();
}

bool sendAhead(Renderer& renderer, const Case& testCase, const ExecutionOptions& options,
               const ExecutionObserver& observer) {
    if (testCase.sweep) {
        return false;
    }
    Execution unused;
    SceneRunner runner(renderer, Exhibit::Nothing, options, observer, unused);
    bool mayGoOn = true;
    try {
        if (runner.admit(runner.forDevice(testCase.build()))) {
            mayGoOn = !isWorthPacking(unused.scene.value());
            if (mayGoOn) {
                runner.sendAhead(unused.scene.value());
            }
        }
    } catch (const std::exception&) {
        // The case meets the same error in its turn.
        mayGoOn = false;
    }
    runner.beginTurn(Turn::Suite);
    return mayGoOn;
}

CaseRecord suiteErrorRecord(const std::string& caseName, const std::string& what) {
    return {.name = caseName,
            .result = {Status::Missing, Status::Missing},
            .message = "an error in the suite itself, not in the driver: " + what,
            .symptom = "an error in the suite itself"};
}

} // namespace stencil
