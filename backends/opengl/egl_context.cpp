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

/// Null if there is none with exactly RGBA8 and D24S8.
EGLConfig findSurfaceConfig(EGLDisplay display, EGLint renderable) {
    const std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                       renderable, EGL_NONE};
    constexpr std::array<std::pair<EGLint, EGLint>, 5> kSizes{{{EGL_RED_SIZE, 8},
                                                               {EGL_ALPHA_SIZE, 8},
                                                               {EGL_DEPTH_SIZE, 24},
                                                               {EGL_STENCIL_SIZE, 8},
                                                               {EGL_SAMPLES, 0}}};
    std::vector<EGLConfig> configs(1024);
    EGLint count = 0;
    eglChooseConfig(display, wanted.data(), configs.data(), static_cast<EGLint>(configs.size()),
                    &count);
    configs.resize(count);
    const auto fits = [&](EGLConfig config) {
        return std::all_of(kSizes.begin(), kSizes.end(), [&](const auto& size) {
            EGLint value = -1;
            eglGetConfigAttrib(display, config, size.first, &value);
            return value == size.second;
        });
    };
    const auto found = std::find_if(configs.begin(), configs.end(), fits);
    return found == configs.end() ? nullptr : *found;
}

class EglContext final : public Context {
  public:
    EglContext(Api api, EGLDisplay display, bool debug, std::optional<Rect> surface,
               EGLContext shared = EGL_NO_CONTEXT)
        : Context(api), display_(display), debug_(debug),
          boundApi_(api == Api::Gles ? EGL_OPENGL_ES_API : EGL_OPENGL_API) {
        gladLoadEGL(display, eglFunction);
        const bool es = api == Api::Gles;
        const std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, renderable(),
                                           EGL_NONE};
        EGLConfig config = nullptr;
        EGLint configs = 0;
        eglChooseConfig(display, wanted.data(), &config, 1, &configs);
        config = surface ? findSurfaceConfig(display, renderable()) : config;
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
                context_ = eglCreateContext(display, config, shared, attributes.data());
            }
        }
        if (context_ == EGL_NO_CONTEXT) {
            const std::string_view vendor = eglQueryString(display, EGL_VENDOR);
            throw Unavailable(fmt::format("the EGL of {} makes no {} context of {} or later",
                                          vendor, titleOf(api), es ? "3.0" : "3.3 core"));
        }
        if (surface) {
            makeSurface(config, *surface);
        }
    }

    EglContext(const EglContext&) = delete;
    EglContext& operator=(const EglContext&) = delete;
    ~EglContext() override {
        if (eglGetCurrentContext() == context_) {
            eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        }
        eglDestroyContext(display_, context_);
        if (surface_ != EGL_NO_SURFACE) {
            eglDestroySurface(display_, surface_);
        }
    }

    bool offersSurfaces() const override {
        return findSurfaceConfig(display_, renderable()) != nullptr;
    }

    bool offersSharing() const override { return true; }

    std::unique_ptr<Context> newSharer() const override {
        return std::make_unique<EglContext>(api(), display_, debug_, std::nullopt, context_);
    }

  private:
    EGLint renderable() const {
        return boundApi_ == EGL_OPENGL_ES_API ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT;
    }

    void makeSurface(EGLConfig config, const Rect& size) {
        const std::array<EGLint, 5> attributes{EGL_WIDTH, size.width, EGL_HEIGHT, size.height,
                                               EGL_NONE};
        surface_ = eglCreatePbufferSurface(display_, config, attributes.data());
        if (surface_ == EGL_NO_SURFACE) {
            // No destructor runs for a constructor that throws.
            eglDestroyContext(display_, context_);
            throw Unsupported("the device lacks: a framebuffer of its own of this size");
        }
    }

    void makeCurrent() override {
        eglBindAPI(boundApi_);
        if (eglMakeCurrent(display_, surface_, surface_, context_) != EGL_TRUE) {
            throw Unavailable("EGL cannot make a context current without a surface; try --window");
        }
    }

    GLADloadfunc loader() const override { return eglFunction; }

    EGLDisplay display_;
    bool debug_;
    EGLenum boundApi_;
    EGLContext context_ = EGL_NO_CONTEXT;
    EGLSurface surface_ = EGL_NO_SURFACE;
};

} // namespace

int countEglDevices() { return static_cast<int>(displays().size()); }

std::unique_ptr<Context> createEglContext(Api api, int index, bool debug,
                                          std::optional<Rect> surface) {
    return std::make_unique<EglContext>(api, displays().at(index), debug, surface);
}

} // namespace stencil::opengl
