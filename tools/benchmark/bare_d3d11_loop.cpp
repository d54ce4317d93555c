#include "backends/d3d11/d11_image.hpp"
#include "backends/d3d11/d11_job.hpp"
#include "reference/sweep_tile.hpp"
#include "tools/benchmark/bare_loop.hpp"

namespace stencil::bench {
namespace {

using direct3d::ComPtr;

/// It has the backend make its objects, and makes every call of the loop itself.
class BareD3d11Loop final : public BareLoop {
  public:
    BareD3d11Loop() {
        std::vector<std::uint64_t> texels;
        forEachPixel({0, 0, kTile, kTile}, [&](int x, int y) {
            texels.push_back(std::uint64_t{Pattern{}.at(x, y)} << 32U |
                             std::bit_cast<std::uint32_t>(0.5F));
        });
        const D3D11_SUBRESOURCE_DATA contents{texels.data(), kTile * sizeof(std::uint64_t)};
        upload_ = image_.newStaging({}, &contents);

        const auto vertices = tileVertices();
        const D3D11_BUFFER_DESC description{static_cast<UINT>(std::span(vertices).size_bytes()),
                                            D3D11_USAGE_DEFAULT, D3D11_BIND_VERTEX_BUFFER};
        const D3D11_SUBRESOURCE_DATA positions{vertices.data()};
        ComPtr<ID3D11Buffer> buffer;
        d3d11::check(adapter_.device->CreateBuffer(&description, &positions, &buffer),
                     "CreateBuffer");
        const UINT stride = sizeof vertices[0];
        const UINT offset = 0;
        context_.IASetVertexBuffers(0, 1, buffer.GetAddressOf(), &stride, &offset);
        context_.IASetInputLayout(objects_.inputLayout());
        context_.IASetPrimitiveTopology(D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
        context_.VSSetShader(objects_.vertexShader({}).Get(), nullptr, 0);
        context_.RSSetState(objects_.rasterizer({.cull = CullMode::None}).Get());
        const D3D11_VIEWPORT viewport{0, 0, kTile, kTile, 0, 1};
        context_.RSSetViewports(1, &viewport);
        context_.OMSetRenderTargets(0, nullptr, image_.depthStencilView({}, 1).Get());
    }

    const std::uint8_t* render(const SweepSlice::Tile& tile) override {
        context_.CopyResource(image_.texture(), upload_.Get());
        const auto state = objects_.depthStencil(d3d11::DepthStencilKey(tile.state));
        for (int reference = 0; reference < kTile; ++reference) {
            context_.OMSetDepthStencilState(state.Get(), reference);
            context_.Draw(6, firstVertexOf(tile, reference));
        }
        context_.CopyResource(download_.Get(), image_.texture());
        const d3d11::Mapping mapping(adapter_, *download_.Get());
        forEachPixel({0, 0, kTile, kTile}, [&](int x, int y) {
            result_[y * kTile + x] =
                std::to_integer<std::uint8_t>(mapping.data()[y * mapping.pitch() + 8 * x + 4]);
        });
        return result_.data();
    }

  private:
    d3d11::Adapter adapter_{0, false};
    ID3D11DeviceContext& context_ = *adapter_.immediate.Get();
    d3d11::Objects objects_{adapter_};
    d3d11::Image image_{adapter_, {{.format = Format::D32S8, .width = kTile, .height = kTile}}};
    ComPtr<ID3D11Texture2D> upload_;
    ComPtr<ID3D11Texture2D> download_ = image_.newStaging({});
    std::vector<std::uint8_t> result_ = std::vector<std::uint8_t>(std::size_t{kTile} * kTile);
};

} // namespace

std::unique_ptr<BareLoop> makeBareD3d11Loop() { return std::make_unique<BareD3d11Loop>(); }

} // namespace stencil::bench
