#pragma once

#include "reference/dialect.hpp"
#include "reference/expected.hpp"
#include "reference/scene.hpp"

// The model over spans, for large targets. It gives the same as `evaluate`, in a quarter of the
// memory or less, and many times as fast.
namespace stencil {

/// A stencil value, or the position of a depth or a colour in its palette.
using Code = std::uint16_t;
constexpr Code kUndefined = 0xFFFF;

struct PackedSurface {
    Place place;
    Grid grid;
    /// By `Aspect`. The plane of an aspect that the target lacks is empty.
    std::array<std::vector<Code>, 3> planes;

    std::vector<Code>& plane(Aspect aspect) { return planes[indexOf(aspect)]; }
    const std::vector<Code>& plane(Aspect aspect) const { return planes[indexOf(aspect)]; }
    Code at(Aspect aspect, std::size_t index) const {
        return plane(aspect).empty() ? kUndefined : plane(aspect)[index];
    }
};

struct PackedExpected {
    std::vector<PackedSurface> surfaces;
    std::vector<Depth> depths;
    std::vector<Shade> shades;
    /// Everything but the surfaces.
    Expected rest;

    Sample decode(Code stencil, Code depth, Code color) const;
    Sample sampleAt(const PackedSurface& surface, std::size_t index) const;
    Expected unpacked() const;
    bool definesAny(Aspect aspect) const;
};

/// Nothing if the scene `needsPlainModel`, or has more depths or colours than there are codes.
std::optional<PackedExpected> evaluatePacked(const Scene& scene, const Dialect& dialect = {});

/// Whether a scene is large enough for spans to save time.
bool isWorthPacking(const Scene& scene);

/// The same as `evaluate`, by whichever model is faster.
Expected evaluateQuickly(const Scene& scene, const Dialect& dialect = {});

} // namespace stencil
