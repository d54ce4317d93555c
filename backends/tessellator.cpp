#include "backends/tessellator.hpp"

namespace stencil {
namespace {

class Tessellator {
  public:
    Tessellator(DrawList& list, const Step& step, const Rect& viewport, const Route& route)
        : list_(list), draw_(*step.draw), route_(route), form_(step.form),
          stage_(step.variant.stage), polygonMode_(step.state->polygonMode),
          width_(static_cast<float>(viewport.width)), height_(static_cast<float>(viewport.height)),
          start_(list.vertices.size()), firstRange_(list.ranges.size()) {}

    void run() {
        for (const Quad& quad : draw_.quads) {
            addQuad(quad);
            if (draw_.primitive == Primitive::Strip || draw_.primitive == Primitive::Fan ||
                form_ == DrawForm::Listed) {
                endRange();
            }
        }
        for (const Triangle& triangle : draw_.triangles) {
            for (const Vertex& vertex : triangle) {
                add(vertex.x, vertex.y, vertex.depth);
            }
        }
        endRange();
        if (isIndirect(draw_.call)) {
            for (DrawRange& range : std::span(list_.ranges).subspan(firstRange_)) {
                range.arguments = static_cast<std::uint32_t>(list_.arguments.size() * 4);
                addArguments(range);
            }
        }
    }

  private:
    using Corner = std::array<double, 2>;

    void add(double x, double y, float depth) {
        const double down = route_.viewport == ViewportUse::Flipped ? -1 : 1;
        const ClipVertex vertex{static_cast<float>(2 * x / width_ - 1),
                                static_cast<float>(down * (2 * y / height_ - 1)),
                                route_.viewport == ViewportUse::ReversedDepth ? 1 - depth : depth};
        list_.vertices.push_back(vertex);
        if (form_ == DrawForm::Adjacency) {
            // The mirror image, so that a driver that draws these shows the other face.
            list_.vertices.push_back({-vertex[0], vertex[1], vertex[2]});
        }
    }

    /// `corners` make clockwise triangles; mirroring them in the quad turns every one around.
    void addShape(const Quad& quad, const Rect& mirrorIn, std::initializer_list<Corner> corners) {
        for (const auto& [x, y] : corners) {
            add(quad.winding == Winding::Clockwise ? x : mirrorIn.x + mirrorIn.right() - x, y,
                quad.depth);
        }
    }

    void addQuad(const Quad& quad) {
        const Rect& rect = quad.rect;
        const double left = rect.x;
        const double right = rect.right();
        const double top = rect.y;
        const double bottom = rect.bottom();
        const double middle = (left + right) / 2;
        if (draw_.primitive == Primitive::Strip) {
            addShape(quad, rect,
                     {{left, bottom},
                      {left, top},
                      {middle, bottom},
                      {middle, top},
                      {right, bottom},
                      {right, top}});
        } else if (draw_.primitive == Primitive::Fan) {
            addShape(
                quad, rect,
                {{left, top}, {right, top}, {right, bottom}, {middle, bottom}, {left, bottom}});
        } else if (draw_.primitive == Primitive::Triangles && stage_ == Stage::Reshaping) {
            addShape(quad, rect, {{left, top}, {right, bottom}});
        } else if (draw_.primitive == Primitive::Triangles && polygonMode_ == PolygonMode::Fill) {
            addShape(quad, rect,
                     {{left, top},
                      {right, top},
                      {left, bottom},
                      {left, bottom},
                      {right, top},
                      {right, bottom}});
        } else {
            for (int y = rect.y; y < rect.bottom(); ++y) {
                addRow(quad, y + 0.5);
            }
        }
    }

    void addRow(const Quad& quad, double y) {
        const double left = quad.rect.x + 0.5;
        const double right = quad.rect.right() - 0.5;
        if (draw_.primitive == Primitive::Lines && stage_ != Stage::Reshaping) {
            addShape(quad, quad.rect, {{left, y}, {right, y}});
        } else if (polygonMode_ == PolygonMode::Line || stage_ == Stage::Reshaping) {
            addShape(quad, quad.rect, {{left, y}, {right, y}, {right, y + 1}});
        } else {
            for (int column = 0; column < quad.rect.width; ++column) {
                const double x = left + column;
                if (draw_.primitive == Primitive::Points) {
                    add(x, y, quad.depth);
                } else {
                    addShape(quad, quad.rect, {{x, y}, {x + 1, y}, {x, y + 1}});
                }
            }
        }
    }

    void endRange() {
        const auto end = static_cast<std::uint32_t>(list_.vertices.size());
        DrawRange range{static_cast<std::uint32_t>(start_),
                        end - static_cast<std::uint32_t>(start_)};
        if (range.count == 0) {
            return;
        }
        start_ = end;
        const bool hasOffsets = form_ == DrawForm::Offsets;
        range.firstInstance = hasOffsets && !isIndirect(draw_.call) ? 3 : 0;
        if (isIndexed(draw_.call)) {
            // Stored backwards, so that a driver that ignores the indices shows the other face.
            std::reverse(list_.vertices.begin() + range.first, list_.vertices.end());
            range.baseVertex = hasOffsets ? static_cast<std::int32_t>(range.first) : 0;
            range.first = static_cast<std::uint32_t>(list_.indices.size());
            for (std::uint32_t i = 1; i <= range.count; ++i) {
                list_.indices.push_back(end - i - range.baseVertex);
            }
        }
        form_ == DrawForm::Restart ? addWithRestart(range) : list_.ranges.push_back(range);
    }

    void addWithRestart(const DrawRange& range) {
        // A triangle with no area makes their number odd, so the next strip's winding must start
        // anew.
        list_.indices.insert(list_.indices.end(), {list_.indices.back(), UINT32_MAX});
        if (list_.ranges.size() == firstRange_) {
            list_.ranges.push_back(range);
        }
        DrawRange& whole = list_.ranges.back();
        whole.count = static_cast<std::uint32_t>(list_.indices.size()) - 1 - whole.first;
    }

    void addArguments(const DrawRange& range) {
        if (stage_ == Stage::Mesh) {
            // One group of tasks.
            list_.arguments.insert(list_.arguments.end(), {1, 1, 1});
            return;
        }
        const auto addDraw = [&](std::uint32_t count) {
            list_.arguments.insert(list_.arguments.end(),
                                   {count, static_cast<std::uint32_t>(draw_.instances), range.first,
                                    static_cast<std::uint32_t>(range.baseVertex), 0});
        };
        if (route_.indirect == IndirectForm::Single) {
            addDraw(range.count);
            return;
        }
        for (const std::uint32_t count : {0U, range.count, range.count}) {
            addDraw(count);
        }
        list_.arguments.push_back(indirect::kDraws);
    }

    DrawList& list_;
    const Draw& draw_;
    const Route& route_;
    DrawForm form_;
    Stage stage_;
    PolygonMode polygonMode_;
    double width_;
    double height_;
    std::size_t start_;
    std::size_t firstRange_;
};

} // namespace

void tessellate(const Step& step, const Pass& pass, DrawList& list) {
    Tessellator(list, step, pass.info.viewport(*step.state), pass.route).run();
}

} // namespace stencil
