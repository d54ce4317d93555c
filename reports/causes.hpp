#pragma once

#include "reports/summary.hpp"

namespace stencil {

/// Groups a device's failures and warnings: first by the wrong model that explains the most, then
/// by symptom and by the parameters that no passing case has. Unexpected causes come first.
std::vector<Cause> groupByCause(const std::vector<std::string>& names, const DeviceSummary& device);

/// Such as "212 cases: DECR_WRAP saturates at 0".
std::string headline(const Cause& cause);

} // namespace stencil
