#include "reports/page_data.hpp"

#include "base/text.hpp"

#include <numeric>
#include <unordered_map>

namespace stencil {
namespace {

/// Bytes that one device may still spend on one kind of content.
class Budget {
  public:
    Budget(std::size_t megabytes, const Summary& summary)
        : left_(megabytes * 1000000 / std::max<std::size_t>(summary.devices.size(), 1)) {}

    bool spend(std::size_t bytes) {
        const bool affordable = bytes <= left_;
        left_ -= affordable ? bytes : 0;
        return affordable;
    }

  private:
    std::size_t left_;
};

/// Each distinct text once.
class TextTable {
  public:
    std::size_t add(const std::string& text) {
        const auto [entry, added] = numbers_.emplace(text, texts.size());
        if (added) {
            texts.push_back(printable(text));
        }
        return entry->second;
    }
    std::size_t costOf(const std::string& text) const {
        return numbers_.contains(text) ? 8 : text.size() + 16;
    }

    Json texts = Json::array();

  private:
    std::unordered_map<std::string, std::size_t> numbers_;
};

std::vector<std::string> printableEach(std::vector<std::string> texts) {
    std::transform(texts.begin(), texts.end(), texts.begin(), printable);
    return texts;
}

class PageDataBuilder {
  public:
    explicit PageDataBuilder(const Summary& summary)
        : summary_(summary), order_(summary.names.size()), rank_(order_.size()) {
        std::iota(order_.begin(), order_.end(), 0);
        std::sort(order_.begin(), order_.end(), [&](std::size_t a, std::size_t b) {
            return summary.names[a] < summary.names[b];
        });
        for (std::size_t position = 0; position < order_.size(); ++position) {
            rank_[order_[position]] = position;
        }
    }

    Json build() {
        Json devices = Json::array();
        for (const DeviceSummary& device : summary_.devices) {
            devices.push_back(deviceOf(device));
        }
        return {{"names", names()},
                {"statuses", namesOf(Status{})},
                {"skipReasons", printableEach(summary_.skipReasons)},
                {"devices", std::move(devices)},
                {"captions", std::move(captions_)},
                {"texts", std::move(texts_.texts)}};
    }

  private:
    /// Sorted, each as how many of the last name's parts it keeps, and then the rest.
    Json names() const {
        Json list = Json::array();
        std::vector<std::string_view> last;
        for (const std::size_t name : order_) {
            const std::vector<std::string_view> parts = split(summary_.names[name], '/');
            const auto fresh =
                std::mismatch(parts.begin(), parts.end() - 1, last.begin(), last.end()).first;
            list.push_back(fresh - parts.begin());
            list.push_back(printable(std::string_view(summary_.names[name])
                                         .substr(fresh->data() - parts.front().data())));
            last = parts;
        }
        return list;
    }

    static Json exampleOf(const CaseRecord& record, Budget& images) {
        Json example{
            {"case", printable(record.name)},           {"message", printable(record.message)},
            {"rule", printable(record.rule)},           {"spec", printable(record.spec)},
            {"history", printableEach(record.history)}, {"rerun", nameOf(record.rerun)}};
        if (record.evidence) {
            Json evidence = jsonOf(*record.evidence);
            evidence.erase("previews");
            if (images.spend(compactText(evidence).size())) {
                example["evidence"] = std::move(evidence);
            } else {
                example["imagesLeftOut"] = true;
            }
        }
        return example;
    }

    Json causesOf(const DeviceSummary& device, Budget& images) {
        Json causes = Json::array();
        Budget programs(3, summary_);
        for (const Cause& cause : device.causes) {
            const CauseRecord& record = cause.record;
            std::vector<std::size_t> cases(cause.cases.size());
            std::transform(cause.cases.begin(), cause.cases.end(), cases.begin(),
                           [&](std::size_t name) { return rank_[name]; });
            CaseRecord shown = device.detailsOf(cause.cases.front());
            std::tie(shown.rule, shown.spec, shown.message, shown.history, shown.evidence) =
                std::tie(record.rule, record.spec, record.message, record.history, record.evidence);
            Json entry{{"title", printable(record.title)},
                       {"id", printable(record.id)},
                       {"facts", printable(record.facts)},
                       {"conditions", printableEach(record.conditions)},
                       {"link", printable(record.link)},
                       {"cases", cases},
                       {"example", exampleOf(shown, images)}};
            if (!record.scene.empty() && images.spend(record.scene.size())) {
                entry["shrunk"] = {{"scene", printable(record.scene)},
                                   {"file", printable(record.repro)},
                                   {"command", printable(record.command)}};
            }
            if (!record.program.empty() && programs.spend(record.program.size())) {
                entry["program"] = {{"text", printable(record.program)},
                                    {"file", printable(record.programFile)}};
            }
            causes.push_back(std::move(entry));
        }
        return causes;
    }

