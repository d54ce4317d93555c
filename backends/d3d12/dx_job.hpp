#pragma once

#include "backends/d3d12/dx_step_recorder.hpp"

#include <deque>

namespace stencil::d3d12 {

/// What a device keeps from one job to the next.
struct Shared {
    Shared(int index, bool validate) : adapter(index, validate) {}

    Adapter adapter;
    Pipelines pipelines{adapter};
    Pool<std::size_t, Buffer> uploads{6};
    Pool<std::size_t, Buffer> downloads{6};
    Pool<ImageKey, Image> images{8};
    /// By size. Some runtimes take long to make a heap that shaders can see, however small.
    Pool<std::size_t, DescriptorHeap> shaderViews{2};
};

/// Everything that one job makes, kept until the device has finished with it.
class JobResources {
  public:
    JobResources(Shared& device, const Scene& jobScene);
    JobResources(const JobResources&) = delete;
    JobResources& operator=(const JobResources&) = delete;
    ~JobResources();

    Image& image(const Place& place, Aspect aspect = Aspect::Stencil);
    /// For one pass, with the size and the samples of that place.
    Image& newColorImage(const Place& like);
    /// An image that was put at the wrong offset would lose its contents to this.
    void writeLowerNeighbours();
    D3D12_CPU_DESCRIPTOR_HANDLE depthStencilView(const Place& place, int layers,
                                                 D3D12_DSV_FLAGS flags);
    /// In the state of a copy's destination.
    ID3D12Resource* newDeviceBuffer(std::size_t size);

    /// Lists run in the order in which they are made. The last is the current one.
    StepRecorder& newRecorder();
    StepRecorder& current();
    ID3D12GraphicsCommandList& commands() { return *current().list().Get(); }
    void submit();
    void wait();

    Shared& shared;
    const Scene& scene;
    const DrawList list;
    BufferArena<Buffer> uploads;
    BufferArena<Buffer> downloads;
    DescriptorHeap renderTargetViews;
    std::shared_ptr<DescriptorHeap> shaderViews;
    DrawResources drawing;
    ComPtr<ID3D12QueryHeap> queries;
    ID3D12Resource* marks = nullptr;
    D3D12_GPU_DESCRIPTOR_HANDLE marksView{};

  private:
    void prepareNullViews();
    void prepareCounters();
    void prepareCapture();
    void writeNeighbourOf(Image& image);

    DescriptorHeap depthStencilViews_;
    bool isOneDimensional_;
    std::map<std::pair<int, bool>, std::shared_ptr<Image>> images_;
    std::deque<Image> ownImages_;
    std::vector<Buffer> deviceBuffers_;
    std::deque<StepRecorder> recorders_;
    std::size_t submitted_ = 0;
    ComPtr<ID3D12Fence> fence_;
    UINT64 submissions_ = 0;
};

} // namespace stencil::d3d12
