#include "reports/html_causes.hpp"
#include "reports/outputs.hpp"
#include "reports/page_data.hpp"
#include "reports/page_files.hpp"
#include "reports/verdict.hpp"

#include <fmt/ranges.h>

#include <set>

// The parts of the page that need no script.
namespace stencil {
namespace {

/// The distinct values of one field over a device's runs.
std::string acrossRuns(const DeviceSummary& device, std::string RunRecord::*member,
                       const char* separator = ", ") {
    constexpr std::size_t kShown = 4;
    std::set<std::string> values;
    for (const RunRecord& run : device.runs) {
        values.insert(run.*member);
    }
    const std::size_t more = values.size() - std::min(values.size(), kShown);
    values.erase(std::prev(values.end(), static_cast<std::ptrdiff_t>(more)), values.end());
    return fmt::format("{}{}", fmt::join(values, separator),
                       more > 0 ? fmt::format("{}and {} more", separator, more) : "");
}

Markup remarksOf(const Summary& summary) {
    Markup remarks;
    for (const auto& [label, messages] : {std::pair{"Error in a scene file", &summary.sceneErrors},
                                          {"Warning", &summary.warnings},
                                          {"Note", &summary.notes}}) {
        for (const std::string& message : *messages) {
            remarks += Markup(R"(<p class="caveat lines remark"><strong>{}:</strong> {}</p>)",
                              label, message);
        }
    }
    return remarks;
}

Markup cardOf(const Summary& summary, std::size_t index) {
    const DeviceSummary& device = summary.devices[index];
    const Verdict verdict = verdictOn(summary, device);
    const std::size_t kind = indexOf(verdict.kind);
    Markup card(R"(<h3>{}<span class="device">{}</span></h3>)", device.info.apiTitle(),
                device.info.name);
    card += Markup(R"(<p class="verdict"><span aria-hidden="true">{}</span> {}</p>)",
                   nameList("✓", "○", "✗", "?")[kind], verdict.headline);
    card += Markup(R"(<p><a href="#failures-{}">{}</a></p>)", index, failuresText(device))
                .onlyIf(device.wrong() > 0);
    card += ifAny(R"(<p class="caveat">Partial run ({}): the verdict covers only these cases.</p>)",
                  device.partial);

    Markup facts("<dt>Driver</dt><dd>{} {}, {}</dd>", device.info.driver, device.info.version,
                 device.info.software ? "software" : "hardware");
    facts += Markup("<dt>Tier</dt><dd>{}</dd>", acrossRuns(device, &RunRecord::tier));
    facts += Markup("<dt>Results</dt><dd>{}</dd>", countsText(device));
    facts +=
        Markup("<dt>Checked</dt><dd>{} stencil samples{}</dd>", withSeparators(device.checked),
               ifAny(", read by {}", device.readBy == "test_draws" ? "test draws" : device.readBy));
    facts += Markup("<dt>Suite</dt><dd>stencil-cts {}</dd>",
                    acrossRuns(device, &RunRecord::suiteVersion));
    facts += Markup("<dt>Date</dt><dd>{}{}{}</dd>", acrossRuns(device, &RunRecord::date),
                    ifAny(" on {}", acrossRuns(device, &RunRecord::machine)),
                    ifAny(", {}", acrossRuns(device, &RunRecord::system)));
    facts += ifAny(R"(<dt>Command</dt><dd><code class="lines">{}</code></dd>)",
                   acrossRuns(device, &RunRecord::command, "\n"));
    return Markup(
        R"(<article class="card {}">{}<details class="about"><summary>About the run</summary>)"
        "<dl>{}</dl></details></article>",
        nameList("good", "open", "bad", "open")[kind], card, facts);
}

Markup changesOfKind(const std::vector<Change>& changes, ChangeKind kind) {
    const std::size_t mostRows = kind <= ChangeKind::Fix ? 200 : 20;
    std::size_t count = 0;
    Markup rows;
    for (const Change& change : changes) {
        if (change.kind == kind && ++count <= mostRows) {
            rows += Markup("<tr><td><code>{}</code></td><td>{}</td><td>{}</td></tr>\n", change.name,
                           change.device, transitionText(change));
        }
    }
    constexpr auto kHeadings = nameList("Regressions", "Fixes", "Added cases", "Missing cases");
    return Markup(
               R"(<details open><summary>{} ({})</summary><div class="scroll"><table><thead><tr>)"
               R"(<th scope="col">Case</th><th scope="col">Device</th><th scope="col">Change</th>)"
               R"(</tr></thead><tbody>{}</tbody></table></div>{}</details>)",
               kHeadings[indexOf(kind)], withSeparators(count), rows,
               ifAny(R"(<p class="note">{} more are left out.</p>)",
                     count > mostRows ? withSeparators(count - mostRows) : ""))
        .onlyIf(count > 0);
}

Markup changesSection(const std::vector<Change>& changes) {
    Markup kinds;
    for (const ChangedCause& cause : changedCausesOf(changes)) {
        kinds += Markup("<li>{}</li>", textOf(cause));
    }
    kinds = Markup("<ul>{}</ul>", kinds).onlyIf(!kinds.html().empty());
    for (const ChangeKind kind : allOf<ChangeKind>()) {
        kinds += changesOfKind(changes, kind);
    }
    return Markup(R"(<section id="changes"><h2>Changes</h2><p class="lead">{}</p>{}</section>)",
                  changesText(changes), kinds);
}

/// JSON in which no text can end the script element around it.
std::string scriptSafe(const Json& data) {
    std::string safe;
    for (const char c : compactText(data)) {
        safe += c == '<' ? "\\u003c" : std::string_view(&c, 1);
    }
    return safe;
}

} // namespace

std::string htmlOf(const Summary& summary, const Changes& changes) {
    Markup cards;
    for (std::size_t index = 0; index < summary.devices.size(); ++index) {
        cards += cardOf(summary, index);
    }
    std::string script;
    for (const char* file :
         {"dom.js", "data.js", "viewer.js", "failures.js", "matrix.js", "exhibits.js", "main.js"}) {
        script += pageFile(file);
    }
    const std::string title = escapeMarkup(summary.title);
    return fmt::format(
        fmt::runtime(pageFile("report.html")),
        fmt::arg("style", fmt::format("<style>\n{}</style>", pageFile("report.css"))),
        fmt::arg("changes", changes ? changesSection(*changes).html() : ""),
        fmt::arg("remarks", remarksOf(summary).html()), fmt::arg("cards", cards.html()),
        fmt::arg("bugs", bugsSection(summary).html()),
        fmt::arg("failures", causesSection(summary).html()),
        fmt::arg("subtitle", title.empty() ? "" : ": " + title),
        fmt::arg("heading", title.empty() ? "Stencil conformance report" : title),
        fmt::arg("data", scriptSafe(pageDataOf(summary))),
        fmt::arg("script", "<script type=\"module\">\n" + script + "</script>"));
}

} // namespace stencil
