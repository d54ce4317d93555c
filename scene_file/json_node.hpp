#pragma once

#include "scene_file/json_source.hpp"

#include <optional>
#include <span>

// Reading single values out of a file. Each function refuses a wrong value with its line.
namespace stencil {

/// A value, and the way to it for an error message.
struct Node {
    Node at(const std::string& key) const;
    Node at(std::size_t index) const;
    /// Unless it holds, refuses the value as not being `what`.
    void expect(bool holds, std::string_view what) const;

    const nlohmann::json& json;
    std::string path;
    const JsonSource& source;
};

/// A number, or one in a string such as "0x5a".
std::optional<double> numberIn(const nlohmann::json& json);
std::int64_t readInteger(const Node& node, std::int64_t min, std::int64_t max);
/// The index of the name that the node spells, in our words or in an API's.
std::size_t readName(const Node& node, std::span<const std::string_view> names);
/// The node must be an object with no other keys than these.
void checkKeys(const Node& node, const std::vector<std::string_view>& keys);

} // namespace stencil
