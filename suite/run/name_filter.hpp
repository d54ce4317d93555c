#pragma once

#include <string_view>
#include <vector>

namespace stencil {

/// In a glob, * is any text and ? any one character.
bool matchesGlob(std::string_view name, std::string_view glob);

/// GoogleTest's syntax: globs joined by ":", and after a "-" those to leave out. It points into
/// the text that it is made from.
struct NameFilter {
    explicit NameFilter(std::string_view text);

    bool matches(std::string_view name) const;
    bool excludes(std::string_view name) const;

    /// It starts with "-", and so includes everything else.
    bool onlyExcludes;
    std::vector<std::string_view> included;
    std::vector<std::string_view> excluded;
};

inline bool matchesFilter(std::string_view name, std::string_view filter) {
    return NameFilter(filter).matches(name);
}

} // namespace stencil
