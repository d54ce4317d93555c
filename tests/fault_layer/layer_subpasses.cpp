#include "tests/fault_layer/layer.hpp"

#include <utility>

// Follows which attachment each subpass tests against.
namespace stencil::faults {
namespace {

VkResult createFramebuffer(VkDevice device, const VkFramebufferCreateInfo* info,
                           const VkAllocationCallbacks* allocator, VkFramebuffer* framebuffer) {
    const VkResult result =
        next<PFN_vkCreateFramebuffer>("vkCreateFramebuffer")(device, info, allocator, framebuffer);
    const bool imageless = (info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0;
    layer().framebuffers[*framebuffer] = {
        {info->pAttachments, info->pAttachments + (imageless ? 0 : info->attachmentCount)},
        info->layers};
    return result;
}

void enterSubpass(CommandBuffer& buffer, std::uint32_t index) {
    const std::vector<SubpassPlan>& plans = layer().subpasses[buffer.renderPass];
    const SubpassPlan plan = index < plans.size() ? plans[index] : SubpassPlan{};
    const std::vector<VkImageView>& views = buffer.framebuffer.views;
    buffer.subpass = {
        index, plan.attachment < views.size() ? layer().views[views[plan.attachment]] : ViewFacts{},
        buffer.framebuffer.layers, plan.isAlsoInput};
}

void nextSubpass(VkCommandBuffer commands, VkSubpassContents contents) {
    sendHeldClear(commands);
    send("vkCmdNextSubpass", commands, contents);
    CommandBuffer& buffer = layer().commandBuffers[commands];
    buffer.passTakesCommands = contents == VK_SUBPASS_CONTENTS_INLINE;
    const SubpassFacts previous = buffer.subpass;
    enterSubpass(buffer, previous.index + 1);
    if (activeFault().laterSubpass) {
        activeFault().laterSubpass(buffer, previous);
    }
    sendStrayClear(commands, std::exchange(buffer.strayClear, std::nullopt));
}

} // namespace

void enterFirstSubpass(CommandBuffer& buffer, const VkRenderPassBeginInfo& info) {
    buffer.renderPass = info.renderPass;
    buffer.framebuffer = layer().framebuffers[info.framebuffer];
    const auto* given = findInChain<VkRenderPassAttachmentBeginInfo>(
        info.pNext, VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO);
    if (given != nullptr && given->attachmentCount > 0) {
        buffer.framebuffer.views.assign(given->pAttachments,
                                        given->pAttachments + given->attachmentCount);
    }
    enterSubpass(buffer, 0);
}

void inheritSubpass(CommandBuffer& buffer, const VkCommandBufferInheritanceInfo& info) {
    buffer.renderPass = info.renderPass;
    buffer.framebuffer = layer().framebuffers[info.framebuffer];
    enterSubpass(buffer, info.subpass);
    const auto* condition = findInChain<VkCommandBufferInheritanceConditionalRenderingInfoEXT>(
        info.pNext, VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_CONDITIONAL_RENDERING_INFO_EXT);
    buffer.inheritsCondition =
        condition != nullptr && condition->conditionalRenderingEnable != VK_FALSE;
}

void interceptSubpasses(Interceptions& all) {
    intercept(all, {"vkCreateFramebuffer"}, createFramebuffer);
    intercept(all, {"vkCmdNextSubpass"}, nextSubpass);
    intercept(
        all, {"vkCmdNextSubpass2"},
        +[](VkCommandBuffer commands, const VkSubpassBeginInfo* begin, const VkSubpassEndInfo*) {
            nextSubpass(commands, begin->contents);
        });
}

} // namespace stencil::faults
