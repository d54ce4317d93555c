#pragma once

#include "suite/catalog/sweep.hpp"

#include <memory>

namespace stencil::bench {

/// The least code that uploads a tile, draws its 256 references, and reads it back.
class BareLoop {
  public:
    virtual ~BareLoop() = default;
    /// Takes the driver back from a backend that has used it since.
    virtual void resume() {}
    /// Returns the tile's stencil values.
    virtual const std::uint8_t* render(const SweepSlice::Tile& tile) = 0;
};

std::unique_ptr<BareLoop> makeBareGlLoop();
std::unique_ptr<BareLoop> makeBareVulkanLoop();
/// In D32S8, whose staging copies are right under Wine.
std::unique_ptr<BareLoop> makeBareD3d11Loop();
std::unique_ptr<BareLoop> makeBareD3d9Loop();

/// For the four kinds of tile, in this order: front and back in front of the stored depth, then
/// both behind it. Each has 256 cells of 6 vertices.
std::vector<std::array<float, 3>> tileVertices();
constexpr int firstVertexOf(const SweepSlice::Tile& tile, int reference) {
    return ((static_cast<int>(tile.face) + (tile.depthPasses ? 0 : 2)) * 256 + reference) * 6;
}

} // namespace stencil::bench
