#include "backends/opengl/gl_context.hpp"

namespace stencil::opengl {
namespace {

/// glad's functions and flags are global, so they belong to one context at a time.
Context*& activeContext() {
    static Context* active = nullptr;
    return active;
}

} // namespace

std::span<const int> versionsToTry(Api api) {
    static constexpr std::array kEs{32, 31, 30};
    static constexpr std::array kDesktop{46, 45, 44, 43, 42, 41, 40, 33};
    return api == Api::Gles ? std::span<const int>(kEs) : std::span<const int>(kDesktop);
}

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
