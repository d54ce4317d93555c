#pragma once

#include "reference/state.hpp"

#include <cstdint>
#include <span>

namespace stencil {

/// The side of the square that holds each of the 256 stored values once.
constexpr int kCell = 16;

/// Stencil values as a function of position, relative to the corner of the upload.
struct Pattern {
    enum class Kind : std::uint8_t {
        /// `value` everywhere.
        Constant,
        /// x + 16 y in each cell. A `value` other than 0 seeds a different shuffle for each cell
        /// and sample, so that misplaced data shows.
        AllValues,
        /// `value` and 0 in squares of four pixels.
        Checker,
        /// Arbitrary values, seeded by `value`.
        Noise
    };
    Kind kind = Kind::AllValues;
    std::uint32_t value = 0;

    StencilValue at(int x, int y, int sample = 0) const;
    /// The low bytes of the first `row.size()` values of row `y`.
    void writeRow(int y, std::span<std::uint8_t> row) const;
    /// Whether each cell repeats the first.
    bool repeats() const { return kind != Kind::Noise && (kind != Kind::AllValues || value == 0); }
    bool operator==(const Pattern&) const = default;
};
constexpr auto namesOf(Pattern::Kind) {
    return nameList("constant", "all_values", "checker", "noise");
}

/// `value` everywhere, or with a seed, sixteenths from 1/16 to 15/16 in squares of four pixels.
struct DepthPattern {
    float value = 0.5F;
    std::uint32_t seed = 0;

    float at(int x, int y, int sample = 0) const;
    bool operator==(const DepthPattern&) const = default;
};

} // namespace stencil
