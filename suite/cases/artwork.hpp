#pragma once

#include "suite/catalog/scene_builder.hpp"

#include <functional>

// The shapes and pictures of the techniques, which the tests of their properties share.
namespace stencil::artwork {

constexpr Rect kCanvas{0, 0, 128, 128};
constexpr int kLastFrame = 3;

using Region = std::function<bool(int x, int y)>;

Region disc(int centreX, int centreY, int radius);
Region box(const Rect& rect);
Region roundedBox(const Rect& rect, int radius);
/// A flower of five petals around the middle of the canvas.
Region flower(int radius);

/// Whole pixels, so that every rasteriser covers the same.
Draw paint(const Region& region, Color color, float depth = 0.5F);

/// Two pictures that fill the canvas and share no colour.
void paintDay(SceneBuilder& scene, State state);
void paintNight(SceneBuilder& scene, State state);

} // namespace stencil::artwork
