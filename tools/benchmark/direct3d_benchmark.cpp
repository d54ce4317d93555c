#include "tools/benchmark/sweep_ratio.hpp"

#include <fmt/format.h>

// The sweep's ratio on Direct3D 11 and 9. Debian has no Google Benchmark for MinGW.
namespace stencil::bench {
namespace {

void printRatio(Api api, Format format, BareLoop& loop) {
    const SweepCost cost = sweepCostOf(api, loop, sweepSample(format));
    fmt::print("sweep/{} bare_s={:.2f} ratio={:.2f}\n", nameOf(api), cost.bareSeconds,
               cost.ratio());
}

} // namespace
} // namespace stencil::bench

int main() {
    using namespace stencil;
    try {
        bench::printRatio(Api::D3d11, Format::D32S8, *bench::makeBareD3d11Loop());
        bench::printRatio(Api::D3d9, Format::Common, *bench::makeBareD3d9Loop());
        return 0;
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
