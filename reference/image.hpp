#pragma once

#include "reference/state.hpp"
#include "reference/target.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace stencil {

/// Red, green, blue, alpha.
using Color = std::array<std::uint8_t, 4>;

/// The shape of one place. Samples are stored as whole planes, each row by row from the top.
struct Grid {
    int width = 0;
    int height = 0;
    int samples = 1;

    constexpr std::size_t index(int x, int y, int sample = 0) const {
        return (static_cast<std::size_t>(sample) * height + y) * width + x;
    }
    constexpr std::size_t size() const { return index(0, 0, samples); }
    constexpr Rect extent() const { return {0, 0, width, height}; }
};

constexpr Grid gridOf(const Target& target, int level) {
    return {target.extent(level).width, target.extent(level).height, target.samples};
}

/// What a driver returned for one place. An aspect that was not read is empty.
struct Surface {
    Place place;
    Grid grid;
    std::vector<StencilValue> stencil;
    std::vector<float> depth;
    std::vector<Color> color;
    /// How often reading converted depth, each of which can cost a step of precision.
    int depthConversions = 0;
    /// The scene uploaded depth by draws, which are less exact than copies.
    bool depthUploadedByDraws = false;
};

/// Everything that a driver returned for a scene.
struct Frame {
    /// In the order of `Scene::places()`.
    std::vector<Surface> surfaces;
    /// For each draw in order, as far as it asks for them: its queried state, its occlusion
    /// count, and its count of marked pixels.
    std::vector<std::uint64_t> measurements;
    /// How stencil was read: "copy", "sampling" or "test_draws".
    std::string stencilReadBy;
};

} // namespace stencil
