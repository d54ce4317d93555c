#pragma once

#include "reference/pattern.hpp"

#include <cstddef>

namespace stencil {

/// A tile is 16x16 cells. Each cell holds all 256 stored values, and cell n, counted row by row,
/// is drawn with reference n.
constexpr int kTile = kCell * kCell;

constexpr Rect cellOfReference(int reference) {
    return {reference % kCell * kCell, reference / kCell * kCell, kCell, kCell};
}

/// The model's fast path: how many samples of an 8-bit tile differ from `stencilUpdate`.
/// `actual` is the tile's corner in an image with rows of `pitch` samples.
std::size_t countTileMismatches(const FaceState& face, bool depthPasses, const StencilValue* actual,
                                std::size_t pitch);

} // namespace stencil
