#pragma once

#include "suite/catalog/decoys.hpp"
#include "suite/catalog/dimensions.hpp"
#include "suite/catalog/scene_builder.hpp"

namespace stencil {

enum class DepthMode : std::uint8_t { Off, Test, Write };
constexpr auto namesOf(DepthMode) { return nameList("off", "test", "write"); }

/// The stencil work that every feature is crossed with: one op in one slot of one face.
struct Setup {
    static std::vector<Axis> axes();
    /// The position of an axis among those.
    static std::size_t axisNamed(std::string_view name);

    /// Takes its values from the last axes of the row.
    explicit Setup(const Row& row);

    bool makesSense() const {
        return (slot != OpSlot::DepthFail || (hasDepth(format) && depth != DepthMode::Off)) &&
               (!onlyTests() || (alone && slot == OpSlot::Fail));
    }
    bool onlyTests() const { return op == StencilOp::Keep; }
    /// 32x32, which holds each stored value four times.
    Target target() const { return {.format = format, .width = 32, .height = 32}; }
    /// The state to draw with. On a filled target, its test passes some samples and fails others,
    /// so the draw also shows that the other slots work. The exception is a setup that is `alone`,
    /// unmasked and writes: its function is ALWAYS or NEVER, which drivers have shortcuts for.
    State state() const;
    /// A value to fill the target with, so that the draw runs the slot's op and changes the value.
    StencilValue tellingValue() const;
    /// A depth to fill the target with, so that the depth test ends as the slot needs.
    float tellingDepth() const { return slot == OpSlot::DepthFail ? 0.25F : 0.75F; }
    /// A quad that shows `face`. If `area` is large enough, a border of it stays untouched.
    Draw draw(const Rect& area = {0, 0, 32, 32}) const;

    Format format;
    StencilOp op;
    OpSlot slot;
    Face face;
    bool masked;
    /// The other slots and the other face hold KEEP instead of decoys. Drivers take shortcuts for
    /// state that writes little, and decoys would keep them off those paths.
    bool alone;
    DepthMode depth;
    Route route;
};

} // namespace stencil
