#include "backends/draw_list.hpp"

#include "backends/features.hpp"
#include "backends/texels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>

namespace stencil {
namespace {

std::string upperCase(std::string_view text) {
    std::string upper(text);
    std::transform(upper.begin(), upper.end(), upper.begin(),
                   [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
    return upper;
}

/// Turns one draw into vertices and ranges.
class Tessellator {
  public:
    Tessellator(DrawList& list, const Draw& draw, const State& state, const Rect& viewport,
                const Route& route)
        : list_(list), draw_(draw), route_(route), polygonMode_(state.polygonMode),
          width_(static_cast<float>(viewport.width)), height_(static_cast<float>(viewport.height)),
          start_(list.vertices.size()) {}

    void run() {
        for (const Quad& quad : draw_.quads) {
            addQuad(quad);
            if (draw_.primitive == Primitive::Strip || draw_.primitive == Primitive::Fan) {
                endRange();
            }
        }
        for (const Triangle& triangle : draw_.triangles) {
            for (const Vertex& vertex : triangle) {
                add(vertex.x, vertex.y, vertex.depth);
            }
        }
        endRange();
    }

  private:
    using Corner = std::array<double, 2>;

    void add(double x, double y, float depth) {
        const double down = route_.viewport == ViewportUse::Flipped ? -1 : 1;
        list_.vertices.push_back({static_cast<float>(2 * x / width_ - 1),
                                  static_cast<float>(down * (2 * y / height_ - 1)), depth});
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
        if (draw_.primitive == Primitive::Lines) {
            addShape(quad, quad.rect, {{left, y}, {right, y}});
        } else if (polygonMode_ == PolygonMode::Line) {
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
        if (isIndexed(draw_.call)) {
            // Stored backwards, so that a driver that ignores the indices shows the other face.
            std::reverse(list_.vertices.begin() + range.first, list_.vertices.end());
            range.first = static_cast<std::uint32_t>(list_.indices.size());
            for (std::uint32_t i = 1; i <= range.count; ++i) {
                list_.indices.push_back(end - i);
            }
        }
        if (isIndirect(draw_.call)) {
            range.arguments = static_cast<std::uint32_t>(list_.arguments.size() * 4);
            addArguments(range);
        }
        list_.ranges.push_back(range);
        start_ = end;
    }

    void addArguments(const DrawRange& range) {
        const auto addDraw = [&](std::uint32_t count) {
            list_.arguments.insert(
                list_.arguments.end(),
                {count, static_cast<std::uint32_t>(draw_.instances), range.first, 0, 0});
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
    PolygonMode polygonMode_;
    double width_;
    double height_;
    std::size_t start_;
};

void setStage(const Pass& pass, Step& step) {
    const Route& route = pass.route;
    // A later stage would have to pass on the layer or the size of points.
    if (step.draw->primitive != Primitive::Triangles || pass.info.begin.layers > 1 ||
        step.state->polygonMode == PolygonMode::Point || route.shaderObjects ||
        (route.stage == Stage::Mesh && step.draw->call != DrawCall::Direct)) {
        return;
    }
    step.variant.secondViewport = route.viewport == ViewportUse::Second;
    step.variant.stage = step.variant.secondViewport ? Stage::Geometry : route.stage;
}

void setShader(const Scene& scene, const PassInfo& pass, Step& step) {
    const Draw& draw = *step.draw;
    const Shader& shader = draw.shader;
    step.variant = {shader.effect, shader.discard, shader.earlyTests};
    step.variant.layered = pass.begin.layering == Layering::Layered;
    std::transform(draw.color.begin(), draw.color.end(), step.params.color.begin(), unitOf);
    step.params.depth = {shader.depth, static_cast<float>(step.state->pointSize)};
    step.params.value = shader.value;
    step.params.layer = draw.layer;
    step.params.width = pass.extent.width;
    if (shader.effect == Effect::Fetch) {
        const Source& source = shader.source;
        step.variant.fetched = source.aspect;
        step.variant.multisampled = scene.targetOf(source.at).samples > 1;
        step.params.sample = source.sample;
        step.params.channel = std::max(static_cast<int>(source.swizzle) - 1, 0);
        step.params.sourceLevel = source.at.level;
        step.params.sourceLayer = source.at.layer;
        if (source.lookup != Lookup::Texel) {
            const bool isCube = scene.targetOf(source.at).storage == Storage::Cube;
            step.variant.access = isCube ? SourceAccess::Cube : SourceAccess::Sampler;
            step.params.sample = indexOf(source.lookup);
        }
    }
}

Step stepOf(const Scene& scene, const Draw& draw, const State& state, DrawList& list) {
    const PassInfo& pass = list.passes.back().info;
    Step step{.state = &state, .draw = &draw};
    step.firstRange = static_cast<std::uint32_t>(list.ranges.size());
    Tessellator(list, draw, state, pass.viewport(state), list.passes.back().route).run();
    step.rangeCount = static_cast<std::uint32_t>(list.ranges.size()) - step.firstRange;
    setShader(scene, pass, step);
    setStage(list.passes.back(), step);
    if (list.passes.back().route.framebufferFetch && draw.shader.effect == Effect::Fetch &&
        !draw.shader.earlyTests && readsOwnPixel(pass, draw.shader.source)) {
        step.variant.access = SourceAccess::Input;
    }
    if (draw.occlusionQuery) {
        step.query = list.queries++;
        list.counters.push_back({step.query});
    }
    if (draw.shader.effect == Effect::Mark) {
        const auto pixels = static_cast<std::uint32_t>(pass.extent.width * pass.extent.height);
        step.params.firstMark = list.marks;
        list.counters.push_back({std::nullopt, list.marks, pixels});
        // No device asks more alignment of a storage buffer than 256 bytes.
        list.marks += static_cast<std::uint32_t>(alignedUp(pixels, 256 / sizeof(std::uint32_t)));
    }
    return step;
}

void transcribe(const Counter& counter, std::span<const std::uint64_t> queryResults,
                const std::byte* markWords) {
    transcript::Transcript* transcript = transcript::Transcript::started();
    if (transcript == nullptr) {
        return;
    }
    std::string count;
    if (!counter.query) {
        count = fmt::format("countMarks({}, {}, {})", transcript->pointerTo(markWords),
                            counter.firstMark, counter.marks);
    } else if (transcript->queryResults.empty()) {
        count = fmt::format("readCount({})", transcript->pointerTo(&queryResults[*counter.query]));
    } else {
        count = transcript->queryResults.at(*counter.query);
    }
    // The memory may be unmapped before the comparisons.
    const std::string& name = transcript->counters.emplace_back(transcript->newName("count"));
    transcript->define(name, fmt::format("const uint64_t {} = {};", name, count));
}

} // namespace

std::vector<std::string> ShaderVariant::macros() const {
    std::vector<std::string> all{upperCase(nameOf(effect))};
    if (effect == Effect::Fetch) {
        all[0] += "_" + upperCase(nameOf(fetched));
    }
    for (const auto& [used, macro] : {std::pair{multisampled, "MULTISAMPLED"},
                                      {discard, "DISCARD"},
                                      {earlyTests, "EARLY"},
                                      {access == SourceAccess::Sampler, "SAMPLED"},
                                      {access == SourceAccess::Cube, "CUBE"},
                                      {access == SourceAccess::Input, "INPUT"}}) {
        if (used) {
            all.emplace_back(macro);
        }
    }
    return all;
}

std::string ShaderVariant::name() const { return fmt::format("{}", fmt::join(macros(), "-")); }

DrawList::DrawList(const Scene& scene) {
    static constexpr State kInitial{};
    const State* state = &kInitial;
    const Overloaded add{
        [&](const SetState& set) { state = &set.state; },
        [&](const Draw& draw) {
            passes.back().steps.push_back(stepOf(scene, draw, *state, *this));
        },
        [&](const Clear& clear) {
            passes.back().steps.push_back({.state = state, .clear = &clear});
        },
        [&](const BeginPass& begin) {
            passes.push_back({PassInfo(scene, begin), begin.ignoresRoute ? Route{} : scene.route});
        },
        [](const EndPass&) {},
        // `forEachOperation` hands these to the backend as they are.
        [](const Upload&) {}, [](const ClearImage&) {}, [](const Copy&) {}, [](const Flush&) {}};
    for (const Command& command : scene.commands) {
        std::visit(add, command);
    }
}

std::vector<std::uint64_t> DrawList::measurements(std::span<const std::uint64_t> queryResults,
                                                  const std::byte* markWords) const {
    std::vector<std::uint64_t> values;
    for (const Counter& counter : counters) {
        transcribe(counter, queryResults, markWords);
        if (counter.query) {
            values.push_back(queryResults[*counter.query]);
            continue;
        }
        const auto* first = reinterpret_cast<const std::uint32_t*>(markWords) + counter.firstMark;
        values.push_back(counter.marks - std::count(first, first + counter.marks, 0U));
    }
    return values;
}

std::vector<Aspect> aspectsAmong(bool stencil, bool depth) {
    std::vector<Aspect> aspects;
    if (stencil) {
        aspects.push_back(Aspect::Stencil);
    }
    if (depth) {
        aspects.push_back(Aspect::Depth);
    }
    return aspects;
}

bool isFetched(const Scene& scene, int target, bool color) {
    return std::any_of(scene.commands.begin(), scene.commands.end(), [&](const Command& command) {
        const auto* draw = std::get_if<Draw>(&command);
        return draw != nullptr && draw->shader.effect == Effect::Fetch &&
               draw->shader.source.at.target == target &&
               (draw->shader.source.aspect == Aspect::Color) == color;
    });
}

} // namespace stencil
