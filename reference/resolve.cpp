#include "reference/resolve.hpp"

#include <numeric>

namespace stencil {
namespace {

/// `valueOf` gives a sample's value as a number, or nothing where it is undefined.
template <class ValueOf>
std::optional<double> combine(int samples, ResolveMode mode, ValueOf valueOf) {
    std::vector<double> values;
    for (int sample = 0; sample < (mode == ResolveMode::SampleZero ? 1 : samples); ++sample) {
        const std::optional<double> value = valueOf(sample);
        if (!value) {
            return std::nullopt;
        }
        values.push_back(*value);
    }
    const auto [min, max] = std::minmax_element(values.begin(), values.end());
    switch (mode) {
    case ResolveMode::Min: return *min;
    case ResolveMode::Max: return *max;
    case ResolveMode::Average: return std::accumulate(values.begin(), values.end(), 0.0) / samples;
    default: return *min == *max ? std::optional(*min) : std::nullopt;
    }
}

} // namespace

std::optional<StencilValue> resolveStencil(const ExpectedSurface& surface, int x, int y,
                                           ResolveMode mode) {
    const auto value = combine(surface.grid.samples, mode, [&](int sample) {
        return std::optional<double>(surface.at(x, y, sample).stencil);
    });
    return value ? std::optional(static_cast<StencilValue>(*value)) : std::nullopt;
}

std::optional<Depth> resolveDepth(const ExpectedSurface& surface, int x, int y, ResolveMode mode) {
    bool approximate = mode == ResolveMode::Average || mode == ResolveMode::Any;
    bool drawn = false;
    const auto value = combine(surface.grid.samples, mode, [&](int sample) {
        const std::optional<Depth>& depth = surface.at(x, y, sample).depth;
        approximate = approximate || (depth && depth->approximate);
        drawn = drawn || (depth && depth->drawn);
        return depth ? std::optional<double>(depth->value) : std::nullopt;
    });
    return value ? std::optional(Depth{static_cast<float>(*value), approximate, drawn})
                 : std::nullopt;
}

} // namespace stencil
