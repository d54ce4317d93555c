#include "suite/check/executor.hpp"

#include "base/text.hpp"
#include "reference/equation.hpp"
#include "reference/narration.hpp"
#include "reference/sweep_tile.hpp"
#include "suite/check/diagnosis.hpp"
#include "suite/check/evidence.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <utility>

namespace stencil {
namespace {

/// Says where the values that a scene file expects differ from the model's.
std::string checkExpectations(const Scene& scene, const Expected& expected) {
    for (const Expectation& wanted : scene.expectations) {
        const auto surface =
            std::find_if(expected.surfaces.begin(), expected.surfaces.end(),
                         [&](const ExpectedSurface& s) { return s.place == wanted.at; });
        const std::optional<StencilValue> value =
            surface->at(wanted.x, wanted.y, wanted.sample).stencil;
        if (value != wanted.stencil) {
            return fmt::format(
                "the scene expects stencil {} at ({}, {}), but by the specification it is {}",
                hexText(wanted.stencil), wanted.x, wanted.y, hexText(value));
        }
    }
    return {};
}

int firstWrongReference(const SweepSlice::Tile& tile, const Surface& surface) {
    FaceState face = tile.state.face(tile.face);
    for (face.reference = 0; face.reference < kTile - 1; ++face.reference) {
        const Rect cell = cellOfReference(face.reference).moved(tile.x, tile.y);
        bool right = true;
        forEachPixel(cell, [&](int x, int y) {
            right = right && surface.stencil[surface.grid.index(x, y)] ==
                                 stencilUpdate(face, Pattern{}.at(x, y), tile.depthPasses);
        });
        if (!right) {
            break;
        }
    }
    return face.reference;
}

class CaseRun {
  public:
    CaseRun(Renderer& renderer, const Case& testCase, const ExecutionOptions& options)
        : renderer_(renderer), device_(renderer.device()), dialect_(device_.capabilities().dialect),
          case_(testCase), options_(options) {}

    Execution run() && {
        const auto start = std::chrono::steady_clock::now();
        try {
            case_.sweep ? runSweep(*case_.sweep)
                        : runScene(withDeviceFormats(case_.build(), device_.capabilities()));
        } catch (const Unsupported& lack) {
            conclude(Status::Skip, lack.what());
        } catch (const DriverError& error) {
            conclude(Status::Fail, error.what());
        } catch (const DeviceLost& error) {
            lose(error.what());
        } catch (const std::bad_alloc&) {
            lose("out of memory");
        }
        if (const std::vector<std::string> messages = device_.takeMessages();
            !messages.empty() && !done_.deviceLost) {
            conclude(Status::Fail,
                     fmt::format("validation, {}: {}", counted(messages.size(), "message"),
                                 messages.front().substr(0, 1500)));
            record_.symptom = "a validation message";
            record_.diagnoses.clear();
        }
        const Status outcome = record_.result.outcome;
        if (isWrong(outcome) || outcome == Status::Warn || case_.exhibit == Exhibit::FirstValue) {
            record_.rule = case_.rule->text;
            record_.spec =
                fmt::format("{} {}", titleOf(dialect_.api), case_.rule->placeIn(dialect_.api));
        }
        if (!isWrong(outcome) && outcome != Status::Warn) {
            done_.scene.reset();
        }
        record_.name = case_.name;
        record_.seconds =
            std::round(
                std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() *
                1e4) /
            1e4;
        return std::move(done_);
    }

  private:
    void conclude(Status outcome, const std::string& message) {
        record_.result = {outcome, outcome};
        record_.message = message;
        record_.symptom = outcome == Status::Skip ? "" : oneLine(message, 120);
    }

    void lose(const std::string& why) {
        conclude(Status::Crash, "the device cannot go on: " + why);
        done_.deviceLost = true;
    }

    bool canRun(const Scene& scene) {
        const std::optional<Lack> lack = findLack(scene, device_.capabilities());
        const bool untrusted =
            std::any_of(options_.untrusted.begin(), options_.untrusted.end(), [&](Format format) {
                return format == Format::None ||
                       std::any_of(scene.targets.begin(), scene.targets.end(),
                                   [&](const Target& target) { return target.format == format; });
            });
        if (lack) {
            conclude(lack->mandatory ? Status::Fail : Status::Skip, lack->message);
        } else if (untrusted) {
            conclude(Status::Missing,
                     "not run, because calibration failed and the result would mislead");
        }
        return !lack && !untrusted;
    }

