// Before glad, which would otherwise define APIENTRY in its own way.
#include <windows.h>

#include "backends/opengl/gl_context.hpp"
#include "backends/shared_library.hpp"

#include <fmt/format.h>

// The window of Windows. It uses WGL itself, so that the program needs no DLL beside it.
namespace stencil::opengl {
namespace {

constexpr const char* kWglAdvice = "install or update the GPU's driver";

// From WGL_ARB_create_context and WGL_EXT_create_context_es2_profile.
constexpr int kMajorVersion = 0x2091;
constexpr int kMinorVersion = 0x2092;
constexpr int kContextFlags = 0x2094;
constexpr int kProfileMask = 0x9126;
constexpr int kDebugFlag = 1;
constexpr int kCoreProfile = 1;
constexpr int kEsProfile = 4;
using CreateContextWithAttributes = HGLRC(WINAPI*)(HDC, HGLRC, const int*);

struct Wgl {
    SharedLibrary library{"opengl32.dll", kWglAdvice};
    decltype(&wglCreateContext) create = library.find<decltype(create)>("wglCreateContext");
    decltype(&wglDeleteContext) destroy = library.find<decltype(destroy)>("wglDeleteContext");
    decltype(&wglMakeCurrent) use = library.find<decltype(use)>("wglMakeCurrent");
    decltype(&wglGetProcAddress) function = library.find<decltype(function)>("wglGetProcAddress");
};

const Wgl& wgl() {
    static const Wgl loaded;
    return loaded;
}

/// The functions of OpenGL 1.1 are only in the library, and for them some drivers return a number
/// from -1 to 3 instead of null.
GLADapiproc wglFunction(const char* name) {
    void* address = reinterpret_cast<void*>(wgl().function(name));
    const auto number = reinterpret_cast<std::intptr_t>(address);
    return number >= -1 && number <= 3 ? wgl().library.find<GLADapiproc>(name)
                                       : reinterpret_cast<GLADapiproc>(address);
}

[[noreturn]] void failTo(std::string_view action) {
    throw Unavailable(
        fmt::format("WGL cannot {} (error {:#x}); {}", action, GetLastError(), kWglAdvice));
}

/// A hidden window with a pixel format that OpenGL can use.
class HiddenWindow {
  public:
    HiddenWindow() {
        // A pixel format can be set only once opengl32.dll is loaded.
        wgl();

        // With CS_OWNDC the device context lives as long as the window, and needs no release.
        const WNDCLASSW kind{.style = CS_OWNDC,
                             .lpfnWndProc = DefWindowProcW,
                             .hInstance = GetModuleHandleW(nullptr),
                             .lpszClassName = L"stencil-cts"};
        RegisterClassW(&kind);
        window_.reset(CreateWindowExW(0, kind.lpszClassName, L"", WS_CLIPCHILDREN | WS_CLIPSIBLINGS,
                                      0, 0, 64, 64, nullptr, nullptr, kind.hInstance, nullptr));
        if (!window_) {
            failTo("make a window");
        }
        device_ = GetDC(window_.get());
        const PIXELFORMATDESCRIPTOR wanted{.nSize = sizeof wanted,
                                           .nVersion = 1,
                                           .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL |
                                                      PFD_DOUBLEBUFFER,
                                           .iPixelType = PFD_TYPE_RGBA,
                                           .cColorBits = 24};
        if (SetPixelFormat(device_, ChoosePixelFormat(device_, &wanted), &wanted) == FALSE) {
            failTo("set a pixel format");
        }
    }

    HDC device() const { return device_; }

  private:
    std::unique_ptr<std::remove_pointer_t<HWND>, decltype(&DestroyWindow)> window_{nullptr,
                                                                                   DestroyWindow};
    HDC device_ = nullptr;
};

class WglContext final : public Context {
  public:
    WglContext(Api api, bool debug) : Context(api) {
        // Only a context can give the function that makes a newer one.
        const Handle legacy(wgl().create(window_.device()), wgl().destroy);
        if (!legacy || wgl().use(window_.device(), legacy.get()) == FALSE) {
            failTo("make any context");
        }
        forgetActive();
        const auto create = reinterpret_cast<CreateContextWithAttributes>(
            wglFunction("wglCreateContextAttribsARB"));
        const bool es = api == Api::Gles;
        for (const int version : versionsToTry(api)) {
            const std::array attributes{
                kMajorVersion, version / 10,           kMinorVersion,
                version % 10,  kProfileMask,           es ? kEsProfile : kCoreProfile,
                kContextFlags, debug ? kDebugFlag : 0, 0};
            if (!context_ && create != nullptr) {
                context_.reset(create(window_.device(), nullptr, attributes.data()));
            }
        }
        if (!context_) {
            failTo(fmt::format("make an {} {} context", titleOf(api), es ? "3.0" : "3.3 core"));
        }
    }

  private:
    using Handle = std::unique_ptr<std::remove_pointer_t<HGLRC>, decltype(Wgl::destroy)>;

    void makeCurrent() override {
        if (wgl().use(window_.device(), context_.get()) == FALSE) {
            failTo("make a context current");
        }
    }
    GLADloadfunc loader() const override { return wglFunction; }

    HiddenWindow window_;
    Handle context_{nullptr, wgl().destroy};
};

} // namespace

std::unique_ptr<Context> createWindowContext(Api api, bool debug) {
    return std::make_unique<WglContext>(api, debug);
}

} // namespace stencil::opengl
