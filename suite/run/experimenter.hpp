#pragma once

#include "suite/causes/lab.hpp"
#include "suite/run/supervisor_options.hpp"
#include "suite/run/worker.hpp"

namespace stencil {

/// Gives a lab its device.
class Experimenter {
  public:
    Experimenter(const DeviceInfo& device, const SupervisorOptions& options)
        : device_(device), options_(options), patient_(newWorker(false)),
          impatient_(newWorker(true)) {}

    /// It must not outlive this.
    Lab newLab(double seconds);

  private:
    Observation run(const std::string& scene, const Procedure& procedure);
    Worker newWorker(bool expectsHang) const;

    const DeviceInfo& device_;
    const SupervisorOptions& options_;
    Worker patient_;
    Worker impatient_;
};

} // namespace stencil
