#include "reports/causes.hpp"

#include "base/digest.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

bool isKnown(const CaseRecord& record) {
    return record.result.status == Status::ExpectedFail ||
           record.result.status == Status::KnownFlake;
}

Standing standingOf(const CaseRecord& record) {
    if (isKnown(record)) {
        return Standing::Known;
    }
    return record.result.status == Status::Warn ? Standing::Warning : Standing::New;
}

/// The commonest key with its count, or an empty one.
std::pair<std::string, std::size_t> commonestOf(const std::map<std::string, std::size_t>& counts) {
    const auto found =
        std::max_element(counts.begin(), counts.end(),
                         [](const auto& a, const auto& b) { return a.second < b.second; });
    return found == counts.end() ? std::pair<std::string, std::size_t>{}
                                 : std::pair<std::string, std::size_t>(*found);
}

/// The cases of release 0.1.0 name no cause, and its causes name only an example.
bool isOfFirstRelease(const CauseRecord& cause, const CaseRecord& record) {
    const bool fits = std::count(record.diagnoses.begin(), record.diagnoses.end(), cause.title) > 0;
    return cause.id.empty() && (cause.diagnosed ? fits : cause.title == record.symptom);
}

class CauseGatherer {
  public:
    CauseGatherer(const std::vector<std::string>& names, const DeviceSummary& device,
                  const std::vector<CauseRecord>& records)
        : names_(names), device_(device) {
        for (const CauseRecord& record : records) {
            // Of several shards, the one with the most cases has seen most of the bug.
            CauseRecord& kept = causes_[keyOf(record)].record;
            kept = record.cases >= kept.cases ? record : kept;
        }
    }

    std::vector<Cause> gather() && {
        std::map<std::string, std::vector<std::size_t>> bySymptom;
        for (std::size_t name = 0; name < device_.cells.size(); ++name) {
            const Cell& cell = device_.cells[name];
            if (cell.present && cell.result.outcome > Status::Pass && !place(name)) {
                bySymptom[symptomOf(device_.detailsOf(name))].push_back(name);
            }
        }
        for (const auto& [symptom, cases] : bySymptom) {
            std::vector<const CaseRecord*> records(cases.size());
            std::transform(cases.begin(), cases.end(), records.begin(),
                           [&](std::size_t name) { return &device_.detailsOf(name); });
            const CauseRecord record = recordOfSymptom(records);
            Cause& cause = causes_.try_emplace(record.id, Cause{record}).first->second;
            cause.cases.insert(cause.cases.end(), cases.begin(), cases.end());
        }
        std::vector<Cause> causes;
        for (auto& [key, cause] : causes_) {
            if (!cause.cases.empty()) {
                complete(cause);
                causes.push_back(std::move(cause));
            }
        }
        std::stable_sort(causes.begin(), causes.end(), [](const Cause& a, const Cause& b) {
            return std::pair(a.standing, a.cases.size()) > std::pair(b.standing, b.cases.size());
        });
        return causes;
    }

  private:
    static std::string keyOf(const CauseRecord& record) {
        return record.id.empty() ? "of " + record.example : record.id;
    }

    /// False if no record has it.
    bool place(std::size_t name) {
        const CaseRecord& record = device_.detailsOf(name);
        bool isPlaced = false;
        for (const std::string& key :
             record.causes.empty() ? std::vector{"of " + record.name} : record.causes) {
            if (const auto found = causes_.find(key); found != causes_.end()) {
                found->second.cases.push_back(name);
                isPlaced = true;
            }
        }
        for (auto each = causes_.begin(); each != causes_.end() && !isPlaced; ++each) {
            if (isOfFirstRelease(each->second.record, record)) {
                each->second.cases.push_back(name);
                isPlaced = true;
            }
        }
        return isPlaced;
    }

