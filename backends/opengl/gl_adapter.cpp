#include "backends/opengl/gl_adapter.hpp"

#include "backends/backend.hpp"
#include "backends/opengl/gl_images.hpp"
#include "reference/validate.hpp"

#include <fmt/format.h>

namespace stencil::opengl {
namespace {

std::string textOf(const GLubyte* text) {
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

GLint realSamplesOf(const Image& image) {
    GLint samples = 0;
    if (image.kind == GL_RENDERBUFFER) {
        glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &samples);
    } else if (image.kind == GL_TEXTURE_2D_MULTISAMPLE) {
        glGetTexLevelParameteriv(image.kind, 0, GL_TEXTURE_SAMPLES, &samples);
    }
    return std::max(samples, 1);
}

/// The largest count that it is no error to ask for.
GLint sampleLimitOf(const Adapter& adapter, Format format, bool renderbuffer) {
    if (!renderbuffer && !adapter.capabilities.has(Feature::Multisample)) {
        return 1;
    }
    if (adapter.has(42, 30, {"GL_ARB_internalformat_query"})) {
        GLint limit = 1;
        glGetInternalformativ(renderbuffer ? GL_RENDERBUFFER : GL_TEXTURE_2D_MULTISAMPLE,
                              toGl(format).internal, GL_SAMPLES, 1, &limit);
        return std::max(limit, 1);
    }
    if (renderbuffer) {
        return std::max(integerOf(GL_MAX_SAMPLES), 1);
    }
    return std::max(integerOf(format == Format::None ? GL_MAX_COLOR_TEXTURE_SAMPLES
                                                     : GL_MAX_DEPTH_TEXTURE_SAMPLES),
                    1);
}

/// The conditions are those of NV_read_depth_stencil.
bool esReadsWholeTexels(const Adapter& adapter, Format format) {
    if (!hasStencil(format) || !hasDepth(format)) {
        return adapter.hasExtension(hasStencil(format) ? "GL_NV_read_stencil" : "GL_NV_read_depth");
    }
    return adapter.hasExtension("GL_NV_read_depth_stencil") &&
           (format != Format::D32S8 || adapter.hasExtension("GL_NV_depth_buffer_float2"));
}

/// NV_internalformat_sample_query lets a driver offer modes that do not follow the specification.
bool isConformantMode(const Adapter& adapter, const Image& image, int samples) {
    if (samples == 1 || !adapter.hasExtension("GL_NV_internalformat_sample_query") ||
        glGetInternalformatSampleivNV == nullptr) {
        return true;
    }
    const auto ask = [&](GLenum property) {
        GLint value = 1;
        glGetInternalformatSampleivNV(image.kind, image.format.internal, samples, property, 1,
                                      &value);
        return value;
    };
    return ask(GL_CONFORMANT_NV) == GL_TRUE && ask(GL_SUPERSAMPLE_SCALE_X_NV) == 1 &&
           ask(GL_SUPERSAMPLE_SCALE_Y_NV) == 1;
}

} // namespace

Adapter::Adapter(Api api)
    : version(integerOf(GL_MAJOR_VERSION) * 10 + integerOf(GL_MINOR_VERSION)) {
    for (GLint i = 0; i < integerOf(GL_NUM_EXTENSIONS); ++i) {
        extensions_.insert(textOf(glGetStringi(GL_EXTENSIONS, i)));
    }
    info.api = capabilities.dialect.api = api;
    info.name = textOf(glGetString(GL_RENDERER));
    info.driver = withoutBuildDetails(info.name);
    describeVersion(textOf(glGetString(GL_VERSION)), info);
    info.apiVersion = fmt::format("{}.{}", version / 10, version % 10);
    info.software = namesSoftwareRenderer(info.name);
    hasTextureStorage = has(42, 30, {"GL_ARB_texture_storage"});
    hasMultisampledStorage = has(43, 31, {"GL_ARB_texture_storage_multisample"});
    hasClearTexture = has(44, kNever, {"GL_ARB_clear_texture"});
    hasDebugOutput = has(43, 32, {"GL_KHR_debug"});
    capabilities.dialect.exactOcclusionCounts = !isEs();
    capabilities.maxSize =
        std::min(integerOf(GL_MAX_TEXTURE_SIZE), integerOf(GL_MAX_RENDERBUFFER_SIZE));
    std::array<GLint, 2> viewport{};
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport.data());
    capabilities.maxViewport = std::min(viewport[0], viewport[1]);
    capabilities.maxLayers = integerOf(GL_MAX_ARRAY_TEXTURE_LAYERS);
    findFeatures();
    findPipelineFeatures();
    dropFeaturesWithoutFunctions();
    for (const Format format : allOf<Format>()) {
        if (mayHave(format)) {
            findFormat(format);
        }
    }
    capabilities.deriveFormatFeatures();
    describeCapabilities(capabilities, info);
}

