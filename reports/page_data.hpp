#pragma once

#include "reports/record_json.hpp"
#include "reports/summary.hpp"

namespace stencil {

/// What the page's script shows; page/data.js has the types. Images, messages and pictures each
/// have a budget, and the data says what was left out.
Json pageDataOf(const Summary& summary);

} // namespace stencil
