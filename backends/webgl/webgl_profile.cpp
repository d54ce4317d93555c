#include "backends/profile.hpp"

namespace stencil {
namespace {

/// Headings of the WebGL 1.0 specification, and sections of OpenGL ES 2.0, on which it rests.
std::string_view placeInWebGl(Topic topic) {
    switch (topic) {
    case Topic::StencilTest:
    case Topic::Defaults:
    case Topic::WideReference:
    case Topic::StatePersists: return "on OpenGL ES 2.0 §4.1.4";
    case Topic::StencilOp: return "on OpenGL ES 2.0 §4.1.4, §4.2.2";
    case Topic::Facing: return "on OpenGL ES 2.0 §3.5.1, §4.1.4";
    case Topic::DepthOrder: return "on OpenGL ES 2.0 §4.1.5";
    case Topic::NoStencil: return "1.0 The Drawing Buffer, OpenGL ES 2.0 §4.1.4";
    case Topic::Clear:
    case Topic::ClearState:
    case Topic::LoadStore: return "on OpenGL ES 2.0 §4.2.3";
    case Topic::Target: return "1.0 Framebuffer Object Attachments, OpenGL ES 2.0 §4.1.2";
    case Topic::Multisample:
    case Topic::SingleSampleMask: return "on OpenGL ES 2.0 §4.1.3";
    case Topic::ShaderOrder: return "on OpenGL ES 2.0 §3.8";
    case Topic::PrimitiveOrder: return "on OpenGL ES 2.0 §2.1";
    case Topic::Removed: return "on OpenGL ES 2.0 §2.13";
    case Topic::Transfer:
    case Topic::WholePipeline: return "on OpenGL ES 2.0 §4.1";
    case Topic::DefinedContents: return "1.0 Resource Restrictions, The Drawing Buffer";
    case Topic::Refusal:
        return "1.0 Stencil Separate Mask and Reference Value, Framebuffer Object Attachments";
    case Topic::Conditions:
    case Topic::Resolve:
    case Topic::Export:
    case Topic::Sampling:
    case Topic::Occlusion: break;
    }
    return {};
}

/// The same for WebGL 2.0 and OpenGL ES 3.0.
std::string_view placeInWebGl2(Topic topic) {
    switch (topic) {
    case Topic::StencilTest:
    case Topic::Defaults:
    case Topic::WideReference:
    case Topic::StatePersists: return "on OpenGL ES 3.0 §4.1.4";
    case Topic::StencilOp: return "on OpenGL ES 3.0 §4.1.4, §4.2.2";
    case Topic::Facing: return "on OpenGL ES 3.0 §3.6.1, §4.1.4";
    case Topic::DepthOrder: return "on OpenGL ES 3.0 §4.1.5";
    case Topic::NoStencil: return "The Drawing Buffer, OpenGL ES 3.0 §4.1.4";
    case Topic::Clear:
    case Topic::ClearState: return "on OpenGL ES 3.0 §4.2.3";
    case Topic::LoadStore: return "Framebuffer contents after invalidation, OpenGL ES 3.0 §4.2.3";
    case Topic::Target: return "Framebuffer Object Attachments, OpenGL ES 3.0 §4.1.2, §4.4.2";
    case Topic::Multisample:
    case Topic::SingleSampleMask: return "on OpenGL ES 3.0 §4.1.3";
    case Topic::Transfer: return "on OpenGL ES 3.0 §3.8.5, §4.3.3";
    case Topic::Resolve: return "on OpenGL ES 3.0 §4.3.3";
    case Topic::ShaderOrder: return "on OpenGL ES 3.0 §3.9";
    case Topic::Sampling: return "WEBGL_stencil_texturing";
    case Topic::PrimitiveOrder: return "on OpenGL ES 3.0 §2.1";
    case Topic::Removed: return "on OpenGL ES 3.0 §2.18, §3.1";
    case Topic::Occlusion: return "on OpenGL ES 3.0 §4.1.6";
    case Topic::WholePipeline: return "on OpenGL ES 3.0 §4.1";
    case Topic::DefinedContents:
        return "Framebuffer contents after invalidation; WebGL 1.0 Resource Restrictions, The "
               "Drawing Buffer";
    case Topic::Refusal: return "on WebGL 1.0 Stencil Separate Mask and Reference Value";
    case Topic::Conditions:
    case Topic::Export: break;
    }
    return {};
}

std::map<std::string_view, std::string_view> addressesInWebGl() {
    return {{"OpenGL ES 2.0", "https://registry.khronos.org/"
                              "OpenGL/specs/es/2.0/es_full_spec_2.0.pdf#nameddest=section-"},
            {"OpenGL ES 3.0", "https://registry.khronos.org/OpenGL/specs/es/3.0/es_spec_3.0.pdf"},
            {"The Drawing Buffer",
             "https://registry.khronos.org/webgl/specs/latest/1.0/#THE_DRAWING_BUFFER"},
            {"Framebuffer Object Attachments", "#FBO_ATTACHMENTS"},
            {"Resource Restrictions", "#:~:text=Resource%20Restrictions"},
            {"Framebuffer contents after invalidation",
             "#:~:text=Framebuffer%20contents%20after%20invalidation"},
            {"Stencil Separate Mask and Reference Value",
             "https://registry.khronos.org/webgl/specs/latest/1.0/#STENCIL_SEPARATE_LIMIT"},
            {"WEBGL_stencil_texturing",
             "https://registry.khronos.org/webgl/extensions/WEBGL_stencil_texturing/"}};
}

class ForbiddenInWebGl {
  public:
    ForbiddenInWebGl(const Scene& scene, bool isFirstVersion)
        : scene_(scene), isFirstVersion_(isFirstVersion) {}

