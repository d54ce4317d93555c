#include "tests/fault_layer/layer.hpp"

#include <vulkan/vk_layer.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>

// The part that the loader talks to.
namespace stencil::faults {
namespace {

template <class Link> Link* findLink(const void* chain, VkStructureType type) {
    auto* link = findInChain<Link>(chain, type);
    while (link->function != VK_LAYER_LINK_INFO) {
        link = findInChain<Link>(link->pNext, type);
    }
    return link;
}

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                        VkInstance* instance) {
    if (activeFault().instance) {
        activeFault().instance();
    }
    auto* link = findLink<VkLayerInstanceCreateInfo>(info->pNext,
                                                     VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    layer().nextInstanceFunction = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    return reinterpret_cast<PFN_vkCreateInstance>(
        layer().nextInstanceFunction(nullptr, "vkCreateInstance"))(info, allocator, instance);
}

/// Adds extended dynamic state, with which the layer sets each draw's state itself.
VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* device) {
    auto* link =
        findLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    const auto create = reinterpret_cast<PFN_vkCreateDevice>(
        link->u.pLayerInfo->pfnNextGetInstanceProcAddr(nullptr, "vkCreateDevice"));
    layer().nextDeviceFunction = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    std::vector extensions(info->ppEnabledExtensionNames,
                           info->ppEnabledExtensionNames + info->enabledExtensionCount);
    extensions.push_back(VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME);
    VkDeviceCreateInfo extended = *info;
    extended.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    extended.ppEnabledExtensionNames = extensions.data();
    const VkResult result = create(physical, &extended, allocator, device);
    layer().device = *device;
    layer().firstThread = std::this_thread::get_id();
    return result;
}

VkResult queueSubmit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* submits,
                     VkFence fence) {
    const VkResult result = activeFault().submit ? activeFault().submit() : VK_SUCCESS;
    return result != VK_SUCCESS
               ? result
               : next<PFN_vkQueueSubmit>("vkQueueSubmit")(queue, count, submits, fence);
}

PFN_vkVoidFunction deviceFunction(VkDevice device, const char* name) {
    static const Interceptions all = [] {
        Interceptions made;
        intercept(made, {"vkGetDeviceProcAddr"}, deviceFunction);
        intercept(made, {"vkQueueSubmit"}, queueSubmit);
        interceptPipelines(made);
        interceptClears(made);
        interceptDraws(made);
        interceptPasses(made);
        interceptTransfers(made);
        return made;
    }();
    const PFN_vkVoidFunction below = layer().nextDeviceFunction(device, name);
    const auto own = all.find(name);
    return below != nullptr && own != all.end() ? own->second : below;
}

PFN_vkVoidFunction instanceFunction(VkInstance instance, const char* name) {
    Interceptions all;
    intercept(all, {"vkGetInstanceProcAddr"}, instanceFunction);
    intercept(all, {"vkCreateInstance"}, createInstance);
    intercept(all, {"vkCreateDevice"}, createDevice);
    const auto own = all.find(name);
    return own != all.end() ? own->second : layer().nextInstanceFunction(instance, name);
}

} // namespace

Layer& layer() {
    static Layer one;
    return one;
}

const Fault& activeFault() {
    static const Fault active = [] {
        const char* name = std::getenv("STENCIL_FAULT");
        for (const std::vector<Fault>& faults :
             {stateFaults(), shortcutFaults(), leakFaults(), passFaults(), clearFaults(),
              transferFaults(), targetFaults(), primitiveFaults(), processFaults()}) {
            for (const Fault& fault : faults) {
                if (name != nullptr && fault.name == name) {
                    return fault;
                }
            }
        }
        if (name != nullptr && *name != '\0') {
            std::cerr << "STENCIL_FAULT: there is no fault " << name << "\n";
            std::_Exit(EXIT_FAILURE);
        }
        return Fault{};
    }();
    return active;
}

} // namespace stencil::faults

extern "C" [[gnu::visibility("default")]] VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = stencil::faults::instanceFunction;
    pVersionStruct->pfnGetDeviceProcAddr = stencil::faults::deviceFunction;
    return VK_SUCCESS;
}
