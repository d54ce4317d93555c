#include "suite/check/scene_runner.hpp"

#include "base/text.hpp"
#include "reference/narration.hpp"
#include "reference/validate.hpp"
#include "suite/check/plain_effect.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

constexpr const char* kOnlyAWarning =
    "This is only a warning, because the specification does not state the rule clearly";

/// Such a copy is invalid usage, and so no driver may be given it.
bool uploadsWildDepth(const Scene& scene, const Dialect& dialect) {
    const auto uploadsFloatDepth = [&](const Command& command) {
        const auto* copy = std::get_if<Copy>(&command);
        return copy != nullptr && copy->method == Copy::Method::Buffer && copy->depth &&
               depthBitsOf(scene.targetOf(copy->to).format) == 32;
    };
    return rulesOf(dialect.api).forbidsUploadOfWildDepth &&
           std::any_of(scene.commands.begin(), scene.commands.end(), uploadsFloatDepth) &&
           evaluateQuickly(scene, dialect).uploadsUndefinedDepth;
}

bool usesUntrustedFormat(const Scene& scene, const std::vector<Format>& untrusted) {
    return std::any_of(untrusted.begin(), untrusted.end(), [&](Format format) {
        return format == Format::None ||
               std::any_of(scene.targets.begin(), scene.targets.end(),
                           [&](const Target& target) { return target.format == format; });
    });
}

bool usesUntrustedHelper(const Scene& scene, const Capabilities& capabilities,
                         const Helpers& untrusted) {
    if (untrusted.empty()) {
        return false;
    }
    const Plan plan(scene, capabilities, kAllBits);
    return std::any_of(untrusted.begin(), untrusted.end(),
                       [&](Helper helper) { return plan.helpers().contains(helper); });
}

std::optional<Capabilities> withoutWhatIsBroken(const Breakage& breakage,
                                                const Capabilities& capabilities) {
    if (breakage.uncopied.empty() && breakage.avoided.empty()) {
        return std::nullopt;
    }
    Capabilities reduced = capabilities;
    for (const Format format : breakage.uncopied) {
        reduced.formats.at(capabilities.ownFormatFor(format)).trustsBuffers = false;
    }
    reduced.avoided = breakage.avoided;
    return reduced;
}

} // namespace

SceneRunner::SceneRunner(Renderer& renderer, Exhibit exhibit, const ExecutionOptions& options,
                         const ExecutionObserver& observer, Execution& done)
    : renderer_(renderer), capabilities_(renderer.device().capabilities()),
      calibrated_(withoutWhatIsBroken(options.breakage, capabilities_)), exhibit_(exhibit),
      options_(options), observer_(observer), done_(done) {}

void SceneRunner::run(Scene scene) {
    if (!admit(std::move(scene))) {
        return;
    }
    const Scene& admitted = done_.scene.value();
    const Dialect& dialect = capabilities_.dialect;
    // The device draws while the model is evaluated.
    std::unique_ptr<Rendering> rendering = start(admitted);
    if (!options_.comparesImages) {
        finish(std::move(rendering));
        record().result = {Status::Pass, Status::Pass};
        return;
    }
    const std::optional<PackedExpected> packed =
        isWorthPacking(admitted) ? evaluatePacked(admitted, dialect) : std::nullopt;
    Expected expected = packed ? Expected{} : evaluate(admitted, dialect);
    Frame frame = finish(std::move(rendering));
    if (packed) {
        if (settleByPacked(*packed, frame)) {
            return;
        }
        expected = packed->unpacked();
    }
    const Judgement judgement = judgeFrame(dialect, expected, frame);
    const Trial trial{admitted, dialect, expected, frame, judgement};
    if (!judgement.passed()) {
        judgeDifference(trial);
        return;
    }
    recordTrial(trial, Status::Pass);
    const bool definesSome = definesAny(expected, Aspect::Stencil) ||
                             (!admitted.stencilOnly && (definesAny(expected, Aspect::Depth) ||
                                                        definesAny(expected, Aspect::Color)));
    if (judgement.compared() == 0 && expected.measurements.empty()) {
        conclude(definesSome ? Status::Skip : Status::Warn,
                 definesSome ? "the device lacks: a way to read back what the scene defines"
                             : "nothing was compared, since the scene leaves no sample defined");
    }
}

/// False if the verdict needs more than the packed form can tell, and the scene is small enough to
/// be unpacked.
bool SceneRunner::settleByPacked(const PackedExpected& expected, Frame& frame) {
    const Scene& scene = done_.scene.value();
    const bool needsOnlyVerdict =
        !options_.makesImages && !options_.describesEffect && options_.diagnose == Diagnose::Never;
    const bool mayUnpack = !needsOnlyVerdict && scene.countSamples() <= limits::kPlainSamples;
    const Judgement judgement = judgeFrame(capabilities_.dialect, expected, frame);
    const bool isPlainPass = judgement.passed() && judgement.compared() > 0;
    if (isPlainPass && (exhibit_ == Exhibit::Nothing || !mayUnpack)) {
        recordCounts(frame, judgement, Status::Pass);
        return true;
    }
    if (mayUnpack || judgement.passed()) {
        return false;
    }
    Dialect stated = capabilities_.dialect;
    stated.statedRulesOnly = true;
    // It has no more codes than the wider model, which fitted.
    const PackedExpected required = evaluatePacked(scene, stated).value();
    const Judgement strict = judgeFrame(stated, required, frame);
    const bool warns = strict.passed();
    recordCounts(frame, warns ? judgement : strict, warns ? Status::Warn : Status::Fail);
    describeLargeFailure(scene, warns ? expected : required, frame, warns ? judgement : strict,
                         record());
    if (warns) {
        record().addRemark(kOnlyAWarning);
    }
    return true;
}

