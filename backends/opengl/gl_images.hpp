#pragma once

#include "backends/opengl/gl_adapter.hpp"
#include "backends/opengl/gl_types.hpp"

namespace stencil::opengl {

/// A texture or a renderbuffer of the target's shape. Making one leaves it bound.
struct Image {
    Image(const Adapter& adapter, const Target& target, Format format,
          bool isOneDimensional = false);
    /// A view of some layers of a texture, which is not bound.
    Image(const Image& whole, const Target& target, int firstLayer, int layers);

    bool isArray() const {
        return kind == GL_TEXTURE_2D_ARRAY || kind == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
    }
    void attach(GLenum binding, GLenum point, const Place& place,
                Layering layering = Layering::Single, int layers = 1) const;
    /// `data` is a pointer, or an offset into the bound unpack buffer.
    void write(const Place& place, const Rect& area, const void* data) const;
    /// The same, by direct state access.
    void writeByName(const Place& place, const Rect& area, const void* data) const;
    /// From that area of the read framebuffer.
    void copyFromFramebuffer(const Rect& area, const Place& to, int x, int y) const;

    /// GL_RENDERBUFFER, or the texture's target.
    GLenum kind;
    GlFormat format;
    Object object;
};

/// For minifying a texture of that shape.
GLint nearestFilterOf(const Target& target);

/// Bound, with its draw or read buffer set for having a colour attachment, or none.
Object newFramebuffer(GLenum binding, bool color);

} // namespace stencil::opengl
