#pragma once

#include "backends/d3d12/dx_runtime.hpp"
#include "backends/d3d12/dx_types.hpp"

namespace stencil::d3d12 {

struct CommandList {
    ComPtr<ID3D12CommandAllocator> allocator;
    ComPtr<ID3D12GraphicsCommandList> list;
};

/// A device with its queue, and what it can do.
class Adapter {
  public:
    Adapter(int index, bool validate);

    CommandList newList(D3D12_COMMAND_LIST_TYPE type) const;
    std::vector<std::string> takeMessages() const;
    /// Whether depth and stencil are separate subresources, as Direct3D 12 says that they are.
    bool hasPlanes() const { return capabilities.has(Feature::ReadCopy); }

    DeviceInfo info{.api = Api::D3d12, .apiVersion = "12"};
    Capabilities capabilities{.dialect = {.api = Api::D3d12, .exactOcclusionCounts = true}};
    ComPtr<ID3D12Device> device;
    ComPtr<ID3D12CommandQueue> queue;

  private:
    template <class Options> Options options(D3D12_FEATURE feature) const;
    void findFeatures();
    void findFormats();

    ComPtr<ID3D12InfoQueue> messages_;
};

} // namespace stencil::d3d12
