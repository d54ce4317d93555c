#include "backends/opengl/gl_context.hpp"
#include "backends/shared_library.hpp"

#include <fmt/format.h>
#include <glad/egl.h>

namespace stencil::opengl {
namespace {

#ifdef _WIN32
constexpr std::array kEglLibraries{"libEGL.dll"};
constexpr const char* kEglAdvice = "on Windows, EGL comes with ANGLE or with a vendor's SDK";
#else
/// The second is the name on Android, and of ANGLE as it is built.
constexpr std::array kEglLibraries{"libEGL.so.1", "libEGL.so"};
constexpr const char* kEglAdvice =
    "install a driver, such as libegl1, libegl-mesa0 and libgl1-mesa-dri";
#endif

GLADapiproc eglFunction(const char* name) {
    static const SharedLibrary library = SharedLibrary::firstOf(kEglLibraries, kEglAdvice);
    static const auto getProcAddress = library.find<PFNEGLGETPROCADDRESSPROC>("eglGetProcAddress");
    const auto function = reinterpret_cast<GLADapiproc>(getProcAddress(name));
    return function != nullptr ? function : library.find<GLADapiproc>(name);
}

/// One for each EGL device that works; without any, the platform's own.
std::vector<EGLDisplay> findDisplays() {
    gladLoadEGL(EGL_NO_DISPLAY, eglFunction);
    std::vector<EGLDisplay> displays;
    const auto addIfWorking = [&](EGLDisplay display) {
        if (display != EGL_NO_DISPLAY && eglInitialize(display, nullptr, nullptr) == EGL_TRUE) {
            displays.push_back(display);
        }
    };
    if (GLAD_EGL_EXT_platform_device != 0 && eglQueryDevicesEXT != nullptr) {
        std::array<EGLDeviceEXT, 32> devices{};
        EGLint count = 0;
        eglQueryDevicesEXT(static_cast<EGLint>(devices.size()), devices.data(), &count);
        for (EGLint i = 0; i < count; ++i) {
            addIfWorking(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], nullptr));
        }
    }
    if (displays.empty() && GLAD_EGL_MESA_platform_surfaceless != 0) {
        addIfWorking(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
    }
    if (displays.empty() && eglGetDisplay != nullptr) {
        addIfWorking(eglGetDisplay(EGL_DEFAULT_DISPLAY));
    }
    if (displays.empty()) {
        throw Unavailable(fmt::format("EGL has no device; {}", kEglAdvice));
    }
    return displays;
}

/// A display is shared by the whole process, so none is ever terminated.
const std::vector<EGLDisplay>& displays() {
    static const std::vector<EGLDisplay> found = findDisplays();
    return found;
}

class EglContext final : public Context {
  public:
    EglContext(Api api, EGLDisplay display, bool debug)
        : Context(api), display_(display),
          boundApi_(api == Api::Gles ? EGL_OPENGL_ES_API : EGL_OPENGL_API) {
        gladLoadEGL(display, eglFunction);
        const bool es = api == Api::Gles;
        const std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE,
                                           es ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT, EGL_NONE};
        EGLConfig config = nullptr;
        EGLint configs = 0;
        eglChooseConfig(display, wanted.data(), &config, 1, &configs);
        std::vector<EGLint> attributes{EGL_CONTEXT_MAJOR_VERSION, 0, EGL_CONTEXT_MINOR_VERSION, 0};
        if (!es) {
            attributes.insert(attributes.end(), {EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                                 EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT});
        }
        if (debug) {
            attributes.insert(attributes.end(),
                              {EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR});
        }
        attributes.push_back(EGL_NONE);
        for (const int version : versionsToTry(api)) {
            attributes[1] = version / 10;
            attributes[3] = version % 10;
            if (context_ == EGL_NO_CONTEXT && eglBindAPI(boundApi_) == EGL_TRUE) {
                context_ = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes.data());
            }
        }
        if (context_ == EGL_NO_CONTEXT) {
            const std::string_view vendor = eglQueryString(display, EGL_VENDOR);
            throw Unavailable(fmt::format("the EGL of {} makes no {} context of {} or later",
                                          vendor, titleOf(api), es ? "3.0" : "3.3 core"));
        }
    }

    EglContext(const EglContext&) = delete;
    EglContext& operator=(const EglContext&) = delete;
    ~EglContext() override {
        if (eglGetCurrentContext() == context_) {
            eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        }
        eglDestroyContext(display_, context_);
    }

  private:
    void makeCurrent() override {
        eglBindAPI(boundApi_);
        if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) != EGL_TRUE) {
            throw Unavailable("EGL cannot make a context current without a surface; try --window");
        }
    }

    GLADloadfunc loader() const override { return eglFunction; }

    EGLDisplay display_;
    EGLenum boundApi_;
    EGLContext context_ = EGL_NO_CONTEXT;
};

} // namespace

int countEglDevices() { return static_cast<int>(displays().size()); }

std::unique_ptr<Context> createEglContext(Api api, int index, bool debug) {
    return std::make_unique<EglContext>(api, displays().at(index), debug);
}

} // namespace stencil::opengl