template <class AnyExpected>
Judgement SceneRunner::judgeFrame(const Dialect& dialect, const AnyExpected& expected,
                                  Frame& frame) const {
    const Scene& scene = done_.scene.value();
    if (!rulesOf(dialect.api).sampleOrderIsFixed) {
        matchSampleOrder(scene, expected, frame);
    }
    return judge(scene, expected, frame);
}

/// The driver fails by the samples that break a stated rule. If there are none, it only differs
/// from what a specification implies, and is warned.
void SceneRunner::judgeDifference(const Trial& trial) {
    Dialect stated = trial.dialect;
    stated.statedRulesOnly = true;
    const Expected required = evaluateQuickly(trial.scene, stated);
    Frame frame = trial.frame;
    const Judgement judgement = judgeFrame(stated, required, frame);
    if (judgement.passed()) {
        recordTrial(trial, Status::Warn);
        record().addRemark(kOnlyAWarning);
    } else {
        recordTrial({trial.scene, stated, required, frame, judgement}, Status::Fail);
    }
}

void SceneRunner::recordCounts(const Frame& frame, const Judgement& judgement, Status outcome) {
    record().result = {outcome, outcome};
    record().readBy = frame.stencilReadBy;
    record().checked = judgement.checked[indexOf(Aspect::Stencil)];
    record().mismatched = judgement.wrong[indexOf(Aspect::Stencil)];
}

void SceneRunner::recordTrial(const Trial& trial, Status outcome) {
    recordCounts(trial.frame, trial.judgement, outcome);
    if (options_.makesImages) {
        keepExhibits(trial);
    }
    if (!trial.judgement.passed()) {
        describeFailure(trial, record());
        mismatch_ = Mismatch{trial.dialect, trial.frame, trial.judgement};
        if (const auto claim = claimOnFirstWrongSample(trial); claim && options_.describesEffect) {
            done_.effect = plainEffectOf(trial);
            done_.scene.value().expectations = {*claim};
        }
    }
}

Scene SceneRunner::forDevice(Scene scene) const {
    return withDeviceFormats(std::move(scene), capabilities_);
}

bool SceneRunner::admit(Scene scene) {
    const Scene& kept = done_.scene.emplace(std::move(scene));
    if (const std::optional<Lack> lack = findLack(kept, capabilities_)) {
        conclude(lack->mandatory ? Status::Fail : Status::Skip, lack->message);
        record().lacksFeature = lack->mandatory;
        return false;
    }
    if (uploadsWildDepth(kept, capabilities_.dialect)) {
        conclude(Status::Skip, fmt::format("not in {}: copying undefined depth through a buffer",
                                           titleOf(capabilities_.dialect.api)));
        return false;
    }
    const Breakage& breakage = options_.breakage;
    const bool needsBrokenCopy = calibrated_ && findLack(kept, *calibrated_);
    planned_ = calibrated_ && !needsBrokenCopy ? &*calibrated_ : &capabilities_;
    if (usesUntrustedFormat(kept, breakage.untrustedFormats) ||
        (needsBrokenCopy && breakage.distrustsCopies) ||
        usesUntrustedHelper(kept, *planned_, breakage.untrustedHelpers)) {
        conclude(Status::Missing,
                 "not run, because calibration failed and the result would mislead");
        return false;
    }
    return true;
}

/// After an exception the turn stays the driver's, since unwinding destroys the driver's objects.
template <class Call> auto SceneRunner::inDriversTurn(const Call& call) {
    beginTurn(Turn::Driver);
    try {
        auto result = call();
        beginTurn(Turn::Suite);
        return result;
    } catch (const std::bad_alloc&) {
        throw OutOfMemory("out of memory");
    }
}

std::unique_ptr<Rendering> SceneRunner::start(const Scene& scene) {
    return inDriversTurn([&] { return renderer_.start(scene, *planned_); });
}

void SceneRunner::sendAhead(const Scene& scene) {
    beginTurn(Turn::Driver);
    renderer_.sendAhead(scene, *planned_);
}

Frame SceneRunner::finish(std::unique_ptr<Rendering> rendering) {
    return inDriversTurn([&] {
        Frame frame = rendering->finish();
        rendering.reset();
        return frame;
    });
}

void SceneRunner::conclude(Status outcome, const std::string& message) {
    record().result = {outcome, outcome};
    record().message = message;
    record().symptom = outcome == Status::Skip ? "" : oneLine(message, 120);
    record().wrongPart.clear();
    record().lacksFeature = false;
    mismatch_.reset();
    done_.effect.clear();
}

void SceneRunner::beginTurn(Turn turn) {
    if (turn != turn_) {
        turn_ = turn;
        observer_.turnBegins(turn);
    }
}

void SceneRunner::keepExhibits(const Trial& trial) {
    if (trial.judgement.first || exhibit_ == Exhibit::Everything) {
        record().evidence = collectEvidence(trial);
    }
    if (exhibit_ == Exhibit::Picture) {
        record().pictures = collectPictures(trial);
    } else if (exhibit_ == Exhibit::FirstValue) {
        record().values = {hexText(trial.expected.surfaces.front().samples.front().stencil),
                           hexText(trial.frame.surfaces.front().stencil.front())};
    }
}

} // namespace stencil
