#include "tests/quirk_layer/layer.hpp"

#include <bit>

// Overwrites what the specification leaves undefined in images, and in copies of them.
namespace stencil::quirks {
namespace {

struct ViewFacts {
    ImageFacts image;
    // What the layer made to spoil the view. They are destroyed with it.
    VkRenderPass ownPass = VK_NULL_HANDLE;
    std::vector<VkFramebuffer> ownFramebuffers;
};

ViewFacts& viewFactsOf(VkImageView view) {
    static Registry<VkImageView, ViewFacts> all;
    return all[view];
}

VkResult createImage(VkDevice device, const VkImageCreateInfo* info,
                     const VkAllocationCallbacks* allocator, VkImage* image) {
    if (isRefused(info->format, info->usage)) {
        reportMisuse("an image has a format or a usage that the device lacks");
    }
    if (isOn(Quirk::Portability) && info->samples > 1 && info->arrayLayers > 1) {
        reportMisuse("a multisampled image has layers");
    }
    constexpr VkImageUsageFlags kAttached =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    const VkResult result =
        next<PFN_vkCreateImage>("vkCreateImage")(device, info, allocator, image);
    factsOf(*image) = {info->format, info->samples, info->tiling == VK_IMAGE_TILING_OPTIMAL,
                       (info->usage & kAttached) != 0};
    return result;
}

VkResult createView(VkDevice device, const VkImageViewCreateInfo* info,
                    const VkAllocationCallbacks* allocator, VkImageView* view) {
    const VkResult result =
        next<PFN_vkCreateImageView>("vkCreateImageView")(device, info, allocator, view);
    viewFactsOf(*view) = {factsOf(info->image)};
    return result;
}

void destroyView(VkDevice device, VkImageView view, const VkAllocationCallbacks* allocator) {
    ViewFacts& facts = viewFactsOf(view);
    for (VkFramebuffer framebuffer : facts.ownFramebuffers) {
        next<PFN_vkDestroyFramebuffer>("vkDestroyFramebuffer")(device, framebuffer, nullptr);
    }
    next<PFN_vkDestroyRenderPass>("vkDestroyRenderPass")(device, facts.ownPass, nullptr);
    facts = {};
    next<PFN_vkDestroyImageView>("vkDestroyImageView")(device, view, allocator);
}

void waitForEverything(VkCommandBuffer commands) {
    constexpr VkPipelineStageFlags kAll = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                  .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                  .dstAccessMask =
                                      VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    next<PFN_vkCmdPipelineBarrier>("vkCmdPipelineBarrier")(commands, kAll, kAll, 0, 1, &barrier, 0,
                                                           nullptr, 0, nullptr);
}

VkClearValue randomClearValue(VkImageAspectFlags aspects) {
    // Never 0 or 1, which a scene is likely to expect.
    const auto fraction = [] { return static_cast<float>(1 + noise() % 1000) / 1002; };
    if (aspects == VK_IMAGE_ASPECT_COLOR_BIT) {
        return {.color = {{fraction(), fraction(), fraction(), fraction()}}};
    }
    return {.depthStencil = {fraction(), noise() % 256}};
}

template <class Barrier>
void spoilDiscardedImages(VkCommandBuffer commands, std::span<const Barrier> barriers) {
    for (const Barrier& barrier : barriers) {
        const bool discards = barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED &&
                              barrier.newLayout != VK_IMAGE_LAYOUT_UNDEFINED;
        if (!discards || !factsOf(barrier.image).isAttachable || !acts(Quirk::UndefinedLayout)) {
            continue;
        }
        const VkImageSubresourceRange& range = barrier.subresourceRange;
        const VkClearValue value = randomClearValue(range.aspectMask);
        waitForEverything(commands);
        send(range.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT ? "vkCmdClearColorImage"
                                                           : "vkCmdClearDepthStencilImage",
             commands, barrier.image, VK_IMAGE_LAYOUT_GENERAL, &value, 1U, &range);
        waitForEverything(commands);
    }
}

void pipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags before,
                     VkPipelineStageFlags after, VkDependencyFlags flags, std::uint32_t memoryCount,
                     const VkMemoryBarrier* memory, std::uint32_t bufferCount,
                     const VkBufferMemoryBarrier* buffers, std::uint32_t imageCount,
                     const VkImageMemoryBarrier* images) {
    send("vkCmdPipelineBarrier", commands, before, after, flags, memoryCount, memory, bufferCount,
         buffers, imageCount, images);
    spoilDiscardedImages(commands, std::span(images, imageCount));
}

void pipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo* info) {
    send("vkCmdPipelineBarrier2", commands, info);
    spoilDiscardedImages(commands,
                         std::span(info->pImageMemoryBarriers, info->imageMemoryBarrierCount));
}

