#pragma once

#include "suite/cases/artwork.hpp"

// The geometry of the techniques, for the tests of their properties.
namespace stencil::techniques {

constexpr Rect kMirror{24, 14, 80, 86};
constexpr Rect kOverlay{8, 84, 112, 36};
constexpr Rect kPole{58, 40, 10, 88};
constexpr Color kMarking{250, 250, 240, 255};
constexpr Color kInk{200, 40, 70, 255};
constexpr Color kBlack{0, 0, 0, 255};
constexpr Color kWhite{255, 255, 255, 255};
constexpr std::array<Rect, 3> kThreeQuads{{{12, 12, 72, 72}, {44, 44, 72, 72}, {4, 56, 120, 16}}};
constexpr std::array<Vertex, 5> kStar{
    {{64, 6.25F}, {100.25F, 119}, {5.5F, 48.25F}, {122.5F, 48.25F}, {27.75F, 119}}};

/// The caster is in front of everything, and its shadow moves by `kShadowShift` from the
/// volume's near cap to its far one.
constexpr Rect kCaster{16, 16, 44, 36};
constexpr std::array<int, 2> kShadowShift{50, 60};
constexpr float kNearCap = 0.25F;
constexpr float kFarCap = 0.875F;
constexpr Rect kShelf{60, 44, 60, 24};
constexpr float kShelfDepth = 0.5F;
constexpr float kWallDepth = 0.75F;

inline bool isRoad(int x, int y) { return y >= 64 && std::abs(x - 64) < (y - 58); }
inline bool isStripe(int /*x*/, int y) { return y % 16 < 5; }
constexpr int swipeEdge(int frame) { return frame * artwork::kCanvas.width / artwork::kLastFrame; }

} // namespace stencil::techniques
