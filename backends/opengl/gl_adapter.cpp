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
    hasClearTexture = has(44, kNever, {"GL_ARB_clear_texture"});
    hasDebugOutput = has(43, 32, {"GL_KHR_debug"});
    capabilities.dialect.exactOcclusionCounts = !isEs();
    capabilities.maxSize =
        std::min(integerOf(GL_MAX_TEXTURE_SIZE), integerOf(GL_MAX_RENDERBUFFER_SIZE));
    findFeatures();
    for (const Format format : allOf<Format>()) {
        const bool otherWidth = hasStencil(format) && stencilBitsOf(format) != 8;
        if (toGl(format).internal != GL_NONE && !(isEs() && otherWidth)) {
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
                       [&](const char* name) { return extensions_.contains(name); });
}

void Adapter::findFeatures() {
    FeatureSet& features = capabilities.features = capabilities.profile().mandatory;
    capabilities.requiredByVersion.set(Feature::FormatS8, has(44, 30));
    features.set(Feature::LayeredPass, has(32, 32));
    features.set(Feature::Layered, has(32, 32));
    const GLint views = has(kNever, kNever, {"GL_OVR_multiview"}) ? integerOf(GL_MAX_VIEWS_OVR) : 0;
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
    features.set(Feature::Export, has(kNever, kNever, {"GL_ARB_shader_stencil_export"}));
    // Reading the marks needs glMemoryBarrier, which comes with image stores.
    features.set(Feature::Marks, has(42, 31, {"GL_ARB_shader_image_load_store"}) &&
                                     has(43, 31, {"GL_ARB_shader_storage_buffer_object"}) &&
                                     integerOf(GL_MAX_FRAGMENT_SHADER_STORAGE_BLOCKS) > 0);
    features.set(Feature::Sampling, has(43, 31, {"GL_ARB_stencil_texturing"}));
    features.set(Feature::Indirect, has(40, 31, {"GL_ARB_draw_indirect"}));
    features.set(Feature::DepthBounds, has(kNever, kNever, {"GL_EXT_depth_bounds_test"}));
}

void Adapter::findFormat(Format format) {
    const bool hasTextures = toGl(format).format != GL_STENCIL_INDEX ||
                             (format == Format::S8 &&
                              has(44, 32, {"GL_ARB_texture_stencil8", "GL_OES_texture_stencil8"}));
    FormatSupport support{.textureSamples = hasTextures ? findSampleCounts(format, false) : 0,
                          .renderbufferSamples = findSampleCounts(format, true)};
    support.sampledDepth = support.textureSamples;
    support.sampledStencil = capabilities.has(Feature::Sampling) ? support.textureSamples : 0;
    support.multisampledLayers = has(32, 32);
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
            realSamplesOf(image) != samples) {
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
