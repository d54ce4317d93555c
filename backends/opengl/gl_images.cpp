#include "backends/opengl/gl_images.hpp"

namespace stencil::opengl {
namespace {

GLenum kindOf(const Target& target) {
    if (target.storage != Storage::Texture) {
        return target.storage == Storage::Cube ? GL_TEXTURE_CUBE_MAP : GL_RENDERBUFFER;
    }
    if (target.samples > 1) {
        return target.layers > 1 ? GL_TEXTURE_2D_MULTISAMPLE_ARRAY : GL_TEXTURE_2D_MULTISAMPLE;
    }
    return target.layers > 1 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
}

GLenum faceOf(GLenum kind, int layer) {
    return kind == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer : kind;
}

void allocateMultisampled(const Adapter& adapter, const Target& t, GLenum kind, GLenum internal) {
    if (t.layers > 1) {
        // Only immutable storage can have a view.
        (adapter.hasMultisampledStorage ? glTexStorage3DMultisample : glTexImage3DMultisample)(
            kind, t.samples, internal, t.width, t.height, t.layers, GL_TRUE);
    } else {
        (adapter.isEs() ? glTexStorage2DMultisample : glTexImage2DMultisample)(
            kind, t.samples, internal, t.width, t.height, GL_TRUE);
    }
}

void allocateLevelByLevel(const Target& target, GLenum kind, const GlFormat& format) {
    const auto internal = static_cast<GLint>(format.internal);
    for (int level = 0; level < target.levels; ++level) {
        const Rect size = target.extent(level);
        if (kind == GL_TEXTURE_1D) {
            glTexImage1D(kind, level, internal, size.width, 0, format.format, format.type, nullptr);
            continue;
        }
        if (kind == GL_TEXTURE_2D_ARRAY) {
            glTexImage3D(kind, level, internal, size.width, size.height, target.layers, 0,
                         format.format, format.type, nullptr);
            continue;
        }
        for (int layer = 0; layer < target.layers; ++layer) {
            glTexImage2D(faceOf(kind, layer), level, internal, size.width, size.height, 0,
                         format.format, format.type, nullptr);
        }
    }
    glTexParameteri(kind, GL_TEXTURE_MAX_LEVEL, target.levels - 1);
}

} // namespace

GLint nearestFilterOf(const Target& target) {
    return target.levels > 1 ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST;
}

Image::Image(const Adapter& adapter, const Target& target, Format imageFormat,
             bool isOneDimensional)
    : kind(isOneDimensional ? GL_TEXTURE_1D : kindOf(target)), format(toGl(imageFormat)) {
    if (kind == GL_RENDERBUFFER) {
        object = Object(glGenRenderbuffers, glDeleteRenderbuffers);
        glBindRenderbuffer(kind, object.name());
        glRenderbufferStorageMultisample(kind, target.samples == 1 ? 0 : target.samples,
                                         format.internal, target.width, target.height);
        return;
    }
    object = Object(glGenTextures, glDeleteTextures);
    glBindTexture(kind, object.name());
    if (target.samples > 1) {
        allocateMultisampled(adapter, target, kind, format.internal);
        return;
    }
    if (!adapter.hasTextureStorage || isOneDimensional) {
        allocateLevelByLevel(target, kind, format);
    } else if (kind == GL_TEXTURE_2D_ARRAY) {
        glTexStorage3D(kind, target.levels, format.internal, target.width, target.height,
                       target.layers);
    } else {
        glTexStorage2D(kind, target.levels, format.internal, target.width, target.height);
    }
    // With any other filter, a stencil texture is incomplete.
    glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, nearestFilterOf(target));
    glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

Image::Image(const Image& whole, const Target& target, int firstLayer, int layers)
    : kind(whole.kind == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_2D_ARRAY : whole.kind),
      format(whole.format), object(glGenTextures, glDeleteTextures) {
    glTextureView(object.name(), kind, whole.object.name(), format.internal, 0, target.levels,
                  firstLayer, layers);
}

void Image::attach(GLenum binding, GLenum point, const Place& place, Layering layering,
                   int layers) const {
    const GLuint name = object.name();
    if (kind == GL_RENDERBUFFER) {
        glFramebufferRenderbuffer(binding, point, kind, name);
    } else if (layering == Layering::Layered) {
        glFramebufferTexture(binding, point, name, place.level);
    } else if (layering == Layering::Multiview) {
        glFramebufferTextureMultiviewOVR(binding, point, name, place.level, place.layer, layers);
    } else if (kind == GL_TEXTURE_1D) {
        glFramebufferTexture1D(binding, point, kind, name, place.level);
    } else if (isArray()) {
        glFramebufferTextureLayer(binding, point, name, place.level, place.layer);
    } else {
        glFramebufferTexture2D(binding, point, faceOf(kind, place.layer), name, place.level);
    }
}

void Image::write(const Place& place, const Rect& area, const void* data) const {
    glBindTexture(kind, object.name());
    if (kind == GL_TEXTURE_1D) {
        glTexSubImage1D(kind, place.level, area.x, area.width, format.format, format.type, data);
    } else if (kind == GL_TEXTURE_2D_ARRAY) {
        glTexSubImage3D(kind, place.level, area.x, area.y, place.layer, area.width, area.height, 1,
                        format.format, format.type, data);
    } else {
        glTexSubImage2D(faceOf(kind, place.layer), place.level, area.x, area.y, area.width,
                        area.height, format.format, format.type, data);
    }
}

void Image::writeByName(const Place& place, const Rect& area, const void* data) const {
    if (kind == GL_TEXTURE_2D) {
        glTextureSubImage2D(object.name(), place.level, area.x, area.y, area.width, area.height,
                            format.format, format.type, data);
    } else {
        glTextureSubImage3D(object.name(), place.level, area.x, area.y, place.layer, area.width,
                            area.height, 1, format.format, format.type, data);
    }
}

void Image::copyFromFramebuffer(const Rect& area, const Place& to, int x, int y) const {
    glBindTexture(kind, object.name());
    if (kind == GL_TEXTURE_2D_ARRAY) {
        glCopyTexSubImage3D(kind, to.level, x, y, to.layer, area.x, area.y, area.width,
                            area.height);
    } else {
        glCopyTexSubImage2D(faceOf(kind, to.layer), to.level, x, y, area.x, area.y, area.width,
                            area.height);
    }
}

Object newFramebuffer(GLenum binding, bool color) {
    Object framebuffer(glGenFramebuffers, glDeleteFramebuffers);
    glBindFramebuffer(binding, framebuffer.name());
    const GLenum buffer = color ? GL_COLOR_ATTACHMENT0 : GL_NONE;
    if (binding != GL_READ_FRAMEBUFFER) {
        glDrawBuffers(1, &buffer);
    }
    if (binding != GL_DRAW_FRAMEBUFFER) {
        glReadBuffer(buffer);
    }
    return framebuffer;
}

} // namespace stencil::opengl
