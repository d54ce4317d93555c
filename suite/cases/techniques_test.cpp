#include "reference/model.hpp"
#include "suite/cases/techniques.hpp"
#include "suite/catalog/catalog.hpp"

#include <gtest/gtest.h>

#include <cmath>

// The properties that the model's own picture of each technique must have.
namespace stencil::techniques {
namespace {

using namespace artwork;

ExpectedSurface pictureOf(const std::string& technique) {
    return evaluate(Catalog::all().find("techniques." + technique).value().build())
        .surfaces.front();
}

ExpectedSurface wholePicture(void (*painter)(SceneBuilder&, State)) {
    SceneBuilder scene({.width = kCanvas.width, .height = kCanvas.height});
    painter(scene.add(ClearImage{.stencil = 0, .depth = 1.0F}), {});
    return evaluate(scene.build()).surfaces.front();
}

Color colorAt(const ExpectedSurface& picture, int x, int y) {
    return picture.at(x, y).color.value().value;
}
Color dayAt(int x, int y) {
    static const ExpectedSurface day = wholePicture(paintDay);
    return colorAt(day, x, y);
}
Color nightAt(int x, int y) {
    static const ExpectedSurface night = wholePicture(paintNight);
    return colorAt(night, x, y);
}

int countPixels(const Region& holds) {
    int count = 0;
    forEachPixel(kCanvas, [&](int x, int y) { count += holds(x, y) ? 1 : 0; });
    return count;
}

/// Expects exactly the pixels of `region` to have the colour that `inside` gives.
void expectOnlyWithin(const std::string& technique, const Region& region,
                      const std::function<Color(int, int)>& inside) {
    const ExpectedSurface picture = pictureOf(technique);
    EXPECT_EQ(countPixels([&](int x, int y) {
                  return (colorAt(picture, x, y) == inside(x, y)) != region(x, y);
              }),
              0)
        << technique;
}

auto always(Color color) {
    return [color](int, int) { return color; };
}
Region outside(const Region& region) {
    return [region](int x, int y) { return !region(x, y); };
}

TEST(Techniques, NeitherPictureCrossesTheMask) {
    expectOnlyWithin("compositing/mirror", roundedBox(kMirror, 12), nightAt);
    expectOnlyWithin("compositing/mirror", outside(roundedBox(kMirror, 12)), dayAt);
    expectOnlyWithin("compositing/overlay", outside(roundedBox(kOverlay, 12)), dayAt);
}

TEST(Techniques, TheTwoClipsAreComplementsAndTheMaskLeavesNoTrace) {
    expectOnlyWithin("clipping/inside", flower(22), dayAt);
    expectOnlyWithin("clipping/outside", outside(flower(22)), dayAt);
    const ExpectedSurface picture = pictureOf("clipping/outside");
    const Sample untouched{0, Depth{1}, Shade{kBlack, 1}};
    EXPECT_EQ(countPixels(
                  [&](int x, int y) { return flower(22)(x, y) && picture.at(x, y) != untouched; }),
              0);
}

TEST(Techniques, TheDecalIsWholeOnTheVisibleRoadAndNowhereElse) {
    expectOnlyWithin(
        "decal",
        [](int x, int y) { return isStripe(x, y) && isRoad(x, y) && !kPole.contains(x, y); },
        always(kMarking));
}

TEST(Techniques, EachPixelOfADissolveSwitchesOnce) {
    for (const std::string kind : {"stepped", "uploaded"}) {
        std::vector<ExpectedSurface> frames;
        for (int frame = 0; frame <= kLastFrame; ++frame) {
            frames.push_back(pictureOf("dissolve/" + kind + "/frame" + std::to_string(frame)));
        }
        std::map<std::string, int> pixelsBySequence;
        forEachPixel(kCanvas, [&](int x, int y) {
            std::string sequence;
            for (const ExpectedSurface& frame : frames) {
                sequence += std::string(colorAt(frame, x, y) == dayAt(x, y) ? "d" : "") +
                            (colorAt(frame, x, y) == nightAt(x, y) ? "n" : "");
            }
            ++pixelsBySequence[sequence];
        });
        EXPECT_EQ(pixelsBySequence.size(), 3U);
        for (const char* sequence : {"dnnn", "ddnn", "dddn"}) {
            EXPECT_GT(pixelsBySequence[sequence], 4000) << kind;
        }
    }
}

TEST(Techniques, AFadeBeginsAndEndsPure) {
    expectOnlyWithin("fade/in_from_black/frame0", box(kCanvas), always(kBlack));
    expectOnlyWithin("fade/in_from_black/frame3", box(kCanvas), dayAt);
    expectOnlyWithin("fade/out_to_white/frame0", box(kCanvas), dayAt);
    expectOnlyWithin("fade/out_to_white/frame3", box(kCanvas), always(kWhite));
}

TEST(Techniques, TheSwipesEdgeIsWhereItsFrameSays) {
    for (int frame = 0; frame <= kLastFrame; ++frame) {
        const int edge = swipeEdge(frame);
        expectOnlyWithin("swipe/frame" + std::to_string(frame), box(kCanvas), [=](int x, int y) {
            return x < edge ? nightAt(x + kCanvas.width - edge, y) : dayAt(x, y);
        });
    }
}

TEST(Techniques, AnOutlineIsTheRimAndASilhouetteTheShape) {
    const Region rim = [](int x, int y) { return flower(22)(x, y) && !flower(19)(x, y); };
    expectOnlyWithin("outline/rim", rim, always(kInk));
    expectOnlyWithin("outline/rim", outside(rim), dayAt);
    expectOnlyWithin("outline/embossed", rim, always(kInk));
    expectOnlyWithin("silhouette", flower(22), always(kBlack));
}

/// Expects stencil other than 0 exactly in `region`, but for the few samples on an edge.
void expectMarked(const std::string& technique, const Region& region) {
    const ExpectedSurface picture = pictureOf(technique);
    EXPECT_EQ(countPixels([&](int x, int y) {
                  return picture.at(x, y).stencil &&
                         (picture.at(x, y).stencil != 0) != region(x, y);
              }),
              0)
        << technique;
    EXPECT_LT(countPixels([&](int x, int y) { return !picture.at(x, y).stencil; }), 400)
        << technique;
    EXPECT_GT(countPixels(region), 1000);
}

TEST(Techniques, EveryShadowVolumePutsTheShadowWhereGeometryDoes) {
    const Region shadow = [](int x, int y) {
        const float along =
            ((kShelf.contains(x, y) ? kShelfDepth : kWallDepth) - kNearCap) / (kFarCap - kNearCap);
        const auto shift = [&](std::size_t axis) {
            return static_cast<int>(std::lround(along * static_cast<float>(kShadowShift[axis])));
        };
        return !kCaster.contains(x, y) && kCaster.moved(shift(0), shift(1)).contains(x, y);
    };
    for (const char* variant : {"depth_pass/one_pass", "depth_pass/two_passes",
                                "depth_fail/one_pass", "depth_fail/two_passes"}) {
        expectMarked(std::string("shadow_volume/") + variant, shadow);
    }
}

TEST(Techniques, TheThirdQuadShowsOnlyWhereTheFirstTwoOverlap) {
    expectOnlyWithin(
        "three_quads",
        box(intersection(kThreeQuads[2], intersection(kThreeQuads[0], kThreeQuads[1]))),
        always(kInk));
}

int windingNumber(int x, int y) {
    int winding = 0;
    for (std::size_t i = 0; i < kStar.size(); ++i) {
        const Vertex& a = kStar[i];
        const Vertex& b = kStar[(i + 1) % kStar.size()];
        const double row = y + 0.5;
        if ((a.y < row) != (b.y < row) && x + 0.5 < a.x + (row - a.y) / (b.y - a.y) * (b.x - a.x)) {
            winding += a.y < row ? 1 : -1;
        }
    }
    return winding;
}

TEST(Techniques, APathFillEqualsAPointInPolygonTest) {
    expectMarked("path_fill/even_odd", [](int x, int y) { return windingNumber(x, y) % 2 != 0; });
    expectMarked("path_fill/non_zero", [](int x, int y) { return windingNumber(x, y) != 0; });
    EXPECT_EQ(std::abs(windingNumber(64, 64)), 2);
}

TEST(Techniques, NestedClipsReturnStencilToItsStart) {
    const ExpectedSurface picture = pictureOf("nested_clips");
    EXPECT_EQ(countPixels([&](int x, int y) { return picture.at(x, y).stencil != 0; }), 0);
    EXPECT_GT(countPixels([&](int x, int y) { return colorAt(picture, x, y) == kInk; }), 1000);
}

} // namespace
} // namespace stencil::techniques
