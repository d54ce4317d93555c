#pragma once

#include "backends/shared_library.hpp"
#include "reference/device_info.hpp"

#include <windows.h>

#include <dxgi.h>
#include <wrl/client.h>

// What all versions of Direct3D share on Windows and under Wine.
namespace stencil::direct3d {

using Microsoft::WRL::ComPtr;

/// DXGI lists WARP last, as the Microsoft Basic Render Driver. It throws `Unavailable` with
/// `advice`.
std::vector<ComPtr<IDXGIAdapter1>> listAdapters(const std::string& advice);

/// Fills in the name, the ids, the driver, its version and whether it is software.
void describeAdapter(IDXGIAdapter1& adapter, DeviceInfo& info);

/// The last three of those, from a name that is already there.
void describeDriver(LARGE_INTEGER version, bool isDxvk, DeviceInfo& info);

bool hasInterface(IUnknown& object, const GUID& id);

/// Such as "Map failed with 0x80070057".
std::string failureText(HRESULT result, const char* call);

} // namespace stencil::direct3d