    void complete(Cause& cause) const {
        std::map<std::string, std::size_t> findings;
        for (std::size_t& name : cause.cases) {
            const CaseRecord& record = device_.detailsOf(name);
            cause.known += isKnown(record) ? 1 : 0;
            cause.standing = std::max(cause.standing, standingOf(record));
            if (!record.finding.empty()) {
                ++findings[record.finding];
            }
            if (names_[name] == cause.record.example) {
                std::swap(name, cause.cases.front());
            }
        }
        const CaseRecord& example = device_.detailsOf(cause.cases.front());
        cause.finding = commonestOf(findings).first;
        cause.lacksFeature = example.lacksFeature;
        CauseRecord& record = cause.record;
        record.id = record.id.empty() ? shortTextOf(digestOf(record.title)) : record.id;
        if (!record.examined) {
            std::tie(record.rule, record.spec, record.message, record.history, record.evidence) =
                std::tie(example.rule, example.spec, example.message, example.history,
                         example.evidence);
        }
    }

    const std::vector<std::string>& names_;
    const DeviceSummary& device_;
    std::map<std::string, Cause> causes_;
};

} // namespace

std::vector<Cause> gatherCauses(const std::vector<std::string>& names, const DeviceSummary& device,
                                const std::vector<CauseRecord>& records) {
    return CauseGatherer(names, device, records).gather();
}

std::string symptomOf(const CaseRecord& record) {
    return record.symptom.empty() ? std::string(nameOf(record.result.outcome)) : record.symptom;
}

CauseRecord recordOfSymptom(const std::vector<const CaseRecord*>& cases) {
    const CaseRecord& example = **std::min_element(
        cases.begin(), cases.end(), [](const CaseRecord* a, const CaseRecord* b) {
            return std::tuple(isKnown(*a), !a->evidence, a->history.size()) <
                   std::tuple(isKnown(*b), !b->evidence, b->history.size());
        });
    CauseRecord record{.api = example.api,
                       .device = example.device,
                       .deviceIndex = example.deviceIndex,
                       .title = symptomOf(example),
                       .cases = cases.size(),
                       .example = example.name};
    record.id = shortTextOf(digestOf(record.title));
    // A missing feature, or a case that never ran, says all by itself.
    if (!example.lacksFeature && example.result.outcome != Status::Missing) {
        record.facts = "Not examined, so these cases may have several causes.";
    }
    std::map<std::string, std::size_t> fits;
    for (const CaseRecord* each : cases) {
        for (const std::string& model : each->diagnoses) {
            ++fits[model];
        }
    }
    if (const auto [model, count] = commonestOf(fits); count > 0) {
        record.facts += fmt::format(" The images of {} fit \"{}\", which may be by chance.",
                                    withSeparators(count), model);
    }
    return record;
}

std::string headline(const Cause& cause) {
    return fmt::format("{}: {}", counted(cause.cases.size(), "case"), oneLine(cause.record.title));
}

std::vector<SharedCause> sharedCausesOf(const Summary& summary) {
    std::vector<SharedCause> all;
    std::map<std::string_view, std::size_t> positions;
    for (std::size_t device = 0; device < summary.devices.size(); ++device) {
        for (std::size_t index = 0; const Cause& cause : summary.devices[device].causes) {
            const auto [position, isFirst] = positions.emplace(cause.record.id, all.size());
            SharedCause& shared =
                isFirst ? all.emplace_back(SharedCause{&cause}) : all[position->second];
            shared.members.push_back({device, index++});
            shared.cases += cause.cases.size();
            shared.standing = std::max(shared.standing, cause.standing);
            shared.finding = shared.finding.empty() ? cause.finding : shared.finding;
        }
    }
    std::stable_sort(all.begin(), all.end(), [](const SharedCause& a, const SharedCause& b) {
        return std::tuple(a.standing, !a.cause->lacksFeature, a.cases) >
               std::tuple(b.standing, !b.cause->lacksFeature, b.cases);
    });
    return all;
}

} // namespace stencil
