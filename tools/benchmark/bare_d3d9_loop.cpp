#include "backends/d3d9/d9_session.hpp"
#include "reference/sweep_tile.hpp"
#include "tools/benchmark/bare_loop.hpp"

#include <cstring>

namespace stencil::bench {
namespace {

/// Direct3D 9 has no copies, so it fills a tile by nibbles and reads it by a test for each bit.
class BareD3d9Loop final : public BareLoop {
  public:
    BareD3d9Loop() {
        for (const auto& [x, y, depth] : tileVertices()) {
            vertices_.push_back({(x + 1) * 128 - 0.5F, (y + 1) * 128 - 0.5F, depth, 1});
        }
        firstOfStripes_ = static_cast<UINT>(vertices_.size());
        for (int nibble = 0; nibble < 2 * kCell; ++nibble) {
            for (int start = nibble % kCell; start < kTile; start += kCell) {
                addQuad(nibble < kCell ? Rect{start, 0, 1, kTile} : Rect{0, start, kTile, 1});
            }
        }
        addQuad({0, 0, kTile, kTile});
        const auto size = static_cast<UINT>(std::span(vertices_).size_bytes());
        d3d9::check(device_.CreateVertexBuffer(size, D3DUSAGE_WRITEONLY, D3DFVF_XYZRHW,
                                               D3DPOOL_DEFAULT, &buffer_, nullptr),
                    "CreateVertexBuffer");
        void* data = nullptr;
        d3d9::check(buffer_->Lock(0, 0, &data, 0), "Lock");
        std::memcpy(data, vertices_.data(), size);
        buffer_->Unlock();
        device_.SetFVF(D3DFVF_XYZRHW);
        device_.SetStreamSource(0, buffer_.Get(), 0, sizeof vertices_[0]);
        device_.SetRenderTarget(0, surfaces_.color({}));
        device_.SetDepthStencilSurface(surfaces_.depthStencil({}));
        device_.SetTextureStageState(0, D3DTSS_ALPHAOP, D3DTOP_SELECTARG1);
        d3d9::check(device_.CreateOffscreenPlainSurface(kTile, kTile, D3DFMT_A8R8G8B8,
                                                        D3DPOOL_SYSTEMMEM, &copy_, nullptr),
                    "CreateOffscreenPlainSurface");
    }

    const std::uint8_t* render(const SweepSlice::Tile& tile) override {
        device_.BeginScene();
        device_.Clear(0, nullptr, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0, 0.5F, 0);
        fill();
        State state = tile.state;
        state.colorMask = 0;
        set(state);
        for (int reference = 0; reference < kTile; ++reference) {
            device_.SetRenderState(D3DRS_STENCILREF, reference);
            device_.DrawPrimitive(D3DPT_TRIANGLELIST, firstVertexOf(tile, reference), 2);
        }
        showBits();
        device_.EndScene();
        device_.GetRenderTargetData(surfaces_.color({}), copy_.Get());
        const d3d9::SurfaceLock lock(*copy_.Get(), D3DLOCK_READONLY);
        forEachPixel({0, 0, kTile, kTile}, [&](int x, int y) {
            result_[y * kTile + x] =
                std::to_integer<std::uint8_t>(lock.data()[y * lock.pitch() + 4 * x]);
        });
        return result_.data();
    }

  private:
    void addQuad(const Rect& rect) {
        for (const int corner : {0, 1, 2, 2, 1, 3}) {
            vertices_.push_back(
                {static_cast<float>((corner & 1) != 0 ? rect.right() : rect.x) - 0.5F,
                 static_cast<float>(corner > 1 ? rect.bottom() : rect.y) - 0.5F, 0.5F, 1});
        }
    }

    void set(const State& state) {
        d3d9::StateList list;
        d3d9::addCommonStates(state, pass_, list);
        d3d9::addFaceStates(state, Face::Front, state.front != state.back, list);
        for (const auto& [type, value] : list) {
            device_.SetRenderState(type, value);
        }
    }

    void fill() {
        const FaceState replace{.pass = StencilOp::Replace};
        set({.stencilTest = true, .front = replace, .back = replace, .colorMask = 0});
        for (UINT nibble = 0; nibble < 2 * kCell; ++nibble) {
            device_.SetRenderState(D3DRS_STENCILWRITEMASK, nibble < kCell ? 0xFF : 0xF0);
            device_.SetRenderState(D3DRS_STENCILREF,
                                   nibble < kCell ? nibble : nibble % kCell << 4U);
            device_.DrawPrimitive(D3DPT_TRIANGLELIST, firstOfStripes_ + nibble * kCell * 6,
                                  2 * kCell);
        }
    }

    void showBits() {
        const FaceState test{.compare = CompareOp::Equal, .reference = 0xFF};
        set({.stencilTest = true, .front = test, .back = test, .blend = Blend::Add});
        for (DWORD bit = 1; bit < 256; bit *= 2) {
            device_.SetRenderState(D3DRS_STENCILMASK, bit);
            device_.SetRenderState(D3DRS_TEXTUREFACTOR, bit);
            device_.DrawPrimitive(D3DPT_TRIANGLELIST, static_cast<UINT>(vertices_.size()) - 6, 2);
        }
    }

    static constexpr Target kTarget{.format = Format::D24S8, .width = kTile, .height = kTile};
    d3d9::Adapter adapter_{0};
    d3d9::Session session_{adapter_, adapter_.hasEx()};
    IDirect3DDevice9& device_ = session_.device();
    d3d9::TargetSurfaces surfaces_{device_, kTarget};
    PassInfo pass_{Scene{.targets = {kTarget}}, BeginPass{}};
    std::vector<std::array<float, 4>> vertices_;
    UINT firstOfStripes_ = 0;
    direct3d::ComPtr<IDirect3DVertexBuffer9> buffer_;
    direct3d::ComPtr<IDirect3DSurface9> copy_;
    std::vector<std::uint8_t> result_ = std::vector<std::uint8_t>(std::size_t{kTile} * kTile);
};

} // namespace

std::unique_ptr<BareLoop> makeBareD3d9Loop() { return std::make_unique<BareD3d9Loop>(); }

} // namespace stencil::bench
