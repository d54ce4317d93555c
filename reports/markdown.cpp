#include "base/text.hpp"
#include "reports/causes.hpp"
#include "reports/outputs.hpp"
#include "reports/verdict.hpp"

#include <fmt/format.h>

// summary.md, for a CI job's page.
namespace stencil {
namespace {

constexpr std::size_t kCausesShown = 10;
constexpr std::size_t kChangesShown = 50;

std::string markdownOfChanges(const std::vector<Change>& changes) {
    std::string text = fmt::format("**{}**\n\n", changesText(changes));
    for (const ChangedCause& cause : changedCausesOf(changes)) {
        text += escapeMarkdown(textOf(cause)) + "\n\n";
    }
    for (std::size_t i = 0;
         i < std::min(changes.size(), kChangesShown) && changes[i].kind <= ChangeKind::Fix; ++i) {
        text += fmt::format("- {}: {} on {} ({})\n", nameOf(changes[i].kind),
                            escapeMarkdown(changes[i].name), escapeMarkdown(changes[i].device),
                            escapeMarkdown(transitionText(changes[i])));
    }
    return text + "\n";
}

std::string listOf(std::string_view heading, const std::vector<std::string>& items) {
    std::string text = items.empty() ? "" : fmt::format("\n## {}\n\n", heading);
    for (const std::string& item : items) {
        text += fmt::format("- {}\n", escapeMarkdown(oneLine(item, 2000)));
    }
    return text;
}

} // namespace

std::string markdownOf(const Summary& summary, const Changes& changes) {
    std::string text = "# stencil-cts\n\n" +
                       (summary.title.empty() ? "" : escapeMarkdown(summary.title) + "\n\n") +
                       (changes ? markdownOfChanges(*changes) : "") +
                       "| Device | Driver | Verdict | Results |\n|---|---|---|---|\n";
    for (const DeviceSummary& device : summary.devices) {
        text += fmt::format("| {} | {} | {} | {} |\n", escapeMarkdown(device.title()),
                            escapeMarkdown(device.info.driver + " " + device.info.version),
                            escapeMarkdown(textOf(verdictOn(summary, device))), countsText(device));
    }
    text += listOf("Errors in scene files", summary.sceneErrors) +
            listOf("Warnings", summary.warnings) + listOf("Notes", summary.notes);
    for (const DeviceSummary& device : summary.devices) {
        if (!device.causes.empty()) {
            text += fmt::format("\n## {}\n\n{}\n\n", escapeMarkdown(device.title()),
                                failuresText(device));
        }
        for (std::size_t i = 0; i < std::min(device.causes.size(), kCausesShown); ++i) {
            const Cause& cause = device.causes[i];
            text += fmt::format(
                "- {}{}, such as {}\n", escapeMarkdown(headline(cause)),
                cause.standing == Standing::New ? "" : fmt::format(" ({})", nameOf(cause.standing)),
                escapeMarkdown(caseLabel(summary, cause.cases.front())));
        }
        if (device.causes.size() > kCausesShown) {
            text += fmt::format("- and {} in the report\n",
                                counted(device.causes.size() - kCausesShown, "more cause"));
        }
    }
    return text;
}

} // namespace stencil
