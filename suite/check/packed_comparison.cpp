#include "suite/check/packed_comparison.hpp"

#include "suite/check/judge.hpp"

#include <bit>

namespace stencil {
namespace {

/// In blocks whose counts fit 16 bits, so that the compiler vectorises the inner loop widely.
Comparison compareStencil(std::span<const Code> codes, const StencilValue* actual) {
    constexpr std::size_t kBlock = 4096;
    Comparison found;
    for (std::size_t start = 0; start < codes.size(); start += kBlock) {
        std::uint16_t checked = 0;
        std::uint16_t wrong = 0;
        for (std::size_t i = start; i < std::min(start + kBlock, codes.size()); ++i) {
            const auto isDefined = static_cast<std::uint16_t>(codes[i] != kUndefined);
            checked += isDefined;
            wrong += isDefined & static_cast<std::uint16_t>(codes[i] != actual[i]);
        }
        found.checked += checked;
        found.wrong += wrong;
    }
    while (found.wrong > 0 &&
           (codes[found.first] == kUndefined || codes[found.first] == actual[found.first])) {
        ++found.first;
    }
    return found;
}

/// A driver mostly gives one value for each code, so `isRight` is asked only about a new one.
template <class Value, class IsRight>
Comparison compareByPalette(std::span<const Code> codes, std::size_t paletteSize,
                            const Value* actual, const IsRight& isRight) {
    constexpr std::uint64_t kNothingYet = UINT64_MAX;
    std::vector<std::uint64_t> accepted(paletteSize, kNothingYet);
    std::uint64_t undefined = 0;
    Comparison found;
    for (std::size_t i = 0; i < codes.size(); ++i) {
        const auto bits = std::bit_cast<std::uint32_t>(actual[i]);
        if (codes[i] == kUndefined) {
            ++undefined;
        } else if (accepted[codes[i]] == bits) {
            continue;
        } else if (isRight(i)) {
            accepted[codes[i]] = bits;
        } else if (found.wrong++ == 0) {
            found.first = i;
        }
    }
    found.checked = codes.size() - undefined;
    return found;
}

} // namespace

Comparison compareCodes(const PackedExpected& expected, std::span<const Code> codes,
                        const Surface& actual, std::size_t start, Aspect aspect, Format format) {
    const auto isRight = [&](std::size_t i) {
        const Sample sample = aspect == Aspect::Depth ? Sample{.depth = expected.depths[codes[i]]}
                                                      : Sample{.color = expected.shades[codes[i]]};
        return judgeSample(sample, actual, start + i, aspect, format) == SampleVerdict::Right;
    };
    if (aspect == Aspect::Stencil && !actual.stencil.empty()) {
        return compareStencil(codes, &actual.stencil[start]);
    }
    if (aspect == Aspect::Depth && !actual.depth.empty()) {
        return compareByPalette(codes, expected.depths.size(), &actual.depth[start], isRight);
    }
    if (aspect == Aspect::Color && !actual.color.empty()) {
        return compareByPalette(codes, expected.shades.size(), &actual.color[start], isRight);
    }
    return {};
}

} // namespace stencil
