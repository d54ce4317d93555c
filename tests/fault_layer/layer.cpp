#include "tests/fault_layer/layer.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <span>
#include <sstream>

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
    if (activeFault().resubmittedDraw) {
        // The loader leaves it out for a driver that lacks it.
        extensions.push_back(VK_EXT_CONDITIONAL_RENDERING_EXTENSION_NAME);
    }
    VkDeviceCreateInfo extended = *info;
    extended.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    extended.ppEnabledExtensionNames = extensions.data();
    layer().firstThread = std::this_thread::get_id();
    const VkResult result = createDeviceBelow(physical, &extended, allocator, device);
    if (result == VK_SUCCESS && activeFault().resubmittedDraw) {
        createConditions(*device);
    }
    return result;
}

VkResult queueSubmit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* submits,
                     VkFence fence) {
    for (const VkSubmitInfo& submit : std::span(submits, count)) {
        std::for_each_n(submit.pCommandBuffers, submit.commandBufferCount, noteSubmission);
    }
    const VkResult result = activeFault().submit ? activeFault().submit() : VK_SUCCESS;
    return result != VK_SUCCESS
               ? result
               : next<PFN_vkQueueSubmit>("vkQueueSubmit")(queue, count, submits, fence);
}

VkResult queueSubmit2(VkQueue queue, std::uint32_t count, const VkSubmitInfo2* submits,
                      VkFence fence) {
    for (const VkSubmitInfo2& submit : std::span(submits, count)) {
        for (const auto& info :
             std::span(submit.pCommandBufferInfos, submit.commandBufferInfoCount)) {
            noteSubmission(info.commandBuffer);
        }
    }
    const VkResult result = activeFault().submit ? activeFault().submit() : VK_SUCCESS;
    return result != VK_SUCCESS
               ? result
               : next<PFN_vkQueueSubmit2>("vkQueueSubmit2")(queue, count, submits, fence);
}

Fault faultNamed(const std::string& name) {
    for (const std::vector<Fault>& faults :
         {stateFaults(),     shortcutFaults(), leakFaults(),     passFaults(),
          clearFaults(),     transferFaults(), targetFaults(),   primitiveFaults(),
          processFaults(),   rareFaults(),     historyFaults(),  sizeFaults(),
          featureFaults(),   relationFaults(), sequenceFaults(), extentFaults(),
          interplayFaults(), foldingFaults(),  trackingFaults(), capacityFaults(),
          optionFaults()}) {
        for (const Fault& fault : faults) {
            if (fault.name == name) {
                return fault;
            }
        }
    }
    std::cerr << "STENCIL_FAULT: there is no fault " << name << "\n";
    std::_Exit(EXIT_FAILURE);
}

/// Both hooks run. Of two that answer, the first answer counts that is not false, empty or success.
template <class Result, class... Arguments>
void chain(std::function<Result(Arguments...)>& first,
           const std::function<Result(Arguments...)>& second) {
    if (!first || !second) {
        first = first ? first : second;
        return;
    }
    first = [first, second](Arguments... arguments) -> Result {
        if constexpr (std::is_void_v<Result>) {
            first(arguments...);
        } else if (Result answer = first(arguments...); answer) {
            return answer;
        }
        return second(arguments...);
    };
}

void addFault(Fault& all, const Fault& added) {
    using F = Fault;
    const auto chainEach = [&](auto... hooks) { (chain(all.*hooks, added.*hooks), ...); };
    chainEach(&F::draw, &F::pipeline, &F::bind, &F::passOps, &F::passStart, &F::passEndScribbles,
              &F::clear, &F::imageClear, &F::imageClearSpills, &F::upload, &F::depthUploadSpills,
              &F::download, &F::copy, &F::copyWithinImage, &F::blit, &F::afterCopy, &F::stencilView,
              &F::laterStencilView, &F::clearedStencilView, &F::secondaries, &F::instance,
              &F::submit, &F::dropsDepthBias, &F::uploadRegions, &F::copyRegions, &F::splitsDraw,
              &F::resubmittedDraw, &F::laterSubpass, &F::barrierZeroesStencil, &F::cachedPipeline,
              &F::derivedPipeline, &F::loadClearSpills);
}

} // namespace

Layer& layer() {
    static Layer one;
    return one;
}

const Fault& activeFault() {
    static const Fault active = [] {
        const char* list = std::getenv("STENCIL_FAULT");
        std::istringstream names(list != nullptr ? list : "");
        Fault all;
        for (std::string name; std::getline(names, name, ',');) {
            addFault(all, faultNamed(name));
        }
        return all;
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
    intercept(all, {"vkQueueSubmit2"}, faults::queueSubmit2);
    faults::interceptPipelines(all);
    faults::interceptPipelineCaches(all);
    faults::interceptClears(all);
    faults::interceptDraws(all);
    faults::interceptPasses(all);
    faults::interceptSubpasses(all);
    faults::interceptRasterState(all);
    faults::interceptMemory(all);
    faults::interceptBarriers(all);
    faults::interceptResubmissions(all);
    faults::interceptTransfers(all);
    return all;
}

} // namespace stencil::layers
