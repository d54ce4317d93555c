#pragma once

#include "backends/transcript/transcript.hpp"
#include "reference/scene.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace stencil {

/// Normalised device coordinates as Vulkan has them: y down, z from 0 to 1.
using ClipVertex = std::array<float, 3>;

/// The uniforms of the shaders, in their order.
struct ShaderParams {
    std::array<float, 4> color{};
    /// The depth that the shader writes, the size of points, and the sign of the clip distance.
    std::array<float, 4> depth{0, 1};
    std::uint32_t value = 0;
    std::uint32_t layer = 0;
    std::uint32_t firstMark = 0;
    std::uint32_t width = 0;
    /// Through a sampler, the `Lookup` instead.
    std::uint32_t sample = 0;
    std::uint32_t channel = 0;
    std::uint32_t sourceLevel = 0;
    std::uint32_t sourceLayer = 0;
    bool operator==(const ShaderParams&) const = default;
};

/// How a shader reaches the source of a fetch.
enum class SourceAccess : std::uint8_t { Texel, Sampler, Cube, Input };

/// Which shaders a draw needs.
struct ShaderVariant {
    Effect effect = Effect::Color;
    bool discard = false;
    bool earlyTests = false;
    Aspect fetched = Aspect::Stencil;
    bool multisampled = false;
    bool layered = false;
    SourceAccess access = SourceAccess::Texel;
    Stage stage = Stage::Vertex;
    bool secondViewport = false;
    /// Which way `Stage::Reshaping` goes.
    bool makesLines = false;
    VertexOutput output = VertexOutput::Plain;

    /// The macros that select the fragment shader in its source.
    std::vector<std::string> macros() const;
    /// The macros joined by "-", as the compiled shaders are named.
    std::string name() const;
    bool operator==(const ShaderVariant&) const = default;
};

/// One call of the API's draw function.
struct DrawRange {
    /// The first vertex, or the first index.
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    /// Where an indirect call's arguments start, in bytes.
    std::uint32_t arguments = 0;
    std::int32_t baseVertex = 0;
    /// Only a direct call has one.
    std::uint32_t firstInstance = 0;
};

/// With any `IndirectForm` but the single one, the arguments are an empty draw, the real one, a
/// decoy that the count leaves out, and that count.
namespace indirect {
constexpr std::uint32_t kStride = 20;
constexpr std::uint32_t kDraws = 2;
constexpr std::uint32_t kMostDraws = 3;
constexpr std::uint32_t kCountOffset = kMostDraws * kStride;
} // namespace indirect

/// A draw or a clear, with all that a backend needs to record it on any thread.
struct Step {
    const State* state = nullptr;
    const Draw* draw = nullptr;
    const Clear* clear = nullptr;
    std::uint32_t firstRange = 0;
    std::uint32_t rangeCount = 0;
    std::uint32_t query = 0;
    /// The route's, if this draw can take it. The size of indices is the same for the whole list.
    DrawForm form = DrawForm::Plain;
    ShaderVariant variant;
    ShaderParams params;

    /// A backend calls this before the step's first call.
    void begin() const {
        transcript::reach(draw != nullptr ? static_cast<const void*>(draw) : clear);
    }
    /// What the draw call is given, which a geometry shader may change.
    Primitive inputPrimitive() const {
        if (variant.stage != Stage::Reshaping) {
            return draw->primitive;
        }
        return variant.makesLines ? Primitive::Triangles : Primitive::Lines;
    }
    std::optional<bool> condition() const {
        return draw != nullptr ? draw->condition : clear->condition;
    }
};

struct Pass {
    PassInfo info;
    Route route;
    std::vector<Step> steps;
};

/// Where a measurement comes from: an occlusion query, or a range of marks.
struct Counter {
    std::optional<std::uint32_t> query;
    std::uint32_t firstMark = 0;
    std::uint32_t marks = 0;
};

/// A scene's passes and their buffers, which are laid out alike in every API. It points into the
/// scene.
struct DrawList {
    explicit DrawList(const Scene& scene);

    std::span<const DrawRange> rangesOf(const Step& step) const {
        return std::span(ranges).subspan(step.firstRange, step.rangeCount);
    }

    /// The value of each counter. `markWords` is the buffer of marks.
    std::vector<std::uint64_t> measurements(std::span<const std::uint64_t> queryResults,
                                            const std::byte* markWords) const;

    /// Starts with a triangle that covers the viewport.
    std::vector<ClipVertex> vertices{{-1, -1, 0.5F}, {3, -1, 0.5F}, {-1, 3, 0.5F}};
    /// In bytes. With 2, each word of `indices` holds two.
    std::uint32_t indexSize = 4;
    std::vector<std::uint32_t> indices;
    std::vector<std::uint32_t> arguments;
    std::vector<DrawRange> ranges;
    std::vector<Pass> passes;
    std::vector<Counter> counters;
    std::uint32_t queries = 0;
    std::uint32_t marks = 0;
};

/// For the value of an aspect that a clear leaves alone, where the API takes one anyway.
constexpr float kDecoyDepth = 0.40625F;
constexpr std::uint32_t kDecoyStencil = 0x6D;
/// Room for what transform feedback records of one draw. It drops the rest.
constexpr std::size_t kCapturedBytes = 1024;
/// For a state that no draw uses.
constexpr FaceState kDecoyFace{
    CompareOp::NotEqual, StencilOp::Zero, StencilOp::DecrWrap, StencilOp::Invert, 0x3D, 0x71, 0xE6};

constexpr float unitOf(std::uint8_t channel) { return static_cast<float>(channel) / 255; }

/// At a depth of 1/8 or more, this is far beyond the error of a draw.
constexpr int depthBiasUnits(DepthBias bias, Format format) {
    return std::array{0, -1, 1}[indexOf(bias)] * (depthBitsOf(format) == 16 ? 64 : 16384);
}

std::vector<Aspect> aspectsAmong(bool stencil, bool depth);

/// Calls `visit` with each `Pass`, and with each command outside the passes, in order. Give
/// `visit` no catch-all overload, so that the compiler names a new command.
template <class Visit>
void forEachOperation(const Scene& scene, const DrawList& list, Visit& visit) {
    auto pass = list.passes.begin();
    const auto run = [&](const auto& command, const auto& operation) {
        transcript::reach(&command);
        visit(operation);
    };
    for (const Command& command : scene.commands) {
        std::visit(Overloaded{[&](const BeginPass& begin) { run(begin, *pass++); },
                              [](const EndPass&) {}, [](const SetState&) {}, [](const Draw&) {},
                              [](const Clear&) {}, [&](const auto& other) { run(other, other); }},
                   command);
    }
    transcript::reach(nullptr);
}

/// A plain target with the size and the samples of that place.
Target colorLike(const Scene& scene, const Place& place);

/// Whether any draw of the scene fetches from that target's colour, or its other image.
bool isFetched(const Scene& scene, int target, bool color);

/// The step's state. Depth writes do nothing without the test, but a read-only depth attachment
/// forbids even the flag.
State stateAllowedIn(const Pass& pass, const Step& step);

/// Whether the route asks for 1D depth and stencil images, and every target can have one.
bool hasOneDimensionalImages(const Scene& scene);

} // namespace stencil
