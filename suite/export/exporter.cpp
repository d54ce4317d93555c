#include "suite/export/exporter.hpp"

#include "base/text.hpp"
#include "reference/validate.hpp"
#include "suite/check/scene_runner.hpp"
#include "suite/export/commentary.hpp"
#include "suite/export/comparisons.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

using transcript::CannotExport;
using transcript::commentOf;
using transcript::Transcript;

/// The series of a scene take up to 200 bytes a sample.
constexpr std::uint64_t kMostSamples = std::uint64_t{1} << 22U;
constexpr int kLargeUploadSide = 128;
constexpr int kSmallUploadSide = 16;
constexpr std::string_view kUploadsAreConstant =
    "The scene's large uploads are constant here, which gives the same verdict.";

/// A scene that has run on the usual device.
struct Rehearsal {
    Scene scene;
    Plan plan;
    CaseRecord record;
    std::optional<Mismatch> mismatch;

    bool isAlike(const Rehearsal& other) const {
        return record.wrongPart == other.record.wrongPart &&
               record.result.outcome == other.record.result.outcome;
    }
};

Scene admittedBy(SceneRunner& runner, Scene scene) {
    scene = runner.forDevice(std::move(scene));
    if (!runner.admit(scene)) {
        throw CannotExport(runner.record().message);
    }
    return scene;
}

/// For a scene that the device would not survive.
Rehearsal planOnly(Renderer& renderer, const Scene& scene, const ExecutionOptions& options,
                   const ExecutionObserver& observer) {
    Execution done;
    SceneRunner runner(renderer, Exhibit::Nothing, options, observer, done);
    const Scene admitted = admittedBy(runner, scene);
    return {admitted, runner.planOf(admitted)};
}

Rehearsal rehearse(Renderer& renderer, Scene scene, const ExecutionOptions& options,
                   const ExecutionObserver& observer) {
    Execution done;
    SceneRunner runner(renderer, Exhibit::Nothing, options, observer, done);
    scene = admittedBy(runner, std::move(scene));
    try {
        runner.run(scene);
    } catch (const DriverError& error) {
        runner.conclude(Status::Fail, error.what());
    }
    Plan plan = runner.planOf(scene);
    return {std::move(scene), std::move(plan), done.record, runner.mismatch()};
}

/// To read depth and colour back can take more calls than the scene itself. So they are left unread
/// where they are undefined, or where the scene fails in the same way without them.
Rehearsal rehearseShortest(Renderer& renderer, Scene scene, ExecutionOptions options,
                           const ExecutionObserver& observer) {
    Rehearsal whole = rehearse(renderer, scene, options, observer);
    const Expected expected =
        evaluateQuickly(whole.scene, renderer.device().capabilities().dialect);
    const std::string& wrongPart = whole.record.wrongPart;
    const auto matters = [&](Aspect aspect) {
        return wrongPart.empty() ? definesAny(expected, aspect) : wrongPart == nameOf(aspect);
    };
    if (scene.stencilOnly || matters(Aspect::Depth)) {
        return whole;
    }
    scene.stencilOnly = !matters(Aspect::Color);
    options.breakage.avoided.insert(Helper::DepthFetch);
    options.breakage.avoided.insert(Helper::MultisampledDepthFetch);
    Rehearsal shorter = rehearse(renderer, scene, options, observer);
    return shorter.isAlike(whole) ? shorter : whole;
}

/// A program would have to list the texels of a large pattern.
Scene withUploadsConstant(Scene scene, int beyondSide) {
    for (Command& command : scene.commands) {
        auto* upload = std::get_if<Upload>(&command);
        const Rect area =
            upload != nullptr ? upload->area.value_or(scene.extentOf(upload->at)) : Rect{};
        if (upload != nullptr && area.width * area.height > beyondSide * beyondSide) {
            if (upload->stencil) {
                upload->stencil =
                    Pattern{Pattern::Kind::Constant, upload->stencil->at(1, 1) & 0xFFU};
            }
            if (upload->depth) {
                upload->depth = DepthPattern{upload->depth->at(1, 1)};
            }
        }
    }
    return scene;
}

std::string resultText(const DeviceInfo& device, const CaseRecord& record,
                       const std::string& death) {
    const std::string where = fmt::format("Seen on {}, {} {}, through {}:", device.name,
                                          device.driver, device.version, device.apiTitle());
    if (!death.empty()) {
        return fmt::format("{} {}. So these calls were written down without being run.", where,
                           death);
    }
    if (record.wrongPart.empty()) {
        return where + (record.result.outcome == Status::Pass ? " it passes." : " a call fails.");
    }
    const std::string& message = record.message;
    const std::string firstSentence =
        message.substr(0, std::min(message.find(". "), message.find(".\n")));
    return fmt::format("{} {}.{}", where, firstSentence,
                       record.result.outcome == Status::Warn
                           ? " The specification implies this rule, but does not state it clearly."
                           : "");
}

