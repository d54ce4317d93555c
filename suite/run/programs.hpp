#pragma once

#include "suite/causes/sorting.hpp"
#include "suite/run/supervisor_options.hpp"
#include "suite/run/worker.hpp"

// Asks workers for the programs that docs/exporting.md describes.
namespace stencil {

/// Writes the program of each cause of one device, beside its smallest scene.
class ProgramWriter {
  public:
    ProgramWriter(const DeviceInfo& device, const SupervisorOptions& options, Path folder);

    /// Where there is none, the record says why.
    void addProgram(const SortedBug& sorted, CauseRecord& record);

  private:
    Api api_;
    Worker worker_;
    Path folder_;
    Clock::time_point deadline_;
};

/// The program for a case or a scene file, with its causes named if it fails on the device.
/// Throws `UnusableError` if there is none.
std::string programFor(Request request, const std::string& fileName, const DeviceInfo& device,
                       const SupervisorOptions& options);

} // namespace stencil
