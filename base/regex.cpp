#include "base/regex.hpp"

#include "base/regex_syntax.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <re2/filtered_re2.h>

#include <algorithm>
#include <map>
#include <regex>

namespace stencil {
namespace {

/// Shorter runs of plain text are in too many names to rule a pattern out.
constexpr int kShortestAtom = 3;
/// std::regex recurses over its pattern.
constexpr std::size_t kLongestWithLookAhead = 1000;

RE2::Options re2Options() {
    RE2::Options options(RE2::Latin1);
    options.set_log_errors(false);
    options.set_never_capture(true);
    return options;
}

std::string explanationOf(const RE2& refused) {
    const std::string part = oneLine(refused.error_arg(), 40);
    switch (refused.error_code()) {
    case RE2::ErrorMissingParen: return "a ( is not closed";
    case RE2::ErrorUnexpectedParen: return "a ) closes nothing";
    case RE2::ErrorMissingBracket: return "a [ is not closed";
    case RE2::ErrorTrailingBackslash: return "it ends in a \\";
    case RE2::ErrorBadEscape: return part + " is not a known escape";
    case RE2::ErrorBadCharRange: return part + " is not a range or a class of characters";
    case RE2::ErrorRepeatArgument:
        return part + " has nothing before it to repeat; write .* for any text";
    case RE2::ErrorRepeatOp: return part + " repeats a repetition; put the first in (...)";
    case RE2::ErrorRepeatSize: return part + " must count upwards, to at most 1,000 in all";
    case RE2::ErrorBadPerlOp: return part + " is not supported; the flags are i, m, s and U";
    case RE2::ErrorPatternTooLarge: return "it is too large; split it into several";
    default: return oneLine(refused.error());
    }
}

bool hasLookAhead(const RegexSource& pattern) {
    static const RE2 lookAhead(R"((?:^|[^\\])\(\?[=!])", re2Options());
    return RE2::PartialMatch(pattern.text, lookAhead);
}

/// RE2 has no look-ahead, but lists that were written for version 0.1.0 may.
std::regex compileWithLookAhead(const RegexSource& pattern) {
    if (pattern.text.size() > kLongestWithLookAhead) {
        refusePattern(pattern, fmt::format("with (?= or (?! it may have at most {} bytes",
                                           withSeparators(kLongestWithLookAhead)));
    }
    auto syntax = std::regex::ECMAScript | std::regex::nosubs;
#ifdef __GLIBCXX__
    syntax |= std::regex_constants::__polynomial; // Turns backtracking off.
#endif
    const bool anyCase = pattern.text.starts_with("(?i)");
    try {
        return std::regex(pattern.text.substr(anyCase ? 4 : 0),
                          anyCase ? syntax | std::regex::icase : syntax);
    } catch (const std::regex_error&) {
        refusePattern(pattern, "with (?= or (?! it must be valid in ECMAScript's syntax");
    }
}

} // namespace

struct RegexSet::Compiled {
    re2::FilteredRE2 filtered{kShortestAtom};
    /// For each expression in `filtered`, its index among all the patterns.
    std::vector<int> indices;
    /// The runs of plain text that `filtered` asks about, in lower case, with its number for each.
    std::map<std::string, int, std::less<>> atoms;
    std::map<int, std::regex> withLookAhead;

    std::vector<int> atomsIn(std::string_view lowerText) const {
        std::vector<int> found;
        for (std::size_t start = 0; start < lowerText.size(); ++start) {
            for (std::size_t length = 1; start + length <= lowerText.size(); ++length) {
                const std::string_view part = lowerText.substr(start, length);
                const auto atom = atoms.lower_bound(part);
                if (atom == atoms.end() || !atom->first.starts_with(part)) {
                    break;
                }
                if (atom->first == part) {
                    found.push_back(atom->second);
                }
            }
        }
        return found;
    }
};

RegexSet::RegexSet(const std::vector<RegexSource>& patterns) {
    const auto made = std::make_shared<Compiled>();
    for (int index = 0; index < std::ssize(patterns); ++index) {
        const RegexSource& pattern = patterns[index];
        if (hasLookAhead(pattern)) {
            made->withLookAhead.emplace(index, compileWithLookAhead(pattern));
            continue;
        }
        const std::string text = inRe2Syntax(pattern);
        if (int id = 0; made->filtered.Add(text, re2Options(), &id) != RE2::NoError) {
            refusePattern(pattern, explanationOf(RE2(text, re2Options())));
        }
        made->indices.push_back(index);
    }
    if (!made->indices.empty()) {
        std::vector<std::string> atoms;
        made->filtered.Compile(&atoms);
        for (int number = 0; number < std::ssize(atoms); ++number) {
            made->atoms.emplace(atoms[number], number);
        }
    }
    compiled_ = made;
}

std::vector<int> RegexSet::foundIn(std::string_view text) const {
    std::vector<int> found;
    if (!compiled_->indices.empty()) {
        compiled_->filtered.AllMatches({text.data(), text.size()},
                                       compiled_->atomsIn(lowerCase(text)), &found);
        for (int& id : found) {
            id = compiled_->indices[id];
        }
    }
    for (const auto& [index, expression] : compiled_->withLookAhead) {
        if (std::regex_search(text.begin(), text.end(), expression)) {
            found.push_back(index);
        }
    }
    std::sort(found.begin(), found.end());
    return found;
}

} // namespace stencil
