#include "reference/pattern.hpp"

#include <algorithm>

namespace stencil {
namespace {

std::uint32_t scramble(std::uint32_t seed, int x, int y) {
    std::uint32_t bits = seed * 0x9E3779B1U + static_cast<std::uint32_t>(x) * 0x85EBCA77U +
                         static_cast<std::uint32_t>(y) * 0xC2B2AE3DU;
    bits = (bits ^ (bits >> 15U)) * 0x2C1B3C6DU;
    bits = (bits ^ (bits >> 12U)) * 0x297A2D39U;
    return bits ^ (bits >> 15U);
}

} // namespace

StencilValue Pattern::at(int x, int y, int sample) const {
    // An odd step, so that no two samples of a pixel are equal.
    const auto sampleOffset = static_cast<std::uint32_t>(sample) * 0x47U;
    switch (kind) {
    case Kind::Constant: return static_cast<StencilValue>(value);
    case Kind::AllValues: {
        const auto plain = static_cast<std::uint32_t>(x % kCell + kCell * (y % kCell));
        const std::uint32_t shuffle =
            value == 0 ? 0 : scramble(value, x / kCell, y / kCell) + sampleOffset;
        return static_cast<StencilValue>((plain ^ shuffle) & 0xFFU);
    }
    case Kind::Checker: return static_cast<StencilValue>((x / 4 + y / 4) % 2 == 0 ? value : 0);
    case Kind::Noise: return static_cast<StencilValue>(scramble(value, x, y) + sampleOffset);
    }
    return 0;
}

void Pattern::writeRow(int y, std::span<std::uint8_t> row) const {
    std::size_t done = repeats() ? std::min<std::size_t>(kCell, row.size()) : row.size();
    for (std::size_t x = 0; x < done; ++x) {
        row[x] = static_cast<std::uint8_t>(at(static_cast<int>(x), y));
    }
    for (; done < row.size(); done *= 2) {
        std::copy_n(row.data(), std::min(done, row.size() - done), row.data() + done);
    }
}

float DepthPattern::at(int x, int y, int sample) const {
    if (seed == 0) {
        return value;
    }
    const std::uint32_t step = scramble(seed, x / 4, y / 4) % 15 + 4 * sample;
    return static_cast<float>(step % 15 + 1) / 16;
}

} // namespace stencil
