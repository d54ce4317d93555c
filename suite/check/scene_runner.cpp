#include "suite/check/scene_runner.hpp"

#include "base/text.hpp"
#include "reference/narration.hpp"

#include <fmt/format.h>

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

bool usesUntrustedFormat(const Scene& scene, const std::vector<Format>& untrusted) {
    return std::any_of(untrusted.begin(), untrusted.end(), [&](Format format) {
        return format == Format::None ||
               std::any_of(scene.targets.begin(), scene.targets.end(),
                           [&](const Target& target) { return target.format == format; });
    });
}

} // namespace

void SceneRunner::run(Scene scene) {
    if (!admit(std::move(scene))) {
        return;
    }
    const Scene& admitted = done_.scene.value();
    const Dialect& dialect = capabilities_.dialect;
    // The device draws while the model is evaluated.
    std::unique_ptr<Rendering> rendering = start(admitted);
    const Expected expected = evaluate(admitted, dialect);
    Frame frame = finish(std::move(rendering));
    if (!rulesOf(dialect.api).sampleOrderIsFixed) {
        matchSampleOrder(admitted, expected, frame);
    }
    const Judgement judgement = judge(admitted, expected, frame);
    const Trial trial{admitted, dialect, expected, frame, judgement};
    record().readBy = frame.stencilReadBy;
    record().checked = judgement.checked[indexOf(Aspect::Stencil)];
    record().mismatched = judgement.wrong[indexOf(Aspect::Stencil)];
    if (options_.makesImages) {
        keepExhibits(trial);
    }
    if (const std::string disagreement = checkExpectations(admitted, expected);
        !disagreement.empty()) {
        conclude(Status::Fail, disagreement);
    } else if (judgement.compared() == 0) {
        conclude(Status::Fail, "the scene defines no sample, so nothing was compared");
    } else if (!judgement.passed()) {
        const Status outcome = expected.advisory ? Status::Warn : Status::Fail;
        record().result = {outcome, outcome};
        describeFailure(trial, record());
        mismatch_ = Mismatch{std::move(frame), judgement};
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
    if (usesUntrustedFormat(kept, options_.untrusted)) {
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
        throw DeviceLost("out of memory");
    }
}

std::unique_ptr<Rendering> SceneRunner::start(const Scene& scene) {
    return inDriversTurn([&] { return renderer_.start(scene); });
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
