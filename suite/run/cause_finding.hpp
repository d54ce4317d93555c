#pragma once

#include "reports/summary.hpp"
#include "suite/run/supervisor.hpp"

namespace stencil {

/// Finds the causes of a run's failures by experiment, within the time for that, and writes them to
/// the folder. There is one calibration for each device.
void recordCauses(const Summary& summary, const std::vector<DeviceInfo>& devices,
                  const std::vector<Calibration>& calibrations, const SupervisorOptions& options,
                  RunFolder& folder);

} // namespace stencil
