#pragma once

#include "backends/caches.hpp"
#include "backends/d3d11/d11_context.hpp"
#include "backends/d3d11/d11_image.hpp"

namespace stencil::d3d11 {

/// What lasts from job to job.
struct Shared {
    Shared(int index, bool validate) : adapter(index, validate) {}

    Context newDeferredContext();

    Adapter adapter;
    Objects objects{adapter};
    Context immediate{adapter, objects, adapter.immediate};
    Pool<ImageKey, Image> images{8};
    /// Filled staging textures, for scenes that reuse their targets. The sweep repeats one upload.
    RecentCache<std::pair<Target, Upload>, ComPtr<ID3D11Texture2D>> uploads{2};
    /// Staging textures to read into, for the same scenes.
    Pool<std::pair<Target, Read>, ComPtr<ID3D11Texture2D>> downloads{2};
    /// After an exception, the context may be predicated, or lack a state that was noted as sent.
    bool hasUnfinishedJob = false;
};

/// What one job has made.
class JobResources {
  public:
    JobResources(Shared& device, const Scene& jobScene);

    const Image& image(const Place& place, Aspect aspect = Aspect::Stencil);
    /// Null if no draw marks.
    ComPtr<ID3D11UnorderedAccessView> marksView() const { return marksView_; }
    /// Waits for the queries and the marks.
    std::vector<std::uint64_t> readMeasurements() const;

    Shared& shared;
    const Scene& scene;
    DrawList list;
    DrawResources drawing;
    /// Keeps other jobs from taking them.
    std::vector<std::shared_ptr<ComPtr<ID3D11Texture2D>>> downloads;

  private:
    void prepareCounters();

    std::map<std::pair<int, bool>, std::shared_ptr<Image>> images_;
    ComPtr<ID3D11Buffer> marks_;
    ComPtr<ID3D11UnorderedAccessView> marksView_;
};

/// A staging resource that the host can read for as long as this lives. Mapping waits for the
/// device.
class Mapping {
  public:
    Mapping(const Adapter& adapter, ID3D11Resource& staging);
    ~Mapping() { RECORDED(context_, Unmap)(&staging_, 0); }
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;

    const std::byte* data() const { return static_cast<const std::byte*>(mapped_.pData); }
    std::size_t pitch() const { return mapped_.RowPitch; }

  private:
    ID3D11DeviceContext& context_;
    ID3D11Resource& staging_;
    D3D11_MAPPED_SUBRESOURCE mapped_{};
};

} // namespace stencil::d3d11
