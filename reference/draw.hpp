#pragma once

#include "reference/image.hpp"

#include <array>
#include <optional>
#include <vector>

namespace stencil {

/// What a quad is painted with. Lines run along each row, and points sit on each pixel.
enum class Primitive : std::uint8_t { Triangles, Strip, Fan, Lines, Points };
constexpr auto namesOf(Primitive) {
    return nameList("triangles", "strip", "fan", "lines", "points");
}
constexpr bool isPolygon(Primitive primitive) {
    return primitive != Primitive::Lines && primitive != Primitive::Points;
}

enum class DrawCall : std::uint8_t { Direct, Indexed, Indirect, IndexedIndirect };
constexpr auto namesOf(DrawCall) {
    return nameList("direct", "indexed", "indirect", "indexed_indirect");
}
constexpr bool isIndexed(DrawCall call) {
    return call == DrawCall::Indexed || call == DrawCall::IndexedIndirect;
}
constexpr bool isIndirect(DrawCall call) {
    return call == DrawCall::Indirect || call == DrawCall::IndexedIndirect;
}

struct Quad {
    Rect rect{0, 0, 16, 16};
    Winding winding = Winding::Clockwise;
    /// Outside 0 to 1, the quad is clipped or clamped.
    float depth = 0.5F;
    bool operator==(const Quad&) const = default;
};

/// x and y are in pixels, on a grid of sixteenths.
struct Vertex {
    float x = 0;
    float y = 0;
    float depth = 0.5F;
    bool operator==(const Vertex&) const = default;
};
using Triangle = std::array<Vertex, 3>;

/// A triangle of no area has no winding.
constexpr std::optional<Winding> windingOf(const Triangle& t) {
    const double area =
        double{t[1].x - t[0].x} * (t[2].y - t[0].y) - double{t[2].x - t[0].x} * (t[1].y - t[0].y);
    if (area == 0) {
        return std::nullopt;
    }
    return area > 0 ? Winding::Clockwise : Winding::CounterClockwise;
}

/// What the fragment shader does, beside writing the draw's colour.
enum class Effect : std::uint8_t {
    Color,
    /// There is no fragment shader.
    Absent,
    /// Writes `Shader::depth`.
    Depth,
    /// Writes `Shader::value` as its sample mask.
    Mask,
    /// Exports `exportedReference` for each pixel, or for each sample.
    Export,
    SampleExport,
    /// Marks its pixel in a storage buffer.
    Mark,
    /// Shows a texel of `Shader::source` as its colour.
    Fetch
};
constexpr auto namesOf(Effect) {
    return nameList("color", "absent", "depth", "mask", "export", "sample_export", "mark", "fetch");
}
constexpr bool exportsReference(Effect effect) {
    return effect == Effect::Export || effect == Effect::SampleExport;
}

/// The channel into which a view moves the stencil value.
enum class Swizzle : std::uint8_t { Identity, Red, Green, Blue, Alpha };
constexpr auto namesOf(Swizzle) { return nameList("identity", "red", "green", "blue", "alpha"); }

/// `Texel` reads by position, and the others through a sampler. `Border` reads outside the image,
/// where the sampler gives `kBorderStencil`.
enum class Lookup : std::uint8_t { Texel, Nearest, Gather, Border };
constexpr auto namesOf(Lookup) { return nameList("texel", "nearest", "gather", "border"); }
constexpr StencilValue kBorderStencil = 1;

struct Source {
    Place at;
    Aspect aspect = Aspect::Stencil;
    int sample = 0;
    Swizzle swizzle = Swizzle::Identity;
    Lookup lookup = Lookup::Texel;
    bool operator==(const Source&) const = default;
};

struct Shader {
    Effect effect = Effect::Color;
    /// Discards the pixels for which `isDiscarded` holds.
    bool discard = false;
    bool earlyTests = false;
    std::uint32_t value = 0;
    float depth = 0.5F;
    Source source;
    bool operator==(const Shader&) const = default;
};

// The shader sources implement these three.
constexpr bool isDiscarded(int x, int y) { return (x / 2 + y) % 2 != 0; }
constexpr std::uint32_t exportedReference(std::uint32_t value, int x, int y, int sample) {
    return (value & ~0xFFU) | ((value + 7 * x + 29 * y + 53 * sample) & 0xFFU);
}
/// A nibble in each of two channels, so that the rounding of colour cannot hide a wrong bit.
constexpr Color stencilAsColor(StencilValue value) {
    return {static_cast<std::uint8_t>((value & 15U) * 17),
            static_cast<std::uint8_t>((value >> 4U & 15U) * 17), 0, 255};
}

/// Draws the quads and then the triangles, in order, `instances` times. As a strip or a fan,
/// each quad is a call of its own, so all its instances come before the next quad.
struct Draw {
    std::vector<Quad> quads;
    std::vector<Triangle> triangles;
    Primitive primitive = Primitive::Triangles;
    Color color{255, 255, 255, 255};
    Shader shader;
    DrawCall call = DrawCall::Direct;
    int instances = 1;
    /// In a layered pass, counted from the pass's first layer.
    int layer = 0;
    bool occlusionQuery = false;
    /// OpenGL reads its stencil state back before the draw. The other APIs have no such query.
    bool queryState = false;
    /// Runs under conditional rendering, with this result.
    std::optional<bool> condition;
    /// Reaches the API even where its rules refuse it, and measures whether they do.
    bool mayBeRefused = false;
    bool operator==(const Draw&) const = default;
};

/// Whether any primitive of the draw shows that face.
inline bool showsFace(const Draw& draw, const State& state, Face face) {
    if (!isPolygon(draw.primitive)) {
        return face == Face::Front;
    }
    const Winding winding = state.windingOf(face);
    return std::any_of(draw.quads.begin(), draw.quads.end(),
                       [&](const Quad& quad) { return quad.winding == winding; }) ||
           std::any_of(draw.triangles.begin(), draw.triangles.end(),
                       [&](const Triangle& triangle) { return windingOf(triangle) == winding; });
}

} // namespace stencil
