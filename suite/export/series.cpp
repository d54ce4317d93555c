#include "suite/export/series.hpp"

#include "suite/check/sample_text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace stencil {
namespace {

using Encoding = Assembly::Encoding;
using transcript::ReadImage;

constexpr auto kChannelNames = nameList("red", "green", "blue", "alpha");

std::string texelOf(const ReadImage& read) {
    const std::string texel = read.variable + "[i]";
    return read.layout.isBlueFirst ? "redFirst(" + texel + ")" : texel;
}

std::string plainValueOf(const ReadImage& read, Aspect aspect, int channel) {
    if (aspect == Aspect::Stencil) {
        return texelOf(read);
    }
    if (aspect == Aspect::Color) {
        return fmt::format("channel({}, {})", texelOf(read), channel);
    }
    const int bits = depthBitsOf(read.layout.format);
    return bits == 32 ? fmt::format("asFloat({})", texelOf(read))
                      : fmt::format("asUnorm({}, {:#x})", texelOf(read), (1U << bits) - 1);
}

/// The program's counterpart of `Plan::assemble`.
std::string valueOf(const Assembly& assembly, const std::vector<ReadImage>& reads, int sample,
                    int channel) {
    const std::size_t first = assembly.firstReadOf(sample);
    const std::string texel = texelOf(reads.at(first));
    switch (assembly.encoding) {
    case Encoding::Nibbles: return fmt::format("fromNibbles({})", texel);
    case Encoding::FloatBytes: return fmt::format("asFloat({})", texel);
    case Encoding::FixedPoint: return fmt::format("fromFixedPoint({})", texel);
    case Encoding::AddedBits: return fmt::format("fromAddedBits({})", texel);
    case Encoding::ResolvedBits:
        return fmt::format("fromLitChannels({}, {})", texel, texelOf(reads.at(first + 1)));
    case Encoding::Plain: break;
    }
    return plainValueOf(reads.at(first), assembly.aspect, channel);
}

/// The program's counterpart of `judgeSample`.
std::optional<Series::Pixel> pixelOf(const Sample& expected, const Surface& actual,
                                     std::size_t index, Aspect aspect, int channel, Format format) {
    if (aspect == Aspect::Stencil && expected.stencil) {
        return Series::Pixel{double(*expected.stencil), 0, double(actual.stencil[index])};
    }
    if (aspect == Aspect::Color && expected.color) {
        return Series::Pixel{double(expected.color->value[channel]), double(expected.color->slack),
                             double(actual.color[index][channel])};
    }
    if (aspect == Aspect::Depth && expected.depth) {
        // The judge rounds both depths to whole steps.
        const double steps = depthStepsOf(format);
        const double allowed = std::floor(allowedDepthSteps(*expected.depth, actual, format)) + 0.5;
        return Series::Pixel{std::round(expected.depth->value * steps) / steps, allowed / steps,
                             actual.depth[index]};
    }
    return std::nullopt;
}

/// For an API that leaves the order of samples open: the n-th series gets each pixel's n-th
/// smallest value. A pixel counts only if all its samples are defined.
void sortSamples(std::span<Series> samples, const std::string& title) {
    std::vector<std::string> expressions;
    for (const Series& sample : samples) {
        expressions.push_back(sample.expression);
    }
    for (std::size_t i = 0; i < samples.front().pixels.size(); ++i) {
        std::vector<double> expected;
        std::vector<double> actual;
        double tolerance = 0;
        for (Series& sample : samples) {
            if (const auto pixel = std::exchange(sample.pixels[i], std::nullopt)) {
                expected.push_back(pixel->expected);
                actual.push_back(std::isnan(pixel->actual) ? HUGE_VAL : pixel->actual);
                tolerance = std::max(tolerance, pixel->tolerance);
            }
        }
        std::sort(expected.begin(), expected.end());
        std::sort(actual.begin(), actual.end());
        for (std::size_t n = 0; expected.size() == samples.size() && n < samples.size(); ++n) {
            samples[n].pixels[i] = Series::Pixel{expected[n], tolerance, actual[n]};
        }
    }
    for (std::size_t n = 0; n < samples.size(); ++n) {
        samples[n].title = fmt::format("{}, sample {} by size,", title, n);
        samples[n].expression =
            fmt::format("nthSmallest({}, {})", n, transcript::joined(expressions));
    }
}

void addSeries(const Trial& trial, const Assembly& assembly, const std::vector<ReadImage>& reads,
               int channel, std::vector<Series>& all) {
    const ExpectedSurface& expected = trial.expected.surfaces[assembly.surface];
    const Surface& actual = trial.frame.surfaces[assembly.surface];
    const Grid& grid = expected.grid;
    const Format format = trial.scene.targetOf(expected.place).format;
    const std::string title = fmt::format(
        "{} of {}",
        assembly.aspect == Aspect::Color ? kChannelNames[channel] : nameOf(assembly.aspect),
        placeText(trial.scene, expected.place));
    for (int sample = 0; sample < grid.samples; ++sample) {
        Series& series = all.emplace_back(
            Series{grid.samples == 1 ? title : fmt::format("{}, sample {},", title, sample),
                   valueOf(assembly, reads, sample, channel), grid.width});
        forEachPixel(grid.extent(), [&](int x, int y) {
            series.pixels.push_back(pixelOf(expected.at(x, y, sample), actual,
                                            grid.index(x, y, sample), assembly.aspect, channel,
                                            format));
        });
    }
    if (grid.samples > 1 && !rulesOf(trial.dialect.api).sampleOrderIsFixed) {
        sortSamples(std::span(all).last(grid.samples), title);
    }
}

} // namespace

std::vector<Series> seriesOf(const Trial& trial, const Plan& plan,
                             const std::vector<ReadImage>& reads) {
    std::vector<Series> all;
    for (const Assembly& assembly : plan.assemblies()) {
        const int channels = assembly.aspect == Aspect::Color ? int{kChannelNames.size()} : 1;
        for (int channel = 0; channel < channels; ++channel) {
            addSeries(trial, assembly, reads, channel, all);
        }
    }
    return all;
}

} // namespace stencil
