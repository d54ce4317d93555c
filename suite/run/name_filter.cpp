#include "suite/run/name_filter.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <optional>

namespace stencil {
namespace {

bool matchesAny(std::string_view name, const std::vector<std::string_view>& globs) {
    return std::any_of(globs.begin(), globs.end(),
                       [&](std::string_view glob) { return matchesGlob(name, glob); });
}

} // namespace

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

NameFilter::NameFilter(std::string_view text) : onlyExcludes(text.starts_with('-')) {
    const std::size_t dash = std::min(text.find('-'), text.size());
    included = split(dash == 0 ? "*" : text.substr(0, dash), ':');
    if (dash < text.size()) {
        excluded = split(text.substr(dash + 1), ':');
    }
    std::erase(included, "");
    std::erase(excluded, "");
}

bool NameFilter::matches(std::string_view name) const {
    return matchesAny(name, included) && !excludes(name);
}

bool NameFilter::excludes(std::string_view name) const { return matchesAny(name, excluded); }

} // namespace stencil
