#include "backends/d3d9/d9_surfaces.hpp"

namespace stencil::d3d9 {
namespace {

constexpr int kCubeFaces = 6;

/// No query says which sizes and levels a depth texture may have.
void checkDepthTexture(HRESULT result, const char* call) {
    if (result == D3DERR_INVALIDCALL || result == D3DERR_NOTAVAILABLE) {
        throw Unsupported(
            "the device lacks: depth textures of this format, size and number of levels");
    }
    check(result, call);
}

} // namespace

IDirect3DSurface9* TargetSurfaces::depthStencil(const Place& place) {
    ComPtr<IDirect3DSurface9>& surface = depthStencils_[{place.level, place.layer}];
    if (surface != nullptr) {
        return surface.Get();
    }
    if (target_.storage == Storage::Cube) {
        check(RECORDED(cube(place.layer / kCubeFaces), GetCubeMapSurface)(
                  static_cast<D3DCUBEMAP_FACES>(place.layer % kCubeFaces), place.level, &surface),
              "GetCubeMapSurface");
    } else if (target_.levels > 1 || target_.format == Format::Intz) {
        check(RECORDED(texture(place.layer), GetSurfaceLevel)(place.level, &surface),
              "GetSurfaceLevel");
    } else {
        // It is not discardable, or it would be undefined once another surface is set.
        check(RECORDED(device_, CreateDepthStencilSurface)(
                  target_.width, target_.height, toDx(target_.format),
                  multisampleTypeOf(target_.samples), 0, FALSE, &surface, nullptr),
              "CreateDepthStencilSurface");
    }
    return surface.Get();
}

IDirect3DSurface9* TargetSurfaces::color(const Place& place) {
    ComPtr<IDirect3DSurface9>& surface = colors_[{place.level, place.layer}];
    if (surface == nullptr) {
        const Rect extent = target_.extent(place.level);
        check(RECORDED(device_, CreateRenderTarget)(extent.width, extent.height, toDx(Format::None),
                                                    multisampleTypeOf(target_.samples), 0, FALSE,
                                                    &surface, nullptr),
              "CreateRenderTarget");
    }
    return surface.Get();
}

IDirect3DTexture9* TargetSurfaces::texture(int layer) {
    ComPtr<IDirect3DTexture9>& made = textures_[layer];
    if (made == nullptr) {
        checkDepthTexture(RECORDED(device_, CreateTexture)(
                              target_.width, target_.height, target_.levels, D3DUSAGE_DEPTHSTENCIL,
                              toDx(target_.format), D3DPOOL_DEFAULT, &made, nullptr),
                          "CreateTexture");
    }
    return made.Get();
}

IDirect3DCubeTexture9* TargetSurfaces::cube(int number) {
    ComPtr<IDirect3DCubeTexture9>& made = cubes_[number];
    if (made == nullptr) {
        checkDepthTexture(RECORDED(device_, CreateCubeTexture)(
                              target_.width, target_.levels, D3DUSAGE_DEPTHSTENCIL,
                              toDx(target_.format), D3DPOOL_DEFAULT, &made, nullptr),
                          "CreateCubeTexture");
    }
    return made.Get();
}

} // namespace stencil::d3d9
