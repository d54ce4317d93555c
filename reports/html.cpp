#include "reports/causes.hpp"
#include "reports/markup.hpp"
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

std::string validationText(const CaseRecord& record) {
    constexpr std::size_t kMostBytes = 20000;
    const std::string all = fmt::format("{}", fmt::join(record.validation, "\n"));
    return all.size() <= kMostBytes ? all
                                    : all.substr(0, kMostBytes) + "\nThe rest is in results.jsonl.";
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

/// Previews are the first look, and all that there is without script. They use up `room`.
Markup previewsOf(const CaseRecord& example, std::size_t& room) {
    constexpr auto kLabels = nameList("expected", "actual", "difference");
    Markup figures;
    for (std::size_t i = 0;
         example.evidence && i < std::min(example.evidence->previews.size(), kLabels.size()); ++i) {
        const std::string& png = example.evidence->previews[i];
        room -= std::min(room, png.size());
        figures +=
            Markup(
                R"(<figure><figcaption>{0}</figcaption><img alt="{0} image" src="data:image/png;base64,{1}"></figure>)",
                kLabels[i], png)
                .onlyIf(room > 0);
    }
    return Markup(R"(<div class="previews panels">{}</div>)", figures);
}

Markup tagsOf(const Cause& cause) {
    const auto tag = [](const std::string& text) {
        return Markup(R"( <span class="tag">{}</span>)", text);
    };
    Markup tags = tag("diagnosed").onlyIf(cause.diagnosed);
    tags += tag("missing feature").onlyIf(cause.lacksFeature);
    tags +=
        tag(cause.known == cause.cases.size() ? "known" : withSeparators(cause.known) + " known")
            .onlyIf(cause.known > 0);
    return tags;
}

Markup causesOf(const Summary& summary, std::size_t deviceIndex) {
    const DeviceSummary& device = summary.devices[deviceIndex];
    std::size_t previewRoom = 1000000 / summary.devices.size();
    Markup causes = Markup(R"(<h3 id="failures-{}">{}</h3>)", deviceIndex, device.title())
                        .onlyIf(!device.causes.empty());
    for (std::size_t index = 0; index < device.causes.size(); ++index) {
        const Cause& cause = device.causes[index];
        const CaseRecord& example = device.detailsOf(cause.cases.front());
        Markup facts =
            Markup("<dt>Rule</dt><dd>{} <cite>{}</cite></dd>", example.rule, example.spec)
                .onlyIf(!example.rule.empty());
        facts += Markup("<dt>Example</dt><dd><code>{}</code></dd>",
                        caseLabel(summary, cause.cases.front()));
        facts += Markup(R"(<dt>Result</dt><dd class="lines">{}</dd>)", example.message);
        facts += ifAny("<dt>Whole output</dt><dd><code>{}</code></dd>", example.log);
        facts += ifAny(R"(<dt>Validation</dt><dd class="lines">{}</dd>)",
                       example.validation.size() > 1 ? validationText(example) : "");
        causes += Markup(R"(<details class="cause" id="cause-{}-{}"><summary>{}{}{}</summary>)"
                         R"(<div class="body"><dl>{}</dl>{}</div></details>)",
                         deviceIndex, index, headline(cause), tagsOf(cause),
                         ifAny(R"( <span class="facts">{}</span>)", cause.facts), facts,
                         previewsOf(example, previewRoom));
    }
    return causes;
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
    facts += Markup(R"(<dt>Command</dt><dd><code class="lines">{}</code></dd>)",
                    acrossRuns(device, &RunRecord::command, "\n"));
    return Markup(R"(<article class="card {}">{}<dl>{}</dl></article>)",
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
    Markup causes;
    for (std::size_t index = 0; index < summary.devices.size(); ++index) {
        cards += cardOf(summary, index);
        causes += causesOf(summary, index);
    }
    std::string script;
    for (const char* file :
         {"dom.js", "data.js", "viewer.js", "failures.js", "matrix.js", "exhibits.js", "main.js"}) {
        script += pageFile(file);
    }
    const Markup failures =
        Markup(R"(<section id="failures"><h2>Failures by cause</h2>{}</section>)", causes)
            .onlyIf(!causes.html().empty());
    return fmt::format(
        fmt::runtime(pageFile("report.html")),
        fmt::arg("style", fmt::format("<style>\n{}</style>", pageFile("report.css"))),
        fmt::arg("changes", changes ? changesSection(*changes).html() : ""),
        fmt::arg("remarks", remarksOf(summary).html()), fmt::arg("cards", cards.html()),
        fmt::arg("failures", failures.html()), fmt::arg("data", scriptSafe(pageDataOf(summary))),
        fmt::arg("script", "<script type=\"module\">\n" + script + "</script>"));
}

} // namespace stencil
