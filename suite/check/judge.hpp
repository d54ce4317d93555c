#pragma once

#include "reference/model.hpp"
#include "reference/packed.hpp"

namespace stencil {

enum class SampleVerdict : std::uint8_t { Right, Wrong, Undefined };

struct WrongSample {
    SamplePosition position;
    std::size_t surface = 0;
    Aspect aspect = Aspect::Stencil;
};

struct Judgement {
    /// Samples by `Aspect`.
    std::array<std::uint64_t, 3> checked{};
    std::array<std::uint64_t, 3> wrong{};
    /// In stencil if any is wrong, else in depth, else in colour.
    std::optional<WrongSample> first;
    /// Describes the first measurement that is out of its range.
    std::string wrongMeasurement;

    bool passed() const { return !first && wrongMeasurement.empty(); }
    std::uint64_t compared() const { return checked[0] + checked[1] + checked[2]; }
};

/// Whether each channel is within the model's slack.
bool isNear(const Shade& expected, const Color& actual);

/// Depths are compared in whole steps, so many from 0 to 1.
double depthStepsOf(Format format);
double allowedDepthSteps(const Depth& expected, const Surface& actual, Format format);

/// Stencil is exact. docs/api-differences.md gives the tolerances of depth and colour. An aspect
/// that was not read is undefined.
SampleVerdict judgeSample(const Sample& expected, const Surface& actual, std::size_t index,
                          Aspect aspect, Format format);

Judgement judge(const Scene& scene, const Expected& expected, const Frame& frame);
Judgement judge(const Scene& scene, const PackedExpected& expected, const Frame& frame);

/// Whether `judge` would pass it. Stops at the first wrong sample.
bool passes(const Scene& scene, const Expected& expected, const Frame& frame);

/// For an API that lets a sample mask number the samples in another order than a shader does:
/// reorders each surface's samples, alike in all pixels, to the order that fits best.
void matchSampleOrder(const Scene& scene, const Expected& expected, Frame& frame);
void matchSampleOrder(const Scene& scene, const PackedExpected& expected, Frame& frame);

} // namespace stencil
