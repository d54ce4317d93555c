#include "base/regex.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <regex>

namespace stencil {

struct Regex::Compiled {
    std::regex expression;
};

Regex::Regex(const std::string& pattern, const std::string& where) {
    auto syntax = std::regex::ECMAScript | std::regex::nosubs;
#ifdef __GLIBCXX__
    // No backtracking, as in deqp-runner's engine, so that no pattern can hang a run.
    syntax |= std::regex_constants::__polynomial;
#endif
    const bool anyCase = pattern.starts_with("(?i)");
    try {
        compiled_ = std::make_shared<Compiled>(Compiled{std::regex(
            pattern.substr(anyCase ? 4 : 0), anyCase ? syntax | std::regex::icase : syntax)});
    } catch (const std::regex_error& error) {
        throw InputError(fmt::format("{}: \"{}\" is not a regular expression: {}", where,
                                     oneLine(pattern, 80), error.what()));
    }
}

bool Regex::isFoundIn(std::string_view text) const {
    return std::regex_search(text.begin(), text.end(), compiled_->expression);
}

} // namespace stencil
