#include "reports/causes.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace stencil {
namespace {

using Cases = std::vector<std::size_t>;
using Parts = std::vector<std::string_view>;

/// A name's family, and then its parameters. Plain numbers only tell random scenes apart.
Parts partsOf(std::string_view name) {
    Parts parts = split(name, '/');
    std::erase_if(parts, [](std::string_view part) {
        return part.find_first_not_of("0123456789") == std::string_view::npos;
    });
    return parts;
}

bool hasPart(const Parts& parts, std::string_view part) {
    return std::find(parts.begin(), parts.end(), part) != parts.end();
}

class Grouper {
  public:
    Grouper(const std::vector<std::string>& names, const DeviceSummary& device)
        : names_(names), device_(device) {
        for (std::size_t name = 0; name < device.cells.size(); ++name) {
            const Cell& cell = device.cells[name];
            if (cell.present && cell.result.outcome == Status::Pass) {
                for (const std::string_view part : partsOf(names[name])) {
                    passingWith_[part].push_back(name);
                }
            } else if (cell.present && cell.result.outcome != Status::Skip) {
                remaining_.push_back(name);
            }
        }
    }

    std::vector<Cause> group() && {
        // A long random scene fits many wrong models by chance, so what shrinking found comes
        // first.
        for (const auto& [example, shrunk] : device_.shrunk) {
            takeScenesLike(example, shrunk.features);
        }
        const std::size_t failures = remaining_.size();
        while (takeBestDiagnosis(remaining_, 1)) {
            Cause& cause = causes_.back();
            if (!isConvincing(cause.cases, failures)) {
                cause.facts += fmt::format("{}The images fit \"{}\", which may be by chance.",
                                           cause.facts.empty() ? "" : " ", cause.title);
                cause.title = device_.detailsOf(cause.cases.front()).symptom;
                cause.diagnosed = false;
            }
        }
        std::map<std::string, Cases> bySymptom;
        for (const std::size_t name : remaining_) {
            const CaseRecord& record = device_.detailsOf(name);
            bySymptom[record.symptom.empty() ? std::string(nameOf(record.result.outcome))
                                             : record.symptom]
                .push_back(name);
        }
        for (auto& [symptom, cases] : bySymptom) {
            splitByParameters(symptom, std::move(cases));
        }
        std::stable_sort(causes_.begin(), causes_.end(), [](const Cause& a, const Cause& b) {
            return std::pair(a.known < a.cases.size(), a.cases.size()) >
                   std::pair(b.known < b.cases.size(), b.cases.size());
        });
        return std::move(causes_);
    }

  private:
    /// One image may fit several wrong models by chance; the true one fits the most images.
    bool takeBestDiagnosis(Cases& pool, std::size_t leastCases) {
        struct Support {
            Cases cases;
            std::ptrdiff_t rankSum = 0;
        };
        std::map<std::string_view, Support> fits;
        for (const std::size_t name : pool) {
            for (std::ptrdiff_t rank = 0;
                 const std::string& diagnosis : device_.detailsOf(name).diagnoses) {
                fits[diagnosis].cases.push_back(name);
                fits[diagnosis].rankSum += rank++;
            }
        }
        const auto best =
            std::max_element(fits.begin(), fits.end(), [](const auto& a, const auto& b) {
                return std::pair(a.second.cases.size(), -a.second.rankSum) <
                       std::pair(b.second.cases.size(), -b.second.rankSum);
            });
        if (best == fits.end() || best->second.cases.size() < leastCases) {
            return false;
        }
        const Cases& cases = best->second.cases;
        Cause& cause = add(std::string(best->first), cases);
        cause.diagnosed = true;
        Parts rivals;
        for (const auto& [diagnosis, support] : fits) {
            if (diagnosis != best->first && support.cases == cases && rivals.size() < 3) {
                rivals.push_back(diagnosis);
            }
        }
        if (!rivals.empty()) {
            cause.facts += fmt::format("{}The same images also fit: {}.",
                                       cause.facts.empty() ? "" : " ", fmt::join(rivals, "; "));
        }
        std::erase_if(pool, [&](std::size_t name) {
            return std::binary_search(cases.begin(), cases.end(), name);
        });
        return true;
    }

