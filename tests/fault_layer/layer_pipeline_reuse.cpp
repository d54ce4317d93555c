#include "tests/fault_layer/layer.hpp"

// Shows the fault the earlier pipelines that a new one may borrow from.
namespace stencil::faults {
namespace {

struct CacheContents {
    std::mutex mutex;
    std::vector<PipelineFacts> pipelines;
};

Registry<VkPipelineCache, CacheContents>& pipelineCaches() {
    static Registry<VkPipelineCache, CacheContents> contents;
    return contents;
}

void destroyPipelineCache(VkDevice device, VkPipelineCache cache,
                          const VkAllocationCallbacks* allocator) {
    // Another cache may get the same handle.
    pipelineCaches()[cache].pipelines.clear();
    next<PFN_vkDestroyPipelineCache>("vkDestroyPipelineCache")(device, cache, allocator);
}

} // namespace

void borrowFromEarlierPipelines(PipelineFacts& facts, VkPipelineCache cache,
                                const VkGraphicsPipelineCreateInfo& info) {
    if (activeFault().derivedPipeline && (info.flags & VK_PIPELINE_CREATE_DERIVATIVE_BIT) != 0) {
        activeFault().derivedPipeline(facts, layer().pipelines[info.basePipelineHandle]);
    }
    if (activeFault().cachedPipeline && cache != VK_NULL_HANDLE) {
        CacheContents& contents = pipelineCaches()[cache];
        const std::lock_guard lock(contents.mutex);
        activeFault().cachedPipeline(facts, contents.pipelines);
        contents.pipelines.push_back(facts);
    }
}

void interceptPipelineCaches(Interceptions& all) {
    if (activeFault().cachedPipeline) {
        intercept(all, {"vkDestroyPipelineCache"}, destroyPipelineCache);
    }
}

} // namespace stencil::faults
