#pragma once

#include <algorithm>

namespace stencil {

/// Whole pixels. Row 0 is the top of the picture, on every API.
struct Rect {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    constexpr int right() const { return x + width; }
    constexpr int bottom() const { return y + height; }
    constexpr bool empty() const { return width <= 0 || height <= 0; }
    constexpr bool contains(int px, int py) const {
        return px >= x && px < right() && py >= y && py < bottom();
    }
    constexpr bool contains(const Rect& other) const {
        return other.x >= x && other.y >= y && other.right() <= right() &&
               other.bottom() <= bottom();
    }
    constexpr Rect grown(int margin) const {
        return {x - margin, y - margin, width + 2 * margin, height + 2 * margin};
    }
    constexpr Rect moved(int dx, int dy) const { return {x + dx, y + dy, width, height}; }
    bool operator==(const Rect&) const = default;
};

constexpr Rect intersection(const Rect& a, const Rect& b) {
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    const Rect shared{x, y, std::min(a.right(), b.right()) - x,
                      std::min(a.bottom(), b.bottom()) - y};
    return shared.empty() ? Rect{} : shared;
}

template <class Visit> void forEachPixel(const Rect& rect, Visit&& visit) {
    for (int y = rect.y; y < rect.bottom(); ++y) {
        for (int x = rect.x; x < rect.right(); ++x) {
            visit(x, y);
        }
    }
}

} // namespace stencil