    /// What a fault leaves over from its main diagnosis tends to fit some other model by chance. So
    /// a model is named only if it has a fair share of the failures, or parameters of its own.
    bool isConvincing(const Cases& cases, std::size_t failures) const {
        const auto couldBeEarlierCause = [&](std::size_t name) {
            const std::vector<std::string>& rivals = device_.detailsOf(name).notExcluded;
            return std::any_of(causes_.begin(), causes_.end(), [&](const Cause& cause) {
                return cause.diagnosed && std::count(rivals.begin(), rivals.end(), cause.title) > 0;
            });
        };
        if (std::all_of(cases.begin(), cases.end(), couldBeEarlierCause)) {
            return false;
        }
        return cases.size() * 2 >= failures ||
               (cases.size() >= 10 && cases.size() * 8 >= failures) ||
               (cases.size() >= 3 && cases.size() >= countPassing(sharedParts(cases)));
    }

    /// Random and mixed scenes that use every feature that a shrunk failure needs are taken to
    /// share its cause.
    void takeScenesLike(const std::string& example, const std::vector<std::string>& needed) {
        const auto isAlike = [&](std::size_t name) {
            const std::vector<std::string>& used = device_.detailsOf(name).features;
            return names_[name] == example ||
                   std::includes(used.begin(), used.end(), needed.begin(), needed.end());
        };
        const auto own = std::find_if(remaining_.begin(), remaining_.end(),
                                      [&](std::size_t name) { return names_[name] == example; });
        if (needed.empty() || own == remaining_.end()) {
            return;
        }
        const CaseRecord& shrunk = device_.detailsOf(*own);
        Cases alike;
        std::copy_if(remaining_.begin(), remaining_.end(), std::back_inserter(alike), isAlike);
        std::erase_if(remaining_, isAlike);
        const Cases all = alike;
        const bool diagnosed = takeBestDiagnosis(alike, (all.size() + 1) / 2);
        const std::string features = fmt::format("{}", fmt::join(needed, ", "));
        std::string title = shrunk.checked == 0 ? shrunk.symptom : "wrong results with " + features;
        std::string facts = fmt::format("All use what the shrunk scene needs: {}.", features);
        if (diagnosed) {
            title = causes_.back().title;
            facts += alike.empty() ? ""
                                   : fmt::format(" The diagnosis fits {} of them exactly.",
                                                 all.size() - alike.size());
            causes_.pop_back();
        }
        Cause& cause = add(title, all);
        cause.diagnosed = diagnosed;
        cause.facts = facts;
    }

    bool isShrunk(std::size_t name) const {
        const auto found = device_.shrunk.find(names_[name]);
        return found != device_.shrunk.end() && !found->second.scene.empty();
    }

    bool isKnown(std::size_t name) const {
        const Status status = device_.cell(name).result.status;
        return status == Status::ExpectedFail || status == Status::KnownFlake;
    }

    std::size_t countKnown(const Cases& cases) const {
        return std::count_if(cases.begin(), cases.end(),
                             [&](std::size_t name) { return isKnown(name); });
    }

    void splitByParameters(const std::string& symptom, Cases cases) {
        // Past this many, more groups would say less than one.
        constexpr int kMostGroups = 4;
        // An error or a missing feature says all by itself.
        const CaseRecord& any = device_.detailsOf(cases.front());
        const bool isAboutSamples = any.checked > 0 || any.result.outcome != Status::Fail;
        for (int made = 1; made < kMostGroups && isAboutSamples && !cases.empty() &&
                           countPassing(sharedParts(cases)) > 0;
             ++made) {
            const Cases chosen = largestPureGroup(cases);
            if (chosen.size() < 3) {
                break;
            }
            add(symptom, chosen);
            std::erase_if(cases, [&](std::size_t name) {
                return std::binary_search(chosen.begin(), chosen.end(), name);
            });
        }
        if (!cases.empty()) {
            add(symptom, cases);
        }
    }

