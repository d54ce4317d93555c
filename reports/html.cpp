#include "base/text.hpp"
#include "reports/causes.hpp"
#include "reports/outputs.hpp"
#include "reports/page_data.hpp"
#include "reports/page_files.hpp"
#include "reports/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <kainjow/mustache.hpp>

#include <set>

// The part of the page that needs no script. The template escapes every text.
namespace stencil {
namespace {

using View = kainjow::mustache::data;
using Views = kainjow::mustache::list;

View viewOf(std::initializer_list<std::pair<const char*, View>> entries) {
    View view;
    for (const auto& [key, value] : entries) {
        view.set(key, value);
    }
    return view;
}

/// A section that is left out where the text is empty.
View ifAny(const std::string& text) { return text.empty() ? View(false) : View(text); }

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

Views remarkViews(const Summary& summary) {
    Views views;
    for (const auto& [label, messages] : {std::pair{"Error in a scene file", &summary.sceneErrors},
                                          {"Warning", &summary.warnings},
                                          {"Note", &summary.notes}}) {
        for (const std::string& message : *messages) {
            views.push_back(viewOf({{"label", label}, {"message", message}}));
        }
    }
    return views;
}

Views causeViews(const Summary& summary, std::size_t deviceIndex) {
    const DeviceSummary& device = summary.devices[deviceIndex];
    // Previews are the first look, and all that there is without script.
    std::size_t previewBytes = 1000000 / summary.devices.size();
    Views views;
    for (const Cause& cause : device.causes) {
        const CaseRecord& example = device.detailsOf(cause.cases.front());
        Views previews;
        for (std::size_t i = 0;
             example.evidence && i < std::min<std::size_t>(example.evidence->previews.size(), 3);
             ++i) {
            const std::string& png = example.evidence->previews[i];
            previewBytes -= std::min(previewBytes, png.size());
            if (previewBytes > 0) {
                previews.push_back(viewOf(
                    {{"png", png},
                     {"label", std::string(nameList("expected", "actual", "difference")[i])}}));
            }
        }
        views.push_back(viewOf(
            {{"id", fmt::format("{}-{}", deviceIndex, views.size())},
             {"headline", headline(cause)},
             {"diagnosed", cause.diagnosed},
             {"known", cause.known == cause.cases.size()},
             {"partlyKnown", ifAny(cause.known > 0 && cause.known < cause.cases.size()
                                       ? withSeparators(cause.known)
                                       : "")},
             {"facts", ifAny(cause.facts)},
             {"lacksFeature", cause.lacksFeature},
             {"example", caseLabel(summary, cause.cases.front())},
             {"log", ifAny(example.log)},
             {"validation", ifAny(example.validation.size() > 1 ? validationText(example) : "")},
             {"message", example.message},
             {"rule", ifAny(example.rule)},
             {"spec", example.spec},
             {"previews", previews}}));
    }
    return views;
}

View deviceView(const Summary& summary, std::size_t index) {
    const DeviceSummary& device = summary.devices[index];
    const Verdict verdict = verdictOn(summary, device);
    const std::size_t kind = indexOf(verdict.kind);
    return viewOf({{"index", std::to_string(index)},
                   {"title", device.title()},
                   {"api", device.info.apiTitle()},
                   {"name", device.info.name},
                   {"driver", device.info.driver + " " + device.info.version},
                   {"kind", device.info.software ? "software" : "hardware"},
                   {"tone", std::string(nameList("good", "open", "bad", "open")[kind])},
                   {"mark", std::string(nameList("✓", "○", "✗", "?")[kind])},
                   {"verdict", verdict.headline},
                   {"partial", ifAny(device.partial)},
                   {"failing", ifAny(failuresText(device))},
                   {"counts", countsText(device)},
                   {"checked", withSeparators(device.checked)},
                   {"readBy", ifAny(device.readBy == "test_draws" ? "test draws" : device.readBy)},
                   {"tier", acrossRuns(device, &RunRecord::tier)},
                   {"suite", acrossRuns(device, &RunRecord::suiteVersion)},
                   {"command", acrossRuns(device, &RunRecord::command, "\n")},
                   {"date", acrossRuns(device, &RunRecord::date)},
                   {"machine", ifAny(acrossRuns(device, &RunRecord::machine))},
                   {"system", ifAny(acrossRuns(device, &RunRecord::system))},
                   {"hasCauses", !device.causes.empty()},
                   {"causes", causeViews(summary, index)}});
}

View changesView(const std::vector<Change>& changes) {

    Views kinds;
    for (const ChangeKind kind : allOf<ChangeKind>()) {
        Views rows;
        for (const Change& change : changes) {
            if (change.kind == kind && rows.size() < (kind <= ChangeKind::Fix ? 200U : 20U)) {
                rows.push_back(viewOf({{"case", change.name},
                                       {"device", change.device},
                                       {"transition", transitionText(change)}}));
            }
        }
        const std::size_t count = countChanges(changes, kind);
        if (count > 0) {
            kinds.push_back(viewOf(
                {{"heading", std::string(nameList("Regressions", "Fixes", "Added cases",
                                                  "Missing cases")[indexOf(kind)])},
                 {"count", withSeparators(count)},

                 {"leftOut", ifAny(count > rows.size() ? withSeparators(count - rows.size()) : "")},
                 {"rows", rows}}));
        }
    }
    return viewOf({{"text", changesText(changes)}, {"kinds", kinds}});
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
    Views devices;
    for (std::size_t index = 0; index < summary.devices.size(); ++index) {
        devices.push_back(deviceView(summary, index));
    }
    std::string script;
    for (const char* file :
         {"dom.js", "data.js", "viewer.js", "failures.js", "matrix.js", "exhibits.js", "main.js"}) {
        script += pageFile(file);
    }
    kainjow::mustache::mustache page{std::string(pageFile("report.html"))};
    page.set_custom_escape([](const std::string& text) { return escapeMarkup(text); });
    return page.render(viewOf(
        {{"devices", devices},
         {"remarks", remarkViews(summary)},
         {"anyCauses", std::any_of(summary.devices.begin(), summary.devices.end(),
                                   [](const DeviceSummary& d) { return !d.causes.empty(); })},
         {"changes", changes ? changesView(*changes) : View(false)},
         {"style", "<style>\n" + std::string(pageFile("report.css")) + "</style>"},
         {"data", scriptSafe(pageDataOf(summary))},
         {"script", "<script type=\"module\">\n" + script + "</script>"}}));
}

} // namespace stencil
