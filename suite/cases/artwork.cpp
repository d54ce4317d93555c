#include "suite/cases/artwork.hpp"

namespace stencil::artwork {

Region disc(int centreX, int centreY, int radius) {
    return [=](int x, int y) {
        return (x - centreX) * (x - centreX) + (y - centreY) * (y - centreY) < radius * radius;
    };
}

Region box(const Rect& rect) {
    return [=](int x, int y) { return rect.contains(x, y); };
}

Region roundedBox(const Rect& rect, int radius) {
    const Rect core = rect.grown(-radius);
    return [=](int x, int y) {
        return disc(std::clamp(x, core.x, core.right() - 1),
                    std::clamp(y, core.y, core.bottom() - 1), radius + 1)(x, y);
    };
}

Region flower(int radius) {
    return [=](int x, int y) {
        constexpr std::array<std::pair<int, int>, 6> kCentres{
            {{64, 64}, {64, 34}, {93, 55}, {82, 88}, {46, 88}, {35, 55}}};
        return std::any_of(kCentres.begin(), kCentres.end(), [&](const auto& centre) {
            return disc(centre.first, centre.second, radius)(x, y);
        });
    };
}

Draw paint(const Region& region, Color color, float depth) {
    Draw draw{.color = color};
    forEachPixel(kCanvas, [&](int x, int y) {
        if (!region(x, y)) {
            return;
        }
        if (x > 0 && region(x - 1, y)) {
            ++draw.quads.back().rect.width;
        } else {
            draw.quads.push_back({{x, y, 1, 1}, Winding::Clockwise, depth});
        }
    });
    return draw;
}

void paintDay(SceneBuilder& scene, State state) {
    state.depthTest = true;
    scene.draw(state, paint(disc(30, 150, 72), {60, 150, 70, 255}, 0.5F))
        .add(paint(disc(110, 165, 78), {100, 185, 90, 255}, 0.625F))
        .add(paint(disc(96, 34, 16), {255, 215, 80, 255}, 0.75F))
        .add(paint(box(kCanvas), {140, 200, 245, 255}, 0.875F));
}

void paintNight(SceneBuilder& scene, State state) {
    const Region towers = [](int x, int y) { return y > 70 + x / 16 * 37 % 29; };
    const Region windows = [=](int x, int y) {
        return towers(x, y - 4) && x % 8 / 2 == 1 && y % 9 < 3;
    };
    const Region moon = [](int x, int y) {
        return disc(36, 32, 15)(x, y) && !disc(43, 27, 13)(x, y);
    };
    state.depthTest = true;
    scene.draw(state, paint(windows, {250, 180, 60, 255}, 0.125F))
        .add(paint(towers, {25, 25, 45, 255}, 0.25F))
        .add(paint(moon, {235, 235, 215, 255}, 0.3125F))
        .add(paint(box(kCanvas), {50, 45, 110, 255}, 0.375F));
}

} // namespace stencil::artwork
