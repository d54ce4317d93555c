#include "backends/backend.hpp"
#include "backends/d3d12/dx_runtime.hpp"
#include "backends/shader_files.hpp"

#include <d3dcompiler.h>
#include <dxgi1_4.h>
#include <fmt/format.h>
#include <utility>

namespace stencil::d3d12 {
namespace {

constexpr const char* kWindowsAdvice =
    "Direct3D 12 needs Windows 10 or later, or Wine with a display";

/// DXGI lists WARP last, as the Microsoft Basic Render Driver.
std::vector<ComPtr<IDXGIAdapter1>> listAdapters() {
    static const SharedLibrary dxgi("dxgi.dll", kWindowsAdvice);
    ComPtr<IDXGIFactory4> factory;
    if (FAILED(dxgi.find<HRESULT(WINAPI*)(REFIID, void**)>("CreateDXGIFactory1")(
            IID_PPV_ARGS(&factory)))) {
        throw Unavailable(fmt::format("DXGI does not start; {}", kWindowsAdvice));
    }
    std::vector<ComPtr<IDXGIAdapter1>> adapters;
    for (ComPtr<IDXGIAdapter1> adapter;
         SUCCEEDED(factory->EnumAdapters1(static_cast<UINT>(adapters.size()), &adapter));) {
        adapters.push_back(std::exchange(adapter, nullptr));
    }
    if (ComPtr<IDXGIAdapter1> warp;
        adapters.empty() && SUCCEEDED(factory->EnumWarpAdapter(IID_PPV_ARGS(&warp)))) {
        adapters.push_back(std::move(warp));
    }
    return adapters;
}

/// Null on Windows itself.
const char* wineVersion() {
    const auto get = SharedLibrary("ntdll.dll", "").find<const char* (*)()>("wine_get_version");
    return get != nullptr ? get() : nullptr;
}

void describeAdapter(IDXGIAdapter1& adapter, DeviceInfo& info) {
    DXGI_ADAPTER_DESC1 description{};
    adapter.GetDesc1(&description);
    std::array<char, 512> name{};
    WideCharToMultiByte(CP_UTF8, 0, description.Description, -1, name.data(),
                        static_cast<int>(name.size()) - 1, nullptr, nullptr);
    info.name = name.data();
    info.vendorId = description.VendorId;
    info.deviceId = description.DeviceId;
    info.driver = withoutBuildDetails(info.name);
    info.software =
        (description.Flags & DXGI_ADAPTER_FLAG_SOFTWARE) != 0 || namesSoftwareRenderer(info.name);
    // Under Wine the Direct3D driver is Wine, and the adapter's version is made up.
    if (wineVersion() != nullptr) {
        info.driver = "wine on " + info.driver;
        info.version = wineVersion();
        return;
    }
    LARGE_INTEGER version{};
    adapter.CheckInterfaceSupport(__uuidof(IDXGIDevice), &version);
    info.version = fmt::format("{}.{}.{}.{}", HIWORD(version.HighPart), LOWORD(version.HighPart),
                               HIWORD(version.LowPart), LOWORD(version.LowPart));
}

} // namespace

const SharedLibrary& runtime() {
    static const SharedLibrary library("d3d12.dll", kWindowsAdvice);
    return library;
}

int countAdapters() { return static_cast<int>(listAdapters().size()); }

ComPtr<ID3D12Device> createDevice(int adapter, DeviceInfo& info) {
    const ComPtr<IDXGIAdapter1> chosen = listAdapters().at(adapter);
    describeAdapter(*chosen.Get(), info);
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

bool isMicrosoftsRuntime() { return wineVersion() == nullptr; }

std::string compileShader(const std::vector<std::string>& macros, const char* profile) {
    pD3DCompile compile = nullptr;
    try {
        compile = SharedLibrary("d3dcompiler_47.dll", "").find<pD3DCompile>("D3DCompile");
    } catch (const Unavailable&) {
        return {};
    }
    std::vector<D3D_SHADER_MACRO> defines(macros.size() + 1);
    std::transform(macros.begin(), macros.end(), defines.begin(), [](const std::string& macro) {
        return D3D_SHADER_MACRO{macro.c_str(), "1"};
    });
    const std::string_view source = shaderFile("draw.hlsl");
    ComPtr<ID3DBlob> code;
    if (FAILED(compile(source.data(), source.size(), "draw.hlsl", defines.data(), nullptr, "main",
                       profile, 0, 0, &code, nullptr))) {
        return {};
    }
    return {static_cast<const char*>(code->GetBufferPointer()), code->GetBufferSize()};
}

} // namespace stencil::d3d12
