#pragma once

#include "tests/fault_layer/fault.hpp"

#include <map>
#include <mutex>
#include <string>
#include <thread>

namespace stencil::faults {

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

struct CommandBuffer : Recording {
    bool passTakesCommands = false;
    int passes = 0;
};

struct ImageFacts {
    ImageShape shape;
    bool used = false;
    /// The stencil that the image's latest use cleared, if that was a clear outside a pass.
    std::optional<VkImageSubresourceRange> justCleared;
    /// The image's latest use was as a pass's stencil attachment.
    bool justRendered = false;
    std::optional<VkImageViewCreateInfo> lastStencilView;

    void forgetLatestUse() {
        justCleared.reset();
        justRendered = false;
    }
};

struct Layer {
    PFN_vkGetInstanceProcAddr nextInstanceFunction = nullptr;
    PFN_vkGetDeviceProcAddr nextDeviceFunction = nullptr;
    /// The latest: a process under test has one at a time.
    VkDevice device = VK_NULL_HANDLE;
    Registry<VkCommandBuffer, CommandBuffer> commandBuffers;
    Registry<VkImage, ImageFacts> images;
    Registry<VkImageView, ViewFacts> views;
    std::thread::id firstThread;
};
Layer& layer();

/// The next layer's function.
template <class Function> Function next(const char* name) {
    return reinterpret_cast<Function>(layer().nextDeviceFunction(layer().device, name));
}

/// Records a command in the next layer.
template <class... Arguments>
void send(const char* function, VkCommandBuffer commands, Arguments... arguments) {
    next<void (*)(VkCommandBuffer, Arguments...)>(function)(commands, arguments...);
}

using Interceptions = std::map<std::string, PFN_vkVoidFunction, std::less<>>;
template <class Function>
void intercept(Interceptions& all, std::initializer_list<const char*> names, Function* function) {
    for (const char* name : names) {
        all[name] = reinterpret_cast<PFN_vkVoidFunction>(function);
    }
}
void interceptPipelines(Interceptions& all);
void interceptClears(Interceptions& all);
void interceptDraws(Interceptions& all);
void interceptPasses(Interceptions& all);
void interceptTransfers(Interceptions& all);

void sendHeldClear(VkCommandBuffer commands);

template <class Structure> Structure* findInChain(const void* chain, VkStructureType type) {
    const auto* link = static_cast<const VkBaseInStructure*>(chain);
    while (link != nullptr && link->sType != type) {
        link = link->pNext;
    }
    return reinterpret_cast<Structure*>(const_cast<VkBaseInStructure*>(link));
}

} // namespace stencil::faults
