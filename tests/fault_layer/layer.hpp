#pragma once

#include "tests/fault_layer/fault.hpp"
#include "tests/layer_chain/chain.hpp"

#include <thread>

namespace stencil::faults {

using namespace layers;

inline constexpr std::array kTestStates{
    VK_DYNAMIC_STATE_STENCIL_REFERENCE,   VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,  VK_DYNAMIC_STATE_STENCIL_OP,
    VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,  VK_DYNAMIC_STATE_DEPTH_COMPARE_OP};

struct SubpassPlan {
    /// Of depth and stencil.
    std::uint32_t attachment = VK_ATTACHMENT_UNUSED;
    bool isAlsoInput = false;
};

struct FramebufferFacts {
    /// An imageless framebuffer has none until a pass begins.
    std::vector<VkImageView> views;
    std::uint32_t layers = 1;
};

struct CommandBuffer : Recording {
    bool passTakesCommands = false;
    int passes = 0;
    VkRenderPass renderPass = VK_NULL_HANDLE;
    FramebufferFacts framebuffer;
    std::map<VkPipeline, std::size_t> pipelineNumbers;
    std::vector<VkCommandBuffer> executed;
    bool wasSubmitted = false;
    bool inheritsCondition = false;
    std::optional<std::uint32_t> conditionWord;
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
    Registry<VkCommandBuffer, CommandBuffer> commandBuffers;
    Registry<VkImage, ImageFacts> images;
    Registry<VkImageView, ViewFacts> views;
    Registry<VkPipeline, PipelineFacts> pipelines;
    Registry<VkRenderPass, std::vector<SubpassPlan>> subpasses;
    Registry<VkFramebuffer, FramebufferFacts> framebuffers;
    std::thread::id firstThread;
};
Layer& layer();

void interceptPipelines(Interceptions& all);
void interceptPipelineCaches(Interceptions& all);
void interceptClears(Interceptions& all);
void interceptDraws(Interceptions& all);
void interceptPasses(Interceptions& all);
void interceptSubpasses(Interceptions& all);
void interceptRasterState(Interceptions& all);
void interceptMemory(Interceptions& all);
void interceptBarriers(Interceptions& all);
void interceptResubmissions(Interceptions& all);
void interceptTransfers(Interceptions& all);

void sendTestState(VkCommandBuffer commands, const TestState& state);
void sendHeldClear(VkCommandBuffer commands);
/// Sends it even where only secondaries may be recorded, which the software drivers accept.
void sendStrayClear(VkCommandBuffer commands, const std::optional<ClearCall>& clear);

PipelineFacts withLibraries(PipelineFacts own, const VkGraphicsPipelineCreateInfo& info);
void borrowFromEarlierPipelines(PipelineFacts& facts, VkPipelineCache cache,
                                const VkGraphicsPipelineCreateInfo& info);

void enterFirstSubpass(CommandBuffer& buffer, const VkRenderPassBeginInfo& info);
void inheritSubpass(CommandBuffer& buffer, const VkCommandBufferInheritanceInfo& info);

RasterState rasterStateOf(const VkGraphicsPipelineCreateInfo& info, const PipelineFacts& facts);
/// The static states of a pipeline that the fault needs to be dynamic.
std::vector<VkDynamicState> rasterStatesTakenOver(const PipelineFacts& facts);
void takeStaticRasterState(Recording& recording);
void sendDepthBias(VkCommandBuffer commands, const DrawCall& call);
void drawInParts(VkCommandBuffer commands, const DrawCall& call, const Hook<>& issue);

void createConditions(VkDevice device);
void drawForEachSubmission(VkCommandBuffer commands, const DrawCall& call, const Hook<>& issue);
void noteSubmission(VkCommandBuffer commands);

} // namespace stencil::faults
