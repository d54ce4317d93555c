#include "suite/run/selection.hpp"

#include "base/text.hpp"
#include "reports/lists.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <set>

namespace stencil {
namespace {

bool matchesGlob(std::string_view name, std::string_view glob) {
    std::size_t at = 0;
    std::optional<std::pair<std::size_t, std::size_t>> lastStar;
    for (std::size_t position = 0; position < name.size();) {
        if (at < glob.size() && glob[at] == '*') {
            lastStar = {++at, position};
        } else if (at < glob.size() && (glob[at] == '?' || glob[at] == name[position])) {
            ++at;
            ++position;
        } else if (lastStar) {
            at = lastStar->first;
            position = ++lastStar->second;
        } else {
            return false;
        }
    }
    return glob.find_first_not_of('*', at) == std::string_view::npos;
}

bool matchesAny(std::string_view name, std::string_view globs) {
    const std::vector<std::string_view> each = split(globs, ':');
    return std::any_of(each.begin(), each.end(),
                       [&](std::string_view glob) { return matchesGlob(name, glob); });
}

std::vector<Case> readCaseList(const Path& path) {
    std::vector<Case> cases;
    std::set<std::string> seen;
    for (const ListLine& line : readList(path)) {
        std::optional<Case> found = Catalog::all().find(line.text);
        if (!found) {
            throw InputError(
                fmt::format("{}: there is no case \"{}\"; `stencil-cts list` prints the names",
                            line.where, oneLine(line.text, 200)));
        }
        if (seen.insert(line.text).second) {
            cases.push_back(std::move(*found));
        }
    }
    if (cases.empty()) {
        throw InputError(textOf(path) + ": it names no case");
    }
    return cases;
}

std::string groupNames(const std::vector<Case>& cases) {
    std::set<std::string> groups;
    for (const Case& each : cases) {
        groups.insert(each.name.substr(0, each.name.find('.')));
    }
    return fmt::format("{}", fmt::join(groups, ", "));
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

bool matchesFilter(std::string_view name, std::string_view filter) {
    const std::size_t dash = std::min(filter.find('-'), filter.size());
    return (dash == 0 || matchesAny(name, filter.substr(0, dash))) &&
           (dash == filter.size() || !matchesAny(name, filter.substr(dash + 1)));
}

std::vector<Case> Selection::cases() const {
    std::vector<Case> all = caseList.empty() ? Catalog::all().cases(tier) : readCaseList(caseList);
    std::erase_if(all, [&](const Case& each) {
        return caseList.empty() && each.sweep &&
               std::count(sweepFormats.begin(), sweepFormats.end(), each.sweep->format) == 0;
    });
    const std::string groups = groupNames(all);
    std::erase_if(all, [&](const Case& each) { return !matchesFilter(each.name, filter); });
    if (all.empty()) {
        throw InputError(fmt::format(
            "the filter \"{}\" matches no case of the {}; a name starts with a group and a dot, "
            "and the groups are {}",
            oneLine(filter), caseList.empty() ? fmt::format("{} tier", nameOf(tier)) : "case list",
            groups));
    }
    return all;
}

std::string Selection::partial() const {
    if (!caseList.empty()) {
        return "case list " + textOf(caseList);
    }
    return filter.empty() || filter == "*" ? "" : "filter " + filter;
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
