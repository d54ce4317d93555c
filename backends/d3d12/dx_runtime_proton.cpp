#include "backends/d3d12/dx_over_vulkan.hpp"

namespace stencil::d3d12 {

/// The start of vkd3d-proton's ID3D12DeviceExt. Were it private to this file, the compiler would
/// take it that nothing implements it.
struct DeviceExtension : IUnknown {
    virtual HRESULT STDMETHODCALLTYPE getVulkanHandles(VkInstance*, VkPhysicalDevice*,
                                                       VkDevice*) = 0;
};

namespace {

constexpr const char* kProtonAdvice = "this build needs vkd3d-proton's native libraries in "
                                      "LD_LIBRARY_PATH, and a driver of Vulkan 1.3";

constexpr GUID kDeviceExtension{
    0x11ea7a1a, 0x0f6a, 0x49bf, {0xb6, 0x12, 0x3e, 0x30, 0xf8, 0xe2, 0x01, 0xdd}};

} // namespace

const SharedLibrary& runtime() {
    static const SharedLibrary library("libvkd3d-proton-d3d12.so", kProtonAdvice);
    return library;
}

ComPtr<ID3D12Device> createDevice(int /*adapter*/, DeviceInfo& info) {
    ComPtr<ID3D12Device> device = createDefaultDevice("vkd3d-proton", kProtonAdvice);
    ComPtr<DeviceExtension> extension;
    check(device->QueryInterface(kDeviceExtension,
                                 reinterpret_cast<void**>(extension.GetAddressOf())),
          "QueryInterface");
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    VkDevice logical = VK_NULL_HANDLE;
    check(extension->getVulkanHandles(&instance, &physical, &logical), "GetVulkanHandles");
    describeVulkanDevice("vkd3d-proton", instance, physical, info);
    // It tells its version only to its log.
    info.version = "unknown";
    return device;
}

void waitFor(ID3D12Fence& fence, UINT64 value) {
    // With no event, the call itself waits.
    check(fence.SetEventOnCompletion(value, nullptr), "SetEventOnCompletion");
}

bool alwaysHasRegionTransfers() { return true; }

} // namespace stencil::d3d12
