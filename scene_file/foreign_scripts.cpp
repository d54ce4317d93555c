#include "scene_file/foreign_scripts.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace stencil {
namespace {

/// Such as "[require]" or "[vertex shader passthrough]".
bool isSectionHeading(std::string_view line) {
    return line.size() > 2 && line.front() == '[' && line.back() == ']' &&
           std::isalpha(static_cast<unsigned char>(line[1])) != 0;
}

std::string_view kindOf(std::string_view text) {
    if (text.starts_with("#!amber")) {
        return "an Amber script";
    }
    const std::vector<std::string_view> lines = split(text, '\n');
    if (std::any_of(lines.begin(), lines.end(),
                    [](std::string_view line) { return isSectionHeading(trimmed(line)); })) {
        return "a script for piglit, VkRunner or Amber";
    }
    return text.front() == '#' || std::isalpha(static_cast<unsigned char>(text.front())) != 0
               ? "not JSON"
               : "";
}

} // namespace

void refuseForeignScript(std::string_view text, const std::string& fileName) {
    text = trimmed(text);
    const bool hasObject = text.starts_with('{') ||
                           (text.starts_with('/') && text.find("\n{") != std::string_view::npos);
    if (text.empty() || hasObject) {
        return;
    }
    if (const std::string_view kind = kindOf(text); !kind.empty()) {
        throw InputError(fmt::format("{}: this is {}. A JSON scene is wanted; docs/scene-files.md "
                                     "describes it, and `stencil-cts scene CASE` prints an example",
                                     fileName, kind));
    }
}

} // namespace stencil
