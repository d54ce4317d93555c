#pragma once

#include "backends/d3d12/dx_platform.hpp"
#include "backends/device.hpp"
#include "backends/shared_library.hpp"

// Where devices come from: DXGI on Windows, and vkd3d or vkd3d-proton elsewhere. One of the
// dx_runtime_*.cpp files is built.
namespace stencil::d3d12 {

/// The library with D3D12CreateDevice in it.
const SharedLibrary& runtime();

int countAdapters();
/// Fills in the name, driver, version and whether it is software.
ComPtr<ID3D12Device> createDevice(int adapter, DeviceInfo& info);
void waitFor(ID3D12Fence& fence, UINT64 value);
/// Direct3D ties resolves and partial copies of depth-stencil to programmable sample positions. A
/// runtime that can never report those may have the commands all the same.
bool alwaysHasRegionTransfers();

/// Throws `DeviceLost` or `DriverError` for a failure.
void check(HRESULT result, const char* call);

} // namespace stencil::d3d12
