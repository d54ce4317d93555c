#include "backends/d3d12/dx_over_vulkan.hpp"

#include <fmt/format.h>

namespace stencil::d3d12 {
namespace {

constexpr const char* kVkd3dAdvice =
    "on Linux, Direct3D 12 needs libvkd3d-utils1 and a Vulkan driver, such as mesa-vulkan-drivers";

} // namespace

const SharedLibrary& runtime() {
    static const SharedLibrary library("libvkd3d-utils.so.1", kVkd3dAdvice);
    return library;
}

ComPtr<ID3D12Device> createDevice(int /*adapter*/, DeviceInfo& info) {
    ComPtr<ID3D12Device> device = createDefaultDevice("vkd3d", kVkd3dAdvice);
    const SharedLibrary& vkd3d = runtime();
    void* owner = vkd3d.find<void* (*)(ID3D12Device*)>("vkd3d_instance_from_device")(device.Get());
    describeVulkanDevice("vkd3d",
                         vkd3d.find<VkInstance (*)(void*)>("vkd3d_instance_get_vk_instance")(owner),
                         vkd3d.find<VkPhysicalDevice (*)(ID3D12Device*)>(
                             "vkd3d_get_vk_physical_device")(device.Get()),
                         info);
    unsigned major = 0;
    unsigned minor = 0;
    vkd3d.find<const char* (*)(unsigned*, unsigned*)>("vkd3d_shader_get_version")(&major, &minor);
    info.version = fmt::format("{}.{}", major, minor);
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

bool alwaysHasRegionTransfers() { return false; }

} // namespace stencil::d3d12
