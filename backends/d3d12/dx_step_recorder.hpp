#pragma once

#include "backends/d3d12/dx_pipelines.hpp"
#include "backends/d3d12/dx_resources.hpp"

#include <map>

namespace stencil::d3d12 {

/// What the draws of one job use. It does not change while they are recorded.
struct DrawResources {
    const DrawList* list = nullptr;
    Slice vertices;
    Slice indices;
    Slice arguments;
    /// A zero, then a one, of 64 bits each.
    Slice conditions;
    bool invertsConditions = false;
    ID3D12QueryHeap* queries = nullptr;
    /// Room for stream output, and then its counter. Null unless the route captures.
    ID3D12Resource* capture = nullptr;
    ID3D12DescriptorHeap* shaderViews = nullptr;
    /// Null views. Below binding tier 3 a table must be set even if no shader reads it.
    D3D12_GPU_DESCRIPTOR_HANDLE noSource{};
    D3D12_GPU_DESCRIPTOR_HANDLE noMarks{};
    /// The source or the marks of each draw that has one.
    std::map<const Step*, D3D12_GPU_DESCRIPTOR_HANDLE> tables;
};

/// Records draws and clears into one command list, and remembers the state that it holds, so that
/// nothing is sent twice.
class StepRecorder {
  public:
    StepRecorder(const Adapter& adapter, Pipelines& pipelines, D3D12_COMMAND_LIST_TYPE type)
        : adapter_(adapter), pipelines_(pipelines), commands_(adapter.newList(type)) {}

    const ComPtr<ID3D12GraphicsCommandList>& list() const { return commands_.list; }
    void record(const DrawResources& resources, const Pass& whole,
                D3D12_CPU_DESCRIPTOR_HANDLE depthStencil, std::span<const Step> steps);
    void beginCondition(const DrawResources& resources, bool holds) const;
    void endCondition() const;
    /// Without rectangles, the whole view.
    void clear(D3D12_CPU_DESCRIPTOR_HANDLE view, std::optional<std::uint32_t> stencil,
               std::optional<float> depth, const std::vector<Rect>& rects) const;

  private:
    void setViewport(const Step& step, const PassInfo& pass);
    void bindBuffers(const DrawResources& resources);
    void bindCapture(const DrawResources& resources);
    void setState(const DrawResources& resources, const Step& step, const Pass& pass);
    void draw(const DrawResources& resources, const Step& step, const Pass& pass);
    void drawIndirect(const DrawResources& resources, const DrawRange& range, bool indexed,
                      const Route& route) const;
    void drawInBundle(const DrawResources& resources, const Step& step, const Pass& pass);

    const Adapter& adapter_;
    Pipelines& pipelines_;
    CommandList commands_;
    std::optional<PipelineKey> pipeline_;
    /// A new direct list starts with references of 0.
    std::optional<std::pair<UINT, UINT>> references_{{0, 0}};
    std::optional<DepthBounds> depthBounds_;
    std::optional<D3D_PRIMITIVE_TOPOLOGY> topology_;
    std::vector<Rect> viewports_;
    std::vector<Rect> scissors_;
    std::optional<ShaderParams> params_;
    bool hasBuffers_ = false;
    bool hasCapture_ = false;
    std::vector<ComPtr<ID3D12PipelineState>> inUse_;
    std::vector<std::unique_ptr<StepRecorder>> bundles_;
};

/// The pass's area as a clear takes it: no rectangle if it is everything.
inline std::vector<Rect> rectsOf(const PassInfo& pass) {
    return pass.area == pass.extent ? std::vector<Rect>{} : std::vector{pass.area};
}

} // namespace stencil::d3d12
