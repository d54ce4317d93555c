#include "backends/opengl/gl_context.hpp"

namespace stencil::opengl {
namespace {

/// glad's functions and flags are global, so they belong to one context at a time.
Context*& activeContext() {
    static Context* active = nullptr;
    return active;
}

} // namespace

Context::~Context() {
    if (activeContext() == this) {
        activeContext() = nullptr;
    }
}

void Context::forgetActive() { activeContext() = nullptr; }

void Context::activate() {
    if (activeContext() == this) {
        return;
    }
    makeCurrent();
    if ((api_ == Api::Gles ? gladLoadGLES2(loader()) : gladLoadGL(loader())) == 0) {
        throw Unavailable("the context does not give its OpenGL functions");
    }
    activeContext() = this;
}

} // namespace stencil::opengl
