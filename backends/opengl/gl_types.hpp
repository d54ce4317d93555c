#pragma once

#include "reference/commands.hpp"

#include <glad/gl.h>

#include <bit>
#include <utility>

// The vocabulary in OpenGL's terms. Row 0 is OpenGL's bottom row, so nothing is ever flipped, and
// only the name of a winding turns around.
namespace stencil::opengl {

/// Owns one object's name. Its context must be current when it ends.
class Object {
  public:
    using Generate = void(GLAD_API_PTR*)(GLsizei, GLuint*);
    using Delete = void(GLAD_API_PTR*)(GLsizei, const GLuint*);

    Object() = default;
    Object(Generate generate, Delete remove) : delete_(remove) { generate(1, &name_); }
    Object(Object&& other) noexcept { *this = std::move(other); }
    Object& operator=(Object&& other) noexcept {
        std::swap(name_, other.name_);
        std::swap(delete_, other.delete_);
        return *this;
    }
    ~Object() {
        if (name_ != 0) {
            delete_(1, &name_);
        }
    }

    GLuint name() const { return name_; }

  private:
    GLuint name_ = 0;
    Delete delete_ = nullptr;
};

constexpr std::array<GLenum, 8> kGlOps{GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                       GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};

constexpr GLenum toGl(StencilOp op) { return kGlOps[indexOf(op)]; }
constexpr GLenum toGl(CompareOp op) { return GL_NEVER + static_cast<GLenum>(op); }
constexpr GLenum toGl(Face face) { return face == Face::Front ? GL_FRONT : GL_BACK; }
constexpr GLenum toGl(Winding winding) { return winding == Winding::Clockwise ? GL_CCW : GL_CW; }

constexpr GLenum toGl(Primitive primitive) {
    return std::array<GLenum, 5>{GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_LINES,
                                 GL_POINTS}[indexOf(primitive)];
}

constexpr GLbitfield bufferBits(bool stencil, bool depth) {
    return (stencil ? GL_STENCIL_BUFFER_BIT : 0) | (depth ? GL_DEPTH_BUFFER_BIT : 0);
}

/// An internal format, and how whole texels of it are transferred.
struct GlFormat {
    GLenum internal = GL_NONE;
    GLenum format = GL_NONE;
    GLenum type = GL_NONE;
    std::size_t texelSize = 0;
    GLenum attachment = GL_NONE;
};

/// `Format::None` gives the colour image's.
constexpr GlFormat toGl(Format format) {
    const auto stencilOnly = [](GLenum internal) {
        return GlFormat{internal, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 1, GL_STENCIL_ATTACHMENT};
    };
    switch (format) {
    case Format::S1: return stencilOnly(GL_STENCIL_INDEX1);
    case Format::S4: return stencilOnly(GL_STENCIL_INDEX4);
    case Format::S8: return stencilOnly(GL_STENCIL_INDEX8);
    case Format::S16: return stencilOnly(GL_STENCIL_INDEX16);
    case Format::D24S8:
        return {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 4,
                GL_DEPTH_STENCIL_ATTACHMENT};
    case Format::D32S8:
        return {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 8,
                GL_DEPTH_STENCIL_ATTACHMENT};
    case Format::D16:
        return {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, 2,
                GL_DEPTH_ATTACHMENT};
    case Format::None: return {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4, GL_COLOR_ATTACHMENT0};
    default: return {};
    }
}

inline GLint integerOf(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

/// OpenGL takes offsets into buffers as pointers.
inline void* asPointer(std::size_t offset) { return std::bit_cast<void*>(offset); }

} // namespace stencil::opengl
