#include "backends/d3d12/dx_runtime.hpp"
#include "backends/direct3d/windows_system.hpp"

#include <fmt/format.h>

namespace stencil::d3d12 {
namespace {

constexpr const char* kWindowsAdvice =
    "Direct3D 12 needs Windows 10 or later, or Wine with a display";

} // namespace

const SharedLibrary& runtime() {
    static const SharedLibrary library("d3d12.dll", kWindowsAdvice);
    return library;
}

int countAdapters() { return static_cast<int>(direct3d::listAdapters(kWindowsAdvice).size()); }

ComPtr<ID3D12Device> createDevice(int adapter, DeviceInfo& info) {
    const ComPtr<IDXGIAdapter1> chosen = direct3d::listAdapters(kWindowsAdvice).at(adapter);
    direct3d::describeAdapter(*chosen.Get(), info);
    ComPtr<ID3D12Device> device;
    const HRESULT result = runtime().find<PFN_D3D12_CREATE_DEVICE>("D3D12CreateDevice")(
        chosen.Get(), D3D_FEATURE_LEVEL_11_0, IID_PPV_ARGS(&device));
    if (FAILED(result)) {
        throw Unavailable(fmt::format("{} has no Direct3D 12 (error {:#x}); update its driver",
                                      info.name, static_cast<std::uint32_t>(result)));
    }
    return device;
}

void waitFor(ID3D12Fence& fence, UINT64 value) {
    const std::unique_ptr<void, decltype(&CloseHandle)> event(
        CreateEventW(nullptr, FALSE, FALSE, nullptr), CloseHandle);
    check(fence.SetEventOnCompletion(value, event.get()), "SetEventOnCompletion");
    WaitForSingleObject(event.get(), INFINITE);
}

bool alwaysHasRegionTransfers() { return false; }

} // namespace stencil::d3d12
