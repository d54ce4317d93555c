#include "scene_file/json_node.hpp"

#include "base/text.hpp"
#include "reference/state.hpp"
#include "scene_file/spellings.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

namespace stencil {

Node Node::at(const std::string& key) const {
    return {json.at(key), path + (path.empty() ? "" : ".") + key.substr(0, 64), source};
}

Node Node::at(std::size_t index) const {
    return {json.at(index), fmt::format("{}[{}]", path, index), source};
}

void Node::expect(bool holds, std::string_view what) const {
    if (!holds) {
        source.refuse(path, fmt::format("{} is not {}", oneLine(json.dump(), 40), what));
    }
}

std::optional<double> numberIn(const nlohmann::json& json) {
    if (json.is_number()) {
        return json.get<double>();
    }
    const std::string text = json.is_string() ? lowerCase(trimmed(json.get<std::string>())) : "";
    const std::size_t start = text.starts_with("0x") ? 2 : 0;
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(text.data() + start, text.data() + text.size(), value,
                                              start == 0 ? 10 : 16);
    return error == std::errc{} && end == text.data() + text.size()
               ? std::optional(static_cast<double>(value))
               : std::nullopt;
}

std::int64_t readInteger(const Node& node, std::int64_t min, std::int64_t max) {
    const std::optional<double> value = numberIn(node.json);
    if (!value || std::floor(*value) != *value || *value < static_cast<double>(min) ||
        *value > static_cast<double>(max)) {
        node.expect(false,
                    fmt::format("a whole number from {} to {}, such as 90 or 0x5a", min, max));
    }
    return static_cast<std::int64_t>(value.value_or(0));
}

std::size_t readName(const Node& node, std::span<const std::string_view> names) {
    const std::string name =
        node.json.is_string() ? canonicalSpelling(node.json.get<std::string>()) : "";
    const auto found = std::find(names.begin(), names.end(), name);
    if ((name == "incr" || name == "decr") && names.front() == nameOf(StencilOp{})) {
        node.source.refuse(node.path, fmt::format("\"{0}\" saturates in OpenGL and wraps in "
                                                  "Direct3D; write \"{0}_sat\" or \"{0}_wrap\"",
                                                  name));
    }
    if (found == names.end()) {
        node.expect(false, "known here; " + suggestion(name, names));
    }
    return found - names.begin();
}

void checkKeys(const Node& node, const std::vector<std::string_view>& keys) {
    node.expect(node.json.is_object(), "an object in { }");
    for (const auto& item : node.json.items()) {
        if (std::find(keys.begin(), keys.end(), item.key()) == keys.end()) {
            node.source.refuse(node.at(item.key()).path,
                               "unknown key; " + suggestion(item.key(), keys));
        }
    }
}

} // namespace stencil
