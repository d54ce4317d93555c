#pragma once

#include "backends/d3d11/d11_objects.hpp"

namespace stencil::d3d11 {

/// A job's buffers and queries. A buffer that would be empty is null.
struct DrawResources {
    const DrawList* list = nullptr;
    ComPtr<ID3D11Buffer> vertices;
    ComPtr<ID3D11Buffer> indices;
    ComPtr<ID3D11Buffer> arguments;
    std::vector<ComPtr<ID3D11Query>> queries;
};

/// All the views of a pass, made beforehand so that any thread can record its steps.
struct PassViews {
    ComPtr<ID3D11RenderTargetView> color;
    ComPtr<ID3D11RenderTargetView> extraColor;
    ComPtr<ID3D11DepthStencilView> depthStencil;
    ComPtr<ID3D11UnorderedAccessView> marks;
    std::map<const Step*, ComPtr<ID3D11ShaderResourceView>> sources;
    /// For the clears of one layer.
    std::map<const Step*, ComPtr<ID3D11DepthStencilView>> layers;
};

/// An immediate or a deferred context, which is sent only the state that it does not have.
class Context {
  public:
    Context(const Adapter& adapter, Objects& objects, ComPtr<ID3D11DeviceContext> context);

    ID3D11DeviceContext* operator->() const { return context_.Get(); }

    void bindTargets(const PassViews& views);
    void record(const DrawResources& resources, const Pass& pass, const PassViews& views,
                std::span<const Step> steps);
    /// Lets go of the shaders' source, which a later pass may have as its target.
    void endPass();

    void clear(ID3D11DepthStencilView* view, std::optional<std::uint32_t> stencil,
               std::optional<float> depth) const;
    void discard(ID3D11DepthStencilView* view) const;
    /// Runs `work` under that condition, if there is one.
    template <class Work> void underCondition(std::optional<bool> holds, const Work& work) const {
        if (holds) {
            // Commands are skipped if the predicate's result is equal to this value.
            RECORDED(context_, SetPredication)(objects_.predicate(), *holds ? TRUE : FALSE);
        }
        work();
        if (holds) {
            RECORDED(context_, SetPredication)(nullptr, FALSE);
        }
    }

    void clearState();
    ComPtr<ID3D11CommandList> finish();
    void execute(ID3D11CommandList* list, bool restoresState);

  private:
    void setFixedState(const State& state, const PassInfo& pass);
    void setViewport(const Step& step, const PassInfo& pass);
    void setLaterStages(const ShaderVariant& variant);
    void setInputs(const DrawResources& resources, const Step& step);
    void setShaders(const Step& step, const PassViews& views);
    void draw(const DrawResources& resources, const Step& step) const;

    /// The defaults are those of a new context (§6.3.3).
    struct Sent {
        DepthStencilKey depthStencil;
        UINT reference = 0;
        BlendKey blend;
        UINT sampleMask = kAllBits;
        RasterizerKey rasterizer;
        std::vector<Rect> viewports;
        std::vector<Rect> scissors;
        D3D_PRIMITIVE_TOPOLOGY topology = D3D_PRIMITIVE_TOPOLOGY_UNDEFINED;
        ComPtr<ID3D11HullShader> hullShader;
        ComPtr<ID3D11GeometryShader> geometryShader;
        /// Held, so that another job's buffer cannot come to have its address.
        ComPtr<ID3D11Buffer> vertices;
        std::optional<ShaderVariant> variant;
        std::optional<ShaderParams> params;
        bool hasTargets = false;
        bool hasSource = false;
    };

    Objects& objects_;
    ComPtr<ID3D11DeviceContext> context_;
    ComPtr<ID3D11Buffer> params_;
    bool needsMultisampleEnable_;
    Sent sent_;
};

} // namespace stencil::d3d11
