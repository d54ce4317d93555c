#pragma once

#include "backends/caches.hpp"
#include "backends/d3d12/dx_adapter.hpp"
#include "backends/direct3d/shader_code.hpp"
#include "backends/draw_list.hpp"

namespace stencil::d3d12 {

/// The pass's own colour, and the extra one of its route.
inline UINT countColors(const Pass& pass) {
    const bool hasExtra = pass.route.extraColor && pass.info.begin.layers == 1;
    return pass.info.hasColor ? (hasExtra ? 2 : 1) : 0;
}

struct PipelineKey {
    /// Keeps only what a pipeline holds.
    PipelineKey(const Step& step, const Pass& whole);

    State state;
    ShaderVariant variant;
    Primitive primitive;
    bool restarts;
    /// None where no aspect is attached.
    Format format;
    UINT colors;
    int samples;
    int views;
    bool operator==(const PipelineKey&) const = default;
};

/// The parameters of the root signature that all pipelines share.
enum RootParameter : UINT { kRootConstants, kRootSource, kRootMarks };

/// Makes and keeps pipelines. Any thread may call `get`.
class Pipelines {
  public:
    explicit Pipelines(const Adapter& adapter);

    ComPtr<ID3D12PipelineState> get(const PipelineKey& key) {
        return *cache_.get(key, [&] { return make(key); });
    }
    ID3D12RootSignature* rootSignature() const { return rootSignature_.Get(); }
    ID3D12CommandSignature* indirectSignature(bool indexed) const {
        return indirect_[indexed ? 1 : 0].Get();
    }

  private:
    void makeRootSignature();
    ComPtr<ID3D12PipelineState> make(const PipelineKey& key);

    const Adapter& adapter_;
    direct3d::ShaderCode shaders_;
    ComPtr<ID3D12RootSignature> rootSignature_;
    std::array<ComPtr<ID3D12CommandSignature>, 2> indirect_;
    RecentCache<PipelineKey, ComPtr<ID3D12PipelineState>> cache_{768};
};

} // namespace stencil::d3d12