    std::string_view find() && {
        for (const Target& target : scene_.targets) {
            if (target.format == Format::S8 && (target.levels > 1 || target.layers > 1)) {
                return "textures of format s8";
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
        const bool clears = begin.loadedStencil() || begin.loadedDepth() || begin.clearColor;
        return isIncomplete() && (clears || pass_->target.storage != Storage::Renderbuffer)
                   ? kOneAspect
                   : "";
    }

    std::string_view operator()(const SetState& set) {
        state_ = set.state;
        return {};
    }

    std::string_view operator()(const Clear& /*clear*/) const {
        return isIncomplete() ? kOneAspect : "";
    }

    std::string_view operator()(const Draw& draw) const {
        // Beyond it, a position of medium precision no longer tells pixels apart.
        constexpr int kLargestExactSide = 1024;
        if (isIncomplete() && (!draw.mayBeRefused || draw.queryState)) {
            return kOneAspect;
        }
        if (isFirstVersion_ && draw.shader.discard &&
            std::max(pass_->extent.width, pass_->extent.height) > kLargestExactSide) {
            return "discarding by position beyond 1024 pixels";
        }
        if (!isCanvas(pass_->begin.at)) {
            return {};
        }
        const bool coversWholePixels = draw.triangles.empty() && isPolygon(draw.primitive) &&
                                       state_.polygonMode == PolygonMode::Fill &&
                                       !state_.alphaToCoverage && !draw.occlusionQuery &&
                                       !draw.mayBeRefused;
        if (scene_.route.antialias && !coversWholePixels) {
            return "anything but plain quads on an antialiased canvas";
        }
        return state_.depthBias != DepthBias::None ? "a depth bias on the canvas" : "";
    }

    std::string_view operator()(const Copy& copy) const {
        return isCanvas(copy.from) || isCanvas(copy.to)
                   ? "blits of the canvas, whose format is hidden"
                   : "";
    }

    std::string_view operator()(const Upload& upload) const {
        const Target& target = scene_.targetOf(upload.at);
        return upload.method == Upload::Method::Copy &&
                       (target.format != Format::D24S8 || isCanvas(upload.at))
                   ? "copying a buffer to anything but a texture of format d24s8"
                   : "";
    }

    std::string_view operator()(const auto& /*other*/) const { return {}; }

  private:
    static constexpr const char* kOneAspect = "using one aspect of a packed image alone";

    bool isCanvas(const Place& place) const {
        return scene_.targetOf(place).storage == Storage::Window;
    }

    /// Such a framebuffer serves only to see a draw refused.
    bool isIncomplete() const {
        const Format format = pass_->target.format;
        return isFirstVersion_ && hasStencil(format) && hasDepth(format) &&
               pass_->hasStencil != pass_->hasDepth;
    }

    const Scene& scene_;
    bool isFirstVersion_;
    std::optional<PassInfo> pass_;
    State state_;
};

ApiProfile profileOfWebGl() {
    using enum Feature;
    return {
        .mandatory = {StencilTest,    WideReference,
                      FormatD24S8,    Renderbuffers,
                      Viewports,      AlphaToCoverage,
                      Clears,         MaskedClears,
                      ImageClears,    AttachOneAspect,
                      PartialArea,    Submissions,
                      TestDraws,      Discard,
                      Strips,         Fans,
                      LinesAndPoints, CullBoth,
                      StateQueries,   ClearsMissingAspect,
                      DepthClip,      OtherWindowFormats,
                      WindowEvents,   RefusedDraws,
                      Antialias},
        .optional = {FormatS8, DepthOutput, Indexed, Instanced, PolygonLines, Feature::DepthBias,
                     DepthClamp, LargePoints, WindowFramebuffer},
        .ignored = {DontCare, LoadNone, StoreNone, ReadOnly, NoFragmentShader,
                    Feature::DynamicState, ExtendedDynamicState, DynamicRendering, Secondary,
                    Bundles, Threads, RenderPasses, PlacedResources},
        .findForbidden = [](const Scene& scene) { return ForbiddenInWebGl(scene, true).find(); },
        .readsWindowInPlace = true,
        .runsInBrowser = true,
        .runsOnlyOnRequest = true,
        .routeOptions = {{"both_faces_first",
                          [](const Route& route) { return route.bothFacesFirst; }},
                         {"fresh_context", [](const Route& route) { return route.freshContext; }},
                         {"antialias", [](const Route& route) { return route.antialias; },
                          Antialias}},
        .placeOf = placeInWebGl,
        .specification = "https://registry.khronos.org/webgl/specs/latest/1.0/",
        .addresses = addressesInWebGl(),
        .enumPrefixes = {"gl."},
        // Only with their prefix do the first two say whether they wrap.
        .spellings = {
            {"gl.incr", "incr_sat"}, {"gl.decr", "decr_sat"}, {"depth_stencil", "d24s8"}}};
}

ApiProfile profileOfWebGl2() {
    using enum Feature;
    ApiProfile profile = profileOfWebGl();
    for (const Feature feature : {FormatS8,
                                  FormatD32S8,
                                  Levels,
                                  Layers,
                                  Cubes,
                                  ResolveAny,
                                  ResolveOneAspect,
                                  DontCare,
                                  UploadCopy,
                                  PartialTransfer,
                                  Blit,
                                  ScissoredBlit,
                                  StretchedBlits,
                                  DepthOutput,
                                  Indexed,
                                  Instanced,
                                  RasterizerDiscard,
                                  Occlusion,
                                  Feature::DepthBias,
                                  ResolvesBesideUnusedAspect}) {
        profile.mandatory.set(feature);
        profile.optional.set(feature, false);
        profile.ignored.set(feature, false);
    }
    profile.optional.set(Sampling);
    profile.findForbidden = [](const Scene& scene) {
        return ForbiddenInWebGl(scene, false).find();
    };
    profile.leastRenderbufferSamples = 4;
    profile.routeOptions.insert(
        profile.routeOptions.end(),
        {{"clear_buffer", [](const Route& route) { return route.clearBuffer; }},
         {"split_attachment", [](const Route& route) { return route.splitAttachment; }}});
    profile.placeOf = placeInWebGl2;
    profile.specification = "https://registry.khronos.org/webgl/specs/latest/2.0/";
    return profile;
}

} // namespace

const ApiProfile& webGlProfile() {
    static const ApiProfile profile = profileOfWebGl();
    return profile;
}

const ApiProfile& webGl2Profile() {
    static const ApiProfile profile = profileOfWebGl2();
    return profile;
}

} // namespace stencil
