#include "backends/d3d9/d9_geometry.hpp"

#include <cmath>

namespace stencil::d3d9 {
namespace {

/// Scenes keep to a grid of sixteenths, so rounding undoes the error of the clip coordinate.
float pixelOf(float clip, int start, int size) {
    return static_cast<float>(start + std::round((double{clip} + 1) * size * 8) / 16);
}

ScreenVertex onScreen(const ClipVertex& vertex, const Rect& viewport) {
    const float x = pixelOf(vertex[0], viewport.x, viewport.width);
    const float y = pixelOf(vertex[1], viewport.y, viewport.height);
    // In Direct3D 9, the centres of pixels are at whole coordinates.
    return {
        x - 0.5F, y - 0.5F, vertex[2], 1, x / ScreenVertex::kPeriodX, y / ScreenVertex::kPeriodY};
}

UINT countPrimitives(Primitive primitive, UINT vertices) {
    return std::array{vertices / 3, vertices - 2, vertices - 2, vertices / 2,
                      vertices}[indexOf(primitive)];
}

} // namespace

Geometry::Geometry(const DrawList& list) : vertices(list.vertices.size()), list_(list) {
    for (const Pass& pass : list.passes) {
        for (const Step& step : pass.steps) {
            const Rect viewport = pass.info.viewport(*step.state);
            for (const DrawRange& range : list.rangesOf(step)) {
                for (std::uint32_t i = range.first; i < range.first + range.count; ++i) {
                    const std::uint32_t vertex = vertexAt(*step.draw, i);
                    vertices[vertex] = onScreen(list.vertices[vertex], viewport);
                }
            }
        }
    }
}

Winding Geometry::windingAt(const Draw& draw, std::uint32_t position) const {
    Triangle triangle;
    for (Vertex& corner : triangle) {
        const ScreenVertex& vertex = vertices[vertexAt(draw, position++)];
        corner = {vertex.x, vertex.y};
    }
    return windingOf(triangle).value_or(Winding::Clockwise);
}

std::vector<DrawCallPart> Geometry::partsOf(const Draw& draw, const DrawRange& range,
                                            bool byWinding) const {
    if (!byWinding || draw.primitive != Primitive::Triangles) {
        // A strip or a fan is one quad, and so has one winding.
        return {{range.first, countPrimitives(draw.primitive, range.count),
                 byWinding ? windingAt(draw, range.first) : Winding::Clockwise}};
    }
    std::vector<DrawCallPart> parts;
    for (std::uint32_t first = range.first; first < range.first + range.count; first += 3) {
        const Winding winding = windingAt(draw, first);
        if (parts.empty() || parts.back().winding != winding) {
            parts.push_back({first, 0, winding});
        }
        ++parts.back().primitives;
    }
    return parts;
}

bool Geometry::fits(const Draw& draw, const DrawRange& range, const Rect& bounds) const {
    for (std::uint32_t i = range.first; i < range.first + range.count; ++i) {
        const ScreenVertex& vertex = vertices[vertexAt(draw, i)];
        if (!bounds.contains(static_cast<int>(vertex.x), static_cast<int>(vertex.y))) {
            return false;
        }
    }
    return true;
}

} // namespace stencil::d3d9
