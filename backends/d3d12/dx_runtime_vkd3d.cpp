#include "backends/backend.hpp"
#include "backends/d3d12/dx_runtime.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan_core.h>

namespace stencil::d3d12 {
namespace {

constexpr const char* kVkd3dAdvice =
    "on Linux, Direct3D 12 needs libvkd3d-utils1 and a Vulkan driver, such as mesa-vulkan-drivers";

/// vkd3d has no DXGI, so the Vulkan device under it is the adapter.
void describeVulkanDevice(ID3D12Device* device, DeviceInfo& info) {
    const SharedLibrary loader("libvulkan.so.1", kVkd3dAdvice);
    VkPhysicalDevice physical =
        runtime().find<VkPhysicalDevice (*)(ID3D12Device*)>("vkd3d_get_vk_physical_device")(device);
    VkPhysicalDeviceProperties properties{};
    loader.find<PFN_vkGetPhysicalDeviceProperties>("vkGetPhysicalDeviceProperties")(physical,
                                                                                    &properties);
    info.name = fmt::format("vkd3d on {}", static_cast<const char*>(properties.deviceName));
    info.driver = withoutBuildDetails(info.name);
    info.software = properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    info.vendorId = properties.vendorID;
    info.deviceId = properties.deviceID;
    unsigned major = 0;
    unsigned minor = 0;
    runtime().find<const char* (*)(unsigned*, unsigned*)>("vkd3d_shader_get_version")(&major,
                                                                                      &minor);
    info.version = fmt::format("{}.{}", major, minor);
}

} // namespace

const SharedLibrary& runtime() {
    static const SharedLibrary library("libvkd3d-utils.so.1", kVkd3dAdvice);
    return library;
}

int countAdapters() { return 1; }

ComPtr<ID3D12Device> createDevice(int /*adapter*/, DeviceInfo& info) {
    ComPtr<ID3D12Device> device;
    const HRESULT result = runtime().find<PFN_D3D12_CREATE_DEVICE>("D3D12CreateDevice")(
        nullptr, D3D_FEATURE_LEVEL_11_0, IID_PPV_ARGS(&device));
    if (FAILED(result)) {
        throw Unavailable(fmt::format("vkd3d makes no device (error {:#x}); {}",
                                      static_cast<std::uint32_t>(result), kVkd3dAdvice));
    }
    describeVulkanDevice(device.Get(), info);
    return device;
}

void waitFor(ID3D12Fence& fence, UINT64 value) {
    static const auto create = runtime().find<HANDLE (*)()>("vkd3d_create_event");
    static const auto destroy = runtime().find<void (*)(HANDLE)>("vkd3d_destroy_event");
    static const auto wait = runtime().find<unsigned (*)(HANDLE, unsigned)>("vkd3d_wait_event");
    const std::unique_ptr<void, void (*)(HANDLE)> event(create(), destroy);
    check(fence.SetEventOnCompletion(value, event.get()), "SetEventOnCompletion");
    wait(event.get(), ~0U);
}

std::string compileShader(const std::vector<std::string>& /*macros*/, const char* /*profile*/) {
    return {};
}

bool hasCompleteCompiler() { return false; }

} // namespace stencil::d3d12
