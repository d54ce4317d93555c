#pragma once

#include "backends/d3d11/d11_adapter.hpp"

namespace stencil::d3d11 {

struct ImageKey {
    Target target;
    bool isColor = false;
    bool isFetched = false;
    bool operator==(const ImageKey&) const = default;
};

/// The depth-stencil or the colour texture of a target.
class Image {
  public:
    Image(const Adapter& adapter, const ImageKey& key);

    ID3D11Texture2D* texture() const { return texture_.Get(); }
    UINT subresource(const Place& place) const {
        return place.level + place.layer * key_.target.levels;
    }

    ComPtr<ID3D11DepthStencilView> depthStencilView(const Place& place, int layers,
                                                    UINT flags = 0) const;
    ComPtr<ID3D11RenderTargetView> renderTargetView(const Place& place, int layers) const;
    ComPtr<ID3D11ShaderResourceView> shaderView(const Source& source) const;
    /// A texture for one place that the host can reach. With no `contents`, the host may read it.
    ComPtr<ID3D11Texture2D> newStaging(const Place& place,
                                       const D3D11_SUBRESOURCE_DATA* contents = nullptr) const;

  private:
    ID3D11Device* device_;
    ImageKey key_;
    DXGI_FORMAT format_;
    ComPtr<ID3D11Texture2D> texture_;
};

} // namespace stencil::d3d11
