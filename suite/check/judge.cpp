#include "suite/check/judge.hpp"

#include "suite/check/packed_comparison.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace stencil {
namespace {

/// What the model allows, beyond the steps that conversions cost.
float marginOf(const Depth& expected, const Surface& actual) {
    if (expected.approximate) {
        return kDepthMargin;
    }
    return expected.drawn || actual.depthUploadedByDraws ? kDrawnDepthMargin : 0;
}

bool isDepthNear(const Depth& expected, const Surface& surface, std::size_t index, Format format) {
    const float actual = surface.depth[index];
    const double steps = depthStepsOf(format);
    return std::abs(std::round(actual * steps) - std::round(expected.value * steps)) <=
           allowedDepthSteps(expected, surface, format);
}

SampleVerdict verdictOf(bool right) { return right ? SampleVerdict::Right : SampleVerdict::Wrong; }

std::string findWrongMeasurement(const Expected& expected, const Frame& frame) {
    if (frame.measurements.size() != expected.measurements.size()) {
        return fmt::format("{} measurements, expected {}", frame.measurements.size(),
                           expected.measurements.size());
    }
    for (std::size_t i = 0; i < frame.measurements.size(); ++i) {
        const auto& [what, min, max, name] = expected.measurements[i];
        if (frame.measurements[i] < min || frame.measurements[i] > max) {
            const std::string range = max == UINT64_MAX ? " or more" : fmt::format(" to {}", max);
            return fmt::format("{} is {}, expected {}{}", what, frame.measurements[i], min,
                               min == max ? "" : range);
        }
    }
    return {};
}

bool planeFits(const ExpectedSurface& expected, int wanted, const Surface& actual, int got,
               Format format) {
    const std::size_t pixels = actual.grid.index(0, 0, 1);
    for (std::size_t pixel = 0; pixel < pixels; ++pixel) {
        for (const Aspect aspect : allOf<Aspect>()) {
            if (judgeSample(expected.samples[wanted * pixels + pixel], actual, got * pixels + pixel,
                            aspect, format) == SampleVerdict::Wrong) {
                return false;
            }
        }
    }
    return true;
}

/// Moves a plane only for a perfect fit, so that a real fault is reported where it is.
template <class Fits> std::vector<int> bestOrder(const Surface& actual, const Fits& fits) {
    std::vector<int> order(actual.grid.samples);
    std::iota(order.begin(), order.end(), 0);
    for (int a = 0; a < actual.grid.samples; ++a) {
        for (int b = 0; b < actual.grid.samples && !fits(a, order[a]); ++b) {
            if (fits(a, order[b]) && (b > a || fits(b, order[a]))) {
                std::swap(order[a], order[b]);
            }
        }
    }
    return order;
}

template <class T> void reorderPlanes(std::vector<T>& values, const std::vector<int>& order) {
    const std::vector<T> old = values;
    const std::size_t plane = values.size() / order.size();
    for (std::size_t to = 0; to < order.size(); ++to) {
        std::copy_n(old.data() + order[to] * plane, plane, values.data() + to * plane);
    }
}

template <class Fits> void reorderToFit(Surface& actual, const Fits& fits) {
    if (actual.grid.samples == 1) {
        return;
    }
    const std::vector<int> order = bestOrder(actual, fits);
    if (!std::is_sorted(order.begin(), order.end())) {
        reorderPlanes(actual.stencil, order);
        reorderPlanes(actual.depth, order);
        reorderPlanes(actual.color, order);
    }
}

SamplePosition positionOf(const Place& place, const Grid& grid, std::size_t index) {
    const auto row = static_cast<int>(index / grid.width);
    return {place, static_cast<int>(index % grid.width), row % grid.height, row / grid.height};
}

} // namespace

/// A float's step is taken where it is widest, just under 1.
double depthStepsOf(Format format) { return depthBitsOf(format) == 16 ? 0xFFFF : 0xFFFFFF; }

double allowedDepthSteps(const Depth& expected, const Surface& actual, Format format) {
    return 1 + actual.depthConversions + marginOf(expected, actual) * depthStepsOf(format);
}

bool isNear(const Shade& expected, const Color& actual) {
    return std::equal(actual.begin(), actual.end(), expected.value.begin(),
                      [&](int a, int b) { return std::abs(a - b) <= expected.slack; });
}

