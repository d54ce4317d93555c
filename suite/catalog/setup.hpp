#pragma once

#include "suite/catalog/parameters.hpp"
#include "suite/catalog/scene_builder.hpp"

#include <span>

namespace stencil {

// Dimensions that several families share.
Dimension<Format> stencilFormats();
/// The device's common format, and the others as optional values.
Dimension<Format> crossedFormats();
Dimension<Route> routes();
/// Those that differ in how state is set, and in how OpenGL clears.
Dimension<Route> basicRoutes();

enum class DepthMode : std::uint8_t { Off, Test, Write };
constexpr auto namesOf(DepthMode) { return nameList("off", "test", "write"); }

/// Another op, with a result that differs from `op`'s on nearly every stored value.
StencilOp decoyFor(StencilOp op, int which);
/// The function that passes where `compare` fails.
CompareOp decoyFor(CompareOp compare);
/// A state in which every field differs from `face`'s.
FaceState decoyFor(const FaceState& face);
/// The test on, with `state` on one face and a decoy on the other.
State testing(Face face, const FaceState& state);

/// The stencil work that every feature is crossed with: one op in one slot of one face.
struct Setup {
    static constexpr std::size_t kOpAxis = 1;
    static constexpr std::size_t kRouteAxis = 7;
    static std::vector<Axis> axes();
    /// The quick rows of "ops.crossed". Other families reuse them, and so their pipelines.
    static const std::vector<CoveringRow>& pool();
    /// From the end of a row.
    explicit Setup(const Row& row);

    bool makesSense() const {
        return (slot != OpSlot::DepthFail || (hasDepth(format) && depth != DepthMode::Off)) &&
               (!onlyTests() || (alone && slot == OpSlot::Fail));
    }
    bool onlyTests() const { return op == StencilOp::Keep; }
    /// 32x32, which holds each stored value four times.
    Target target() const { return {.format = format, .width = 32, .height = 32}; }
    /// Under it, a draw over a filled target has samples with each outcome that the depth mode
    /// allows, unless an op that writes is alone and unmasked.
    State state() const;
    /// A stored value that the stencil test sends towards the slot, and that the draw changes.
    StencilValue tellingValue() const;
    /// Likewise for the depth test.
    float tellingDepth() const { return slot == OpSlot::DepthFail ? 0.25F : 0.75F; }
    /// Shows the face, and leaves a border of `area` untouched where there is room.
    Draw draw(const Rect& area = {0, 0, 32, 32}) const;

    Format format;
    StencilOp op;
    OpSlot slot;
    Face face;
    bool masked;
    /// Every other slot keeps, so that a driver's shortcuts for state that writes nothing apply.
    bool alone;
    DepthMode depth;
    Route route;
};

/// A kind of target and a place in it.
struct Shape {
    int levels = 1;
    int layers = 1;
    int level = 0;
    int layer = 0;
    Storage storage = Storage::Texture;

    /// Enlarged so that the place has `base`'s size.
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
