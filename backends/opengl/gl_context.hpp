#pragma once

#include "backends/device.hpp"

#include <glad/gl.h>

namespace stencil::opengl {

/// A core context of OpenGL 3.3 or OpenGL ES 3.0, or any later version, with no use for a window.
class Context {
  public:
    virtual ~Context();
    /// Makes it current, and points glad's functions at it.
    void activate();
    /// Whether `createEglContext` can give a context of this device a framebuffer of its own.
    virtual bool offersSurfaces() const { return false; }
    virtual bool offersSharing() const { return false; }
    /// Another context, which shares this one's objects. Null unless that is offered.
    virtual std::unique_ptr<Context> newSharer() const { return nullptr; }

  protected:
    explicit Context(Api api) : api_(api) {}
    Api api() const { return api_; }
    /// After making some other context current, so that the next `activate` does its work.
    static void forgetActive();

  private:
    virtual void makeCurrent() = 0;
    virtual GLADloadfunc loader() const = 0;

    Api api_;
};

/// As 43 for 4.3, the latest first. Some drivers give only the version that is asked for.
std::span<const int> versionsToTry(Api api);

// These throw `Unavailable`.
int countEglDevices();
/// With a `surface`, it has a framebuffer of that size, with RGBA8 and D24S8.
std::unique_ptr<Context> createEglContext(Api api, int index, bool debug,
                                          std::optional<Rect> surface = {});
std::unique_ptr<Context> createWindowContext(Api api, bool debug);

} // namespace stencil::opengl
