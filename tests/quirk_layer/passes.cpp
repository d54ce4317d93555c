#include "tests/quirk_layer/layer.hpp"

#include <utility>

// Finds what a pass leaves undefined as it starts and ends.
namespace stencil::quirks {
namespace {

struct AttachmentLosses {
    VkImageAspectFlags byLayout = 0;
    VkImageAspectFlags byLoad = 0;
    VkImageAspectFlags byStore = 0;
};

struct PassFacts {
    std::vector<AttachmentLosses> attachments;
    std::uint32_t viewMask = 0;
    bool hasOneRgba8Attachment = false;
};

struct FramebufferFacts {
    std::vector<VkImageView> views;
    std::uint32_t layers = 1;
};

Registry<VkRenderPass, PassFacts> passFacts;
Registry<VkFramebuffer, FramebufferFacts> framebufferFacts;

void replaceLoadNone(VkAttachmentLoadOp& op) {
    if (op == VK_ATTACHMENT_LOAD_OP_NONE_EXT && acts(Quirk::LoadNone)) {
        op = VK_ATTACHMENT_LOAD_OP_LOAD;
    }
}

template <class Description> AttachmentLosses lossesOf(const Description& attachment) {
    const VkImageAspectFlags all = aspectsOf(attachment.format);
    const auto aspectsWith = [all](auto wanted, auto op, auto stencilOp) -> VkImageAspectFlags {
        constexpr VkImageAspectFlags kStencil = VK_IMAGE_ASPECT_STENCIL_BIT;
        return (op == wanted ? all & ~kStencil : 0) | (stencilOp == wanted ? all & kStencil : 0);
    };
    return {
        attachment.initialLayout == VK_IMAGE_LAYOUT_UNDEFINED ? all : 0,
        aspectsWith(VK_ATTACHMENT_LOAD_OP_DONT_CARE, attachment.loadOp, attachment.stencilLoadOp),
        aspectsWith(VK_ATTACHMENT_STORE_OP_DONT_CARE, attachment.storeOp,
                    attachment.stencilStoreOp)};
}

template <class Info>
VkResult createPassWith(const char* function, Info info, std::uint32_t viewMask,
                        const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
    PassFacts facts{.viewMask = viewMask};
    auto attachments = copyOf(info.pAttachments, info.attachmentCount);
    for (auto& attachment : attachments) {
        facts.attachments.push_back(lossesOf(attachment));
        replaceLoadNone(attachment.loadOp);
        replaceLoadNone(attachment.stencilLoadOp);
    }
    if (info.pSubpasses->colorAttachmentCount == 1) {
        const std::uint32_t color = info.pSubpasses->pColorAttachments->attachment;
        facts.hasOneRgba8Attachment =
            color != VK_ATTACHMENT_UNUSED && attachments[color].format == VK_FORMAT_R8G8B8A8_UNORM;
    }
    info.pAttachments = attachments.data();
    using Create = VkResult (*)(VkDevice, const Info*, const VkAllocationCallbacks*, VkRenderPass*);
    const VkResult result = next<Create>(function)(currentDevice(), &info, allocator, pass);
    passFacts[*pass] = facts;
    return result;
}

VkResult createPass(VkDevice, const VkRenderPassCreateInfo* info,
                    const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
    const auto* views = findInChain<VkRenderPassMultiviewCreateInfo>(
        info->pNext, VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO);
    const bool hasViews = views != nullptr && views->subpassCount > 0;
    return createPassWith("vkCreateRenderPass", *info, hasViews ? *views->pViewMasks : 0, allocator,
                          pass);
}

VkResult createPass2(VkDevice, const VkRenderPassCreateInfo2* info,
                     const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
    return createPassWith("vkCreateRenderPass2", *info, info->pSubpasses->viewMask, allocator,
                          pass);
}

VkResult createFramebuffer(VkDevice device, const VkFramebufferCreateInfo* info,
                           const VkAllocationCallbacks* allocator, VkFramebuffer* framebuffer) {
    const VkResult result =
        next<PFN_vkCreateFramebuffer>("vkCreateFramebuffer")(device, info, allocator, framebuffer);
    const bool hasViews = (info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) == 0;
    framebufferFacts[*framebuffer] = {
        copyOf(info->pAttachments, hasViews ? info->attachmentCount : 0), info->layers};
    return result;
}

void beforePass(VkCommandBuffer commands, const VkRenderPassBeginInfo& info) {
    const PassFacts& pass = passFacts[info.renderPass];
    FramebufferFacts framebuffer = framebufferFacts[info.framebuffer];
    if (const auto* late = findInChain<VkRenderPassAttachmentBeginInfo>(
            info.pNext, VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO)) {
        framebuffer.views = copyOf(late->pAttachments, late->attachmentCount);
    }
    for (std::size_t i = 0; i < std::min(pass.attachments.size(), framebuffer.views.size()); ++i) {
        const auto lossOf = [&](VkImageAspectFlags aspects) {
            return Loss{framebuffer.views[i], aspects, info.renderArea, framebuffer.layers,
                        pass.viewMask};
        };
        spoil(commands, lossOf(pass.attachments[i].byLayout), Quirk::UndefinedLayout);
        spoil(commands, lossOf(pass.attachments[i].byLoad), Quirk::DontCare);
        stateOf(commands).lossesAtEndOfPass.push_back(lossOf(pass.attachments[i].byStore));
    }
    if (pass.viewMask != 0) {
        loseAllState(commands);
    }
}

void afterPass(VkCommandBuffer commands) {
    for (const Loss& loss : std::exchange(stateOf(commands).lossesAtEndOfPass, {})) {
        spoil(commands, loss, Quirk::DontCare);
    }
}

void beginPass(VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
               VkSubpassContents contents) {
    beforePass(commands, *info);
    send("vkCmdBeginRenderPass", commands, info, contents);
}

void beginPass2(VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
                const VkSubpassBeginInfo* subpass) {
    beforePass(commands, *info);
    send("vkCmdBeginRenderPass2", commands, info, subpass);
}

void endPass(VkCommandBuffer commands) {
    send("vkCmdEndRenderPass", commands);
    afterPass(commands);
}

void endPass2(VkCommandBuffer commands, const VkSubpassEndInfo* subpass) {
    send("vkCmdEndRenderPass2", commands, subpass);
    afterPass(commands);
}

/// Deals with the attachments' losses, and returns them as the driver is to see them.
std::vector<VkRenderingAttachmentInfo> prepare(VkCommandBuffer commands,
                                               const VkRenderingInfo& info,
                                               std::vector<VkRenderingAttachmentInfo> attachments,
                                               VkImageAspectFlags aspect) {
    const bool loads = (info.flags & VK_RENDERING_RESUMING_BIT) == 0;
    const bool stores = (info.flags & VK_RENDERING_SUSPENDING_BIT) == 0;
    for (VkRenderingAttachmentInfo& attachment : attachments) {
        const Loss loss{attachment.imageView, aspect, info.renderArea, info.layerCount,
                        info.viewMask};
        if (loads && attachment.loadOp == VK_ATTACHMENT_LOAD_OP_DONT_CARE) {
            spoil(commands, loss, Quirk::DontCare);
        }
        if (stores && attachment.storeOp == VK_ATTACHMENT_STORE_OP_DONT_CARE) {
            stateOf(commands).lossesAtEndOfPass.push_back(loss);
        }
        replaceLoadNone(attachment.loadOp);
    }
    return attachments;
}

void beginRendering(VkCommandBuffer commands, const VkRenderingInfo* info) {
    const auto colors =
        prepare(commands, *info, copyOf(info->pColorAttachments, info->colorAttachmentCount),
                VK_IMAGE_ASPECT_COLOR_BIT);
    const auto depth =
        prepare(commands, *info, copyOf(info->pDepthAttachment, 1), VK_IMAGE_ASPECT_DEPTH_BIT);
    const auto stencil =
        prepare(commands, *info, copyOf(info->pStencilAttachment, 1), VK_IMAGE_ASPECT_STENCIL_BIT);
    VkRenderingInfo edited = *info;
    edited.pColorAttachments = colors.data();
    edited.pDepthAttachment = depth.empty() ? nullptr : depth.data();
    edited.pStencilAttachment = stencil.empty() ? nullptr : stencil.data();
    send("vkCmdBeginRendering", commands, &edited);
}

void endRendering(VkCommandBuffer commands) {
    send("vkCmdEndRendering", commands);
    afterPass(commands);
}

} // namespace

bool hasOneRgba8Attachment(VkRenderPass pass) { return passFacts[pass].hasOneRgba8Attachment; }

void interceptPasses(Interceptions& all) {
    intercept(all, {"vkCreateRenderPass"}, createPass);
    intercept(all, {"vkCreateRenderPass2"}, createPass2);
    intercept(all, {"vkCreateFramebuffer"}, createFramebuffer);
    intercept(all, {"vkCmdBeginRenderPass"}, beginPass);
    intercept(all, {"vkCmdBeginRenderPass2"}, beginPass2);
    intercept(all, {"vkCmdEndRenderPass"}, endPass);
    intercept(all, {"vkCmdEndRenderPass2"}, endPass2);
    intercept(all, {"vkCmdBeginRendering"}, beginRendering);
    intercept(all, {"vkCmdEndRendering"}, endRendering);
}

} // namespace stencil::quirks