    void runScene(Scene described) {
        const Scene& scene = done_.scene.emplace(std::move(described));
        if (!canRun(scene)) {
            return;
        }
        const std::unique_ptr<Rendering> rendering = renderer_.start(scene);
        const Expected expected = evaluate(scene, dialect_);
        Frame frame = rendering->finish();
        if (!rulesOf(dialect_.api).sampleOrderIsFixed) {
            matchSampleOrder(scene, expected, frame);
        }
        const Judgement judgement = judge(scene, expected, frame);
        const Trial trial{scene, dialect_, expected, frame, judgement};
        record_.readBy = frame.stencilReadBy;
        record_.checked = judgement.checked[indexOf(Aspect::Stencil)];
        record_.mismatched = judgement.wrong[indexOf(Aspect::Stencil)];
        if (const std::string disagreement = checkExpectations(scene, expected);
            !disagreement.empty()) {
            conclude(Status::Fail, disagreement);
        } else if (judgement.compared() == 0) {
            conclude(Status::Fail, "the scene defines no sample, so nothing was compared");
        } else if (!judgement.passed()) {
            explain(trial);
        }
        if (!options_.onlyDiagnosis) {
            exhibit(trial);
        }
    }

    void explain(const Trial& trial) {
        const Status outcome = trial.expected.advisory ? Status::Warn : Status::Fail;
        record_.result = {outcome, outcome};
        describeFailure(trial, record_);
        if (options_.onlyDiagnosis != "") {
            Diagnosis diagnosis = diagnose(trial.scene, dialect_, trial.frame, trial.judgement,
                                           options_.onlyDiagnosis.value_or(""));
            record_.diagnoses = std::move(diagnosis.fitting);
            if (!record_.diagnoses.empty()) {
                record_.notExcluded = std::move(diagnosis.notExcluded);
            }
        }
    }

    void exhibit(const Trial& trial) {
        if (trial.judgement.first || case_.exhibit == Exhibit::Everything) {
            record_.evidence = collectEvidence(trial);
        }
        if (case_.exhibit == Exhibit::Picture) {
            record_.pictures = collectPictures(trial);
        } else if (case_.exhibit == Exhibit::FirstValue) {
            record_.values = {hexText(trial.expected.surfaces.front().samples.front().stencil),
                              hexText(trial.frame.surfaces.front().stencil.front())};
        }
    }

    struct WrongCell {
        int batch;
        SweepSlice::Tile tile;
        int reference;
    };

    void runSweep(const SweepSlice& slice) {
        const auto sceneOf = [&](int batch) {
            return withDeviceFormats(slice.scene(batch), device_.capabilities());
        };
        if (!canRun(done_.scene.emplace(sceneOf(0)))) {
            return;
        }
        for (std::string& name : slice.rowNames()) {
            record_.sweep.push_back({std::move(name), slice.firstMask, SweepSlice::kMasks});
        }
        std::optional<WrongCell> wrong;
        auto next = renderer_.start(*done_.scene);
        for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
            // The device renders the next batch while this one is judged.
            const std::unique_ptr<Rendering> current = std::exchange(
                next,
                batch + 1 < SweepSlice::kBatches ? renderer_.start(sceneOf(batch + 1)) : nullptr);
            judgeBatch(slice, batch, current->finish(), wrong);
        }
        if (wrong) {
            explainSweep(slice, *wrong);
        }
    }

    void judgeBatch(const SweepSlice& slice, int batch, const Frame& frame,
                    std::optional<WrongCell>& wrong) {
        const Surface& surface = frame.surfaces.front();
        record_.readBy = frame.stencilReadBy;
        for (const SweepSlice::Tile& tile : slice.tiles(batch)) {
            const std::size_t mismatches = countTileMismatches(
                tile.state.face(tile.face), tile.depthPasses,
                &surface.stencil[surface.grid.index(tile.x, tile.y)], surface.grid.width);
            record_.checked += std::uint64_t{kTile} * kTile;
            record_.mismatched += mismatches;
            if (mismatches > 0) {
                record_.sweep[tile.row].failedMasks.push_back(tile.mask);
                wrong = wrong ? wrong : WrongCell{batch, tile, firstWrongReference(tile, surface)};
            }
        }
    }

    /// Runs the first wrong cell alone, or failing that its batch, for the plain model to explain.
    void explainSweep(const SweepSlice& slice, const WrongCell& wrong) {
        const std::uint64_t checked = record_.checked;
        const std::uint64_t mismatched = record_.mismatched;
        runScene(withDeviceFormats(slice.cellScene(wrong.tile, wrong.reference),
                                   device_.capabilities()));
        if (record_.result.outcome == Status::Pass) {
            runScene(withDeviceFormats(slice.scene(wrong.batch), device_.capabilities()));
        }
        if (record_.result.outcome == Status::Pass) {
            conclude(Status::Fail, "they were right when drawn again");
        }
        record_.checked = checked;
        record_.mismatched = mismatched;
        record_.message =
            fmt::format("{} wrong, the first with {}, mask {} and reference {}: {}",
                        counted(mismatched, "sample"), record_.sweep[wrong.tile.row].name,
                        hexText(wrong.tile.mask), hexText(wrong.reference), record_.message);
    }

    Renderer& renderer_;
    Device& device_;
    const Dialect& dialect_;
    const Case& case_;
    const ExecutionOptions& options_;
    Execution done_;
    CaseRecord& record_ = done_.record;
};

} // namespace

Execution execute(Renderer& renderer, const Case& testCase, const ExecutionOptions& options) {
    return CaseRun(renderer, testCase, options).run();
}

} // namespace stencil
