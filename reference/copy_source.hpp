#pragma once

#include "reference/commands.hpp"

namespace stencil {

/// The first and the last column, or row, that a copy may take one column or row from. They differ
/// only in a blit, where the nearest texel is in doubt.
struct SourceRange {
    int first = 0;
    int last = 0;
};

/// `offset` is counted from the edge of the destination.
constexpr SourceRange sourceRangeOf(int offset, int toSize, int fromStart, int fromSize,
                                    bool reversed) {
    // A driver's arithmetic may be off by this much of a texel.
    constexpr double kDoubt = 1.0 / 32;
    const double centre = ((reversed ? toSize - 1 - offset : offset) + 0.5) * fromSize / toSize;
    const auto texelAt = [&](double position) {
        return fromStart + std::clamp(static_cast<int>(position), 0, fromSize - 1);
    };
    return {texelAt(centre - kDoubt), texelAt(centre + kDoubt)};
}

/// The pixels that the copy may take the destination's pixel (x, y) from.
constexpr Rect sourceOf(const Copy& copy, const Rect& from, int x, int y) {
    const Rect to = copy.destination(from);
    const SourceRange columns = sourceRangeOf(x - to.x, to.width, from.x, from.width, copy.mirror);
    const SourceRange rows = sourceRangeOf(y - to.y, to.height, from.y, from.height, copy.flip);
    return {columns.first, rows.first, columns.last - columns.first + 1,
            rows.last - rows.first + 1};
}

} // namespace stencil
