#pragma once

#include "backends/device.hpp"
#include "backends/direct3d/windows_system.hpp"

#include <d3d11_1.h>

// After the calling convention.
#include "backends/direct3d/recorded_call.hpp"

namespace stencil::d3d11 {

using direct3d::ComPtr;

/// Throws `DeviceLost`, `Unsupported` or `DriverError` for a failure.
void check(HRESULT result, const char* call);

int countAdapters();

/// An open device, and what it can do.
class Adapter {
  public:
    Adapter(int index, bool validate);

    bool hasLevel(D3D_FEATURE_LEVEL level) const { return device->GetFeatureLevel() >= level; }
    /// Waits for the query, and writes its result.
    void waitFor(ID3D11Asynchronous& query, void* result, UINT size) const;
    void checkNotRemoved() const;
    std::vector<std::string> takeMessages() const;

    ComPtr<ID3D11Device> device;
    ComPtr<ID3D11DeviceContext> immediate;
    DeviceInfo info{Api::D3d11};
    Capabilities capabilities{.dialect = {.api = Api::D3d11, .exactOcclusionCounts = true}};

  private:
    void createDevice(IDXGIAdapter1& adapter, bool validate);
    void findFeatures();
    void findFormats();
    unsigned requiredSamples() const;

    ComPtr<ID3D11InfoQueue> messages_;
};

} // namespace stencil::d3d11
