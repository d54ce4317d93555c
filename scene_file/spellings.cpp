#include "scene_file/spellings.hpp"

#include "backends/profile.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

namespace stencil {
namespace {

std::optional<std::string_view> ownWordFor(std::string_view spelling) {
    for (const Api api : allOf<Api>()) {
        const auto& spellings = profileOf(api).spellings;
        if (const auto found = spellings.find(spelling); found != spellings.end()) {
            return found->second;
        }
    }
    return std::nullopt;
}

/// "vk_cull_mode_back_bit" becomes "back".
std::string_view withoutApiPrefix(std::string_view name) {
    for (const Api api : allOf<Api>()) {
        for (const std::string_view prefix : profileOf(api).enumPrefixes) {
            if (name.starts_with(prefix)) {
                name.remove_prefix(prefix.size());
                name.remove_suffix(name.ends_with("_bit") ? 4 : 0);
                return name;
            }
        }
    }
    return name;
}

std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t changed = diagonal + (letter == b[i - 1] ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({changed, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string canonicalSpelling(std::string_view text) {
    const std::string lower = lowerCase(trimmed(text));
    if (const std::optional<std::string_view> word = ownWordFor(lower)) {
        return std::string(*word);
    }
    const std::string_view bare = withoutApiPrefix(lower);
    return std::string(ownWordFor(bare).value_or(bare));
}

std::string suggestion(std::string_view wrong, std::span<const std::string_view> choices) {
    if (choices.empty()) {
        return "it takes no keys";
    }
    const std::string typed = lowerCase(wrong.substr(0, 40));
    const auto nearest = std::min_element(
        choices.begin(), choices.end(), [&](std::string_view a, std::string_view b) {
            return editDistance(typed, a) < editDistance(typed, b);
        });
    const bool isNear = editDistance(typed, *nearest) <= std::max<std::size_t>(2, typed.size() / 3);
    return fmt::format("{} choices are {}",
                       isNear ? fmt::format("did you mean \"{}\"? The", *nearest) : "the",
                       fmt::join(choices, ", "));
}

} // namespace stencil
