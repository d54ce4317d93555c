#include "backends/profile.hpp"

namespace stencil {
namespace {

/// Anchors in the WebGPU specification.
std::string_view placeInWebGpu(Topic topic) {
    switch (topic) {
    case Topic::StencilTest:
    case Topic::WideReference:
    case Topic::ShaderOrder: return "#fragment-processing";
    case Topic::StencilOp:
    case Topic::DepthOrder:
    case Topic::NoStencil: return "#output-merging, #depth-stencil-state";
    case Topic::Facing: return "#polygon-rasterization, #fragment-processing";
    case Topic::Defaults:
    case Topic::StatePersists: return "#gpurenderpassencoder, #render-pass-encoder-bundles";
    case Topic::Clear:
    case Topic::ClearState:
    case Topic::LoadStore: return "#load-and-store-ops";
    case Topic::Transfer: return "#commands-texel-copies, #depth-formats";
    case Topic::Target: return "#depth-stencil-attachments";
    case Topic::Multisample:
    case Topic::SingleSampleMask: return "#sample-masking";
    case Topic::Sampling: return "#reading-depth-stencil";
    case Topic::Removed: return "#primitive-clipping, #rasterization";
    case Topic::Occlusion: return "#occlusion";
    case Topic::PrimitiveOrder:
    case Topic::WholePipeline: return "#rendering-operations";
    case Topic::DefinedContents: return "#security-uninitialized, #load-and-store-ops";
    case Topic::Refusal: return "#render-pass-encoder-drawing";
    case Topic::Conditions:
    case Topic::Resolve:
    case Topic::Export: break;
    }
    return {};
}

class ForbiddenInWebGpu {
  public:
    explicit ForbiddenInWebGpu(const Scene& scene) : scene_(scene) {}

    std::string_view find() && {
        for (const Target& target : scene_.targets) {
            if (target.samples != 1 && target.samples != 4) {
                return "other sample counts than 1 and 4";
            }
            if (target.samples > 1 && target.layers > 1) {
                return "multisampled arrays";
            }
        }
        for (const Command& command : scene_.commands) {
            if (const std::string_view what = std::visit(*this, command); !what.empty()) {
                return what;
            }
        }
        return {};
    }

    std::string_view operator()(const BeginPass& begin) {
        pass_.emplace(scene_, begin);
        mayBeRefused_ = false;
        actions_ = 0;
        for (const AspectUse& use : {begin.stencil, begin.depth}) {
            actions_ += use.load == LoadOp::Clear || use.store == StoreOp::DontCare ? 1 : 0;
        }
        actions_ += begin.clearColor ? 1 : 0;
        return {};
    }

    std::string_view operator()(const EndPass& /*end*/) const {
        return mayBeRefused_ && actions_ > 1 ? "refusing one draw, and not its whole pass" : "";
    }

    std::string_view operator()(const SetState& set) {
        state_ = set.state;
        return {};
    }

    std::string_view operator()(const Clear& /*clear*/) {
        ++actions_;
        return {};
    }

    std::string_view operator()(const Draw& draw) {
        actions_ += draw.occlusionQuery || draw.shader.effect == Effect::Mark ? 2 : 1;
        mayBeRefused_ = mayBeRefused_ || draw.mayBeRefused;
        if (draw.mayBeRefused && !state_.sharesFaceValues()) {
            return titleOf(Feature::SeparateFaceValues);
        }
        if (state_.alphaToCoverage &&
            (pass_->target.samples == 1 || draw.shader.effect == Effect::Mask)) {
            return "alpha-to-coverage with one sample, or with a shader's mask";
        }
        return {};
    }

    std::string_view operator()(const Upload& upload) const {
        return upload.method == Upload::Method::Copy && !upload.stencil ? kDepthInBuffer : "";
    }

    std::string_view operator()(const Copy& copy) const {
        const Format format = scene_.targetOf(copy.from).format;
        if (copy.method == Copy::Method::Buffer) {
            return copy.depth && hasDepth(format) ? kDepthInBuffer : "";
        }
        return hasStencil(format) && hasDepth(format) && copy.stencil != copy.depth
                   ? "copying one aspect between textures"
                   : "";
    }

    std::string_view operator()(const auto& /*other*/) const { return {}; }

  private:
    static constexpr const char* kDepthInBuffer = "copying depth from a buffer";

    const Scene& scene_;
    std::optional<PassInfo> pass_;
    State state_;
    bool mayBeRefused_ = false;
    /// How many things in the pass have an effect.
    int actions_ = 0;
};

} // namespace

/// The mandatory features are those of compatibility mode.
const ApiProfile& webGpuProfile() {
    using enum Feature;
    static const ApiProfile profile{
        .mandatory = {StencilTest,        WideReference,    FormatS8,
                      FormatD24S8,        Levels,           Layers,
                      Viewports,          Multisample,      SampleMask,
                      AlphaToCoverage,    Clears,           MaskedClears,
                      ImageClears,        DontCare,         ReadOnly,
                      PartialArea,        Submissions,      UploadCopy,
                      ReadCopy,           UploadOneAspect,  ImageCopy,
                      CopyOneAspect,      BufferCopy,       TestDraws,
                      NoFragmentShader,   Discard,          DepthOutput,
                      Sampling,           SamplingAttached, Strips,
                      LinesAndPoints,     Indexed,          Instanced,
                      Indirect,           Occlusion,        Bundles,
                      Feature::DepthBias, DepthClip,        FetchingCubeFaces,
                      RefusedDraws},
        .optional = {FormatD32S8, MaskOutput, Marks, DepthClamp},
        .ignored = {Renderbuffers, Cubes, LoadNone, StoreNone, Feature::DynamicState,
                    ExtendedDynamicState, DynamicRendering, RenderPasses, PlacedResources,
                    StateQueries, RenderbufferUploads, SamplingRenderbuffers},
        .findForbidden = [](const Scene& scene) { return ForbiddenInWebGpu(scene).find(); },
        .mandatorySamples = 1 | 4,
        .samplesAnyStorage = true,
        .clearsWholeViewsOnly = true,
        .clearsOnlyByLoad = true,
        .copiesOnlyStencil = true,
        .runsInBrowser = true,
        .runsOnlyOnRequest = true,
        .routeOptions = {{"recording",
                          [](const Route& route) { return route.recording == Recording::Bundle; },
                          Bundles}},
        .placeOf = placeInWebGpu,
        .specification = "https://www.w3.org/TR/webgpu/#",
        .enumPrefixes = {"gpu."},
        .spellings = {{"less-equal", "less_equal"},
                      {"greater-equal", "greater_equal"},
                      {"not-equal", "not_equal"},
                      {"increment-clamp", "incr_sat"},
                      {"decrement-clamp", "decr_sat"},
                      {"increment-wrap", "incr_wrap"},
                      {"decrement-wrap", "decr_wrap"},
                      {"stencil8", "s8"},
                      {"depth16unorm", "d16"},
                      {"depth24plus-stencil8", "d24s8"},
                      {"depth32float-stencil8", "d32s8"},
                      {"triangle-list", "triangles"},
                      {"triangle-strip", "strip"},
                      {"line-list", "lines"},
                      {"point-list", "points"},
                      {"discard", "dont_care"}}};
    return profile;
}

} // namespace stencil
