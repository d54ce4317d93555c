#pragma once

#include "reference/draw.hpp"
#include "reference/pattern.hpp"

#include <optional>
#include <variant>
#include <vector>

namespace stencil {

/// Fills an area of a place. Outside passes only.
struct Upload {
    /// `Any` is a copy from a buffer where the device has one, and draws where it has not.
    enum class Method : std::uint8_t { Any, Copy, Draws };
    Place at;
    std::optional<Rect> area;
    std::optional<Pattern> stencil;
    std::optional<DepthPattern> depth;
    Method method = Method::Any;
    /// Unused texels before the data, and after each row.
    int padding = 0;
    bool operator==(const Upload&) const = default;
};
constexpr auto namesOf(Upload::Method) { return nameList("any", "copy", "draws"); }

enum class LoadOp : std::uint8_t { Load, Clear, DontCare, None };
constexpr auto namesOf(LoadOp) { return nameList("load", "clear", "dont_care", "none"); }

enum class StoreOp : std::uint8_t { Store, DontCare, None };
constexpr auto namesOf(StoreOp) { return nameList("store", "dont_care", "none"); }

/// `Any` leaves the choice of sample to the driver, as an OpenGL blit does.
enum class ResolveMode : std::uint8_t { None, Any, SampleZero, Min, Max, Average };
constexpr auto namesOf(ResolveMode) {
    return nameList("none", "any", "sample_zero", "min", "max", "average");
}

/// How a pass uses depth, or stencil.
struct AspectUse {
    bool attached = true;
    LoadOp load = LoadOp::Load;
    StoreOp store = StoreOp::Store;
    bool readOnly = false;
    ResolveMode resolve = ResolveMode::None;

    constexpr bool writable() const { return !readOnly && store != StoreOp::None; }
    bool operator==(const AspectUse&) const = default;
};

/// Layered: each draw picks a layer. Multiview: each draw goes to every layer.
enum class Layering : std::uint8_t { Single, Layered, Multiview };
constexpr auto namesOf(Layering) { return nameList("single", "layered", "multiview"); }

struct BeginPass {
    Place at;
    Layering layering = Layering::Single;
    int layers = 1;
    std::optional<Rect> area;
    AspectUse stencil;
    AspectUse depth;
    std::uint32_t clearStencil = 0;
    float clearDepth = 1;
    bool color = true;
    std::optional<Color> clearColor;
    /// Takes the colour attachment from another place than `at`. If their sizes differ, the pass
    /// has the pixels that both have.
    std::optional<Place> colorAt;
    std::optional<Place> resolveTo;
    /// For passes that only prepare or read a scene, so that all routes share their pipelines.
    bool ignoresRoute = false;
    /// A multiview pass leaves a layer alone if its bit is set here.
    std::uint32_t skippedViews = 0;

    /// Counted from the pass's first.
    std::vector<int> usedLayers() const {
        std::vector<int> used;
        for (int layer = 0; layer < layers; ++layer) {
            if (layering != Layering::Multiview || (skippedViews >> layer & 1U) == 0) {
                used.push_back(layer);
            }
        }
        return used;
    }

    /// The values that the load ops clear to.
    std::optional<std::uint32_t> loadedStencil() const {
        return stencil.load == LoadOp::Clear ? std::optional(clearStencil) : std::nullopt;
    }
    std::optional<float> loadedDepth() const {
        return depth.load == LoadOp::Clear ? std::optional(clearDepth) : std::nullopt;
    }
    AspectUse& use(Aspect aspect) { return aspect == Aspect::Stencil ? stencil : depth; }
    const AspectUse& use(Aspect aspect) const {
        return aspect == Aspect::Stencil ? stencil : depth;
    }
    bool operator==(const BeginPass&) const = default;
};

struct EndPass {
    bool operator==(const EndPass&) const = default;
};

/// Holds until the next one, across passes and submissions.
struct SetState {
    State state;
    bool operator==(const SetState&) const = default;
};

/// Clears rectangles, or the whole area, of every layer of the current pass.
struct Clear {
    std::optional<std::uint32_t> stencil;
    std::optional<float> depth;
    std::vector<Rect> rects;
    std::optional<bool> condition;
    /// Only this layer of a layered pass.
    std::optional<int> layer;
    bool operator==(const Clear&) const = default;
};

/// Clears whole places, whatever the state. Outside passes only.
struct ClearImage {
    Place at;
    int levels = 1;
    int layers = 1;
    std::optional<std::uint32_t> stencil;
    std::optional<float> depth;
    bool operator==(const ClearImage&) const = default;
};

/// Copies between two places of one format. Outside passes only.
struct Copy {
    /// `Buffer` reads back into a buffer and uploads from it.
    enum class Method : std::uint8_t { Image, Buffer, Blit };
    Place from;
    Place to;
    std::optional<Rect> area;
    int toX = 0;
    int toY = 0;
    bool stencil = true;
    bool depth = true;
    Method method = Method::Image;
    /// For a buffer: as in `Upload`.
    int padding = 0;
    /// For a blit.
    int scale = 1;
    bool flip = false;
    std::optional<Rect> scissor;
    /// The same copy for so many layers, from each place on.
    int layers = 1;
    /// For a blit: its size at the destination, instead of `scale`. 0 leaves a side to `scale`.
    int toWidth = 0;
    int toHeight = 0;
    /// For a blit: swaps left and right, as `flip` swaps top and bottom.
    bool mirror = false;
    /// As for a draw. The APIs differ in which copies obey it.
    std::optional<bool> condition;

    constexpr Rect destination(const Rect& source) const {
        return {toX, toY, toWidth != 0 ? toWidth : source.width * scale,
                toHeight != 0 ? toHeight : source.height * scale};
    }
    constexpr bool reshapes() const {
        return scale != 1 || flip || toWidth != 0 || toHeight != 0 || mirror;
    }
    bool operator==(const Copy&) const = default;
};
constexpr auto namesOf(Copy::Method) { return nameList("image", "buffer", "blit"); }

/// Each gives the window the contents of a new image, but for presenting one that is preserved.
enum class WindowEvent : std::uint8_t { None, Resize, Present };
constexpr auto namesOf(WindowEvent) { return nameList("none", "resize", "present"); }

/// Submits the work so far. Outside passes only.
struct Flush {
    bool wait = false;
    /// What then happens to the scene's window. A resize ends at the size that it had.
    WindowEvent window = WindowEvent::None;
    bool operator==(const Flush&) const = default;
};

using Command =
    std::variant<Upload, BeginPass, EndPass, SetState, Draw, Clear, ClearImage, Copy, Flush>;

/// In the order of `Command`'s alternatives.
constexpr auto kCommandNames = nameList("upload", "begin_pass", "end_pass", "state", "draw",
                                        "clear", "clear_image", "copy", "flush");
static_assert(kCommandNames.size() == std::variant_size_v<Command>, "name the new command");

} // namespace stencil