SampleVerdict judgeSample(const Sample& expected, const Surface& actual, std::size_t index,
                          Aspect aspect, Format format) {
    if (aspect == Aspect::Stencil && expected.stencil && !actual.stencil.empty()) {
        return verdictOf(*expected.stencil == actual.stencil[index]);
    }
    if (aspect == Aspect::Depth && expected.depth && !actual.depth.empty()) {
        return verdictOf(isDepthNear(*expected.depth, actual, index, format));
    }
    if (aspect == Aspect::Color && expected.color && !actual.color.empty()) {
        return verdictOf(isNear(*expected.color, actual.color[index]));
    }
    return SampleVerdict::Undefined;
}

Judgement judge(const Scene& scene, const Expected& expected, const Frame& frame) {
    Judgement judgement{.wrongMeasurement = findWrongMeasurement(expected, frame)};
    for (const Aspect aspect : allOf<Aspect>()) {
        for (std::size_t surface = 0; surface < expected.surfaces.size(); ++surface) {
            const auto& [place, grid, samples] = expected.surfaces[surface];
            const Format format = scene.targetOf(place).format;
            for (std::size_t index = 0; index < samples.size(); ++index) {
                const SampleVerdict verdict =
                    judgeSample(samples[index], frame.surfaces[surface], index, aspect, format);
                judgement.checked[indexOf(aspect)] += verdict != SampleVerdict::Undefined ? 1 : 0;
                judgement.wrong[indexOf(aspect)] += verdict == SampleVerdict::Wrong ? 1 : 0;
                if (verdict == SampleVerdict::Wrong && !judgement.first) {
                    judgement.first = {positionOf(place, grid, index), surface, aspect};
                }
            }
        }
    }
    return judgement;
}

Judgement judge(const Scene& scene, const PackedExpected& expected, const Frame& frame) {
    Judgement judgement{.wrongMeasurement = findWrongMeasurement(expected.rest, frame)};
    for (const Aspect aspect : allOf<Aspect>()) {
        for (std::size_t i = 0; i < expected.surfaces.size(); ++i) {
            const PackedSurface& surface = expected.surfaces[i];
            const Comparison found =
                compareCodes(expected, surface.plane(aspect), frame.surfaces[i], 0, aspect,
                             scene.targetOf(surface.place).format);
            judgement.checked[indexOf(aspect)] += found.checked;
            judgement.wrong[indexOf(aspect)] += found.wrong;
            if (found.wrong > 0 && !judgement.first) {
                judgement.first = {positionOf(surface.place, surface.grid, found.first), i, aspect};
            }
        }
    }
    return judgement;
}

bool passes(const Scene& scene, const Expected& expected, const Frame& frame) {
    // Backwards, since the last target is more often the one that a scene changes.
    for (std::size_t i = expected.surfaces.size(); i-- > 0;) {
        const ExpectedSurface& surface = expected.surfaces[i];
        for (int sample = 0; sample < surface.grid.samples; ++sample) {
            if (!planeFits(surface, sample, frame.surfaces[i], sample,
                           scene.targetOf(surface.place).format)) {
                return false;
            }
        }
    }
    return findWrongMeasurement(expected, frame).empty();
}

void matchSampleOrder(const Scene& scene, const Expected& expected, Frame& frame) {
    for (std::size_t i = 0; i < frame.surfaces.size(); ++i) {
        Surface& actual = frame.surfaces[i];
        reorderToFit(actual, [&](int wanted, int got) {
            return planeFits(expected.surfaces[i], wanted, actual, got,
                             scene.targetOf(actual.place).format);
        });
    }
}

void matchSampleOrder(const Scene& scene, const PackedExpected& expected, Frame& frame) {
    for (std::size_t i = 0; i < frame.surfaces.size(); ++i) {
        Surface& actual = frame.surfaces[i];
        const std::size_t pixels = actual.grid.index(0, 0, 1);
        reorderToFit(actual, [&](int wanted, int got) {
            const auto aspects = allOf<Aspect>();
            return std::all_of(aspects.begin(), aspects.end(), [&](Aspect aspect) {
                const std::span<const Code> codes = expected.surfaces[i].plane(aspect);
                return codes.empty() ||
                       compareCodes(expected, codes.subspan(wanted * pixels, pixels), actual,
                                    got * pixels, aspect, scene.targetOf(actual.place).format)
                               .wrong == 0;
            });
        });
    }
}

} // namespace stencil
