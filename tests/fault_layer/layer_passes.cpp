#include "tests/fault_layer/layer.hpp"

#include <span>
#include <utility>

namespace stencil::faults {
namespace {

struct RenderPassFacts {
    PassOps ops;
    std::uint32_t attachment = VK_ATTACHMENT_UNUSED;
    std::uint32_t viewMask = 0;
};

Registry<VkRenderPass, RenderPassFacts>& renderPasses() {
    static Registry<VkRenderPass, RenderPassFacts> facts;
    return facts;
}

template <class Subpass> SubpassPlan planOf(const Subpass& subpass) {
    const auto* tested = subpass.pDepthStencilAttachment;
    if (tested == nullptr || tested->attachment == VK_ATTACHMENT_UNUSED) {
        return {};
    }
    return {tested->attachment,
            std::any_of(subpass.pInputAttachments,
                        subpass.pInputAttachments + subpass.inputAttachmentCount,
                        [&](const auto& input) { return input.attachment == tested->attachment; })};
}

std::uint32_t firstViewMask(const VkRenderPassCreateInfo& info) {
    const auto* views = findInChain<VkRenderPassMultiviewCreateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO);
    return views != nullptr && views->subpassCount > 0 ? views->pViewMasks[0] : 0;
}

std::uint32_t firstViewMask(const VkRenderPassCreateInfo2& info) {
    return info.pSubpasses[0].viewMask;
}

void editOps(PassOps& ops) {
    if (activeFault().passOps) {
        activeFault().passOps(ops);
    }
}

template <class Info>
VkResult createRenderPass(const char* function, VkDevice device, Info info,
                          const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
    std::vector attachments(info.pAttachments, info.pAttachments + info.attachmentCount);
    const auto* reference = info.pSubpasses[0].pDepthStencilAttachment;
    RenderPassFacts facts{.attachment =
                              reference != nullptr ? reference->attachment : VK_ATTACHMENT_UNUSED,
                          .viewMask = firstViewMask(info)};
    if (facts.attachment != VK_ATTACHMENT_UNUSED) {
        auto& used = attachments[facts.attachment];
        VkSubpassDescriptionDepthStencilResolve unused{};
        VkSubpassDescriptionDepthStencilResolve* resolve = nullptr;
        if constexpr (std::is_same_v<Info, VkRenderPassCreateInfo2>) {
            resolve = findInChain<VkSubpassDescriptionDepthStencilResolve>(
                info.pSubpasses[0].pNext,
                VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
        }
        resolve = resolve != nullptr ? resolve : &unused;
        facts.ops = {used.format >= VK_FORMAT_S8_UINT,
                     false,
                     used.loadOp,
                     used.stencilLoadOp,
                     resolve->depthResolveMode,
                     resolve->stencilResolveMode,
                     used.storeOp,
                     reference->layout,
                     used.stencilStoreOp};
        editOps(facts.ops);
        used.loadOp = facts.ops.depthLoad;
        used.stencilLoadOp = facts.ops.stencilLoad;
        resolve->depthResolveMode = facts.ops.depthResolve;
        resolve->stencilResolveMode = facts.ops.stencilResolve;
    }
    info.pAttachments = attachments.data();
    const VkResult result =
        next<VkResult (*)(VkDevice, const Info*, const VkAllocationCallbacks*, VkRenderPass*)>(
            function)(device, &info, allocator, pass);
    renderPasses()[*pass] = facts;
    std::vector<SubpassPlan>& plans = layer().subpasses[*pass];
    plans.resize(info.subpassCount);
    std::transform(info.pSubpasses, info.pSubpasses + info.subpassCount, plans.begin(),
                   [](const auto& subpass) { return planOf(subpass); });
    return result;
}

/// A new command buffer may have the handle of a freed one, and must not have its past.
VkResult allocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo* info,
                                VkCommandBuffer* handles) {
    const VkResult result =
        next<PFN_vkAllocateCommandBuffers>("vkAllocateCommandBuffers")(device, info, handles);
    for (std::uint32_t i = 0; i < info->commandBufferCount && result == VK_SUCCESS; ++i) {
        layer().commandBuffers[handles[i]] = {};
    }
    return result;
}

VkResult beginCommandBuffer(VkCommandBuffer commands, const VkCommandBufferBeginInfo* info) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    const History before = std::exchange(buffer, {}).history;
    if (!before.draws.empty()) {
        buffer.history.lastRecording = before.draws.back();
    }
    buffer.isSecondary = (info->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0;
    if (buffer.isSecondary && info->pInheritanceInfo != nullptr) {
        inheritSubpass(buffer, *info->pInheritanceInfo);
        const auto* formats = findInChain<VkCommandBufferInheritanceRenderingInfo>(
            info->pInheritanceInfo->pNext,
            VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO);
        buffer.inheritsStencilAlone = formats != nullptr &&
                                      formats->depthAttachmentFormat == VK_FORMAT_UNDEFINED &&
                                      formats->stencilAttachmentFormat != VK_FORMAT_UNDEFINED;
    }
    buffer.onOtherThread = std::this_thread::get_id() != layer().firstThread;
    return next<PFN_vkBeginCommandBuffer>("vkBeginCommandBuffer")(commands, info);
}

void spillLoadClear(VkCommandBuffer commands, const PassStart& start) {
    const ViewFacts& target = start.target;
    const VkClearDepthStencilValue value{0, start.stencilValue};
    std::uint32_t index = target.firstLayer;
    for (std::uint32_t mask = activeFault().loadClearSpills(start); mask != 0;
         mask >>= 1U, ++index) {
        const VkImageSubresourceRange range{kStencil, target.level, 1, index, 1};
        if ((mask & 1U) != 0) {
            // The software drivers clear an image whatever its layout and usage.
            send("vkCmdClearDepthStencilImage", commands, target.handle, VK_IMAGE_LAYOUT_GENERAL,
                 &value, 1U, &range);
        }
    }
}

void startPass(VkCommandBuffer commands, PassStart& start, bool takesCommands) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    buffer.passTakesCommands = takesCommands;
    buffer.passIsFirst = buffer.passes++ == 0;
    buffer.passHasCleared = start.ops.depthLoad == VK_ATTACHMENT_LOAD_OP_CLEAR ||
                            start.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR;
    buffer.passUsedDepth = buffer.passUsedStencil = false;
    if (activeFault().passStart) {
        activeFault().passStart(buffer, start);
    }
    if (activeFault().loadClearSpills && start.target.image.hasStencil()) {
        spillLoadClear(commands, start);
    }
    buffer.pass = start;
    buffer.history.passes.push_back(start);
    layer().images[start.target.handle].justRendered = true;
    buffer.draws.clear();
    buffer.lastWholeClear.reset();
    if (start.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR) {
        buffer.lastWholeClear = WholeClear{start.stencilValue, 0};
    }
}

void beginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo* original,
                     VkSubpassContents contents) {
    VkRenderPassBeginInfo info = *original;
    const RenderPassFacts& facts = renderPasses()[info.renderPass];
    std::vector values(info.pClearValues, info.pClearValues + info.clearValueCount);
    std::uint32_t unused = 0;
    std::uint32_t& value =
        facts.attachment < values.size() ? values[facts.attachment].depthStencil.stencil : unused;
    PassStart start{facts.ops, info.renderArea, value, value};
    CommandBuffer& buffer = layer().commandBuffers[commands];
    enterFirstSubpass(buffer, info);
    start.target = buffer.subpass.target;
    start.viewMask = facts.viewMask;
    startPass(commands, start, contents == VK_SUBPASS_CONTENTS_INLINE);
    value = start.stencilValue;
    info.renderArea = start.area;
    info.pClearValues = values.data();
    next<PFN_vkCmdBeginRenderPass>("vkCmdBeginRenderPass")(commands, &info, contents);
    sendStrayClear(commands, std::exchange(buffer.strayClear, std::nullopt));
}

void beginRendering(VkCommandBuffer commands, const VkRenderingInfo* original) {
    VkRenderingInfo info = *original;
    VkRenderingAttachmentInfo depth =
        info.pDepthAttachment != nullptr ? *info.pDepthAttachment : VkRenderingAttachmentInfo{};
    VkRenderingAttachmentInfo stencil =
        info.pStencilAttachment != nullptr ? *info.pStencilAttachment : VkRenderingAttachmentInfo{};
    PassStart start{{stencil.imageView != VK_NULL_HANDLE, true, depth.loadOp, stencil.loadOp,
                     depth.resolveMode, stencil.resolveMode, depth.storeOp, stencil.imageLayout,
                     stencil.storeOp},
                    info.renderArea,
                    stencil.clearValue.depthStencil.stencil,
                    depth.clearValue.depthStencil.stencil,
                    layer().views[stencil.imageView],
                    (info.flags & VK_RENDERING_RESUMING_BIT) != 0,
                    info.viewMask};
    CommandBuffer& buffer = layer().commandBuffers[commands];
    buffer.subpass = {0, start.target, info.viewMask != 0 ? 1 : info.layerCount};
    editOps(start.ops);
    startPass(commands, start,
              (info.flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT) == 0);
    depth.loadOp = start.ops.depthLoad;
    depth.resolveMode = start.ops.depthResolve;
    stencil.loadOp = start.ops.stencilLoad;
    stencil.resolveMode = start.ops.stencilResolve;
    stencil.clearValue.depthStencil.stencil = start.stencilValue;
    depth.resolveImageView = stencil.resolveImageView = depth.resolveImageView != VK_NULL_HANDLE
                                                            ? depth.resolveImageView
                                                            : stencil.resolveImageView;
    info.renderArea = start.area;
    info.pDepthAttachment = info.pDepthAttachment != nullptr ? &depth : nullptr;
    info.pStencilAttachment = info.pStencilAttachment != nullptr ? &stencil : nullptr;
    next<PFN_vkCmdBeginRendering>("vkCmdBeginRendering")(commands, &info);
    sendStrayClear(commands, std::exchange(buffer.strayClear, std::nullopt));
}

