#pragma once

#include "suite/causes/lab.hpp"
#include "suite/run/supervisor_options.hpp"
#include "suite/run/worker.hpp"

namespace stencil {

/// Gives a lab its device.
class Experimenter {
  public:
    Experimenter(const DeviceInfo& device, const SupervisorOptions& options)
        : device_(device), options_(options),
          shared_(device, options.device, options.timeoutSeconds) {}

    /// It must not outlive this.
    Lab newLab(double seconds);

  private:
    Observation run(const std::string& scene, const Procedure& procedure);

    const DeviceInfo& device_;
    const SupervisorOptions& options_;
    Worker shared_;
};

} // namespace stencil
