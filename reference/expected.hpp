#pragma once

#include "reference/image.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace stencil {

/// Three-valued logic, for what a specification leaves open.
enum class Truth : std::uint8_t { No, Maybe, Yes };
constexpr Truth truthOf(bool value) { return value ? Truth::Yes : Truth::No; }
constexpr Truth both(Truth a, Truth b) { return std::min(a, b); }
constexpr Truth either(Truth a, Truth b) { return std::max(a, b); }

struct Depth {
    float value = 0;
    /// Interpolated, blitted, averaged or not a short binary fraction: known only to
    /// `kDepthMargin`.
    bool approximate = false;
    /// It went through the rasteriser, and so is known only to `kDrawnDepthMargin`.
    bool drawn = false;

    /// A depth that may or may not have been drawn over by the same value stays defined.
    bool operator==(const Depth& other) const {
        return value == other.value && approximate == other.approximate;
    }
};
/// Equal, and also known equally well.
inline bool areIdentical(const std::optional<Depth>& one, const std::optional<Depth>& other) {
    return one == other && (!one || one->drawn == other->drawn);
}
constexpr float kDepthMargin = 1.0F / 4096;
/// Outside shaders, Vulkan and OpenGL ask for arithmetic that is right to about 1 part in 100,000.
constexpr float kDrawnDepthMargin = 1e-5F;

struct Shade {
    Color value{};
    /// How many steps each channel may be off, since every conversion may round either way.
    std::uint8_t slack = 0;
    bool operator==(const Shade&) const = default;
};

/// An empty aspect is undefined, or is not in the target.
struct Sample {
    std::optional<StencilValue> stencil;
    std::optional<Depth> depth;
    std::optional<Shade> color;
    bool operator==(const Sample&) const = default;
};

struct ExpectedSurface {
    Place place;
    Grid grid;
    std::vector<Sample> samples;

    Sample& at(int x, int y, int sample = 0) { return samples[grid.index(x, y, sample)]; }
    const Sample& at(int x, int y, int sample = 0) const {
        return samples[grid.index(x, y, sample)];
    }
};

struct ExpectedMeasurement {
    /// Such as "occlusion count at command 3".
    std::string what;
    std::uint64_t min = 0;
    std::uint64_t max = 0;
    /// The same without its command, such as "occlusion count".
    std::string name;
};

/// The model's counterpart of `Frame`, in the same order.
struct Expected {
    std::vector<ExpectedSurface> surfaces;
    std::vector<ExpectedMeasurement> measurements;
    /// Some sample rests on the implied rule for a reference that is out of range. To find out
    /// which, evaluate again with `Dialect::statedRulesOnly`.
    bool advisory = false;
    /// A copy through a buffer uploads depth that is undefined, and so may be any bits.
    bool uploadsUndefinedDepth = false;
};

/// Whether the aspect is defined in any sample of any surface.
inline bool definesAny(const Expected& expected, Aspect aspect) {
    const auto isDefined = [aspect](const Sample& sample) {
        return std::array{sample.stencil.has_value(), sample.depth.has_value(),
                          sample.color.has_value()}[indexOf(aspect)];
    };
    return std::any_of(
        expected.surfaces.begin(), expected.surfaces.end(), [&](const ExpectedSurface& surface) {
            return std::any_of(surface.samples.begin(), surface.samples.end(), isDefined);
        });
}

} // namespace stencil