/// Copies each texel's highest byte of depth over the spare byte beside it. That takes a region for
/// each texel, so only the first ones get it.
void fillSpareBytes(VkCommandBuffer commands, VkBuffer buffer, const VkBufferImageCopy& region) {
    constexpr std::uint32_t kMostTexels = 64;
    const std::uint32_t width = region.imageExtent.width;
    const std::uint32_t pitch = std::max(width, region.bufferRowLength);
    std::vector<VkBufferCopy> copies;
    for (std::uint32_t i = 0; i < std::min(kMostTexels, width * region.imageExtent.height); ++i) {
        const VkDeviceSize texel = region.bufferOffset + 4 * (i / width * pitch + i % width);
        copies.push_back({.srcOffset = texel + 2, .dstOffset = texel + 3, .size = 1});
    }
    waitForEverything(commands);
    send("vkCmdCopyBuffer", commands, buffer, buffer, static_cast<std::uint32_t>(copies.size()),
         copies.data());
    waitForEverything(commands);
}

void copyImageToBuffer(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                       VkBuffer buffer, std::uint32_t count, const VkBufferImageCopy* regions) {
    send("vkCmdCopyImageToBuffer", commands, image, layout, buffer, count, regions);
    for (const VkBufferImageCopy& region : std::span(regions, count)) {
        if (region.imageSubresource.aspectMask == VK_IMAGE_ASPECT_DEPTH_BIT &&
            hasDepth24(factsOf(image).format) && acts(Quirk::D24TopBits)) {
            fillSpareBytes(commands, buffer, region);
        }
    }
}

void blitImage(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
               VkImageLayout toLayout, std::uint32_t count, const VkImageBlit* regions,
               VkFilter filter) {
    if ((hiddenFeaturesOf(factsOf(from).format) & VK_FORMAT_FEATURE_2_BLIT_SRC_BIT) != 0) {
        reportMisuse("a format is blitted that cannot be");
    }
    send("vkCmdBlitImage", commands, from, fromLayout, to, toLayout, count, regions, filter);
}

VkRenderPass makePassThatKeeps(const ImageFacts& image) {
    const VkAttachmentDescription attachment{.format = image.format,
                                             .samples = image.samples,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                             .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                             .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                             .stencilStoreOp = VK_ATTACHMENT_STORE_OP_STORE,
                                             .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
                                             .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference reference{0, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription subpass =
        aspectsOf(image.format) == VK_IMAGE_ASPECT_COLOR_BIT
            ? VkSubpassDescription{.colorAttachmentCount = 1, .pColorAttachments = &reference}
            : VkSubpassDescription{.pDepthStencilAttachment = &reference};
    const VkRenderPassCreateInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                      .attachmentCount = 1,
                                      .pAttachments = &attachment,
                                      .subpassCount = 1,
                                      .pSubpasses = &subpass};
    VkRenderPass pass = VK_NULL_HANDLE;
    next<PFN_vkCreateRenderPass>("vkCreateRenderPass")(currentDevice(), &info, nullptr, &pass);
    return pass;
}

} // namespace

ImageFacts& factsOf(VkImage image) {
    static Registry<VkImage, ImageFacts> all;
    return all[image];
}

void spoil(VkCommandBuffer commands, const Loss& loss, Quirk quirk) {
    const VkRect2D& area = loss.area;
    if (loss.view == VK_NULL_HANDLE || loss.aspects == 0 || area.extent.width == 0 ||
        area.extent.height == 0 || !acts(quirk)) {
        return;
    }
    ViewFacts& view = viewFactsOf(loss.view);
    if (view.ownPass == VK_NULL_HANDLE) {
        view.ownPass = makePassThatKeeps(view.image);
    }
    const VkFramebufferCreateInfo framebuffer{
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = view.ownPass,
        .attachmentCount = 1,
        .pAttachments = &loss.view,
        .width = area.offset.x + area.extent.width,
        .height = area.offset.y + area.extent.height,
        .layers = loss.viewMask != 0 ? static_cast<std::uint32_t>(std::bit_width(loss.viewMask))
                                     : loss.layers};
    next<PFN_vkCreateFramebuffer>("vkCreateFramebuffer")(currentDevice(), &framebuffer, nullptr,
                                                         &view.ownFramebuffers.emplace_back());
    const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                      .renderPass = view.ownPass,
                                      .framebuffer = view.ownFramebuffers.back(),
                                      .renderArea = area};
    waitForEverything(commands);
    send("vkCmdBeginRenderPass", commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    for (std::uint32_t layer = 0; layer < framebuffer.layers; ++layer) {
        if (loss.viewMask == 0 || (loss.viewMask >> layer & 1U) != 0) {
            const VkClearAttachment clear{loss.aspects, 0, randomClearValue(loss.aspects)};
            const VkClearRect rect{area, layer, 1};
            send("vkCmdClearAttachments", commands, 1U, &clear, 1U, &rect);
        }
    }
    send("vkCmdEndRenderPass", commands);
    waitForEverything(commands);
}

void interceptImages(Interceptions& all) {
    intercept(all, {"vkCreateImage"}, createImage);
    intercept(all, {"vkCreateImageView"}, createView);
    intercept(all, {"vkDestroyImageView"}, destroyView);
    intercept(all, {"vkCmdPipelineBarrier"}, pipelineBarrier);
    intercept(all, {"vkCmdPipelineBarrier2"}, pipelineBarrier2);
    intercept(all, {"vkCmdCopyImageToBuffer"}, copyImageToBuffer);
    intercept(all, {"vkCmdBlitImage"}, blitImage);
}

} // namespace stencil::quirks
