#pragma once

#include "suite/catalog/parameters.hpp"

// Dimensions that several families share.
namespace stencil {

Dimension<Format> stencilFormats();
/// The device's common format, and the others as rare values.
Dimension<Format> crossedFormats();
Dimension<Route> routes();
/// The first three routes, which differ in how state is set and in how OpenGL clears.
Dimension<Route> basicRoutes();
/// Those on which a further reference needs no further pipeline.
Dimension<Route> routesWithDynamicReference();
Dimension<Route> plainAndRenderingRoutes();
/// The same two, with nothing but the kind of Vulkan pass between them.
Dimension<Route> passKinds();

/// A kind of target and a place in it.
struct Shape {
    int levels = 1;
    int layers = 1;
    int level = 0;
    int layer = 0;
    Storage storage = Storage::Texture;

    /// `base` with this shape, made larger so that the place's mip level has `base`'s size.
    Target appliedTo(Target base) const;
    Place place(int target = 0) const { return {target, level, layer}; }
};
/// A plain texture, a mip level, a layer, and both.
Dimension<Shape> textureShapes();
/// Those, a cube face and a renderbuffer.
Dimension<Shape> allShapes();

/// Large enough for hardware to compress it.
constexpr int kLargeSide = 256;
/// Of a square target: ordinary, odd and large.
Dimension<int> targetSides();

struct Aspects {
    bool stencil = true;
    bool depth = true;

    bool fits(Format format) const { return !depth || hasDepth(format); }
};
Dimension<Aspects> aspectChoices();

} // namespace stencil
