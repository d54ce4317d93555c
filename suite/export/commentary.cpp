#include "suite/export/commentary.hpp"

#include "reference/narration.hpp"
#include "suite/check/plain_effect.hpp"
#include "suite/check/sample_text.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// Empty for a command whose calls stand among those of another.
std::string summaryOf(const Scene& scene, const Command& command) {
    const auto at = [&](const Place& place) { return placeText(scene, place); };
    return std::visit(
        Overloaded{[&](const Upload& upload) { return "Fill " + at(upload.at); },
                   [&](const BeginPass& begin) {
                       return "Begin a pass on " + at(begin.at) +
                              (begin.resolveTo ? ", which ends in a resolve" : "");
                   },
                   [](const Draw&) -> std::string { return "Set the state, and draw"; },
                   [](const Clear&) -> std::string { return "Clear inside the pass"; },
                   [&](const ClearImage& clear) { return "Clear " + at(clear.at); },
                   [&](const Copy& copy) {
                       return fmt::format("{} {} to {}",
                                          copy.method == Copy::Method::Blit ? "Blit" : "Copy",
                                          at(copy.from), at(copy.to));
                   },
                   [](const Flush&) -> std::string { return "Submit the work so far"; },
                   [](const EndPass&) { return std::string(); },
                   [](const SetState&) { return std::string(); }},
        command);
}

/// Store ops and resolves are asked for where the pass begins.
std::size_t commandThatAsksFor(const Scene& scene, std::size_t command) {
    if (std::holds_alternative<EndPass>(scene.commands[command])) {
        while (!std::holds_alternative<BeginPass>(scene.commands[command])) {
            --command;
        }
    }
    return command;
}

} // namespace

std::optional<Blame> blameOf(const Trial& trial, bool isShrunk) {
    if (!trial.judgement.first || trial.scene.commands.empty()) {
        return std::nullopt;
    }
    const WrongSample& wrong = *trial.judgement.first;
    const std::vector<HistoryStep> history = historyOf(trial.scene, trial.dialect, wrong.position);
    const std::size_t last = lastWriterIn(trial.scene, wrong.position.place);
    const auto step = std::find_if(history.rbegin(), history.rend(), [&](const HistoryStep& each) {
        return isShrunk ? commandThatAsksFor(trial.scene, each.command) == last
                        : each.mayWrite || wrong.aspect != Aspect::Stencil;
    });
    const std::string where = positionText(trial.scene, wrong.position);
    if (step == history.rend()) {
        return Blame{
            last,
            fmt::format("THE BUG SHOWS HERE: this should leave the sample at {} alone.", where)};
    }
    return Blame{commandThatAsksFor(trial.scene, step->command),
                 fmt::format("{} At {}, with {} stored: {}",
                             isShrunk ? "THE BUG SHOWS HERE."
                                      : "THE BUG SHOWS HERE OR LATER: nothing after this should "
                                        "write the first wrong sample.",
                             where, hexText(step->before), step->text)};
}

void addCommentary(const Scene& scene, const Plan& plan, const std::optional<Blame>& blame,
                   transcript::Transcript& transcript) {
    for (std::size_t i = 0; i < scene.commands.size(); ++i) {
        const std::string summary = summaryOf(scene, scene.commands[i]);
        const std::string comment =
            fmt::format("{} (command {}).{}", summary, i,
                        blame && blame->command == i ? " " + blame->text : "");
        for (std::size_t own = plan.starts()[i]; !summary.empty() && own < plan.starts()[i + 1];
             ++own) {
            std::visit([&](const auto& command) { transcript.comments[&command] = comment; },
                       plan.job().scene.commands[own]);
        }
    }
    const std::string readBack = "Read the results back.";
    for (const Command& each : std::span(plan.job().scene.commands).subspan(plan.starts().back())) {
        std::visit([&](const auto& command) { transcript.comments[&command] = readBack; }, each);
    }
    transcript.comments[nullptr] = readBack;
}

} // namespace stencil
