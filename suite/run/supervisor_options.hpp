#pragma once

#include "backends/device.hpp"

namespace stencil {

struct SupervisorOptions {
    DeviceOptions device;
    std::size_t jobs = 1;
    double timeoutSeconds = 60;
    bool failFast = false;
    /// For each device.
    int maxReruns = 100;
    /// After so many failures have repeated when run again, the driver is plainly not flaky. From
    /// then on, a wrong image is run again only if none of its family has repeated yet.
    int enoughRepeats = 20;
    double shrinkSeconds = 20;
};

} // namespace stencil
