#pragma once

#include <vulkan/vulkan_core.h>

#include <map>
#include <mutex>
#include <string>

// What our Vulkan layers share: their place in the loader's chain, between the program above and
// the driver below. A process under test has one instance and one device at a time.
namespace stencil::layers {

/// A map that any thread may use. Its values stay where they are.
template <class Key, class Value> class Registry {
  public:
    Value& operator[](Key key) {
        const std::lock_guard lock(mutex_);
        return values_[key];
    }

  private:
    std::mutex mutex_;
    std::map<Key, Value> values_;
};

/// A layer's own functions, by the names that they stand in for. A name also covers its KHR and
/// EXT forms.
using Interceptions = std::map<std::string, PFN_vkVoidFunction, std::less<>>;

template <class Function>
void intercept(Interceptions& all, std::initializer_list<const char*> names, Function* function) {
    for (const char* name : names) {
        all[name] = reinterpret_cast<PFN_vkVoidFunction>(function);
    }
}

// Each layer defines these two.
Interceptions instanceInterceptions();
Interceptions deviceInterceptions();

// A layer that intercepts vkCreateInstance or vkCreateDevice passes the call on with these.
VkResult createInstanceBelow(const VkInstanceCreateInfo* info,
                             const VkAllocationCallbacks* allocator, VkInstance* instance);
VkResult createDeviceBelow(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                           const VkAllocationCallbacks* allocator, VkDevice* device);

VkDevice currentDevice();
PFN_vkVoidFunction instanceFunctionBelow(const char* name);
PFN_vkVoidFunction deviceFunctionBelow(const char* name);

/// The next layer's function of the device.
template <class Function> Function next(const char* name) {
    return reinterpret_cast<Function>(deviceFunctionBelow(name));
}

/// Records a command in the next layer.
template <class... Arguments>
void send(const char* function, VkCommandBuffer commands, Arguments... arguments) {
    next<void (*)(VkCommandBuffer, Arguments...)>(function)(commands, arguments...);
}

/// Asks the next layer about a physical device.
template <class Result = void, class... Arguments>
Result ask(const char* function, VkPhysicalDevice physical, Arguments... arguments) {
    return reinterpret_cast<Result (*)(VkPhysicalDevice, Arguments...)>(
        instanceFunctionBelow(function))(physical, arguments...);
}

template <class Structure> Structure* findInChain(const void* chain, VkStructureType type) {
    const auto* link = static_cast<const VkBaseInStructure*>(chain);
    while (link != nullptr && link->sType != type) {
        link = link->pNext;
    }
    return reinterpret_cast<Structure*>(const_cast<VkBaseInStructure*>(link));
}

} // namespace stencil::layers