    /// The most cases that share two parts, or one, which no passing case has.
    Cases largestPureGroup(const Cases& cases) const {
        std::map<std::pair<std::string_view, std::string_view>, Cases> sharing;
        for (const std::size_t name : cases) {
            const Parts all = partsOf(names_[name]);
            const std::set parts(all.begin(), all.end());
            for (auto first = parts.begin(); first != parts.end(); ++first) {
                for (auto second = first; second != parts.end(); ++second) {
                    sharing[{*first, *second}].push_back(name);
                }
            }
        }
        Cases best;
        for (const auto& [pair, group] : sharing) {
            if (group.size() > best.size() && countPassing({pair.first, pair.second}) == 0) {
                best = group;
            }
        }
        return best;
    }

    /// Random scenes have no parameters, and so no say.
    Parts sharedParts(const Cases& cases) const {
        std::optional<Parts> shared;
        for (const std::size_t name : cases) {
            if (device_.detailsOf(name).kind != CaseKind::Random) {
                const Parts parts = partsOf(names_[name]);
                std::erase_if(shared ? *shared : shared.emplace(parts),
                              [&](std::string_view part) { return !hasPart(parts, part); });
            }
        }
        return shared.value_or(Parts{});
    }

    /// How many passing cases have all the parts.
    std::size_t countPassing(const Parts& parts) const {
        std::optional<Cases> common;
        for (const std::string_view part : parts) {
            const auto found = passingWith_.find(part);
            if (found == passingWith_.end()) {
                return 0;
            }
            Cases both;
            if (common) {
                std::set_intersection(common->begin(), common->end(), found->second.begin(),
                                      found->second.end(), std::back_inserter(both));
            }
            common = common ? both : found->second;
        }
        return common ? common->size() : device_.count(Status::Pass);
    }

    std::string factsOf(const Cases& cases) const {
        const Parts shared = sharedParts(cases);
        if (shared.empty() || cases.size() == 1) {
            return {};
        }
        const std::size_t passing = countPassing(shared);
        return fmt::format("All have {}; {}.", fmt::join(shared, ", "),
                           passing == 0 ? "no passing case does"
                                        : "so have " + counted(passing, "passing case"));
    }

    Cause& add(std::string title, Cases cases) {
        Cause cause{.title = std::move(title), .facts = factsOf(cases)};
        cause.known = countKnown(cases);
        cause.lacksFeature = device_.detailsOf(cases.front()).lacksFeature;
        // The best example is shrunk, new, has images, and fits the fewest wrong models.
        const auto shortcomings = [&](std::size_t name) {
            const CaseRecord& record = device_.detailsOf(name);
            return std::tuple<bool, bool, bool, std::size_t, std::size_t, const std::string&>(
                !isShrunk(name), isKnown(name), !record.evidence, record.diagnoses.size(),
                record.history.size(), names_[name]);
        };
        std::iter_swap(cases.begin(), std::min_element(cases.begin(), cases.end(),
                                                       [&](std::size_t a, std::size_t b) {
                                                           return shortcomings(a) < shortcomings(b);
                                                       }));
        cause.cases = std::move(cases);
        return causes_.emplace_back(std::move(cause));
    }

    const std::vector<std::string>& names_;
    const DeviceSummary& device_;
    std::map<std::string_view, Cases> passingWith_;
    Cases remaining_;
    std::vector<Cause> causes_;
};

} // namespace

std::vector<Cause> groupByCause(const std::vector<std::string>& names,
                                const DeviceSummary& device) {
    return Grouper(names, device).group();
}

std::string headline(const Cause& cause) {
    return fmt::format("{}: {}", counted(cause.cases.size(), "case"), oneLine(cause.title));
}

} // namespace stencil
