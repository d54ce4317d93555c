#pragma once

#include "suite/run/calibration.hpp"
#include "suite/run/discovery.hpp"
#include "suite/run/run_folder.hpp"
#include "suite/run/supervisor_options.hpp"
#include "suite/run/triage.hpp"

#include <set>

namespace stencil {

/// What every device is asked to run.
struct Workload {
    std::size_t count = 0;
    std::function<Request(std::size_t)> requestAt;
    /// The whole list is run this many times.
    std::size_t repeat = 1;
    /// Instead of running all, each device stops after this long.
    std::optional<double> seconds;
    /// The calibration cases that are among the requests. The others run too, and are recorded only
    /// if they fail.
    std::set<std::string> selectedCalibration;
};

struct Supervision {
    /// False if `failFast` stopped it.
    bool finished = false;
    /// One for each device.
    std::vector<Calibration> calibrations;
};

/// Runs the workload on the devices in worker processes, and stores each result as it arrives.
/// Throws `Interrupted`.
Supervision supervise(const Workload& workload, const std::vector<DeviceInfo>& devices,
                      const Triage& triage, const SupervisorOptions& options, RunFolder& folder);

/// Stamps a record with its device.
void setDevice(CaseRecord& record, const DeviceInfo& device);
/// The text of the request's scene; of the first batch, for the sweep.
std::string sceneTextOf(const Request& request);

} // namespace stencil
