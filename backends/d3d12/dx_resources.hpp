#pragma once

#include "backends/buffer_arena.hpp"
#include "backends/d3d12/dx_adapter.hpp"

namespace stencil::d3d12 {

/// In an upload or read-back heap it is mapped for life; in the default heap it has no `data`.
struct Buffer {
    Buffer(const Adapter& adapter, std::size_t size, D3D12_HEAP_TYPE heap);
    /// Lets each side see what the other wrote, where memory is not coherent.
    void remap(bool hostWrote);

    ComPtr<ID3D12Resource> resource;
    std::byte* data = nullptr;

  private:
    void map();

    D3D12_RANGE hostReads_;
    D3D12_RANGE whole_;
};
using Slice = BufferArena<Buffer>::Slice;

void transition(ID3D12GraphicsCommandList& list, ID3D12Resource* resource,
                D3D12_RESOURCE_STATES from, D3D12_RESOURCE_STATES to,
                UINT subresource = D3D12_RESOURCE_BARRIER_ALL_SUBRESOURCES);

struct ImageKey {
    Target target;
    bool isColor = false;
    bool fetched = false;
    bool placed = false;
    bool enhancedBarriers = false;
    /// Of a placed image.
    ImageMemory memory = ImageMemory::Own;
    bool isOneDimensional = false;
    bool operator==(const ImageKey&) const = default;
};

/// A target's depth/stencil image or its colour image. The subresources of a plane share one state.
class Image {
  public:
    /// With a `heap`, a placed image lies at its start.
    Image(const Adapter& adapter, const ImageKey& key, ComPtr<ID3D12Heap> heap = nullptr);

    ID3D12Resource* resource() const { return resource_.Get(); }
    const D3D12_RESOURCE_DESC& description() const { return description_; }
    const Target& target() const { return target_; }
    /// The image that shares the heap, or null.
    Image* neighbour() const { return neighbour_.get(); }
    void takeOverFromNeighbour(ID3D12GraphicsCommandList& list) const;
    UINT subresource(const Place& place, Aspect aspect) const;
    /// `overwritesAll` says that this use initialises a placed resource by itself.
    void prepare(ID3D12GraphicsCommandList& list, D3D12_RESOURCE_STATES state,
                 bool overwritesAll = false);
    /// Only for an image that has both planes, on a runtime that tells them apart.
    void preparePlanes(ID3D12GraphicsCommandList& list, D3D12_RESOURCE_STATES depth,
                       D3D12_RESOURCE_STATES stencil);
    /// The image does not note this change, so the caller must undo it.
    void barrier(ID3D12GraphicsCommandList& list, D3D12_RESOURCE_STATES from,
                 D3D12_RESOURCE_STATES to, UINT subresource) const;

    void writeDepthStencilView(const Place& place, int layers, D3D12_DSV_FLAGS flags,
                               D3D12_CPU_DESCRIPTOR_HANDLE to) const;
    void writeRenderTargetView(const Place& place, int layers,
                               D3D12_CPU_DESCRIPTOR_HANDLE to) const;
    void writeShaderView(const Source& source, D3D12_CPU_DESCRIPTOR_HANDLE to) const;

  private:
    void place(const ImageKey& key, D3D12_RESOURCE_STATES first);
    void initialise(ID3D12GraphicsCommandList& list, bool overwritesAll);

    const Adapter& adapter_;
    Target target_;
    DxFormat format_;
    D3D12_RESOURCE_DESC description_;
    D3D12_RESOURCE_STATES state_;
    /// Differs from `state_` only after `preparePlanes`.
    D3D12_RESOURCE_STATES stencilState_ = state_;
    bool needsInitialising_;
    bool enhancedBarriers_;
    ComPtr<ID3D12Heap> heap_;
    ComPtr<ID3D12Resource> resource_;
    std::unique_ptr<Image> neighbour_;
};

/// A fixed number of descriptors of one type, handed out in order.
class DescriptorHeap {
  public:
    DescriptorHeap(const Adapter& adapter, D3D12_DESCRIPTOR_HEAP_TYPE type, std::size_t count);

    D3D12_CPU_DESCRIPTOR_HANDLE next() { return {cpuStart_.ptr + used_++ * step_}; }
    /// Of the descriptor that `next` gave last.
    D3D12_GPU_DESCRIPTOR_HANDLE lastForShaders() const {
        return {gpuStart_.ptr + (used_ - 1) * step_};
    }
    /// Hands out the same descriptors again. The device must have finished with them.
    void reuse() { used_ = 0; }
    ID3D12DescriptorHeap* heap() const { return heap_.Get(); }

  private:
    ComPtr<ID3D12DescriptorHeap> heap_;
    D3D12_CPU_DESCRIPTOR_HANDLE cpuStart_{};
    D3D12_GPU_DESCRIPTOR_HANDLE gpuStart_{};
    std::size_t step_;
    std::size_t used_ = 0;
};

} // namespace stencil::d3d12