bool Adapter::has(int desktopVersion, int esVersion,
                  std::initializer_list<const char*> extensions) const {
    return version >= (isEs() ? esVersion : desktopVersion) ||
           std::any_of(extensions.begin(), extensions.end(),
                       [&](const char* name) { return hasExtension(name); });
}

bool Adapter::hasExtension(const char* name) const { return extensions_.contains(name); }

bool Adapter::mayHave(Format format) const {
    switch (format) {
    case Format::S1: return !isEs() || hasExtension("GL_OES_stencil1");
    case Format::S4: return !isEs() || hasExtension("GL_OES_stencil4");
    case Format::S16: return !isEs();
    default: return toGl(format).internal != GL_NONE;
    }
}

void Adapter::findFeatures() {
    FeatureSet& features = capabilities.features = capabilities.profile().mandatory;
    capabilities.requiredByVersion.set(Feature::FormatS8, has(44, 30));
    const bool layered = has(32, 32, {"GL_EXT_geometry_shader", "GL_OES_geometry_shader"});
    features.set(Feature::LayeredPass, layered);
    features.set(Feature::Layered, layered);
    features.set(
        Feature::LayerRange,
        layered && hasTextureStorage && hasMultisampledStorage &&
            has(43, kNever, {"GL_ARB_texture_view", "GL_OES_texture_view", "GL_EXT_texture_view"}));
    const GLint views = hasExtension("GL_OVR_multiview") ? integerOf(GL_MAX_VIEWS_OVR) : 0;
    features.set(Feature::MultiviewSamples, hasExtension("GL_EXT_multiview_texture_multisample"));
    features.set(Feature::Multiview, views >= 4);
    features.set(Feature::ManyViews, views >= limits::kViews);
    features.set(Feature::Multisample, has(32, 31));
    features.set(Feature::SampleMask, has(32, 31));
    features.set(Feature::DontCare, has(43, 30, {"GL_ARB_invalidate_subdata"}));
    features.set(Feature::Conditions, has(30, kNever, {"GL_NV_conditional_render"}));
    features.set(Feature::ImageCopy,
                 has(43, 32, {"GL_ARB_copy_image", "GL_OES_copy_image", "GL_EXT_copy_image"}));
    features.set(Feature::MaskOutput,
                 has(40, 32, {"GL_ARB_sample_shading", "GL_OES_sample_variables"}));
    features.set(Feature::SampleShading, has(40, kNever, {"GL_ARB_sample_shading"}));
    features.set(Feature::EarlyTests, has(42, 31, {"GL_ARB_shader_image_load_store"}));
    features.set(Feature::Export, hasExtension("GL_ARB_shader_stencil_export"));
    // Reading the marks needs glMemoryBarrier, which comes with image stores.
    features.set(Feature::Marks, has(42, 31, {"GL_ARB_shader_image_load_store"}) &&
                                     has(43, 31, {"GL_ARB_shader_storage_buffer_object"}) &&
                                     integerOf(GL_MAX_FRAGMENT_SHADER_STORAGE_BLOCKS) > 0);
    features.set(Feature::Sampling, has(43, 31, {"GL_ARB_stencil_texturing"}));
    features.set(Feature::Indirect, has(40, 31, {"GL_ARB_draw_indirect"}));
    features.set(Feature::DepthBounds, hasExtension("GL_EXT_depth_bounds_test"));
    features.set(Feature::SamplingAttached, !isEs() && has(45, kNever, {"GL_ARB_texture_barrier"}));
    for (const Feature mode : {Feature::PolygonLines, Feature::PolygonPoints}) {
        features.set(mode, !isEs() || hasExtension("GL_NV_polygon_mode"));
    }
    features.set(Feature::ReadCopy, !isEs() || hasExtension("GL_NV_read_stencil"));
    features.set(Feature::BufferCopy,
                 features.has(Feature::ReadCopy) || hasExtension("GL_NV_read_depth_stencil"));
}

