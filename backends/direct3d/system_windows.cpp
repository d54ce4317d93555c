#include "backends/backend.hpp"
#include "backends/direct3d/shader_code.hpp"
#include "backends/direct3d/windows_system.hpp"
#include "backends/shader_files.hpp"

#include <d3dcompiler.h>
#include <dxgi1_4.h>
#include <fmt/format.h>
#include <utility>

namespace stencil::direct3d {
namespace {

/// IDXGIVkInteropAdapter, which only DXVK has.
constexpr GUID kDxvkAdapter{
    0x3a6d8f2c, 0xb0e8, 0x4ab4, {0xb4, 0xdc, 0x4f, 0xd2, 0x48, 0x91, 0xbf, 0xa5}};

/// Null on Windows itself.
const char* wineVersion() {
    const auto get = SharedLibrary("ntdll.dll", "").find<const char* (*)()>("wine_get_version");
    return get != nullptr ? get() : nullptr;
}

} // namespace

std::vector<ComPtr<IDXGIAdapter1>> listAdapters(const std::string& advice) {
    const auto create = SharedLibrary("dxgi.dll", advice)
                            .find<HRESULT(WINAPI*)(REFIID, void**)>("CreateDXGIFactory1");
    ComPtr<IDXGIFactory1> factory;
    if (create == nullptr || FAILED(create(IID_PPV_ARGS(&factory)))) {
        throw Unavailable(fmt::format("DXGI does not start; {}", advice));
    }
    std::vector<ComPtr<IDXGIAdapter1>> adapters;
    for (ComPtr<IDXGIAdapter1> adapter;
         SUCCEEDED(factory->EnumAdapters1(static_cast<UINT>(adapters.size()), &adapter));) {
        adapters.push_back(std::exchange(adapter, nullptr));
    }
    ComPtr<IDXGIFactory4> withWarp;
    if (ComPtr<IDXGIAdapter1> warp; adapters.empty() &&
                                    SUCCEEDED(factory->QueryInterface(IID_PPV_ARGS(&withWarp))) &&
                                    SUCCEEDED(withWarp->EnumWarpAdapter(IID_PPV_ARGS(&warp)))) {
        adapters.push_back(std::move(warp));
    }
    return adapters;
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
    LARGE_INTEGER version{};
    adapter.CheckInterfaceSupport(__uuidof(IDXGIDevice), &version);
    describeDriver(version, hasInterface(adapter, kDxvkAdapter), info);
    info.software = info.software || (description.Flags & DXGI_ADAPTER_FLAG_SOFTWARE) != 0;
}

void describeDriver(LARGE_INTEGER version, bool isDxvk, DeviceInfo& info) {
    info.driver = withoutBuildDetails(info.name);
    info.software = namesSoftwareRenderer(info.name);
    // A translation layer is the Direct3D driver, and makes the adapter's version up.
    if (isDxvk) {
        info.driver = "dxvk on " + info.driver;
        info.version = "unknown";
    } else if (wineVersion() != nullptr) {
        info.driver = "wine on " + info.driver;
        info.version = wineVersion();
    } else {
        info.version =
            fmt::format("{}.{}.{}.{}", HIWORD(version.HighPart), LOWORD(version.HighPart),
                        HIWORD(version.LowPart), LOWORD(version.LowPart));
    }
}

bool hasInterface(IUnknown& object, const GUID& id) {
    ComPtr<IUnknown> found;
    return SUCCEEDED(object.QueryInterface(id, reinterpret_cast<void**>(found.GetAddressOf())));
}

std::string failureText(HRESULT result, const char* call) {
    return fmt::format("{} failed with {:#x}", call, static_cast<std::uint32_t>(result));
}

bool isMicrosoftsRuntime() { return wineVersion() == nullptr; }

std::string compileShader(const std::vector<std::string>& macros, const std::string& profile) {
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
                       profile.c_str(), 0, 0, &code, nullptr))) {
        return {};
    }
    return {static_cast<const char*>(code->GetBufferPointer()), code->GetBufferSize()};
}

} // namespace stencil::direct3d