std::string headingText(const ProgramHeading& heading, const std::string& result,
                        const Transcript& transcript) {
    std::string text;
    for (const std::string& paragraph : heading.paragraphs) {
        text += commentOf(paragraph);
    }
    text += commentOf(result) + "//\n";
    if (transcript.isPage()) {
        return text +
               commentOf("Open this file in the browser. It shows status 0 if all values agree, "
                         "1 if not, and 77 if the device lacks something.");
    }
    // A name that could end the comment, or pass for a flag, must not get into the command.
    const bool isPlain = printable(heading.fileName) == heading.fileName &&
                         heading.fileName.find_first_of("\n\t\\") == std::string::npos;
    const std::string file = isPlain ? heading.fileName : "repro.cpp";
    const bool hasUsualEnding = file.ends_with(".cpp") || file.ends_with(".cc");
    const std::string argument =
        (hasUsualEnding ? "" : "-x c++ ") +
        quoteArgument(file.starts_with('-') || file.starts_with('@') ? "./" + file : file);
    return text +
           fmt::format("// Build: {}\n",
                       fmt::format(fmt::runtime(transcript.recorder().buildCommand()), argument)) +
           commentOf("It exits with 0 if all values agree, 1 if not, and 77 if the device lacks "
                     "something.");
}

std::string record(Device& usual, const std::function<std::unique_ptr<Device>()>& openFreshDevice,
                   const Rehearsal& rehearsal, const ProgramHeading& heading) {
    const auto& [scene, plan, result, mismatch] = rehearsal;
    // As in a run, a rule that is only implied counts only where no stated one is broken.
    Dialect dialect = mismatch ? mismatch->dialect : usual.capabilities().dialect;
    dialect.statedRulesOnly = dialect.statedRulesOnly || !mismatch;
    const Expected expected = evaluateQuickly(scene, dialect);

    const bool runs = heading.death.empty();
    Transcript transcript({.features = featuresOf(plan.job().scene), .withholdsWork = !runs});
    addCommentary(scene, plan,
                  mismatch
                      ? blameOf({scene, dialect, expected, mismatch->frame, mismatch->judgement},
                                heading.isShrunk)
                      : std::nullopt,
                  transcript);
    const std::unique_ptr<Device> fresh = openFreshDevice();
    Device& device = fresh ? *fresh : usual;
    try {
        Frame frame = plan.assemble(device.submit(plan.job())->collect());
        if (!rulesOf(dialect.api).sampleOrderIsFixed) {
            matchSampleOrder(scene, expected, frame);
        }
        const Judgement judgement = runs ? judge(scene, expected, frame) : Judgement{};
        if (runs && judgement.passed() && isWrong(result.result.outcome)) {
            throw CannotExport("the scene fails, but not as the first work of a device");
        }
        addComparisons({scene, dialect, expected, frame, judgement}, plan, transcript);
    } catch (const DriverError&) {
        // The program ends with the call that has failed, and checks that call itself.
        if (Transcript::started() == nullptr) {
            throw;
        }
        if (transcript.isPage()) {
            throw CannotExport("a page does not look for the browser's errors");
        }
    }
    return transcript.program(
        headingText(heading, resultText(usual.info(), result, heading.death), transcript));
}

} // namespace

Export exportScene(Renderer& renderer,
                   const std::function<std::unique_ptr<Device>()>& openFreshDevice,
                   const Scene& scene, const ProgramHeading& heading, const Breakage& breakage,
                   const ExecutionObserver& observer) {
    const ExecutionOptions options{.breakage = breakage.detours(), .makesImages = false};
    try {
        if (scene.countSamples() > kMostSamples) {
            throw CannotExport(
                fmt::format("the scene has more than {}", counted(kMostSamples, "sample")));
        }
        const Rehearsal whole = heading.death.empty()
                                    ? rehearseShortest(renderer, scene, options, observer)
                                    : planOnly(renderer, scene, options, observer);
        const auto writeWithUploadsUpTo = [&](int side) -> Export {
            const Scene plainer = withUploadsConstant(scene, side);
            Rehearsal chosen = whole;
            ProgramHeading shown = heading;
            if (heading.death.empty() && plainer != scene) {
                Rehearsal shorter = rehearseShortest(renderer, plainer, options, observer);
                if (shorter.isAlike(whole)) {
                    chosen = std::move(shorter);
                    shown.paragraphs.emplace_back(kUploadsAreConstant);
                }
            }
            observer.turnBegins(Turn::Driver);
            return {.program = record(renderer.device(), openFreshDevice, chosen, shown)};
        };
        try {
            return writeWithUploadsUpTo(kLargeUploadSide);
        } catch (const transcript::TooMuchData&) {
            // Where draws stand in for an upload, a much smaller pattern has too many vertices.
            return writeWithUploadsUpTo(kSmallUploadSide);
        }
    } catch (const CannotExport& reason) {
        return {.whyNot = reason.what()};
    } catch (const Unsupported& lack) {
        return {.whyNot = lack.what()};
    }
}

} // namespace stencil
