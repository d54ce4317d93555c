#include "reports/html_causes.hpp"

#include "reports/causes.hpp"

#include <fmt/ranges.h>

namespace stencil {
namespace {

std::string validationText(const CaseRecord& record) {
    constexpr std::size_t kMostBytes = 20000;
    const std::string all = fmt::format("{}", fmt::join(record.validation, "\n"));
    return all.size() <= kMostBytes ? all
                                    : all.substr(0, kMostBytes) + "\nThe rest is in results.jsonl.";
}

/// Previews are the first look, and all that there is without script. They use up `room`.
Markup previewsOf(const CauseRecord& example, std::size_t& room) {
    constexpr auto kLabels =
        nameList("expected", "actual", "difference: white is wrong, grey undefined");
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

Markup tag(const std::string& text) { return Markup(R"( <span class="tag">{}</span>)", text); }

Markup kindOf(const Cause& cause) {
    const bool couldBeExamined = !cause.record.facts.empty() && !cause.record.examined;
    return cause.lacksFeature ? tag("missing feature")
                              : tag("not examined").onlyIf(couldBeExamined);
}

Markup tagsOf(const Cause& cause) {
    Markup tags = kindOf(cause);
    tags +=
        tag(cause.standing == Standing::Known ? "known" : withSeparators(cause.known) + " known")
            .onlyIf(cause.known > 0);
    return tags;
}

Markup factsOf(const Summary& summary, const DeviceSummary& device, const Cause& cause) {
    const CauseRecord& record = cause.record;
    const CaseRecord& example = device.detailsOf(cause.cases.front());
    Markup facts = ifAny("<dt>Finding</dt><dd>{}</dd>", cause.finding);
    facts += Markup("<dt>Rule</dt><dd>{} <cite>{}</cite></dd>", record.rule, record.spec)
                 .onlyIf(!record.rule.empty());
    facts +=
        ifAny("<dt>Needs</dt><dd>{}</dd>", fmt::format("{}", fmt::join(record.conditions, "; ")));
    facts +=
        Markup("<dt>{}</dt><dd><code>{}</code></dd>", record.examined ? "Shrunk from" : "Example",
               caseLabel(summary, cause.cases.front()));
    facts += Markup(R"(<dt>Result</dt><dd class="lines">{}</dd>)", record.message);
    facts += ifAny("<dt>Program</dt><dd><code>{}</code></dd>", record.programFile);
    facts += ifAny("<dt>Program</dt><dd>There is none: {}.</dd>", record.whyNoProgram);
    facts += ifAny("<dt>Whole output</dt><dd><code>{}</code></dd>", example.log);
    facts += ifAny(R"(<dt>Validation</dt><dd class="lines">{}</dd>)",
                   example.validation.size() > 1 ? validationText(example) : "");
    facts += Markup("<dt>Id</dt><dd><code>{}</code></dd>", record.id);
    return Markup("<dl>{}</dl>", facts);
}

/// They use up `room`.
Markup scenesOf(const CauseRecord& record, std::size_t& room) {
    room -= std::min(room, record.scene.size() + record.passingScene.size());
    if (record.scene.empty() || room == 0) {
        return ifAny(R"(<p class="note">The smallest scene is in <code>{}</code>.</p>)",
                     record.repro);
    }
    const Markup failing(
        "<div><h4>The smallest scene that fails</h4><pre>{}</pre><pre>{}</pre></div>", record.scene,
        record.command);
    return Markup(R"(<div class="scenes">{}{}</div>)", failing,
                  ifAny("<div><h4>The nearest scene that passes</h4><pre>{}</pre></div>",
                        record.passingScene));
}

Markup causesOf(const Summary& summary, std::size_t deviceIndex) {
    const DeviceSummary& device = summary.devices[deviceIndex];
    std::size_t previewRoom = 1000000 / summary.devices.size();
    std::size_t sceneRoom = 2 * previewRoom;
    Markup causes(R"(<h3 id="failures-{}">{}</h3>)", deviceIndex, device.title());
    for (std::size_t index = 0; const Cause& cause : device.causes) {
        causes += Markup(
            R"(<details class="cause" id="cause-{}-{}"><summary>{}{}{}</summary><div class="body">{}{}{}</div></details>)",
            deviceIndex, index++, headline(cause), tagsOf(cause),
            ifAny(R"( <span class="facts">{}</span>)", cause.record.facts),
            factsOf(summary, device, cause), previewsOf(cause.record, previewRoom),
            scenesOf(cause.record, sceneRoom));
    }
    return causes.onlyIf(!device.causes.empty());
}

Markup rowOf(const Summary& summary, const SharedCause& shared) {
    constexpr std::size_t kMostDevices = 8;
    Markup devices;
    for (std::size_t i = 0; i < std::min(shared.members.size(), kMostDevices); ++i) {
        const auto [deviceIndex, index] = shared.members[i];
        const DeviceSummary& device = summary.devices[deviceIndex];
        devices +=
            Markup(R"(<a href="#cause-{}-{}" title="{}">{} <small>{}</small></a> )", deviceIndex,
                   index, device.causes[index].record.title, titleOf(device.info.api),
                   oneLine(device.info.driver + " " + device.info.version, 60));
    }
    devices += Markup("and {} more", shared.members.size() - kMostDevices)
                   .onlyIf(shared.members.size() > kMostDevices);
    return Markup(
        R"(<tr><th scope="row">{}{}{}</th><td class="devices">{}</td><td>{}</td><td class="status {}">{}</td></tr>)",
        oneLine(shared.cause->record.title), kindOf(*shared.cause),
        ifAny(R"(<span class="facts">In the baseline: {}</span>)", shared.finding), devices,
        counted(shared.cases, "case"), shared.standing == Standing::New ? "bad" : "open",
        std::string(nameOf(shared.standing)));
}

} // namespace

Markup bugsSection(const Summary& summary) {
    Markup rows;
    for (const SharedCause& shared : sharedCausesOf(summary)) {
        rows += rowOf(summary, shared);
    }
    return Markup(
               R"(<section id="bugs"><h2>Bugs</h2><table><thead><tr><th scope="col">Bug</th><th scope="col">Devices</th>)"
               R"(<th scope="col">Cases</th><th scope="col">Status</th></tr></thead><tbody>{}</tbody></table></section>)",
               rows)
        .onlyIf(!rows.html().empty());
}

Markup causesSection(const Summary& summary) {
    Markup causes;
    for (std::size_t index = 0; index < summary.devices.size(); ++index) {
        causes += causesOf(summary, index);
    }
    return Markup(R"(<section id="failures"><h2>Failures by cause</h2>{}</section>)", causes)
        .onlyIf(!causes.html().empty());
}

} // namespace stencil
