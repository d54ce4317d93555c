#include "reference/rasteriser.hpp"

#include <bit>
#include <cmath>
#include <span>

namespace stencil {
namespace {

/// Positions are whole sixteenths of a pixel, so edge functions are exact.
constexpr int kGrid = 16;
/// A sample this near to an edge may fall on either side after snapping or clipping.
constexpr int kEdgeMargin = 2;
/// Rasterisers may shift a line by a pixel, and treat its ends differently.
constexpr int kLineMargin = 2;

struct Point {
    std::int64_t x;
    std::int64_t y;
};

/// Empty where the positions are not known.
std::span<const Point> samplePositions(int samples, const Dialect& dialect) {
    static constexpr std::array<Point, 15> kStandard{{{8, 8},
                                                      {12, 12},
                                                      {4, 4},
                                                      {6, 2},
                                                      {14, 6},
                                                      {2, 10},
                                                      {10, 14},
                                                      {9, 5},
                                                      {7, 11},
                                                      {13, 9},
                                                      {5, 3},
                                                      {3, 13},
                                                      {1, 7},
                                                      {11, 15},
                                                      {15, 1}}};
    const bool trustsCentre =
        rulesOf(dialect.api).statesLoneSampleAtCentre || !dialect.statedRulesOnly;
    if ((samples == 1 && trustsCentre) || (dialect.standardSamplePositions && samples <= 8)) {
        return std::span(kStandard).subspan(samples - 1, samples);
    }
    return {};
}

bool mayKeepPointsOutsideViewport(const Dialect& dialect) {
    switch (rulesOf(dialect.api).pointClipping) {
    case PointClipping::Required: return dialect.keepsPointsOutsideViewport;
    case PointClipping::Disputed: return dialect.statedRulesOnly;
    case PointClipping::NotRequired: return true;
    }
    return true;
}

/// The pixels that clipping is sure to leave whole, if they are in the viewport.
Rect uncutPixels(const State& state, const PassInfo& pass, const Dialect& dialect) {
    if (pass.target.samples == 1 || !rulesOf(dialect.api).mayClipAtFirstCentres) {
        return pass.extent;
    }
    return intersection(pass.viewport(state), pass.extent).moved(1, 1);
}

std::int64_t edgeFunction(Point from, Point to, Point point) {
    return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

/// Whether every position within `reach` of `point` is to the right of the edge.
Truth insideEdge(Point from, Point to, Point point, int reach) {
    const std::int64_t distance = edgeFunction(from, to, point);
    const std::int64_t doubt = reach * (std::abs(to.x - from.x) + std::abs(to.y - from.y));
    return std::abs(distance) < doubt ? Truth::Maybe : truthOf(distance > 0);
}

class Rasteriser {
  public:
    Rasteriser(const State& state, const PassInfo& pass, const Dialect& dialect,
               const std::function<void(const Span&)>& emit)
        : state_(state), viewport_(pass.viewport(state)), scissor_(pass.scissor(state)),
          uncut_(uncutPixels(state, pass, dialect)), samples_(pass.target.samples),
          positions_(samplePositions(samples_, dialect)),
          mayKeepPoints_(mayKeepPointsOutsideViewport(dialect)),
          knowsSlopes_(rulesOf(dialect.api).statesDepthInterpolation || !dialect.statedRulesOnly),
          emit_(emit) {}

    void quad(const Quad& quad, Primitive primitive) const {
        const Face face = isPolygon(primitive) ? state_.faceOf(quad.winding) : Face::Front;
        const float depth = std::clamp(quad.depth, 0.0F, 1.0F);
        const bool isClipped = depth != quad.depth && !state_.depthClamp;
        if (isClipped || (isPolygon(primitive) && state_.culls(face))) {
            return;
        }
        const Fragment fragment{.face = face, .depth = constantDepth(depth)};
        const Rect placed = quad.rect.moved(viewport_.x, viewport_.y);
        if (primitive == Primitive::Points) {
            points(fragment, placed);
        } else if (coversOnce(primitive, state_)) {
            const Rect inside = intersection(placed, viewport_);
            cover(fragment, inside, inside);
        } else {
            lines(fragment, placed);
        }
    }

    void triangle(Triangle triangle) const {
        const std::optional<Winding> winding = windingOf(triangle);
        if (!winding || state_.culls(state_.faceOf(*winding))) {
            return;
        }
        if (*winding == Winding::CounterClockwise) {
            std::swap(triangle[1], triangle[2]);
        }
        std::array<Point, 3> corners{};
        for (std::size_t i = 0; i < 3; ++i) {
            corners[i] = {std::llround(triangle[i].x * kGrid) + std::int64_t{viewport_.x} * kGrid,
                          std::llround(triangle[i].y * kGrid) + std::int64_t{viewport_.y} * kGrid};
        }
        const Rect box = intersection(boundsOf(corners), viewport_.grown(1));
        const Rect area = intersection(box, scissor_);
        for (int sample = 0; sample < samples_; ++sample) {
            for (int y = area.y; y < area.bottom(); ++y) {
                triangleRow({area.x, y, sample, Truth::No, state_.faceOf(*winding)}, area.right(),
                            triangle, corners);
            }
        }
    }

  private:
    /// Covers `sure`, and perhaps the rest of `reach`.
    void cover(Fragment fragment, const Rect& reach, const Rect& sure) const {
        const Rect outer = intersection(reach, scissor_);
        const Rect inner = intersection(intersection(sure, uncut_), outer);
        const auto emit = [&](int left, int right, Truth covered) {
            fragment.x = left;
            fragment.covered = covered;
            if (left < right) {
                emit_({fragment, right - left});
            }
        };
        for (fragment.sample = 0; fragment.sample < samples_; ++fragment.sample) {
            for (fragment.y = outer.y; fragment.y < outer.bottom(); ++fragment.y) {
                if (inner.contains(inner.x, fragment.y)) {
                    emit(outer.x, inner.x, Truth::Maybe);
                    emit(inner.x, inner.right(), Truth::Yes);
                    emit(inner.right(), outer.right(), Truth::Maybe);
                } else {
                    emit(outer.x, outer.right(), Truth::Maybe);
                }
            }
        }
    }

    /// A point is clipped by its centre. What it has outside the viewport may be drawn or not.
    void points(const Fragment& fragment, const Rect& placed) const {
        const Rect inside = intersection(placed, viewport_);
        const Rect kept = mayKeepPoints_ ? placed : inside;
        const Rect square = Rect{0, 0, 1, 1}.grown(state_.pointSize / 2);
        forEachPixel(square, [&](int dx, int dy) {
            cover(fragment, kept.moved(dx, dy), intersection(inside.moved(dx, dy), viewport_));
        });
    }

    void lines(const Fragment& fragment, const Rect& placed) const {
        const int side = state_.polygonMode == PolygonMode::Point ? 0 : state_.lineWidth / 2;
        const Rect inside = intersection(placed, viewport_);
        const Rect widened{inside.x, inside.y - side, inside.width, inside.height + 2 * side};
        const Rect reach = placed.grown(kLineMargin + side);
        cover(fragment, reach, intersection(widened, viewport_).grown(-kLineMargin));
        // Neighbouring lines or outlines may hit each pixel again.
        cover(fragment, reach, {});
    }

    /// From the fragment's pixel to `end`.
    void triangleRow(const Fragment& start, int end, const Triangle& triangle,
                     const std::array<Point, 3>& corners) const {
        const Point offset = positions_.empty() ? Point{8, 8} : positions_[start.sample];
        Span span{start, 0};
        const auto finishSpan = [&] {
            if (span.first.covered != Truth::No) {
                emit_(span);
            }
        };
        for (int x = start.x; x < end; ++x, ++span.length) {
            const Point point{std::int64_t{x} * kGrid + offset.x,
                              std::int64_t{start.y} * kGrid + offset.y};
            const Truth covered = both(insideViewport(x, start.y), insideTriangle(corners, point));
            const std::optional<Depth> depth =
                covered == Truth::No ? std::nullopt : depthAt(triangle, corners, point);
            if (covered != span.first.covered || depth != span.first.depth) {
                finishSpan();
                span = {{x, start.y, start.sample, covered, start.face, depth}, 0};
            }
        }
        finishSpan();
    }

    static Rect boundsOf(const std::array<Point, 3>& c) {
        const auto [left, right] = std::minmax({c[0].x, c[1].x, c[2].x});
        const auto [top, bottom] = std::minmax({c[0].y, c[1].y, c[2].y});
        return Rect{static_cast<int>(left / kGrid), static_cast<int>(top / kGrid),
                    static_cast<int>((right - left) / kGrid),
                    static_cast<int>((bottom - top) / kGrid)}
            .grown(2);
    }

    /// A sample in an unknown position may lie on the pixel's border, where clipping ends.
    Truth insideViewport(int x, int y) const {
        if (!uncut_.contains(x, y) || (positions_.empty() && !viewport_.grown(-1).contains(x, y))) {
            return Truth::Maybe;
        }
        return truthOf(viewport_.contains(x, y));
    }

    Truth insideTriangle(const std::array<Point, 3>& corners, Point point) const {
        const int reach = kEdgeMargin + (positions_.empty() ? kGrid / 2 : 0);
        Truth inside = Truth::Yes;
        for (std::size_t i = 0; i < 3; ++i) {
            inside = both(inside, insideEdge(corners[i], corners[(i + 1) % 3], point, reach));
        }
        return inside;
    }

    std::optional<Depth> depthAt(const Triangle& triangle, const std::array<Point, 3>& corners,
                                 Point point) const {
        if (triangle[0].depth == triangle[1].depth && triangle[0].depth == triangle[2].depth) {
            return constantDepth(triangle[0].depth);
        }
        // Clipping moves the corners, and with them a sloping plane.
        const bool clipped = std::any_of(triangle.begin(), triangle.end(), [&](const Vertex& v) {
            return v.x < 0 || v.y < 0 || v.x > static_cast<float>(viewport_.width) ||
                   v.y > static_cast<float>(viewport_.height);
        });
        if (!knowsSlopes_ || samples_ > 1 || positions_.empty() || clipped ||
            !std::has_single_bit(static_cast<unsigned>(viewport_.width)) ||
            !std::has_single_bit(static_cast<unsigned>(viewport_.height))) {
            return std::nullopt;
        }
        double weighted = 0;
        for (std::size_t i = 0; i < 3; ++i) {
            weighted += double{triangle[i].depth} *
                        static_cast<double>(
                            edgeFunction(corners[(i + 1) % 3], corners[(i + 2) % 3], point));
        }
        const auto area = static_cast<double>(edgeFunction(corners[0], corners[1], corners[2]));
        return Depth{static_cast<float>(weighted / area), true};
    }

    const State& state_;
    Rect viewport_;
    Rect scissor_;
    Rect uncut_;
    int samples_;
    std::span<const Point> positions_;
    bool mayKeepPoints_;
    bool knowsSlopes_;
    const std::function<void(const Span&)>& emit_;
};

} // namespace

void rasterise(const Draw& draw, const State& state, const PassInfo& pass, const Dialect& dialect,
               const std::function<void(const Fragment&)>& emit) {
    rasteriseSpans(draw, state, pass, dialect, [&](const Span& span) {
        for (Fragment each = span.first; each.x < span.first.x + span.length; ++each.x) {
            emit(each);
        }
    });
}

void rasteriseSpans(const Draw& draw, const State& state, const PassInfo& pass,
                    const Dialect& dialect, const std::function<void(const Span&)>& emit) {
    const Rasteriser rasteriser(state, pass, dialect, emit);
    const bool callForEachQuad =
        draw.primitive == Primitive::Strip || draw.primitive == Primitive::Fan;
    for (int instance = 0; instance < (callForEachQuad ? 1 : draw.instances); ++instance) {
        for (const Quad& quad : draw.quads) {
            for (int repeat = 0; repeat < (callForEachQuad ? draw.instances : 1); ++repeat) {
                rasteriser.quad(quad, draw.primitive);
            }
        }
        for (const Triangle& triangle : draw.triangles) {
            rasteriser.triangle(triangle);
        }
    }
}

} // namespace stencil
