#pragma once

#include "reference/names.hpp"
#include "reference/rect.hpp"

#include <cstdint>
#include <optional>

namespace stencil {

using StencilValue = std::uint16_t;
constexpr std::uint32_t kAllBits = 0xFFFFFFFFU;

enum class CompareOp : std::uint8_t {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always
};
constexpr auto namesOf(CompareOp) {
    return nameList("never", "less", "equal", "less_equal", "greater", "not_equal", "greater_equal",
                    "always");
}

enum class StencilOp : std::uint8_t {
    Keep,
    Zero,
    Replace,
    IncrSat,
    DecrSat,
    Invert,
    IncrWrap,
    DecrWrap
};
constexpr auto namesOf(StencilOp) {
    return nameList("keep", "zero", "replace", "incr_sat", "decr_sat", "invert", "incr_wrap",
                    "decr_wrap");
}

/// Which of a face's three ops a sample gets. The results of its stencil and depth tests pick it.
enum class OpSlot : std::uint8_t { Fail, DepthFail, Pass };
constexpr auto namesOf(OpSlot) { return nameList("fail", "depth_fail", "pass"); }
/// An earlier name, which programs may still use.
using Outcome = OpSlot;

enum class Face : std::uint8_t { Front, Back };
constexpr auto namesOf(Face) { return nameList("front", "back"); }
constexpr Face opposite(Face face) { return face == Face::Front ? Face::Back : Face::Front; }

/// As seen in the picture, with row 0 at the top.
enum class Winding : std::uint8_t { Clockwise, CounterClockwise };
constexpr auto namesOf(Winding) { return nameList("cw", "ccw"); }
constexpr Winding opposite(Winding winding) {
    return winding == Winding::Clockwise ? Winding::CounterClockwise : Winding::Clockwise;
}

enum class CullMode : std::uint8_t { None, Front, Back, Both };
constexpr auto namesOf(CullMode) { return nameList("none", "front", "back", "both"); }

enum class PolygonMode : std::uint8_t { Fill, Line, Point };
constexpr auto namesOf(PolygonMode) { return nameList("fill", "line", "point"); }

/// Add is source + destination. Alpha weighs them by the source's alpha and its complement.
enum class Blend : std::uint8_t { None, Add, Alpha };
constexpr auto namesOf(Blend) { return nameList("none", "add", "alpha"); }

/// Towards 0, or towards 1. Each API and format has units of its own, so only the direction counts.
enum class DepthBias : std::uint8_t { None, Nearer, Farther };
constexpr auto namesOf(DepthBias) { return nameList("none", "nearer", "farther"); }

struct FaceState {
    CompareOp compare = CompareOp::Always;
    StencilOp fail = StencilOp::Keep;
    StencilOp depthFail = StencilOp::Keep;
    StencilOp pass = StencilOp::Keep;
    std::int32_t reference = 0;
    std::uint32_t readMask = kAllBits;
    std::uint32_t writeMask = kAllBits;

    constexpr StencilOp& op(OpSlot slot) {
        return *std::array{&fail, &depthFail, &pass}[indexOf(slot)];
    }
    constexpr StencilOp op(OpSlot slot) const {
        return std::array{fail, depthFail, pass}[indexOf(slot)];
    }
    constexpr bool mayWrite() const {
        return writeMask != 0 &&
               (fail != StencilOp::Keep || depthFail != StencilOp::Keep || pass != StencilOp::Keep);
    }
    bool operator==(const FaceState&) const = default;
};

struct DepthBounds {
    float min = 0;
    float max = 1;
    bool operator==(const DepthBounds&) const = default;
};

/// The defaults are those of a new OpenGL context.
struct State {
    bool stencilTest = false;
    FaceState front;
    FaceState back;

    bool depthTest = false;
    bool depthWrite = true;
    CompareOp depthCompare = CompareOp::Less;
    std::optional<DepthBounds> depthBounds;

    CullMode cull = CullMode::None;
    Winding frontFace = Winding::Clockwise;
    PolygonMode polygonMode = PolygonMode::Fill;
    bool rasterizerDiscard = false;
    std::optional<Rect> scissor;
    /// Geometry is relative to the viewport's corner, and is clipped to it.
    std::optional<Rect> viewport;

    std::uint32_t sampleMask = kAllBits;
    bool alphaToCoverage = false;
    /// Bit 0 is red and bit 3 alpha.
    std::uint32_t colorMask = 0xF;
    Blend blend = Blend::None;

    DepthBias depthBias = DepthBias::None;
    /// Brings a depth that is outside 0 to 1 into that range, where it would be clipped.
    bool depthClamp = false;
    /// In pixels, and odd.
    int lineWidth = 1;
    int pointSize = 1;

    constexpr FaceState& face(Face which) { return which == Face::Front ? front : back; }
    constexpr const FaceState& face(Face which) const {
        return which == Face::Front ? front : back;
    }
    constexpr Face faceOf(Winding winding) const {
        return winding == frontFace ? Face::Front : Face::Back;
    }
    constexpr Winding windingOf(Face which) const {
        return which == Face::Front ? frontFace : opposite(frontFace);
    }
    constexpr bool culls(Face which) const {
        return cull == CullMode::Both ||
               cull == (which == Face::Front ? CullMode::Front : CullMode::Back);
    }
    /// Whether one reference and one pair of masks serve both faces.
    constexpr bool sharesFaceValues() const {
        return front.reference == back.reference && front.readMask == back.readMask &&
               front.writeMask == back.writeMask;
    }
    constexpr bool mayWriteStencil() const {
        return stencilTest && (front.mayWrite() || back.mayWrite());
    }
    constexpr bool mayWriteDepth() const { return depthTest && depthWrite; }
    bool operator==(const State&) const = default;
};

} // namespace stencil
