#pragma once

#include "reference/image.hpp"
#include "reference/scene.hpp"

#include <string>

namespace stencil {

/// A part of the exhaustive sweep: a few masks of one pipeline state, for every reference and
/// every stored value.
///
/// Both faces do work in each state. For the test they have different functions. For the update,
/// one face always fails and the other always passes, in front of the stored depth and behind
/// it, so one state serves three slots, each with another op.
struct SweepSlice {
    enum class Half : std::uint8_t { Test, Update };
    static constexpr int kBatches = 4;
    static constexpr int kMasksInBatch = 2;
    static constexpr int kMasks = kBatches * kMasksInBatch;

    /// One tile of a batch's target.
    struct Tile {
        int x = 0;
        int y = 0;
        /// Among the tiles of its mask, and so in `rowNames`.
        int row = 0;
        int mask = 0;
        State state;
        Face face = Face::Front;
        bool depthPasses = true;
    };

    std::vector<Tile> tiles(int batch) const;
    Scene scene(int batch) const;
    /// One cell of one tile, as a scene of its own.
    Scene cellScene(const Tile& tile, int reference) const;
    /// The function or op that each of a mask's tiles sweeps.
    std::vector<std::string> rowNames() const;

    Format format = Format::Common;
    Half half = Half::Test;
    /// The first row's function or op.
    int first = 0;
    /// For the update: the face whose test fails.
    Face failing = Face::Front;
    int firstMask = 0;
};

} // namespace stencil
