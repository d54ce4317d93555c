#include "tests/fault_layer/layer.hpp"

#include <atomic>

// A draw that is to go wrong on a later submission is recorded in both ways, under opposite
// conditions on a word that each submission sets. That needs conditional rendering.
namespace stencil::faults {
namespace {

constexpr std::uint32_t kConditionWords = 1U << 16U;

struct Conditions {
    VkBuffer buffer = VK_NULL_HANDLE;
    VkDeviceMemory memory = VK_NULL_HANDLE;
    std::uint32_t* words = nullptr;
    std::atomic<std::uint32_t> taken = 0;
};

Conditions& conditions() {
    static Conditions one;
    return one;
}

void destroyDevice(VkDevice device, const VkAllocationCallbacks* allocator) {
    Conditions& all = conditions();
    if (all.words != nullptr) {
        next<PFN_vkDestroyBuffer>("vkDestroyBuffer")(device, all.buffer, nullptr);
        next<PFN_vkFreeMemory>("vkFreeMemory")(device, all.memory, nullptr);
        all.words = nullptr;
    }
    next<PFN_vkDestroyDevice>("vkDestroyDevice")(device, allocator);
}

void setCondition(const CommandBuffer& buffer, bool isResubmitted) {
    if (buffer.conditionWord) {
        conditions().words[*buffer.conditionWord] = isResubmitted ? 1 : 0;
    }
}

} // namespace

void createConditions(VkDevice device) {
    if (deviceFunctionBelow("vkCmdBeginConditionalRenderingEXT") == nullptr) {
        return;
    }
    Conditions& all = conditions();
    const VkBufferCreateInfo buffer{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0,
                                    kConditionWords * sizeof(std::uint32_t),
                                    VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT};
    // A software driver's only type of memory is coherent with the host.
    const VkMemoryAllocateInfo memory{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, buffer.size,
                                      0};
    next<PFN_vkCreateBuffer>("vkCreateBuffer")(device, &buffer, nullptr, &all.buffer);
    next<PFN_vkAllocateMemory>("vkAllocateMemory")(device, &memory, nullptr, &all.memory);
    next<PFN_vkBindBufferMemory>("vkBindBufferMemory")(device, all.buffer, all.memory, 0);
    next<PFN_vkMapMemory>("vkMapMemory")(device, all.memory, 0, VK_WHOLE_SIZE, 0,
                                         reinterpret_cast<void**>(&all.words));
}

void drawForEachSubmission(VkCommandBuffer commands, const DrawCall& call, const Hook<>& issue) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    // Conditions do not nest.
    if (conditions().words == nullptr || buffer.conditional || buffer.inheritsCondition ||
        !call.state.stencilTest) {
        issue();
        return;
    }
    if (!buffer.conditionWord) {
        buffer.conditionWord = conditions().taken++ % kConditionWords;
    }
    const auto drawUnder = [&](VkConditionalRenderingFlagsEXT flags, const TestState& state) {
        const VkConditionalRenderingBeginInfoEXT condition{
            VK_STRUCTURE_TYPE_CONDITIONAL_RENDERING_BEGIN_INFO_EXT, nullptr, conditions().buffer,
            *buffer.conditionWord * sizeof(std::uint32_t), flags};
        sendTestState(commands, state);
        send("vkCmdBeginConditionalRenderingEXT", commands, &condition);
        issue();
        send("vkCmdEndConditionalRenderingEXT", commands);
    };
    TestState later = call.state;
    activeFault().resubmittedDraw(later);
    drawUnder(VK_CONDITIONAL_RENDERING_INVERTED_BIT_EXT, call.state);
    drawUnder(0, later);
}

void noteSubmission(VkCommandBuffer commands) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    setCondition(buffer, buffer.wasSubmitted);
    for (VkCommandBuffer secondary : buffer.executed) {
        setCondition(layer().commandBuffers[secondary], buffer.wasSubmitted);
    }
    buffer.wasSubmitted = true;
}

void interceptResubmissions(Interceptions& all) {
    if (activeFault().resubmittedDraw) {
        intercept(all, {"vkDestroyDevice"}, destroyDevice);
    }
}

} // namespace stencil::faults
