#include "tests/quirk_layer/layer.hpp"

#include <cstring>

// Gives an occlusion query that is not precise a count that is far too small or far too large.
namespace stencil::quirks {
namespace {

bool& countsSamples(VkQueryPool pool) {
    static Registry<VkQueryPool, bool> all;
    return all[pool];
}

VkResult createQueryPool(VkDevice device, const VkQueryPoolCreateInfo* info,
                         const VkAllocationCallbacks* allocator, VkQueryPool* pool) {
    const VkResult result =
        next<PFN_vkCreateQueryPool>("vkCreateQueryPool")(device, info, allocator, pool);
    countsSamples(*pool) = info->queryType == VK_QUERY_TYPE_OCCLUSION;
    return result;
}

void beginQuery(VkCommandBuffer commands, VkQueryPool pool, std::uint32_t query,
                VkQueryControlFlags flags) {
    if ((flags & VK_QUERY_CONTROL_PRECISE_BIT) != 0 &&
        (isOn(Quirk::ImpreciseQueries) || isOn(Quirk::Minimal))) {
        reportMisuse("a query is precise");
    }
    send("vkCmdBeginQuery", commands, pool, query, flags);
}

VkResult getQueryResults(VkDevice device, VkQueryPool pool, std::uint32_t first,
                         std::uint32_t count, std::size_t size, void* results, VkDeviceSize stride,
                         VkQueryResultFlags flags) {
    submitHeldWork();
    const VkResult result = next<PFN_vkGetQueryPoolResults>("vkGetQueryPoolResults")(
        device, pool, first, count, size, results, stride, flags);
    for (std::uint32_t i = 0; i < count && result == VK_SUCCESS && countsSamples(pool); ++i) {
        // On a little-endian machine, these are the low bytes of a 64-bit count too.
        char* place = static_cast<char*>(results) + i * stride;
        std::uint32_t samples = 0;
        std::memcpy(&samples, place, sizeof samples);
        if (samples != 0 && acts(Quirk::ImpreciseQueries)) {
            samples = noise() % 2 == 0 ? 1 : 0xFFFF0000U | noise();
            std::memcpy(place, &samples, sizeof samples);
        }
    }
    return result;
}

} // namespace

void interceptQueries(Interceptions& all) {
    intercept(all, {"vkCreateQueryPool"}, createQueryPool);
    intercept(all, {"vkCmdBeginQuery"}, beginQuery);
    intercept(all, {"vkGetQueryPoolResults"}, getQueryResults);
}

} // namespace stencil::quirks
