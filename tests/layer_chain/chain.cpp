#include "tests/layer_chain/chain.hpp"

#include <vulkan/vk_layer.h>

namespace stencil::layers {
namespace {

struct Below {
    PFN_vkGetInstanceProcAddr instanceFunction = nullptr;
    PFN_vkGetDeviceProcAddr deviceFunction = nullptr;
    VkDevice device = VK_NULL_HANDLE;
    /// Those that the layer stands in for. They are looked up while the instance is being made,
    /// because later the loader answers with the top of the chain.
    Interceptions instanceFunctions;
};

Below& below() {
    static Below one;
    return one;
}

template <class Link> Link* findLink(const void* chain, VkStructureType type) {
    auto* link = findInChain<Link>(chain, type);
    while (link->function != VK_LAYER_LINK_INFO) {
        link = findInChain<Link>(link->pNext, type);
    }
    return link;
}

PFN_vkVoidFunction findOwn(const Interceptions& all, std::string_view name) {
    auto own = all.find(name);
    if (own == all.end() && (name.ends_with("KHR") || name.ends_with("EXT"))) {
        own = all.find(name.substr(0, name.size() - 3));
    }
    return own != all.end() ? own->second : nullptr;
}

PFN_vkVoidFunction deviceFunction(VkDevice device, const char* name) {
    static const Interceptions all = [] {
        Interceptions made = deviceInterceptions();
        intercept(made, {"vkGetDeviceProcAddr"}, deviceFunction);
        return made;
    }();
    const PFN_vkVoidFunction drivers = below().deviceFunction(device, name);
    const PFN_vkVoidFunction own = findOwn(all, name);
    return drivers != nullptr && own != nullptr ? own : drivers;
}

PFN_vkVoidFunction instanceFunction(VkInstance instance, const char* name) {
    static const Interceptions all = [] {
        Interceptions made;
        intercept(made, {"vkGetInstanceProcAddr"}, instanceFunction);
        intercept(made, {"vkCreateInstance"}, createInstanceBelow);
        intercept(made, {"vkCreateDevice"}, createDeviceBelow);
        for (const auto& [ownName, function] : instanceInterceptions()) {
            made[ownName] = function;
        }
        return made;
    }();
    const PFN_vkVoidFunction own = findOwn(all, name);
    return own != nullptr ? own : below().instanceFunction(instance, name);
}

} // namespace

VkResult createInstanceBelow(const VkInstanceCreateInfo* info,
                             const VkAllocationCallbacks* allocator, VkInstance* instance) {
    auto* link = findLink<VkLayerInstanceCreateInfo>(info->pNext,
                                                     VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    below().instanceFunction = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    const VkResult result = reinterpret_cast<PFN_vkCreateInstance>(
        below().instanceFunction(nullptr, "vkCreateInstance"))(info, allocator, instance);
    if (result == VK_SUCCESS) {
        for (const auto& [name, own] : instanceInterceptions()) {
            below().instanceFunctions[name] = below().instanceFunction(*instance, name.c_str());
        }
    }
    return result;
}

VkResult createDeviceBelow(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                           const VkAllocationCallbacks* allocator, VkDevice* device) {
    auto* link =
        findLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    const auto create = reinterpret_cast<PFN_vkCreateDevice>(
        link->u.pLayerInfo->pfnNextGetInstanceProcAddr(nullptr, "vkCreateDevice"));
    below().deviceFunction = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    const VkResult result = create(physical, info, allocator, device);
    below().device = *device;
    return result;
}

VkDevice currentDevice() { return below().device; }

PFN_vkVoidFunction instanceFunctionBelow(const char* name) {
    return below().instanceFunctions.at(name);
}

PFN_vkVoidFunction deviceFunctionBelow(const char* name) {
    PFN_vkVoidFunction found = below().deviceFunction(below().device, name);
    for (const char* suffix : {"KHR", "EXT"}) {
        if (found == nullptr) {
            found = below().deviceFunction(below().device, (std::string(name) + suffix).c_str());
        }
    }
    return found;
}

} // namespace stencil::layers

extern "C" [[gnu::visibility("default")]] VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = stencil::layers::instanceFunction;
    pVersionStruct->pfnGetDeviceProcAddr = stencil::layers::deviceFunction;
    return VK_SUCCESS;
}