void executeCommands(VkCommandBuffer commands, std::uint32_t count,
                     const VkCommandBuffer* original) {
    CommandBuffer& primary = layer().commandBuffers[commands];
    std::vector<VkCommandBuffer>& executed = primary.executed;
    std::vector<Secondary> secondaries;
    for (VkCommandBuffer handle : std::span(original, count)) {
        const std::vector<PastDraw>& draws = layer().commandBuffers[handle].draws;
        secondaries.push_back({handle, !draws.empty(), std::ranges::count(executed, handle) > 0});
        executed.push_back(handle);
        if (!draws.empty()) {
            primary.history.lastSecondary = {draws.back().state, primary.history.draws.size()};
        }
    }
    if (activeFault().secondaries) {
        activeFault().secondaries(secondaries);
    }
    std::vector<VkCommandBuffer> handles(secondaries.size());
    std::transform(secondaries.begin(), secondaries.end(), handles.begin(),
                   std::mem_fn(&Secondary::handle));
    if (!handles.empty()) {
        send("vkCmdExecuteCommands", commands, static_cast<std::uint32_t>(handles.size()),
             handles.data());
    }
}

template <class Result> Result endCommands(const char* function, VkCommandBuffer commands) {
    sendHeldClear(commands);
    return next<Result (*)(VkCommandBuffer)>(function)(commands);
}

void endPass(const char* function, VkCommandBuffer commands) {
    CommandBuffer& buffer = layer().commandBuffers[commands];
    if (activeFault().passEndScribbles && buffer.pass && buffer.pass->ops.hasStencil &&
        buffer.subpass.target.image.hasStencil() && buffer.passTakesCommands &&
        activeFault().passEndScribbles(buffer)) {
        sendHeldClear(commands);
        buffer.heldClear = {{VK_IMAGE_ASPECT_STENCIL_BIT, 0, {.depthStencil = {0, 0xDE}}},
                            {{buffer.pass->area, 0, 1}}};
    }
    buffer.pass.reset();
    endCommands<void>(function, commands);
}

} // namespace

void interceptPasses(Interceptions& all) {
    using Allocator = const VkAllocationCallbacks*;
    intercept(
        all, {"vkCreateRenderPass"},
        +[](VkDevice device, const VkRenderPassCreateInfo* info, Allocator allocator,
            VkRenderPass* pass) {
            return createRenderPass("vkCreateRenderPass", device, *info, allocator, pass);
        });
    intercept(
        all, {"vkCreateRenderPass2", "vkCreateRenderPass2KHR"},
        +[](VkDevice device, const VkRenderPassCreateInfo2* info, Allocator allocator,
            VkRenderPass* pass) {
            return createRenderPass("vkCreateRenderPass2", device, *info, allocator, pass);
        });
    intercept(all, {"vkCmdExecuteCommands"}, executeCommands);
    intercept(all, {"vkAllocateCommandBuffers"}, allocateCommandBuffers);
    intercept(all, {"vkBeginCommandBuffer"}, beginCommandBuffer);
    intercept(all, {"vkCmdBeginRenderPass"}, beginRenderPass);
    intercept(
        all, {"vkCmdBeginRenderPass2"},
        +[](VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
            const VkSubpassBeginInfo* subpass) {
            beginRenderPass(commands, info, subpass->contents);
        });
    intercept(
        all, {"vkCmdEndRenderPass2"}, +[](VkCommandBuffer commands, const VkSubpassEndInfo*) {
            endPass("vkCmdEndRenderPass", commands);
        });
    intercept(all, {"vkCmdBeginRendering"}, beginRendering);
    intercept(
        all, {"vkCmdEndRenderPass"},
        +[](VkCommandBuffer commands) { endPass("vkCmdEndRenderPass", commands); });
    intercept(
        all, {"vkCmdEndRendering"},
        +[](VkCommandBuffer commands) { endPass("vkCmdEndRendering", commands); });
    intercept(
        all, {"vkEndCommandBuffer"}, +[](VkCommandBuffer commands) {
            return endCommands<VkResult>("vkEndCommandBuffer", commands);
        });
}

} // namespace stencil::faults
