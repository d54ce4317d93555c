#pragma once

#include "reference/names.hpp"
#include "reference/rect.hpp"

#include <compare>
#include <cstdint>

namespace stencil {

/// `Common` stands for D24S8 on a device that has it, and for D32S8 on any other.
/// The last four are Direct3D 9's.
enum class Format : std::uint8_t {
    Common,
    S8,
    D16S8,
    D24S8,
    D32S8,
    S1,
    S4,
    S16,
    D16,
    None,
    D15S1,
    D24X4S4,
    D24FS8,
    Intz
};
constexpr auto namesOf(Format) {
    return nameList("common", "s8", "d16s8", "d24s8", "d32s8", "s1", "s4", "s16", "d16", "none",
                    "d15s1", "d24x4s4", "d24fs8", "intz");
}

constexpr int stencilBitsOf(Format format) {
    return std::array{8, 8, 8, 8, 8, 1, 4, 16, 0, 0, 1, 4, 8, 8}[indexOf(format)];
}
/// 32 means floating point.
constexpr int depthBitsOf(Format format) {
    return std::array{24, 0, 16, 24, 32, 0, 0, 0, 16, 0, 15, 24, 24, 24}[indexOf(format)];
}
constexpr bool hasStencil(Format format) { return stencilBitsOf(format) > 0; }
constexpr bool hasDepth(Format format) { return depthBitsOf(format) > 0; }

enum class Aspect : std::uint8_t { Stencil, Depth, Color };
constexpr auto namesOf(Aspect) { return nameList("stencil", "depth", "color"); }

/// Only OpenGL has renderbuffers; the other APIs make one as a texture. `Window` is the framebuffer
/// that the window system gives a context, which in WebGL is the canvas.
enum class Storage : std::uint8_t { Texture, Cube, Renderbuffer, Window };
constexpr auto namesOf(Storage) { return nameList("texture", "cube", "renderbuffer", "window"); }

/// A depth/stencil image, whose contents start undefined, and an RGBA8 image of the same shape,
/// which starts as zeros.
struct Target {
    Format format = Format::Common;
    int width = 16;
    int height = 16;
    int levels = 1;
    int layers = 1;
    int samples = 1;
    Storage storage = Storage::Texture;
    bool color = true;
    /// A window keeps its contents when it is presented.
    bool preserved = false;

    constexpr Rect extent(int level = 0) const {
        return {0, 0, std::max(1, width >> level), std::max(1, height >> level)};
    }
    constexpr bool has(Aspect aspect) const {
        return std::array{hasStencil(format), hasDepth(format), color}[indexOf(aspect)];
    }
    bool operator==(const Target&) const = default;
};

/// One level of one layer of one target.
struct Place {
    int target = 0;
    int level = 0;
    int layer = 0;

    constexpr Place plusLayers(int count) const { return {target, level, layer + count}; }
    bool operator==(const Place&) const = default;
    std::strong_ordering operator<=>(const Place&) const = default;
};

} // namespace stencil
