#pragma once

#include "reference/packed.hpp"

#include <span>

namespace stencil {

struct Comparison {
    std::uint64_t checked = 0;
    std::uint64_t wrong = 0;
    /// The position of the first wrong sample among the codes.
    std::size_t first = 0;
};

/// What `judgeSample` says of each code, against the actual samples from `start` on.
Comparison compareCodes(const PackedExpected& expected, std::span<const Code> codes,
                        const Surface& actual, std::size_t start, Aspect aspect, Format format);

} // namespace stencil
