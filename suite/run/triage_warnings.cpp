#include "suite/run/triage_warnings.hpp"

#include "base/text.hpp"
#include "suite/catalog/catalog.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// A driver that crashes while it is opened gets this entry in failures.csv.
constexpr std::string_view kOpeningOfDevice = "devices.open";

/// The name that a pattern such as "^fuzz\.seed/7/3$" spells out.
std::string withoutRegexMarks(std::string pattern) {
    std::erase_if(pattern, [](char c) { return c == '^' || c == '$' || c == '\\'; });
    return pattern;
}

/// Such as ".*", which has no word in it that could have been meant to narrow it.
bool asksForEverything(std::string_view pattern) {
    return pattern.find_first_not_of(".*+^$") == std::string_view::npos;
}

} // namespace

ListChecker::ListChecker(const std::vector<std::string>& ownNames)
    : ownNames_(ownNames.begin(), ownNames.end()) {}

void ListChecker::check(const BaselineFile& file) {
    std::vector<ListLine> unknown;
    std::vector<ListLine> repeated;
    std::set<std::string_view> seen;
    for (const ListLine& name : file.names) {
        if (!seen.insert(name.text).second) {
            repeated.push_back(name);
        } else if (!isCase(name.text)) {
            unknown.push_back(name);
        }
    }
    warnOf(unknown, "names no case");
    warnOf(repeated, "repeats an earlier entry");
}

void ListChecker::check(const PatternList& list) {
    for (const std::shared_ptr<const PatternList::File>& file : list.files()) {
        if (!file->patterns.empty()) {
            check(*file);
        }
    }
}

void ListChecker::check(const PatternList::File& file) {
    std::vector<std::size_t> matches(file.patterns.size());
    for (const std::string& name : allNames()) {
        for (const int index : file.compiled.foundIn(name)) {
            ++matches[index];
        }
    }
    std::vector<ListLine> matchNone;
    std::vector<ListLine> withComment;
    std::vector<ListLine> matchAll;
    for (std::size_t index = 0; index < matches.size(); ++index) {
        const auto& [text, where] = file.patterns[index];
        if (matches[index] == allNames().size() && !asksForEverything(text)) {
            matchAll.push_back({where, text});
        } else if (matches[index] == 0 && text.find('#') != std::string::npos) {
            withComment.push_back({where, text});
        } else if (matches[index] == 0 && !isCase(withoutRegexMarks(text))) {
            matchNone.push_back({where, text});
        }
    }
    warnOf(matchNone, "matches no case");
    warnOf(withComment, "matches no case, since a comment needs a line of its own");
    warnOf(matchAll, "matches every case; look for a stray |, or write .* to mean that");
}

void ListChecker::warnOf(const std::vector<ListLine>& lines, std::string_view problem) {
    constexpr std::size_t kMostPlaces = 4;
    if (lines.empty()) {
        return;
    }
    std::string warning = fmt::format("{}: \"{}\" {}", oneLine(lines.front().where),
                                      oneLine(lines.front().text, 120), problem);
    if (lines.size() > 1) {
        warning += fmt::format(". The same goes for {}:", counted(lines.size() - 1, "more line"));
    }
    for (std::size_t index = 1; index < std::min(lines.size(), kMostPlaces); ++index) {
        warning += fmt::format("{} {}", index > 1 ? "," : "", oneLine(lines[index].where));
    }
    warnings.push_back(lines.size() > kMostPlaces ? warning + ", ..." : warning);
}

bool ListChecker::isCase(const std::string& name) const {
    return name == kOpeningOfDevice || ownNames_.contains(name) ||
           Catalog::all().find(name).has_value();
}

const std::vector<std::string>& ListChecker::allNames() {
    if (allNames_.empty()) {
        allNames_.assign(ownNames_.begin(), ownNames_.end());
        for (Case& each : Catalog::all().cases(Tier::Exhaustive)) {
            allNames_.push_back(std::move(each.name));
        }
    }
    return allNames_;
}

} // namespace stencil
