#pragma once

#include "reference/dialect.hpp"
#include "reference/expected.hpp"
#include "reference/scene.hpp"

#include <functional>

namespace stencil {

/// One sample that a primitive covers, or may cover.
struct Fragment {
    int x = 0;
    int y = 0;
    int sample = 0;
    Truth covered = Truth::Yes;
    Face face = Face::Front;
    std::optional<Depth> depth;
};

/// A fragment, and the same again in the pixels to its right.
struct Span {
    Fragment first;
    int length = 1;
};

/// `value` is from 0 to 1.
constexpr Depth constantDepth(float value) {
    const float scaled = value * 1024;
    return {value, static_cast<float>(static_cast<int>(scaled)) != scaled};
}

/// False for lines and outlines, which may hit a pixel any number of times. A large point covers
/// each of its pixels once.
constexpr bool coversOnce(Primitive primitive, const State& state) {
    return isPolygon(primitive) ? state.polygonMode == PolygonMode::Fill
                                : primitive == Primitive::Points;
}

/// Emits the fragments of a draw in primitive order, culled, clipped and
/// scissored. Coverage is `Maybe` wherever two conformant rasterisers can differ.
void rasterise(const Draw& draw, const State& state, const PassInfo& pass, const Dialect& dialect,
               const std::function<void(const Fragment&)>& emit);

/// The same fragments, joined along the rows.
void rasteriseSpans(const Draw& draw, const State& state, const PassInfo& pass,
                    const Dialect& dialect, const std::function<void(const Span&)>& emit);

} // namespace stencil
