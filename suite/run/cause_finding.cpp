#include "suite/run/cause_finding.hpp"

#include "base/text.hpp"
#include "reports/causes.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/causes/sorting.hpp"
#include "suite/run/experimenter.hpp"
#include "suite/run/programs.hpp"
#include "suite/run/threads.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

std::vector<const char*> allDriverVariables() {
    std::vector<const char*> all;
    for (const Api api : allOf<Api>()) {
        for (const char* name : profileOf(api).driverVariables) {
            if (std::find(all.begin(), all.end(), std::string_view(name)) == all.end()) {
                all.push_back(name);
            }
        }
    }
    return all;
}

/// With the variables that chose the driver.
std::string replayCommand(const DeviceInfo& device, const DeviceOptions& options,
                          const Path& file) {
    std::string command;
    // One API may run on top of another, so the variables of all of them count.
    for (const char* name : allDriverVariables()) {
        if (const char* value = std::getenv(name)) {
            command += fmt::format("{}={} ", name, quoteArgument(value));
        }
    }
    std::string browser;
    if (profileOf(device.api.known()).runsInBrowser) {
        for (const std::string& flag : browserFlagsOf(options)) {
            browser += " " + quoteArgument(flag);
        }
    }
    return fmt::format("{}stencil-cts replay --api {} --device {}{}{}{} {}", command,
                       nameOf(device.api), device.index, options.validate ? " --validate" : "",
                       options.window ? " --window" : "", browser,
                       quoteArgument(textOf(textOf(file).starts_with('-') ? "." / file : file)));
}

/// The causes of one device.
class CauseFinder {
  public:
    CauseFinder(const Summary& summary, const DeviceSummary& device,
                const SupervisorOptions& options, Path folder)
        : summary_(summary), device_(device), options_(options), folder_(std::move(folder)) {}

    void examine(const Calibration& calibration, double seconds) {
        Experimenter experimenter(device_.info, options_);
        Lab lab = experimenter.newLab(seconds);
        const Sorting sorting =
            sortFailures(failuresOf(calibration, lab), lab,
                         [&]() -> const std::vector<Scene>& { return passingScenes(lab); });
        ProgramWriter programs(device_.info, options_, folder_);
        for (const SortedBug& each : sorting.bugs) {
            records.push_back(recordOf(each));
            programs.addProgram(each, records.back());
            for (const CaseRecord* member : each.cases) {
                idsByCase[member->name].push_back(records.back().id);
            }
        }
        for (const CaseRecord* each : sorting.unrepeatable) {
            unrepeatable_.insert(each->name);
        }
    }

    /// What no experiment has placed is grouped by its symptom.
    void groupTheRest() {
        std::map<std::string, std::vector<const CaseRecord*>> bySymptom;
        for (const CaseRecord* failure : failingCases()) {
            if (!idsByCase.contains(failure->name)) {
                bySymptom[symptomOf(*failure)].push_back(failure);
            }
        }
        for (const auto& [symptom, cases] : bySymptom) {
            CauseRecord& record = records.emplace_back(recordOfSymptom(cases));
            const std::size_t passedAgain =
                std::count_if(cases.begin(), cases.end(), [&](const CaseRecord* each) {
                    return unrepeatable_.contains(each->name);
                });
            if (passedAgain > 0) {
                record.facts +=
                    fmt::format(" {} of them passed when run alone.", withSeparators(passedAgain));
            }
            for (const CaseRecord* member : cases) {
                idsByCase[member->name] = {record.id};
            }
        }
    }

    const DeviceInfo& info() const { return device_.info; }

    std::vector<CauseRecord> records;
    std::map<std::string, std::vector<std::string>> idsByCase;

  private:
    std::vector<const CaseRecord*> failingCases() const {
        std::vector<const CaseRecord*> cases;
        for (const Cell& cell : device_.cells) {
            if (cell.present && cell.result.outcome > Status::Pass) {
                cases.push_back(&device_.details[cell.detail]);
            }
        }
        // So that the causes do not depend on which worker finished first.
        std::sort(cases.begin(), cases.end(),
                  [](const CaseRecord* a, const CaseRecord* b) { return a->name < b->name; });
        return cases;
    }

    /// Nothing for a file or a slice of the sweep whose scene was not kept.
    std::optional<Scene> sceneOf(const CaseRecord& record) const {
        const std::optional<Case> found =
            record.kind == CaseKind::File ? std::nullopt : Catalog::all().find(record.name);
        if (found && !found->sweep) {
            return found->build();
        }
        return record.repro.empty() ? std::nullopt
                                    : std::optional(readSceneFile(folder_ / pathOf(record.repro)));
    }

    std::vector<Failure> failuresOf(const Calibration& calibration, const Lab& lab) const {
        std::vector<Failure> failures;
        for (const CaseRecord* record : failingCases()) {
            if (Observation{*record}.failed() && Clock::now() < lab.deadline()) {
                if (std::optional<Scene> scene = sceneOf(*record)) {
                    failures.push_back(
                        {record, std::move(*scene), calibration.breakageFor(record->name)});
                }
            }
        }
        return failures;
    }

