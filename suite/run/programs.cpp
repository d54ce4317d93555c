#include "suite/run/programs.hpp"

#include "base/text.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/run/calibration.hpp"
#include "suite/run/experimenter.hpp"
#include "suite/run/supervisor.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

constexpr double kLeastSecondsForPrograms = 20;
/// A longer program is only in its file, and not in the results and the report too.
constexpr std::size_t kMostBytesInResults = 200000;

/// Empty unless the driver has crashed or hung.
std::string deathIn(const CaseRecord& record) {
    const Status outcome = record.result.outcome;
    return outcome == Status::Crash || outcome == Status::Timeout ? record.symptom : "";
}

std::string whyNoProgramIn(const Reply& reply) {
    const std::string death = deathIn(reply.record);
    return death.empty()
               ? reply.record.message
               : fmt::format("{}, while its calls were written down. Export it on a device "
                             "that survives it, and run the program on this one",
                             death);
}

std::vector<std::string> paragraphsOn(const Rule& rule, Api api) {
    return {fmt::format("Rule: {} ({} {})", rule.text, titleOf(api), rule.placeIn(api)),
            profileOf(api).linkTo(rule.topic)};
}

void describeBug(const SortedBug& sorted, Api api, ProgramHeading& heading) {
    heading.paragraphs.push_back(fmt::format("Cause: {}.", sorted.title));
    for (std::string& paragraph : paragraphsOn(sorted.bug.rule(), api)) {
        heading.paragraphs.push_back(std::move(paragraph));
    }
}

/// False if the experiments name none in their time.
bool describeCauses(const Failure& failure, const DeviceInfo& device,
                    const SupervisorOptions& options, ProgramHeading& heading) {
    if (options.shrinkSeconds <= 0) {
        return false;
    }
    Experimenter experimenter(device, options);
    Lab lab = experimenter.newLab(options.shrinkSeconds);
    const std::vector<Scene> noPassingScenes;
    const Sorting sorting = sortFailures(
        {failure}, lab, [&]() -> const std::vector<Scene>& { return noPassingScenes; });
    for (const SortedBug& each : sorting.bugs) {
        describeBug(each, device.api.known(), heading);
        heading.isShrunk =
            countWrittenCommands(failure.scene) <= countWrittenCommands(each.smallest.failing);
    }
    return !sorting.bugs.empty();
}

} // namespace

ProgramWriter::ProgramWriter(const DeviceInfo& device, const SupervisorOptions& options,
                             Path folder)
    : api_(device.api.known()), worker_(device, options.device, options.timeoutSeconds),
      folder_(std::move(folder)),
      deadline_(secondsFromNow(std::max(kLeastSecondsForPrograms, options.shrinkSeconds))) {}

void ProgramWriter::addProgram(const SortedBug& sorted, CauseRecord& record) {
    if (Clock::now() > deadline_) {
        record.whyNoProgram = "the time ran out; `stencil-cts export` writes it from the scene";
        return;
    }
    const std::string file = record.repro.substr(0, record.repro.rfind(".min.json")) +
                             (profileOf(api_).runsInBrowser ? ".html" : ".cpp");
    ProgramHeading heading{.fileName = textOf(pathOf(file).filename()),
                           .isShrunk = true,
                           .death = deathIn(sorted.bug.failure)};
    describeBug(sorted, api_, heading);
    const Reply reply = worker_.run({.name = "export",
                                     .scene = sceneText(sorted.smallest.failing),
                                     .options = sorted.bug.procedure.options,
                                     .program = heading});
    if (reply.program.empty()) {
        record.whyNoProgram = whyNoProgramIn(reply);
        return;
    }
    writeFile(folder_ / pathOf(file), reply.program);
    record.programFile = file;
    record.program = reply.program.size() <= kMostBytesInResults ? reply.program : "";
}

std::string programFor(Request request, const std::string& fileName, const DeviceInfo& device,
                       const SupervisorOptions& options) {
    const auto refusal = [&](const std::string& why) {
        return UnusableError(fmt::format("there is no program for {} on {}: {}",
                                         request.source.empty() ? request.name : request.source,
                                         labelOf(device), why));
    };
    Worker worker(device, options.device, options.timeoutSeconds);
    const auto run = [&](const Request& each) { return worker.run(each); };
    request.options = {.breakage = Calibration::run(run, run).breakageFor(request.name).detours(),
                       .diagnose = Diagnose::Never};
    const Reply tried = worker.run(request);
    const Case named = request.scene.empty() ? Catalog::all().find(request.name).value() : Case{};
    // Of a slice of the sweep, it is the scene that has failed.
    const std::string scene = tried.scene.empty() ? sceneTextOf(request) : tried.scene;

    ProgramHeading heading{.fileName = fileName, .death = deathIn(tried.record)};
    const bool hasFailed = Observation{tried.record}.failed();
    if (!hasFailed ||
        !describeCauses({&tried.record, parseScene(scene, request.name), request.options.breakage},
                        device, options, heading)) {
        heading.paragraphs = paragraphsOn(*named.rule, device.api.known());
        heading.paragraphs.insert(
            heading.paragraphs.begin(),
            hasFailed ? fmt::format("Cause: not examined; it shows as {}.", tried.record.symptom)
                      : "Cause: none, since the device that this was written on passes.");
    }
    heading.paragraphs.push_back(request.source.empty()
                                     ? "Case: " + request.name
                                     : "Scene: " + textOf(pathOf(request.source).filename()));
    const Reply reply = worker.run(
        {.name = request.name, .scene = scene, .options = request.options, .program = heading});
    if (reply.program.empty()) {
        throw refusal(whyNoProgramIn(reply));
    }
    return reply.program;
}

} // namespace stencil
