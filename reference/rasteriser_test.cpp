#include "reference/rasteriser.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace stencil {
namespace {

/// Row by row: "#" covered, "?" either way, "." not covered.
std::string coverageOf(const Draw& draw, int size, const State& state = {}, int samples = 1,
                       int sample = 0) {
    const Scene scene{.targets = {{.width = size, .height = size, .samples = samples}}};
    std::string picture(Grid{size, size}.size(), '.');
    rasterise(draw, state, PassInfo(scene, {}), {.standardSamplePositions = true},
              [&](const Fragment& fragment) {
                  if (fragment.sample == sample) {
                      picture[Grid{size, size}.index(fragment.x, fragment.y)] =
                          fragment.covered == Truth::Yes ? '#' : '?';
                  }
              });
    return picture;
}

TEST(Rasteriser, LeavesSamplesOnAnEdgeOpen) {
    EXPECT_EQ(coverageOf({.triangles = {{{{0, 0}, {4, 0}, {0, 4}}}}}, 4), "###?"
                                                                          "##?."
                                                                          "#?.."
                                                                          "?...");
}

TEST(Rasteriser, DecidesSamplesAnEighthFromAnEdge) {
    EXPECT_EQ(coverageOf({.triangles = {{{{-8, -8}, {1.625F, -8}, {1.625F, 64}}}}}, 2), "####");
    EXPECT_EQ(coverageOf({.triangles = {{{{-8, -8}, {1.375F, -8}, {1.375F, 64}}}}}, 2), "#.#.");
}

TEST(Rasteriser, UsesTheStandardSamplePositions) {
    // Of the four, samples 0 and 2 are in the left half of a pixel.
    const Draw leftHalf{.triangles = {{{{-8, -8}, {0.5F, -8}, {0.5F, 64}}}}};
    std::string samples;
    for (int sample = 0; sample < 4; ++sample) {
        samples += coverageOf(leftHalf, 1, {}, 4, sample);
    }
    EXPECT_EQ(samples, "#.#.");
}

TEST(Rasteriser, LeavesOpenTheSamplesThatDirect3d9MayClip) {
    const Scene scene{.targets = {{.width = 3, .height = 3, .samples = 4}}};
    std::string picture(9, '.');
    rasterise({.quads = {{{0, 0, 3, 3}}}}, {}, PassInfo(scene, {}), {.api = Api::D3d9},
              [&](const Fragment& fragment) {
                  picture[Grid{3, 3}.index(fragment.x, fragment.y)] =
                      fragment.covered == Truth::Yes ? '#' : '?';
              });
    EXPECT_EQ(picture, "???"
                       "?##"
                       "?##");
}

TEST(Rasteriser, MovesAndClipsByViewportAndScissor) {
    const State state{.scissor = Rect{0, 0, 4, 2}, .viewport = Rect{1, 1, 2, 2}};
    EXPECT_EQ(coverageOf({.quads = {{{1, 0, 9, 9}}}}, 4, state), "...."
                                                                 "..#."
                                                                 "...."
                                                                 "....");
}

TEST(Rasteriser, TrianglesThatShareAnEdgeNeitherOverlapNorLeaveAGap) {
    EXPECT_TRUE(rc::check([] {
        const auto position = [] { return static_cast<float>(*rc::gen::inRange(1, 8 * 16)) / 16; };
        const Vertex hub{position(), position()};
        const std::array<Vertex, 4> corners{{{-1, -1}, {9, -1}, {9, 9}, {-1, 9}}};
        std::vector<std::string> marks(64);
        for (std::size_t i = 0; i < 4; ++i) {
            const std::string picture =
                coverageOf({.triangles = {{hub, corners[i], corners[(i + 1) % 4]}}}, 8);
            for (std::size_t pixel = 0; pixel < marks.size(); ++pixel) {
                marks[pixel] += picture[pixel] == '.' ? "" : picture.substr(pixel, 1);
            }
        }
        for (const std::string& mark : marks) {
            RC_ASSERT(!mark.empty());
            RC_ASSERT(std::count(mark.begin(), mark.end(), '#') <= 1);
        }
    }));
}

} // namespace
} // namespace stencil
