#include "backends/opengl/gl_context.hpp"
#include "backends/shared_library.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace stencil::opengl {
namespace {

/// GLFW, loaded at run time so that the program starts where it is not installed.
struct Glfw {
    Glfw() {
        if (library.find<decltype(&glfwInit)>("glfwInit")() != GLFW_TRUE) {
            throw Unavailable(lastError() + "; a window needs a display, which xvfb-run can give");
        }
    }

    std::string lastError() const {
        const char* text = nullptr;
        library.find<decltype(&glfwGetError)>("glfwGetError")(&text);
        return std::string("GLFW: ") + (text != nullptr ? text : "unknown error");
    }

    SharedLibrary library{"libglfw.so.3", "install libglfw3"};
    decltype(&glfwWindowHint) hint = library.find<decltype(hint)>("glfwWindowHint");
    decltype(&glfwCreateWindow) create = library.find<decltype(create)>("glfwCreateWindow");
    decltype(&glfwDestroyWindow) destroy = library.find<decltype(destroy)>("glfwDestroyWindow");
    decltype(&glfwMakeContextCurrent) use = library.find<decltype(use)>("glfwMakeContextCurrent");
    GLADloadfunc function = library.find<GLADloadfunc>("glfwGetProcAddress");
};

const Glfw& glfw() {
    static const Glfw loaded;
    return loaded;
}

class WindowContext final : public Context {
  public:
    WindowContext(Api api, bool debug) : Context(api) {
        const bool es = api == Api::Gles;
        glfw().hint(GLFW_VISIBLE, GLFW_FALSE);
        glfw().hint(GLFW_CLIENT_API, es ? GLFW_OPENGL_ES_API : GLFW_OPENGL_API);
        glfw().hint(GLFW_OPENGL_PROFILE, es ? GLFW_OPENGL_ANY_PROFILE : GLFW_OPENGL_CORE_PROFILE);
        glfw().hint(GLFW_OPENGL_DEBUG_CONTEXT, debug ? GLFW_TRUE : GLFW_FALSE);
        for (const int version : versionsToTry(api)) {
            glfw().hint(GLFW_CONTEXT_VERSION_MAJOR, version / 10);
            glfw().hint(GLFW_CONTEXT_VERSION_MINOR, version % 10);
            window_.reset(glfw().create(64, 64, "stencil-cts", nullptr, nullptr));
            if (window_) {
                return;
            }
        }
        throw Unavailable(glfw().lastError());
    }

  private:
    void makeCurrent() override { glfw().use(window_.get()); }
    GLADloadfunc loader() const override { return glfw().function; }

    std::unique_ptr<GLFWwindow, decltype(Glfw::destroy)> window_{nullptr, glfw().destroy};
};

} // namespace

std::unique_ptr<Context> createWindowContext(Api api, bool debug) {
    return std::make_unique<WindowContext>(api, debug);
}

} // namespace stencil::opengl
