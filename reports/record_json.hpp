#pragma once

#include "base/fields.hpp"
#include "base/json.hpp"
#include "reports/records.hpp"

namespace stencil {

Json jsonOf(const Evidence& evidence);

} // namespace stencil
