#include "backends/d3d12/dx_over_vulkan.hpp"

#include "backends/backend.hpp"

#include <fmt/format.h>

namespace stencil::d3d12 {

ComPtr<ID3D12Device> createDefaultDevice(const char* runtimeName, const char* advice) {
    ComPtr<ID3D12Device> device;
    const HRESULT result = runtime().find<PFN_D3D12_CREATE_DEVICE>("D3D12CreateDevice")(
        nullptr, D3D_FEATURE_LEVEL_11_0, IID_PPV_ARGS(&device));
    if (FAILED(result)) {
        throw Unavailable(fmt::format("{} makes no device (error {:#x}); {}", runtimeName,
                                      static_cast<std::uint32_t>(result), advice));
    }
    return device;
}

void describeVulkanDevice(const char* runtimeName, VkInstance instance, VkPhysicalDevice physical,
                          DeviceInfo& info) {
    const auto find = SharedLibrary("libvulkan.so.1", "install libvulkan1")
                          .find<PFN_vkGetInstanceProcAddr>("vkGetInstanceProcAddr");
    // An instance of Vulkan 1.0 has only the first, and a later one may have only the second.
    PFN_vkVoidFunction query = find(instance, "vkGetPhysicalDeviceProperties2KHR");
    query = query != nullptr ? query : find(instance, "vkGetPhysicalDeviceProperties2");
    VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
    reinterpret_cast<PFN_vkGetPhysicalDeviceProperties2>(query)(physical, &all);

    const VkPhysicalDeviceProperties& properties = all.properties;
    info.name =
        fmt::format("{} on {}", runtimeName, static_cast<const char*>(properties.deviceName));
    info.driver = withoutBuildDetails(info.name);
    info.software = properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    info.vendorId = properties.vendorID;
    info.deviceId = properties.deviceID;
    DeviceInfo beneath;
    describeVersion(static_cast<const char*>(driver.driverInfo), beneath);
    info.versionBeneath = beneath.version;
    info.versionText = beneath.versionText;
}

int countAdapters() { return 1; }

} // namespace stencil::d3d12
