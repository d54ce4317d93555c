#pragma once

#include "backends/d3d9/d9_types.hpp"

namespace stencil::d3d9 {

/// The surfaces of one target, each made on first use. Depth-stencil is a texture only if it must
/// be: for levels, for a cube, and for INTZ.
class TargetSurfaces {
  public:
    TargetSurfaces(IDirect3DDevice9& device, const Target& target)
        : device_(&device), target_(target) {}

    IDirect3DSurface9* depthStencil(const Place& place);
    /// It is there even if the target has no colour, since a device always needs a render target.
    IDirect3DSurface9* color(const Place& place);
    IDirect3DTexture9* texture(int layer);

  private:
    using LevelAndLayer = std::pair<int, int>;
    IDirect3DCubeTexture9* cube(int number);

    IDirect3DDevice9* device_;
    Target target_;
    std::map<int, ComPtr<IDirect3DTexture9>> textures_;
    std::map<int, ComPtr<IDirect3DCubeTexture9>> cubes_;
    std::map<LevelAndLayer, ComPtr<IDirect3DSurface9>> depthStencils_;
    std::map<LevelAndLayer, ComPtr<IDirect3DSurface9>> colors_;
};

/// A surface that the host can reach for as long as this lives.
class SurfaceLock {
  public:
    SurfaceLock(IDirect3DSurface9& surface, DWORD flags) : surface_(surface) {
        check(RECORDED(surface, LockRect)(&locked_, nullptr, flags), "LockRect");
    }
    ~SurfaceLock() { RECORDED(surface_, UnlockRect)(); }
    SurfaceLock(const SurfaceLock&) = delete;
    SurfaceLock& operator=(const SurfaceLock&) = delete;

    std::byte* data() const { return static_cast<std::byte*>(locked_.pBits); }
    std::size_t pitch() const { return static_cast<std::size_t>(locked_.Pitch); }

  private:
    IDirect3DSurface9& surface_;
    D3DLOCKED_RECT locked_{};
};

} // namespace stencil::d3d9
