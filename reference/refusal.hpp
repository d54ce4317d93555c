#pragma once

#include "reference/dialect.hpp"
#include "reference/scene.hpp"

#include <algorithm>

// The draws that WebGL and WebGPU must refuse. docs/api-differences.md has the sources.
namespace stencil {

/// Whether the faces differ in reference or masks, within a stencil whose largest value is `max`.
constexpr bool hasUnequalFaces(const State& state, StencilValue max) {
    const auto referenceOf = [&](const FaceState& face) {
        return std::clamp<std::int32_t>(face.reference, 0, max);
    };
    return referenceOf(state.front) != referenceOf(state.back) ||
           ((state.front.readMask ^ state.back.readMask) & max) != 0 ||
           ((state.front.writeMask ^ state.back.writeMask) & max) != 0;
}

constexpr bool writesStencilUnlessCulled(const State& state) {
    return state.stencilTest && ((state.front.mayWrite() && !state.culls(Face::Front)) ||
                                 (state.back.mayWrite() && !state.culls(Face::Back)));
}

inline bool isRefused(const State& state, const PassInfo& pass, const ApiRules& rules,
                      StencilValue max) {
    const bool isPacked = hasStencil(pass.target.format) && hasDepth(pass.target.format);
    const bool writesReadOnly =
        (pass.hasStencil && pass.begin.stencil.readOnly && writesStencilUnlessCulled(state)) ||
        (pass.hasDepth && pass.begin.depth.readOnly && state.mayWriteDepth());
    return (rules.refusesUnequalFaces && state.stencilTest && pass.hasStencil &&
            hasUnequalFaces(state, max)) ||
           (rules.refusesOneAspectOfPacked && isPacked && pass.hasStencil != pass.hasDepth) ||
           (rules.refusesWritesToReadOnly && writesReadOnly);
}

} // namespace stencil
