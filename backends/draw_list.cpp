#include "backends/draw_list.hpp"

#include "backends/features.hpp"
#include "backends/tessellator.hpp"
#include "backends/texels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <utility>

namespace stencil {
namespace {

std::string upperCase(std::string_view text) {
    std::string upper(text);
    std::transform(upper.begin(), upper.end(), upper.begin(),
                   [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
    return upper;
}

bool fitsStage(const Step& step, Stage stage) {
    const Draw& draw = *step.draw;
    const bool isList = draw.primitive == Primitive::Triangles;
    switch (stage) {
    case Stage::Vertex:
    case Stage::Geometry:
    case Stage::Tessellation: break;
    case Stage::Mesh: return isList && !isIndexed(draw.call);
    case Stage::Reshaping:
        return (isList || draw.primitive == Primitive::Lines) && draw.triangles.empty() &&
               step.state->polygonMode == PolygonMode::Fill;
    }
    return isList;
}

bool fitsOutput(const Step& step, const PassInfo& pass, VertexOutput output) {
    const Draw& draw = *step.draw;
    const bool isMeasured = draw.occlusionQuery || draw.queryState || draw.mayBeRefused ||
                            draw.shader.effect == Effect::Mark;
    // The cut must run between two rows of pixels.
    const bool canBeHalved = pass.viewport(*step.state).height % 2 == 0 && draw.triangles.empty() &&
                             step.state->polygonMode == PolygonMode::Fill && !isMeasured;
    return step.variant.stage == Stage::Vertex && isPolygon(draw.primitive) &&
           (output != VertexOutput::Clipped || canBeHalved);
}

void setStages(const Pass& pass, Step& step) {
    const Route& route = pass.route;
    // A later stage would have to pass on the layer or the size of points.
    if (pass.info.begin.layers > 1 || step.state->polygonMode == PolygonMode::Point ||
        route.shaderObjects) {
        return;
    }
    const bool picksViewport = route.viewport == ViewportUse::Second;
    const Stage stage = picksViewport ? Stage::Geometry : route.stage;
    if (fitsStage(step, stage)) {
        step.variant.secondViewport = picksViewport;
        step.variant.stage = stage;
        step.variant.makesLines = step.draw->primitive == Primitive::Lines;
    }
    if (fitsOutput(step, pass.info, route.vertexOutput)) {
        step.variant.output = route.vertexOutput;
    }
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

DrawForm formOf(const Step& step, DrawForm wanted) {
    const Draw& draw = *step.draw;
    const bool isFilled = step.state->polygonMode == PolygonMode::Fill;
    bool fits = false;
    switch (wanted) {
    case DrawForm::Plain:
    case DrawForm::ShortIndices: break;
    case DrawForm::Offsets: fits = true; break;
    case DrawForm::Restart:
        fits = isFilled && isIndexed(draw.call) && draw.instances == 1 &&
               (draw.primitive == Primitive::Strip || draw.primitive == Primitive::Fan);
        break;
    // A later stage takes plain triangles, and OpenGL picks the layer in one.
    case DrawForm::Adjacency:
        fits = isFilled && draw.primitive == Primitive::Triangles &&
               step.variant.stage == Stage::Vertex && !step.variant.layered &&
               step.variant.output != VertexOutput::Captured;
        break;
    case DrawForm::Listed: fits = !isIndirect(draw.call) && draw.instances == 1; break;
    }
    return fits ? wanted : DrawForm::Plain;
}

void packIndicesInPairs(DrawList& list) {
    std::vector<std::uint32_t> pairs((list.indices.size() + 1) / 2);
    for (std::size_t i = 0; i < list.indices.size(); ++i) {
        pairs[i / 2] |= list.indices[i] << (16 * (i % 2));
    }
    list.indices = std::move(pairs);
    list.indexSize = 2;
}

Step stepOf(const Scene& scene, const Draw& draw, const State& state, DrawList& list) {
    const PassInfo& pass = list.passes.back().info;
    Step step{.state = &state, .draw = &draw};
    setShader(scene, pass, step);
    setStages(list.passes.back(), step);
    step.form = formOf(step, list.passes.back().route.drawForm);
    step.firstRange = static_cast<std::uint32_t>(list.ranges.size());
    tessellate(step, list.passes.back(), list);
    step.rangeCount = static_cast<std::uint32_t>(list.ranges.size()) - step.firstRange;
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

void addStep(Step step, std::vector<Step>& steps) {
    if (step.variant.output != VertexOutput::Clipped) {
        steps.push_back(step);
        return;
    }
    for (const float side : {1.0F, -1.0F}) {
        step.params.depth[2] = side;
        steps.push_back(step);
    }
}

/// A step with no ranges, so that a backend sends its state and draws nothing.
Step unusedStep() {
    static const Draw kDraw;
    static constexpr State kState{.stencilTest = true,
                                  .front = kDecoyFace,
                                  .back = kDecoyFace,
                                  .depthTest = true,
                                  .depthCompare = CompareOp::Greater,
                                  .frontFace = Winding::CounterClockwise};
    return {.state = &kState, .draw = &kDraw};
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
    int routedPasses = 0;
    const Overloaded add{[&](const SetState& set) { state = &set.state; },
                         [&](const Draw& draw) {
                             if (passes.back().route.unusedStates) {
                                 passes.back().steps.push_back(unusedStep());
                             }
                             addStep(stepOf(scene, draw, *state, *this), passes.back().steps);
                         },
                         [&](const Clear& clear) {
                             passes.back().steps.push_back({.state = state, .clear = &clear});
                         },
                         [&](const BeginPass& begin) {
                             Route route = begin.ignoresRoute ? Route{} : scene.route;
                             if (route.alternateSecondary) {
                                 route.recording = routedPasses++ % 2 == 1 ? Recording::Secondary
                                                                           : Recording::Primary;
                             }
                             passes.push_back({PassInfo(scene, begin), route});
                         },
                         [](const EndPass&) {},
                         // `forEachOperation` hands these to the backend as they are.
                         [](const Upload&) {}, [](const ClearImage&) {}, [](const Copy&) {},
                         [](const Flush&) {}};
    for (const Command& command : scene.commands) {
        std::visit(add, command);
    }
    if (scene.route.drawForm == DrawForm::ShortIndices && vertices.size() < UINT16_MAX) {
        packIndicesInPairs(*this);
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

Target colorLike(const Scene& scene, const Place& place) {
    const Rect extent = scene.extentOf(place);
    return {
        .width = extent.width, .height = extent.height, .samples = scene.targetOf(place).samples};
}

bool isFetched(const Scene& scene, int target, bool color) {
    return std::any_of(scene.commands.begin(), scene.commands.end(), [&](const Command& command) {
        const auto* draw = std::get_if<Draw>(&command);
        return draw != nullptr && draw->shader.effect == Effect::Fetch &&
               draw->shader.source.at.target == target &&
               (draw->shader.source.aspect == Aspect::Color) == color;
    });
}

State stateAllowedIn(const Pass& pass, const Step& step) {
    State state = *step.state;
    state.depthWrite = state.depthWrite && (state.depthTest || !pass.info.begin.depth.readOnly);
    return state;
}

bool hasOneDimensionalImages(const Scene& scene) {
    const Route& route = scene.route;
    bool fits = route.oneDimensional && !route.reuseTargets && !route.multisampledToSingle &&
                !route.directStateAccess && !route.framebufferCopies;
    // Vulkan cannot copy between images of different dimensions, so it is all or none.
    for (int index = 0; fits && std::cmp_less(index, scene.targets.size()); ++index) {
        const Target& target = scene.targets[index];
        fits = target.format == Format::None ||
               (target.height * target.layers * target.samples == 1 &&
                target.storage == Storage::Texture && !isFetched(scene, index, false));
    }
    return fits;
}

} // namespace stencil
