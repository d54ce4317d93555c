#pragma once

#include "reports/fields.hpp"
#include "reports/records.hpp"

#include <nlohmann/json.hpp>

namespace stencil {

using Json = nlohmann::ordered_json;

Json jsonOf(const Evidence& evidence);
/// Never throws: what is not UTF-8 is replaced.
inline std::string compactText(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace stencil