void Adapter::findPipelineFeatures() {
    FeatureSet& features = capabilities.features;
    const auto reachesWidest = [](GLenum range) {
        std::array<GLfloat, 2> sizes{};
        glGetFloatv(range, sizes.data());
        return sizes[1] >= limits::kLineWidth;
    };
    const bool refusesWideLines =
        !isEs() && (integerOf(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) != 0;
    features.set(Feature::WideLines,
                 !refusesWideLines && reachesWidest(GL_ALIASED_LINE_WIDTH_RANGE));
    features.set(Feature::LargePoints,
                 reachesWidest(isEs() ? GL_ALIASED_POINT_SIZE_RANGE : GL_POINT_SIZE_RANGE));
    features.set(Feature::DepthClamp, has(32, kNever, {"GL_EXT_depth_clamp"}));
    // Earlier versions do not say whether a blit obeys a condition.
    features.set(Feature::ConditionalCopies, has(45, kNever));
    features.set(Feature::FailingCondition, features.has(Feature::Conditions));
    features.set(Feature::FeedbackLoops, features.has(Feature::SamplingAttached));
    features.set(Feature::FramebufferFetch,
                 isEs() && hasExtension("GL_ARM_shader_framebuffer_fetch_depth_stencil"));
    features.set(Feature::GeometryStage, features.has(Feature::Layered));
    features.set(Feature::ReshapingStage, features.has(Feature::GeometryStage));
    features.set(Feature::TessellationStage, has(40, 32));
    features.set(Feature::ForcedSampleShading,
                 has(40, 32, {"GL_ARB_sample_shading", "GL_OES_sample_shading"}));
    features.set(Feature::FlippedViewport, has(45, kNever, {"GL_ARB_clip_control"}));
    features.set(Feature::SecondViewport, has(41, kNever));
    features.set(Feature::MultiDraw, has(43, kNever, {"GL_ARB_multi_draw_indirect"}));
    features.set(Feature::CountedDraw, has(46, kNever, {"GL_ARB_indirect_parameters"}));
    features.set(Feature::DrawOffsets, has(42, 32));
    features.set(Feature::PrimitiveRestart, has(43, 30));
    features.set(Feature::Adjacency, features.has(Feature::GeometryStage));
    features.set(Feature::InvertedConditions,
                 has(45, kNever, {"GL_ARB_conditional_render_inverted"}));
    features.set(Feature::DirectStateAccess, has(45, kNever));
}

/// A layer over the driver, as Wine is, can pass on an extension's name and not its functions.
void Adapter::dropFeaturesWithoutFunctions() {
    const auto need = [&](bool isLoaded, std::initializer_list<Feature> users) {
        for (const Feature feature : users) {
            capabilities.features.set(feature, isLoaded && capabilities.has(feature));
        }
    };
    need(glFramebufferTexture != nullptr,
         {Feature::LayeredPass, Feature::Layered, Feature::LayerRange});
    need(glTextureView != nullptr, {Feature::LayerRange});
    need(glFramebufferTextureMultiviewOVR != nullptr, {Feature::Multiview, Feature::ManyViews});
    need(glBeginConditionalRender != nullptr, {Feature::Conditions, Feature::FailingCondition});
    need(glMinSampleShading != nullptr, {Feature::ForcedSampleShading});
    need(glClipControl != nullptr, {Feature::FlippedViewport});
    need(glMultiDrawArraysIndirect != nullptr, {Feature::MultiDraw});
    need(glMultiDrawArraysIndirectCount != nullptr, {Feature::CountedDraw});
    need(glCopyImageSubData != nullptr, {Feature::ImageCopy});
    need(glDepthBoundsEXT != nullptr, {Feature::DepthBounds});
    need(glTextureBarrier != nullptr, {Feature::SamplingAttached, Feature::FeedbackLoops});
    need(glPolygonMode != nullptr, {Feature::PolygonLines, Feature::PolygonPoints});
}

void Adapter::findFormat(Format format) {
    const bool hasTextures = toGl(format).format != GL_STENCIL_INDEX ||
                             (format == Format::S8 &&
                              has(44, 32, {"GL_ARB_texture_stencil8", "GL_OES_texture_stencil8"}));
    FormatSupport support{.textureSamples = hasTextures ? findSampleCounts(format, false) : 0,
                          .renderbufferSamples = findSampleCounts(format, true)};
    support.sampledDepth = support.textureSamples;
    support.sampledStencil = capabilities.has(Feature::Sampling) ? support.textureSamples : 0;
    support.multisampledLayers = has(32, 32, {"GL_OES_texture_storage_multisample_2d_array"});
    support.copiesThroughBuffer = !isEs() || esReadsWholeTexels(*this, format);
    if (support.renderbufferSamples != 0) {
        capabilities.formats[format] = support;
    }
}

/// OpenGL may round a count or a width up, so only an image itself can say what it has.
unsigned Adapter::findSampleCounts(Format format, bool renderbuffer) {
    const GLint limit = std::min(sampleLimitOf(*this, format, renderbuffer), 32);
    unsigned counts = 0;
    for (int samples = 1; samples <= limit; samples *= 2) {
        const Target target{.format = format,
                            .samples = samples,
                            .storage = renderbuffer ? Storage::Renderbuffer : Storage::Texture};
        const Image image(*this, target, format);
        const Object framebuffer = newFramebuffer(GL_FRAMEBUFFER, format == Format::None);
        image.attach(GL_FRAMEBUFFER, toGl(format).attachment, {});
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE ||
            realSamplesOf(image) != samples || !isConformantMode(*this, image, samples)) {
            continue;
        }
        counts |= samples;
        if (hasStencil(format) && stencilBitsOf(format) != 8) {
            GLint bits = 0;
            glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_STENCIL_SIZE, &bits);
            capabilities.dialect.stencilWidths[format] = std::clamp(bits, 1, 16);
        }
    }
    return counts;
}

} // namespace stencil::opengl
