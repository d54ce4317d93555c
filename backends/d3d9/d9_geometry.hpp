#pragma once

#include "backends/d3d9/d9_types.hpp"
#include "backends/draw_list.hpp"

namespace stencil::d3d9 {

/// Already transformed, so that it needs no vertex shader and no matrix.
struct ScreenVertex {
    static constexpr DWORD kFormat = D3DFVF_XYZRHW | D3DFVF_TEX1;
    /// The texture coordinate is the position, in periods of `isDiscarded`.
    static constexpr int kPeriodX = 4;
    static constexpr int kPeriodY = 2;

    float x = 0;
    float y = 0;
    float depth = 0;
    float reciprocalW = 1;
    float u = 0;
    float v = 0;
};

/// One call of DrawPrimitive or DrawIndexedPrimitive.
struct DrawCallPart {
    UINT first = 0;
    UINT primitives = 0;
    /// Of its triangles, if they were split by winding.
    Winding winding = Winding::Clockwise;
};

/// A job's vertices in the pixels of their targets.
class Geometry {
  public:
    explicit Geometry(const DrawList& list);

    /// With `byWinding`, a list of triangles is cut wherever the winding changes.
    std::vector<DrawCallPart> partsOf(const Draw& draw, const DrawRange& range,
                                      bool byWinding) const;
    /// Whether every vertex of the range is within these bounds.
    bool fits(const Draw& draw, const DrawRange& range, const Rect& bounds) const;

    std::vector<ScreenVertex> vertices;

  private:
    std::uint32_t vertexAt(const Draw& draw, std::uint32_t position) const {
        return isIndexed(draw.call) ? list_.indices[position] : position;
    }
    Winding windingAt(const Draw& draw, std::uint32_t position) const;

    const DrawList& list_;
};

} // namespace stencil::d3d9
