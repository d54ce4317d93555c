#include "suite/run/selection.hpp"

#include "base/text.hpp"
#include "reports/lists.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <set>

namespace stencil {
namespace {

void addCaseList(const Path& path, std::set<std::string>& seen, std::vector<Case>& cases) {
    const std::vector<ListLine> lines = readList(path);
    if (lines.empty()) {
        throw InputError(textOf(path) + ": it names no case");
    }
    for (const ListLine& line : lines) {
        // What follows a comma is a status, so that failures.csv is a case list too.
        const std::string name(trimmed(std::string_view(line.text).substr(0, line.text.find(','))));
        std::optional<Case> found = Catalog::all().find(name);
        if (!found) {
            throw InputError(
                fmt::format("{}: there is no case \"{}\"; `stencil-cts list` prints the names",
                            line.where, oneLine(name, 200)));
        }
        if (seen.insert(name).second) {
            cases.push_back(std::move(*found));
        }
    }
}

bool matchesSome(std::string_view glob, const std::vector<Case>& cases) {
    return std::any_of(cases.begin(), cases.end(),
                       [&](const Case& each) { return matchesGlob(each.name, glob); });
}

std::string hintFor(std::string_view glob, const std::vector<Case>& candidates) {
    if (matchesSome(std::string(glob) + "*", candidates)) {
        return fmt::format("to match the start of a name, write \"{}*\"", oneLine(glob));
    }
    for (const Tier tier : allOf<Tier>()) {
        if (matchesSome(glob, Catalog::all().cases(tier))) {
            return fmt::format("--tier {} has such cases", nameOf(tier));
        }
    }
    std::set<std::string> groups;
    for (const Case& each : candidates) {
        groups.insert(each.name.substr(0, each.name.find('.')));
    }
    return fmt::format("a name starts with a group and a dot, and the groups are {}",
                       fmt::join(groups, ", "));
}

/// A whole name in a filter picks its case, whichever tier holds it.
void addNamedCases(const std::vector<NameFilter>& filters, std::vector<Case>& cases) {
    for (const NameFilter& filter : filters) {
        for (const std::string_view glob : filter.included) {
            if (std::optional<Case> named = Catalog::all().find(glob);
                named && !matchesSome(glob, cases)) {
                cases.push_back(std::move(*named));
            }
        }
    }
}

/// A filter that only leaves out applies to all the others. Of the others, one must match.
bool isChosen(std::string_view name, const std::vector<NameFilter>& filters) {
    bool anyIncludes = false;
    bool matched = false;
    for (const NameFilter& filter : filters) {
        if (filter.onlyExcludes && filter.excludes(name)) {
            return false;
        }
        anyIncludes = anyIncludes || !filter.onlyExcludes;
        matched = matched || (!filter.onlyExcludes && filter.matches(name));
    }
    return matched || !anyIncludes;
}

std::vector<std::string> idleGlobsOf(const std::vector<NameFilter>& filters,
                                     const std::vector<Case>& candidates,
                                     const std::string& among) {
    std::vector<std::string> warnings;
    for (const NameFilter& filter : filters) {
        for (const std::string_view glob : filter.included) {
            if (!matchesSome(glob, candidates)) {
                warnings.push_back(fmt::format("the filter \"{}\" matches no case of the {}; {}",
                                               oneLine(glob), among, hintFor(glob, candidates)));
            }
        }
        for (const std::string_view glob : filter.excluded) {
            if (!matchesSome(glob, candidates) &&
                !matchesSome(glob, Catalog::all().cases(Tier::Exhaustive))) {
                warnings.push_back(fmt::format(
                    "the filter leaves out \"{}\", which matches no case", oneLine(glob)));
            }
        }
    }
    return warnings;
}

} // namespace

Shard parseShard(const std::string& text) {
    constexpr int kMostShards = 100000;
    Shard shard{0, 0};
    const char* end = text.data() + text.size();
    const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
    if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end ||
        shard.index < 1 || shard.index > shard.count || shard.count > kMostShards) {
        throw InputError(fmt::format("--shard {}: give I/N, with I from 1 to N and N up to {}",
                                     oneLine(text, 40), kMostShards));
    }
    return shard;
}

std::vector<Case> Selection::candidates() const {
    std::vector<Case> all;
    std::set<std::string> seen;
    for (const Path& path : caseLists) {
        addCaseList(path, seen, all);
    }
    if (caseLists.empty()) {
        const std::vector<Format> formats =
            sweepFormats.empty() ? std::vector{Format::Common} : sweepFormats;
        all = Catalog::all().cases(tier);
        std::erase_if(all, [&](const Case& each) {
            return each.sweep &&
                   std::count(formats.begin(), formats.end(), each.sweep->format) == 0;
        });
    }
    return all;
}

SelectedCases Selection::select() const {
    SelectedCases selected{candidates()};
    if (filters.empty()) {
        return selected;
    }
    const std::vector<NameFilter> parsed(filters.begin(), filters.end());
    if (caseLists.empty()) {
        addNamedCases(parsed, selected.cases);
    }
    const std::string among =
        caseLists.empty() ? fmt::format("{} tier", nameOf(tier)) : "case list";
    selected.warnings = idleGlobsOf(parsed, selected.cases, among);
    std::erase_if(selected.cases, [&](const Case& each) { return !isChosen(each.name, parsed); });
    if (selected.cases.empty()) {
        throw InputError(selected.warnings.empty()
                             ? fmt::format("the filter \"{}\" matches no case of the {}",
                                           oneLine(filters.front()), among)
                             : selected.warnings.front());
    }
    return selected;
}

std::string Selection::partial() const {
    if (!caseLists.empty()) {
        std::vector<std::string> names(caseLists.size());
        std::transform(caseLists.begin(), caseLists.end(), names.begin(),
                       [](const Path& path) { return textOf(path); });
        return fmt::format("case list {}", fmt::join(names, ", "));
    }
    if (std::any_of(filters.begin(), filters.end(),
                    [](const std::string& filter) { return filter != "*"; })) {
        return fmt::format("filter {}", fmt::join(filters, " and "));
    }
    const bool lacksUsualSweep =
        tier == Tier::Exhaustive && !sweepFormats.empty() &&
        std::count(sweepFormats.begin(), sweepFormats.end(), Format::Common) == 0;
    return lacksUsualSweep ? "a sweep without the common format" : "";
}

std::vector<Case> shardOf(std::vector<Case> cases, const Shard& shard) {
    std::set<std::pair<long, int>> loads;
    for (int index = 1; index <= shard.count; ++index) {
        loads.emplace(0, index);
    }
    std::vector<Case> own;
    for (Case& each : cases) {
        auto lightest = loads.extract(loads.begin());
        lightest.value().first += each.cost;
        if (lightest.value().second == shard.index) {
            own.push_back(std::move(each));
        }
        loads.insert(std::move(lightest));
    }
    return own;
}

} // namespace stencil
