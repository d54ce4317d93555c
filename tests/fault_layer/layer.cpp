#include "tests/fault_layer/layer.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

// Chooses the fault, and the calls to intercept.
namespace stencil::faults {
namespace {

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                        VkInstance* instance) {
    if (activeFault().instance) {
        activeFault().instance();
    }
    return createInstanceBelow(info, allocator, instance);
}

/// Adds extended dynamic state, with which the layer sets each draw's state itself.
VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* device) {
    std::vector extensions(info->ppEnabledExtensionNames,
                           info->ppEnabledExtensionNames + info->enabledExtensionCount);
    extensions.push_back(VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME);
    VkDeviceCreateInfo extended = *info;
    extended.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    extended.ppEnabledExtensionNames = extensions.data();
    layer().firstThread = std::this_thread::get_id();
    return createDeviceBelow(physical, &extended, allocator, device);
}

VkResult queueSubmit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* submits,
                     VkFence fence) {
    const VkResult result = activeFault().submit ? activeFault().submit() : VK_SUCCESS;
    return result != VK_SUCCESS
               ? result
               : next<PFN_vkQueueSubmit>("vkQueueSubmit")(queue, count, submits, fence);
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

namespace stencil::layers {

Interceptions instanceInterceptions() {
    Interceptions all;
    intercept(all, {"vkCreateInstance"}, faults::createInstance);
    intercept(all, {"vkCreateDevice"}, faults::createDevice);
    return all;
}

Interceptions deviceInterceptions() {
    Interceptions all;
    intercept(all, {"vkQueueSubmit"}, faults::queueSubmit);
    faults::interceptPipelines(all);
    faults::interceptClears(all);
    faults::interceptDraws(all);
    faults::interceptPasses(all);
    faults::interceptTransfers(all);
    return all;
}

} // namespace stencil::layers
