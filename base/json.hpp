#pragma once

#include <nlohmann/json.hpp>

#include <string>

namespace stencil {

/// Keeps its keys in the order in which they were added.
using Json = nlohmann::ordered_json;

/// Never throws: what is not UTF-8 is replaced.
inline std::string compactText(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace stencil
