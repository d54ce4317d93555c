#include "base/text.hpp"
#include "reports/causes.hpp"
#include "reports/outputs.hpp"

#include <fmt/format.h>

// The two short summaries: for a terminal, and in Markdown for a CI job's page.
namespace stencil {
namespace {

constexpr std::size_t kCausesShown = 10;
constexpr std::size_t kChangesShown = 50;

std::string verdictText(const DeviceSummary& device) {
    std::string text(nameOf(device.verdict()));
    if (!device.incomplete.empty()) {
        text += ": " + device.incomplete;
    } else if (device.wrong() > 0 && device.unexpected() == 0) {
        text += ", but nothing unexpected";
    }
    return device.partial.empty()
               ? text
               : fmt::format("{} (partial run: {})", text, oneLine(device.partial, 80));
}

std::string markdownOfChanges(const std::vector<Change>& changes) {
    std::string text = fmt::format("**{}**\n\n", changesText(changes));
    for (std::size_t i = 0;
         i < std::min(changes.size(), kChangesShown) && changes[i].kind <= ChangeKind::Fix; ++i) {
        text += fmt::format("- {}: {} on {} ({})\n", nameOf(changes[i].kind),
                            escapeMarkdown(changes[i].name), escapeMarkdown(changes[i].device),
                            escapeMarkdown(transitionText(changes[i])));
    }
    return text + "\n";
}

std::string terminalTextOf(const Summary& summary, const DeviceSummary& device,
                           const Cause& cause) {
    const std::string& example = summary.names[cause.cases.front()];
    std::string text = fmt::format("  {}\n", headline(cause));
    if (!cause.facts.empty()) {
        text += fmt::format("    {}\n", oneLine(cause.facts));
    }
    text += fmt::format("    e.g. {}\n    {}\n", oneLine(example),
                        oneLine(device.detailsOf(cause.cases.front()).message));
    if (const auto shrunk = device.shrunk.find(example);
        shrunk != device.shrunk.end() && !shrunk->second.command.empty()) {
        text += fmt::format("    {}\n", oneLine(shrunk->second.command));
    }
    return text;
}

} // namespace

std::string terminalTextOf(const Summary& summary) {
    std::string text;
    for (const DeviceSummary& device : summary.devices) {
        text += fmt::format("\n{} ({}{}): {}\n  {}; {} checked\n", device.title(),
                            oneLine(device.info.version), device.info.software ? ", software" : "",
                            verdictText(device), countsText(device),
                            counted(device.checked, "stencil sample"));
        const auto fresh = static_cast<std::size_t>(
            std::count_if(device.causes.begin(), device.causes.end(),
                          [](const Cause& c) { return c.known < c.cases.size(); }));
        for (std::size_t i = 0; i < std::min(fresh, kCausesShown); ++i) {
            text += terminalTextOf(summary, device, device.causes[i]);
        }
        if (fresh > kCausesShown) {
            text += fmt::format("  and {} in the report\n",
                                counted(fresh - kCausesShown, "more cause"));
        }
    }
    return text;
}

std::string markdownOf(const Summary& summary, const Changes& changes) {
    std::string text = "# stencil-cts\n\n" + (changes ? markdownOfChanges(*changes) : "") +
                       "| Device | Driver | Verdict | Results |\n|---|---|---|---|\n";
    for (const DeviceSummary& device : summary.devices) {
        text += fmt::format("| {} | {} | {} | {} |\n", escapeMarkdown(device.title()),
                            escapeMarkdown(device.info.driver + " " + device.info.version),
                            escapeMarkdown(verdictText(device)), countsText(device));
    }
    for (const DeviceSummary& device : summary.devices) {
        if (!device.causes.empty()) {
            text += fmt::format("\n## {}\n\n", escapeMarkdown(device.title()));
        }
        for (std::size_t i = 0; i < std::min(device.causes.size(), kCausesShown); ++i) {
            const Cause& cause = device.causes[i];
            text += fmt::format("- {}{}, such as {}\n", escapeMarkdown(headline(cause)),
                                cause.known == cause.cases.size() ? " (known)" : "",
                                escapeMarkdown(summary.names[cause.cases.front()]));
        }
        if (device.causes.size() > kCausesShown) {
            text += fmt::format("- and {} in the report\n",
                                counted(device.causes.size() - kCausesShown, "more cause"));
        }
    }
    return text;
}

} // namespace stencil
