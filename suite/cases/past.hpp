#pragma once

#include "suite/catalog/setup.hpp"

namespace stencil {

/// What a place has last been through, which a driver may still be holding back.
enum class Past : std::uint8_t {
    FirstUse,
    Uploaded,
    LoadCleared,
    Drawn,
    ClearedInPass,
    ImageCleared,
    Flushed,
    Copied
};

Dimension<Past> pasts();
/// For an image that is then read. The ordinary one is `Drawn`.
Dimension<Past> sourcePasts();

/// Fills the target of `pass`, puts its place through `past`, and goes on drawing to that pass.
/// A clear writes `stencil`, and a draw is `draw` under `state`.
void addPast(SceneBuilder& scene, Past past, const BeginPass& pass, std::uint32_t stencil,
             const State& state, const Draw& draw);

} // namespace stencil
