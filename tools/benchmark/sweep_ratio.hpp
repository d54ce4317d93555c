#pragma once

#include "suite/catalog/catalog.hpp"
#include "tools/benchmark/bare_loop.hpp"

namespace stencil::bench {

/// Of this process, over all its threads.
double cpuSeconds();

template <class Work> double cpuSecondsOf(const Work& work) {
    const double start = cpuSeconds();
    work();
    return cpuSeconds() - start;
}

/// Every seventeenth case of the sweep.
std::vector<Case> sweepSample(Format format = Format::Common);

// Both throw if a result is wrong.

struct SweepCost {
    double bareSeconds = 0;
    double suiteSeconds = 0;

    double ratio() const { return suiteSeconds / bareSeconds; }
};
SweepCost sweepCostOf(Api api, BareLoop& loop, const std::vector<Case>& cases);

} // namespace stencil::bench
