#include "scene_file/spellings.hpp"

#include "base/text.hpp"
#include "reference/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace stencil {
namespace {

constexpr auto kApiPrefixes = nameList(
    "gl_", "vk_stencil_op_", "vk_compare_op_", "vk_format_", "vk_cull_mode_", "vk_front_face_",
    "vk_polygon_mode_", "vk_attachment_load_op_", "vk_attachment_store_op_", "vk_resolve_mode_",
    "d3d12_stencil_op_", "d3d12_comparison_func_", "d3d12_cull_mode_", "d3d12_fill_mode_",
    "d3d12_resolve_mode_", "dxgi_format_");

const std::map<std::string_view, std::string_view>& aliases() {
    static const std::map<std::string_view, std::string_view> table{
        // These four mean what their API says, and nothing without it.
        {"gl_incr", "incr_sat"},
        {"gl_decr", "decr_sat"},
        {"d3d12_stencil_op_incr", "incr_wrap"},
        {"d3d12_stencil_op_decr", "decr_wrap"},
        {"increment_and_clamp", "incr_sat"},
        {"decrement_and_clamp", "decr_sat"},
        {"increment_and_wrap", "incr_wrap"},
        {"decrement_and_wrap", "decr_wrap"},
        {"lequal", "less_equal"},
        {"gequal", "greater_equal"},
        {"notequal", "not_equal"},
        {"less_or_equal", "less_equal"},
        {"greater_or_equal", "greater_equal"},
        {"clockwise", "cw"},
        {"counter_clockwise", "ccw"},
        {"front_and_back", "both"},
        {"solid", "fill"},
        {"wireframe", "line"},
        {"stencil_index1", "s1"},
        {"stencil_index4", "s4"},
        {"stencil_index8", "s8"},
        {"stencil_index16", "s16"},
        {"s8_uint", "s8"},
        {"d16_unorm_s8_uint", "d16s8"},
        {"d16_unorm", "d16"},
        {"depth_component16", "d16"},
        {"depth24_stencil8", "d24s8"},
        {"d24_unorm_s8_uint", "d24s8"},
        {"depth32f_stencil8", "d32s8"},
        {"d32_sfloat_s8_uint", "d32s8"},
        {"d32_float_s8x24_uint", "d32s8"}};
    return table;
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
    std::string_view name = lower;
    if (!aliases().contains(name)) {
        const auto* prefix =
            std::find_if(kApiPrefixes.data(), kApiPrefixes.data() + kApiPrefixes.size(),
                         [&](std::string_view known) { return name.starts_with(known); });
        if (prefix != kApiPrefixes.data() + kApiPrefixes.size()) {
            name.remove_prefix(prefix->size());
            name.remove_suffix(name.ends_with("_bit") ? 4 : 0);
        }
    }
    const auto alias = aliases().find(name);
    return std::string(alias == aliases().end() ? name : alias->second);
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
