#include "backends/d3d11/d11_image.hpp"

#include "backends/direct3d/dxgi_formats.hpp"

namespace stencil::d3d11 {
namespace {

direct3d::DxFormat formatsOf(const ImageKey& key) {
    return direct3d::toDx(key.isColor ? Format::None : key.target.format);
}

/// Render-target and depth-stencil views name their part of a texture alike. `dimensions` are for
/// a plain texture, an array, a multisampled texture and a multisampled array.
template <class Description, class Dimension>
Description describeView(const ImageKey& key, const Place& place, int layers,
                         const std::array<Dimension, 4>& dimensions) {
    const bool isArray = key.target.layers > 1;
    const bool isMultisampled = key.target.samples > 1;
    Description view{formatsOf(key).attachment,
                     dimensions[(isMultisampled ? 2 : 0) + (isArray ? 1 : 0)]};
    const auto level = static_cast<UINT>(place.level);
    const auto first = static_cast<UINT>(place.layer);
    if (isMultisampled) {
        view.Texture2DMSArray = {first, static_cast<UINT>(layers)};
    } else if (isArray) {
        view.Texture2DArray = {level, first, static_cast<UINT>(layers)};
    } else {
        view.Texture2D = {level};
    }
    return view;
}

} // namespace

Image::Image(const Adapter& adapter, const ImageKey& key)
    : device_(adapter.device.Get()), key_(key),
      format_(key.isFetched ? formatsOf(key).typeless : formatsOf(key).attachment) {
    const Target& target = key.target;
    const UINT asTarget = key.isColor ? D3D11_BIND_RENDER_TARGET : D3D11_BIND_DEPTH_STENCIL;
    const bool isCube = target.storage == Storage::Cube && !key.isColor;
    const D3D11_TEXTURE2D_DESC description{
        .Width = static_cast<UINT>(target.width),
        .Height = static_cast<UINT>(target.height),
        .MipLevels = static_cast<UINT>(target.levels),
        .ArraySize = static_cast<UINT>(target.layers),
        .Format = format_,
        .SampleDesc = {static_cast<UINT>(target.samples), 0},
        .BindFlags = asTarget | (key.isFetched ? UINT{D3D11_BIND_SHADER_RESOURCE} : 0),
        .MiscFlags = isCube ? UINT{D3D11_RESOURCE_MISC_TEXTURECUBE} : 0};
    check(RECORDED(device_, CreateTexture2D)(&description, nullptr, &texture_), "CreateTexture2D");
}

ComPtr<ID3D11DepthStencilView> Image::depthStencilView(const Place& place, int layers,
                                                       UINT flags) const {
    auto description = describeView<D3D11_DEPTH_STENCIL_VIEW_DESC>(
        key_, place, layers,
        std::array{D3D11_DSV_DIMENSION_TEXTURE2D, D3D11_DSV_DIMENSION_TEXTURE2DARRAY,
                   D3D11_DSV_DIMENSION_TEXTURE2DMS, D3D11_DSV_DIMENSION_TEXTURE2DMSARRAY});
    description.Flags = flags;
    ComPtr<ID3D11DepthStencilView> view;
    check(RECORDED(device_, CreateDepthStencilView)(texture(), &description, &view),
          "CreateDepthStencilView");
    return view;
}

ComPtr<ID3D11RenderTargetView> Image::renderTargetView(const Place& place, int layers) const {
    const auto description = describeView<D3D11_RENDER_TARGET_VIEW_DESC>(
        key_, place, layers,
        std::array{D3D11_RTV_DIMENSION_TEXTURE2D, D3D11_RTV_DIMENSION_TEXTURE2DARRAY,
                   D3D11_RTV_DIMENSION_TEXTURE2DMS, D3D11_RTV_DIMENSION_TEXTURE2DMSARRAY});
    ComPtr<ID3D11RenderTargetView> view;
    check(RECORDED(device_, CreateRenderTargetView)(texture(), &description, &view),
          "CreateRenderTargetView");
    return view;
}

ComPtr<ID3D11ShaderResourceView> Image::shaderView(const Source& source) const {
    D3D11_SHADER_RESOURCE_VIEW_DESC description{formatsOf(key_).views[indexOf(source.aspect)]};
    const auto layer = static_cast<UINT>(source.at.layer);
    if (key_.target.samples > 1) {
        description.ViewDimension = D3D11_SRV_DIMENSION_TEXTURE2DMSARRAY;
        description.Texture2DMSArray = {layer, 1};
    } else {
        description.ViewDimension = D3D11_SRV_DIMENSION_TEXTURE2DARRAY;
        description.Texture2DArray = {static_cast<UINT>(source.at.level), 1, layer, 1};
    }
    ComPtr<ID3D11ShaderResourceView> view;
    check(RECORDED(device_, CreateShaderResourceView)(texture(), &description, &view),
          "CreateShaderResourceView");
    return view;
}

ComPtr<ID3D11Texture2D> Image::newStaging(const Place& place,
                                          const D3D11_SUBRESOURCE_DATA* contents) const {
    const Rect extent = key_.target.extent(place.level);
    const D3D11_TEXTURE2D_DESC description{
        .Width = static_cast<UINT>(extent.width),
        .Height = static_cast<UINT>(extent.height),
        .MipLevels = 1,
        .ArraySize = 1,
        .Format = format_,
        .SampleDesc = {1, 0},
        .Usage = D3D11_USAGE_STAGING,
        .CPUAccessFlags = static_cast<UINT>(contents != nullptr ? D3D11_CPU_ACCESS_WRITE
                                                                : D3D11_CPU_ACCESS_READ)};
    ComPtr<ID3D11Texture2D> staging;
    check(RECORDED(device_, CreateTexture2D)(&description, contents, &staging), "CreateTexture2D");
    return staging;
}

} // namespace stencil::d3d11
