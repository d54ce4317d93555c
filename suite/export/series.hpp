#pragma once

#include "backends/plan.hpp"
#include "backends/transcript/transcript.hpp"
#include "suite/check/evidence.hpp"

namespace stencil {

/// One number for each pixel of a place: its stencil, its depth or a channel, in one sample.
struct Series {
    struct Pixel {
        double expected = 0;
        double tolerance = 0;
        double actual = 0;

        bool isWrong() const { return !(std::abs(actual - expected) <= tolerance); }
    };

    /// Such as "stencil of target 1, sample 2".
    std::string title;
    /// How a program gets the number of pixel `i` from what it has read back.
    std::string expression;
    int width = 0;
    /// Nothing where the specification leaves it undefined.
    std::vector<std::optional<Pixel>> pixels;
};

/// All that the judge compares in a trial. `reads` are the program's names for the plan's reads.
std::vector<Series> seriesOf(const Trial& trial, const Plan& plan,
                             const std::vector<transcript::ReadImage>& reads);

} // namespace stencil
