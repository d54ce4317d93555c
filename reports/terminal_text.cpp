#include "base/text.hpp"
#include "reports/causes.hpp"
#include "reports/outputs.hpp"
#include "reports/verdict.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

Tone toneOf(VerdictKind kind) {
    switch (kind) {
    case VerdictKind::Conformant:
    case VerdictKind::NoFailure: return Tone::Good;
    case VerdictKind::NotConformant: return Tone::Bad;
    case VerdictKind::Incomplete: break;
    }
    return Tone::Doubtful;
}

std::string newCauseText(const Summary& summary, const DeviceSummary& device, const Cause& cause) {
    const CauseRecord& record = cause.record;
    std::string text = fmt::format("  {} [{}]\n", headline(cause), oneLine(record.id));
    if (!record.facts.empty()) {
        text += fmt::format("    {}\n", oneLine(record.facts));
    }
    text += fmt::format("    e.g. {}\n    {}{}\n", oneLine(caseLabel(summary, cause.cases.front())),
                        record.examined ? "Shrunk: " : "", oneLine(record.message));
    if (const std::string& log = device.detailsOf(cause.cases.front()).log; !log.empty()) {
        text += fmt::format("    The driver's whole output is in {}\n", oneLine(log));
    }
    if (!record.command.empty()) {
        // Whole, so that it can be pasted.
        text += fmt::format("    {}\n", printable(record.command));
    }
    return text;
}

std::string causesText(const Summary& summary, const DeviceSummary& device) {
    constexpr std::size_t kInFull = 10;
    constexpr std::size_t kShown = 40;
    std::string text;
    for (std::size_t i = 0; i < std::min(device.causes.size(), kShown); ++i) {
        const Cause& cause = device.causes[i];
        const bool isKnown = cause.standing == Standing::Known;
        if (!isKnown && i < kInFull) {
            text += newCauseText(summary, device, cause);
        } else {
            text += fmt::format(
                "  {}{}{}\n", isKnown ? "Known, " : "", headline(cause),
                cause.finding.empty() ? "" : fmt::format(" (\"{}\")", oneLine(cause.finding)));
        }
    }
    if (device.causes.size() > kShown) {
        text += fmt::format("  and {} in the report\n",
                            counted(device.causes.size() - kShown, "more cause"));
    }
    return text;
}

/// The commonest reasons first. A reason of one case names it.
std::string skipsText(const Summary& summary, const DeviceSummary& device) {
    constexpr std::size_t kShown = 5;
    std::vector<std::vector<std::size_t>> byReason(summary.skipReasons.size());
    for (std::size_t name = 0; name < device.cells.size(); ++name) {
        if (const Cell& cell = device.cells[name];
            cell.present && cell.result.status == Status::Skip) {
            byReason[cell.detail].push_back(name);
        }
    }
    std::erase_if(byReason, [](const auto& cases) { return cases.empty(); });
    std::stable_sort(byReason.begin(), byReason.end(),
                     [](const auto& a, const auto& b) { return a.size() > b.size(); });
    std::string text;
    for (std::size_t i = 0; i < std::min(byReason.size(), kShown); ++i) {
        const std::vector<std::size_t>& cases = byReason[i];
        text += fmt::format("  Skipped {}: {}\n",
                            cases.size() == 1 ? oneLine(caseLabel(summary, cases.front()))
                                              : counted(cases.size(), "case"),
                            oneLine(summary.skipReasons[device.cell(cases.front()).detail]));
    }
    if (byReason.size() > kShown) {
        text += fmt::format("  Skipped more for {}, which the report has\n",
                            counted(byReason.size() - kShown, "other reason"));
    }
    return text;
}

} // namespace

std::string labelledLines(const std::string& label, const std::vector<std::string>& messages) {
    std::string text;
    for (const std::string& message : messages) {
        text += fmt::format("{}: {}\n", label, printable(message));
    }
    return text;
}

std::string terminalTextOf(const Summary& summary, const Style& style) {
    std::string text;
    for (const DeviceSummary& device : summary.devices) {
        const Verdict verdict = verdictOn(summary, device);
        text += fmt::format("\n{} ({}{}): {}\n  {}; {} checked\n", device.title(),
                            oneLine(device.info.version), device.info.software ? ", software" : "",
                            style.paint(toneOf(verdict.kind), textOf(verdict)), countsText(device),
                            counted(device.checked, "stencil sample"));
        text += skipsText(summary, device);
        if (device.lackingFeature() > 0) {
            text += fmt::format("  {}\n", failuresText(device));
        }
        text += causesText(summary, device);
    }
    std::string remarks = labelledLines("Note", summary.notes) +
                          labelledLines(style.paint(Tone::Doubtful, "Warning"), summary.warnings) +
                          labelledLines(style.paint(Tone::Bad, "Error"), summary.sceneErrors);
    if (summary.strict && summary.hasDoubts()) {
        remarks += "With --strict, a warning or a flake fails the run.\n";
    }
    return remarks.empty() ? text : text + "\n" + remarks;
}

} // namespace stencil