    void addExhibits(const CaseRecord& record, std::size_t position, Budget& images, Json& device) {
        if (record.pictures.size() == 2) {
            const bool fits =
                images.spend(texts_.costOf(record.pictures[0]) + texts_.costOf(record.pictures[1]));
            device["pictures"].push_back(fits ? Json{position, texts_.add(record.pictures[0]),
                                                     texts_.add(record.pictures[1])}
                                              : Json::array({position}));
        }
        if (!record.caption.empty()) {
            captions_[record.family()] = printable(record.caption);
        }
        if (record.values.size() == 2) {
            device["values"].push_back({position, printable(record.rule),
                                        printable(record.values[0]), printable(record.values[1])});
        }
        if (record.kind == CaseKind::File) {
            device["replays"].push_back(exampleOf(record, images));
        }
        for (const SweepRowResult& row : record.sweep) {
            // One character a mask: not run, right, or wrong in some slot or face.
            const std::vector<std::string_view> parts = split(record.name, '/');
            Json& cells =
                device["sweep"][printable(parts[0]) + "/" +
                                printable(parts[parts.size() > 1 ? 1 : 0])][printable(row.name)];
            std::string masks = cells.is_null() ? std::string(256, '.') : cells.get<std::string>();
            for (int mask = std::max(row.firstMask, 0);
                 mask < 256 && mask - row.masks < row.firstMask; ++mask) {
                const bool failed =
                    std::count(row.failedMasks.begin(), row.failedMasks.end(), mask) > 0;
                masks[mask] = failed || masks[mask] == 'x' ? 'x' : 'o';
            }
            cells = masks;
        }
    }

    /// The first wrong plane, and the history of its first wrong sample.
    static void addOwnFailure(const CaseRecord& record, std::size_t position, Budget& images,
                              Json& device) {
        if (record.result.outcome <= Status::Pass || !record.evidence ||
            record.evidence->planes.empty()) {
            return;
        }
        Evidence first = *record.evidence;
        first.planesLeftOut += static_cast<int>(first.planes.size()) - 1;
        first.planes.resize(1);
        first.previews.clear();
        Json failure{{"history", printableEach(record.history)}, {"evidence", jsonOf(first)}};
        if (images.spend(compactText(failure).size())) {
            device["failures"][std::to_string(position)] = std::move(failure);
        }
    }

    Json deviceOf(const DeviceSummary& summary) {
        Budget images(4, summary_);
        Budget messages(2, summary_);
        Budget ownImages(2, summary_);
        Json device{{"title", summary.title()},
                    {"api", nameOf(summary.info.api)},
                    {"name", oneLine(summary.info.name)},
                    {"driver", oneLine(summary.info.driver + " " + summary.info.version)},
                    {"apiVersion", oneLine(summary.info.apiTitle())},
                    {"system", oneLine(summary.runs.front().system)},
                    {"kernel", oneLine(summary.runs.front().kernel)},
                    {"suite", oneLine(summary.runs.front().suiteVersion)},
                    {"causes", causesOf(summary, images)},
                    {"pictures", Json::array()},
                    {"values", Json::array()},
                    {"replays", Json::array()},
                    {"failures", Json::object()},
                    {"sweep", Json::object()}};
        // One character a case: "." if absent, else "a" plus its status.
        std::string statuses(order_.size(), '.');
        std::vector<std::size_t> notes;
        std::vector<int> skips;
        for (std::size_t position = 0; position < order_.size(); ++position) {
            const Cell& cell = summary.cell(order_[position]);
            if (!cell.present) {
                continue;
            }
            statuses[position] = static_cast<char>('a' + indexOf(cell.result.status));
            if (cell.result.status == Status::Skip) {
                skips.push_back(cell.detail);
            } else if (cell.detail >= 0) {
                const CaseRecord& record = summary.details[cell.detail];
                addExhibits(record, position, images, device);
                addOwnFailure(record, position, ownImages, device);
                if (!record.message.empty() && messages.spend(texts_.costOf(record.message))) {
                    notes.insert(notes.end(), {position, texts_.add(record.message)});
                }
            }
        }
        device["statuses"] = statuses;
        device["skips"] = skips;
        device["messages"] = notes;
        return device;
    }

    const Summary& summary_;
    std::vector<std::size_t> order_;
    std::vector<std::size_t> rank_;
    TextTable texts_;
    Json captions_ = Json::object();
};

} // namespace

Json pageDataOf(const Summary& summary) { return PageDataBuilder(summary).build(); }

} // namespace stencil