    /// The small ones among the focused cases, which the model evaluates quickly.
    const std::vector<Scene>& passingScenes(const Lab& lab) {
        constexpr std::size_t kMostScenes = 4000;
        constexpr int kMostPixels = 64 * 64;
        if (passing_) {
            return *passing_;
        }
        std::vector<std::string_view> names;
        for (std::size_t name = 0; name < device_.cells.size(); ++name) {
            if (device_.cells[name].present && device_.cells[name].result.outcome == Status::Pass) {
                names.push_back(summary_.names[name]);
            }
        }
        std::sort(names.begin(), names.end());
        std::vector<Scene>& scenes = passing_.emplace();
        for (std::size_t i = 0; i < names.size(); i += 1 + names.size() / kMostScenes) {
            const std::optional<Case> found = Catalog::all().find(names[i]);
            if (found && !found->sweep && found->kind == CaseKind::Focused) {
                Scene scene = lab.prepared(found->build());
                if (scene.targets.front().width * scene.targets.front().height <= kMostPixels) {
                    scenes.push_back(std::move(scene));
                }
            }
        }
        return scenes;
    }

    CauseRecord recordOf(const SortedBug& sorted) const {
        const auto& [id, bug, smallest, cases, title, otherTitles] = sorted;
        const DeviceInfo& device = device_.info;
        CauseRecord record{.api = device.api,
                           .device = device.name,
                           .deviceIndex = device.index,
                           .title = title,
                           .diagnosed = bug.model != nullptr,
                           .cases = cases.size(),
                           .example = cases.front()->name};
        record.id = id;
        record.examined = true;
        if (!otherTitles.empty()) {
            record.facts = fmt::format("Also seen as: {}.", fmt::join(otherTitles, "; "));
        }
        if (!bug.isFullyVaried) {
            record.facts += record.facts.empty() ? "" : " ";
            record.facts += "The time ran out, so it may need further conditions.";
        }
        for (const std::vector<Condition>* conditions : {&bug.needs, &bug.details}) {
            for (const Condition& condition : *conditions) {
                record.conditions.push_back(condition.text());
            }
        }
        record.rule = bug.rule().text;
        record.spec =
            fmt::format("{} {}", titleOf(device.api), bug.rule().placeIn(device.api.known()));
        record.link = profileOf(device.api.known()).linkTo(bug.rule().topic);
        record.message = smallest.result.message;
        record.history = smallest.result.history;
        record.evidence = smallest.result.evidence;
        record.repro =
            fmt::format("{}-{}.min.json", RunFolder::reproStem(*cases.front()), record.id);
        record.command = replayCommand(device, options_.device, folder_ / record.repro);
        record.scene = sceneText(smallest.failing, {record.title, record.command});
        record.commands = static_cast<int>(countWrittenCommands(smallest.failing));
        record.features = distinctiveFeaturesOf(smallest.failing);
        if (smallest.passing) {
            record.passingLacks = smallest.difference;
            record.passingScene = sceneText(
                *smallest.passing, {"This passes. It lacks one condition: " + smallest.difference});
        }
        writeFile(folder_ / record.repro, record.scene);
        return record;
    }

    const Summary& summary_;
    const DeviceSummary& device_;
    const SupervisorOptions& options_;
    Path folder_;
    std::optional<std::vector<Scene>> passing_;
    std::set<std::string> unrepeatable_;
};

bool isOf(const DeviceInfo& device, const ApiName& api, int index) {
    return device.api == api && device.index == index;
}

} // namespace

void recordCauses(const Summary& summary, const std::vector<DeviceInfo>& devices,
                  const std::vector<Calibration>& calibrations, const SupervisorOptions& options,
                  RunFolder& folder) {
    std::vector<CauseFinder> finders;
    for (const DeviceSummary& device : summary.devices) {
        if (!device.causes.empty()) {
            finders.emplace_back(summary, device, options, folder.path());
        }
    }
    if (finders.empty()) {
        return;
    }
    const std::size_t turns = (finders.size() + options.jobs - 1) / options.jobs;
    forEachInParallel(finders.size(), options.jobs, [&](std::size_t i) {
        for (std::size_t device = 0; device < devices.size() && options.shrinkSeconds > 0;
             ++device) {
            if (isOf(finders[i].info(), devices[device].api, devices[device].index)) {
                finders[i].examine(calibrations[device],
                                   options.shrinkSeconds / static_cast<double>(turns));
            }
        }
        finders[i].groupTheRest();
    });
    std::vector<CauseRecord> records;
    for (const CauseFinder& finder : finders) {
        records.insert(records.end(), finder.records.begin(), finder.records.end());
    }
    folder.setCauses(records, [&](const CaseRecord& record) {
        const auto finder =
            std::find_if(finders.begin(), finders.end(), [&](const CauseFinder& each) {
                return isOf(each.info(), record.api, record.deviceIndex);
            });
        return finder == finders.end() ? std::vector<std::string>{}
                                       : finder->idsByCase[record.name];
    });
}

} // namespace stencil
