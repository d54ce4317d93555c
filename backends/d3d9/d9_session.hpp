#pragma once

#include "backends/caches.hpp"
#include "backends/d3d9/d9_adapter.hpp"
#include "backends/d3d9/d9_pixel_stage.hpp"
#include "backends/d3d9/d9_surfaces.hpp"

namespace stencil::d3d9 {

/// One device, and what lasts on it from job to job.
class Session {
  public:
    Session(const Adapter& adapter, bool isEx);

    const Adapter& adapter() const { return adapter_; }
    IDirect3DDevice9& device() const { return *device_.Get(); }
    RenderStates& states() { return untilReset_->states; }
    PixelStage& pixelStage() { return untilReset_->pixelStage; }
    std::shared_ptr<TargetSurfaces> surfacesOf(const Target& target, bool mayReuse);

    /// Lets go of all that a job has bound, so that its resources can be freed.
    void unbind() const;
    /// Waits for the query, and writes its result.
    static void waitFor(IDirect3DQuery9& query, void* result, DWORD size);
    /// A lost device takes most calls without complaint, and does nothing.
    void checkNotLost() const;
    bool needsReset() const { return !isEx_ && isTakenAway(device_->TestCooperativeLevel()); }
    /// Waits until the device can be reset, and resets it. No job may hold a resource.
    void reset();

  private:
    struct UntilReset {
        explicit UntilReset(IDirect3DDevice9& device) : states(device), pixelStage(device) {}
        RenderStates states;
        PixelStage pixelStage;
        Pool<Target, TargetSurfaces> surfaces{4};
    };

    HRESULT tryReset();

    const Adapter& adapter_;
    bool isEx_;
    ComPtr<IDirect3DDevice9> device_;
    std::optional<UntilReset> untilReset_;
};

} // namespace stencil::d3d9
