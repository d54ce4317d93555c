#include "tests/fault_layer/layer.hpp"

#include <span>
#include <utility>

namespace stencil::faults {
namespace {

/// A copy of the regions, after the fault has seen each.
template <class Region, class... Facts>
std::vector<Region> edited(const Region* regions, std::uint32_t count,
                           const Hook<Region&, const Facts&...>& hook, const Facts&... facts) {
    std::vector<Region> all(regions, regions + count);
    for (Region& region : all) {
        if (hook) {
            hook(region, facts...);
        }
    }
    return all;
}

bool holds(const VkImageSubresourceRange& range, const VkImageSubresourceLayers& part) {
    return part.mipLevel >= range.baseMipLevel &&
           part.mipLevel - range.baseMipLevel < range.levelCount &&
           part.baseArrayLayer >= range.baseArrayLayer &&
           part.baseArrayLayer - range.baseArrayLayer < range.layerCount;
}

bool hasBothAspects(VkFormat format) {
    return format >= VK_FORMAT_D16_UNORM_S8_UINT && format <= VK_FORMAT_D32_SFLOAT_S8_UINT;
}

void editStencilView(VkImageViewCreateInfo& info, ImageFacts& image) {
    if (activeFault().stencilView) {
        activeFault().stencilView(info, image.shape);
    }
    if (activeFault().laterStencilView && image.lastStencilView) {
        activeFault().laterStencilView(info, *image.lastStencilView);
    }
    const VkImageSubresourceRange& shown = info.subresourceRange;
    if (activeFault().clearedStencilView && image.justCleared &&
        holds(*image.justCleared, {kStencil, shown.baseMipLevel, shown.baseArrayLayer, 1})) {
        activeFault().clearedStencilView(info);
    }
    image.lastStencilView = info;
}

void noteCopy(VkCommandBuffer commands, VkImage from, VkImage to, VkImageAspectFlags aspects) {
    layer().images[from].forgetLatestUse();
    layer().images[to].forgetLatestUse();
    if (activeFault().afterCopy && (aspects & kStencil) != 0) {
        activeFault().afterCopy(layer().commandBuffers[commands]);
    }
}

VkResult createImage(VkDevice device, const VkImageCreateInfo* info,
                     const VkAllocationCallbacks* allocator, VkImage* image) {
    const VkResult result =
        next<PFN_vkCreateImage>("vkCreateImage")(device, info, allocator, image);
    const auto* separate = findInChain<VkImageStencilUsageCreateInfo>(
        info->pNext, VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO);
    layer().images[*image] = {{info->format, info->extent, info->samples, info->mipLevels,
                               info->arrayLayers, info->usage,
                               separate != nullptr ? separate->stencilUsage : info->usage}};
    return result;
}

VkResult createImageView(VkDevice device, const VkImageViewCreateInfo* original,
                         const VkAllocationCallbacks* allocator, VkImageView* view) {
    VkImageViewCreateInfo info = *original;
    ImageFacts& image = layer().images[info.image];
    // A view of a format that has only stencil may be an attachment's.
    if (info.subresourceRange.aspectMask == VK_IMAGE_ASPECT_STENCIL_BIT &&
        info.format != VK_FORMAT_S8_UINT) {
        editStencilView(info, image);
    }
    image.used = true;
    image.forgetLatestUse();
    const VkResult result =
        next<PFN_vkCreateImageView>("vkCreateImageView")(device, &info, allocator, view);
    layer().views[*view] = {image.shape,
                            info.subresourceRange.baseMipLevel,
                            info.subresourceRange.layerCount,
                            info.image,
                            *view,
                            info.subresourceRange.baseArrayLayer};
    return result;
}

void clearImage(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                const VkClearDepthStencilValue* original, std::uint32_t count,
                const VkImageSubresourceRange* ranges) {
    ImageFacts& facts = layer().images[image];
    for (VkImageSubresourceRange range : std::vector(ranges, ranges + count)) {
        VkClearDepthStencilValue value = *original;
        if (activeFault().imageClear) {
            activeFault().imageClear(value, range, facts.shape);
        }
        if ((range.aspectMask & kStencil) != 0) {
            auto earlier = std::exchange(facts.justCleared, range);
            if (earlier && activeFault().imageClearSpills &&
                activeFault().imageClearSpills(range, *earlier)) {
                earlier->aspectMask = kStencil;
                send("vkCmdClearDepthStencilImage", commands, image, layout, &value, 1U, &*earlier);
            }
        }
        if (range.aspectMask != 0) {
            send("vkCmdClearDepthStencilImage", commands, image, layout, &value, 1U, &range);
        }
    }
    facts.used = true;
    facts.justRendered = false;
}

void copyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                       VkImageLayout layout, std::uint32_t count,
                       const VkBufferImageCopy* regions) {
    ImageFacts& facts = layer().images[image];
    std::vector all(regions, regions + count);
    if (activeFault().uploadRegions) {
        activeFault().uploadRegions(all);
    }
    for (VkBufferImageCopy& region : all) {
        const auto cleared = std::exchange(facts.justCleared, std::nullopt);
        Upload upload{region, facts.shape.size, !std::exchange(facts.used, true),
                      cleared && holds(*cleared, region.imageSubresource),
                      std::exchange(facts.justRendered, false)};
        if (activeFault().upload &&
            region.imageSubresource.aspectMask == VK_IMAGE_ASPECT_STENCIL_BIT) {
            activeFault().upload(upload);
        }
        if (!upload.dropped) {
            next<PFN_vkCmdCopyBufferToImage>("vkCmdCopyBufferToImage")(commands, buffer, image,
                                                                       layout, 1, &region);
        }
        if (activeFault().depthUploadSpills && region.imageSubresource.aspectMask == kDepth &&
            hasBothAspects(facts.shape.format) && activeFault().depthUploadSpills(upload)) {
            region.imageSubresource.aspectMask = kStencil;
            send("vkCmdCopyBufferToImage", commands, buffer, image, layout, 1U, &region);
        }
    }
}

void copyImageToBuffer(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                       VkBuffer buffer, std::uint32_t count, const VkBufferImageCopy* regions) {
    layer().images[image].forgetLatestUse();
    std::vector all(regions, regions + count);
    for (VkBufferImageCopy& region : all) {
        if (activeFault().download && region.imageSubresource.aspectMask == kStencil) {
            activeFault().download(region);
        }
    }
    send("vkCmdCopyImageToBuffer", commands, image, layout, buffer, count, all.data());
}

void copyImage(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
               VkImageLayout toLayout, std::uint32_t count, const VkImageCopy* regions) {
    std::vector all = edited(regions, count, activeFault().copy, layer().images[to].shape);
    if (from == to) {
        all = edited(all.data(), count, activeFault().copyWithinImage);
    }
    if (activeFault().copyRegions) {
        activeFault().copyRegions(all);
    }
    std::erase_if(all, [](const VkImageCopy& copy) { return copy.dstSubresource.aspectMask == 0; });
    if (!all.empty()) {
        send("vkCmdCopyImage", commands, from, fromLayout, to, toLayout,
             static_cast<std::uint32_t>(all.size()), all.data());
    }
    noteCopy(commands, from, to, regions->dstSubresource.aspectMask);
}

void blitImage(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
               VkImageLayout toLayout, std::uint32_t count, const VkImageBlit* regions,
               VkFilter filter) {
    next<PFN_vkCmdBlitImage>("vkCmdBlitImage")(commands, from, fromLayout, to, toLayout, count,
                                               edited(regions, count, activeFault().blit).data(),
                                               filter);
    noteCopy(commands, from, to, regions->dstSubresource.aspectMask);
}

VkBufferImageCopy firstVersionOf(const VkBufferImageCopy2& region) {
    return {region.bufferOffset,     region.bufferRowLength, region.bufferImageHeight,
            region.imageSubresource, region.imageOffset,     region.imageExtent};
}

VkImageCopy firstVersionOf(const VkImageCopy2& region) {
    return {region.srcSubresource, region.srcOffset, region.dstSubresource, region.dstOffset,
            region.extent};
}

VkImageBlit firstVersionOf(const VkImageBlit2& region) {
    return {region.srcSubresource,
            {region.srcOffsets[0], region.srcOffsets[1]},
            region.dstSubresource,
            {region.dstOffsets[0], region.dstOffsets[1]}};
}

/// The second version of each command goes down as the first, so that one hook covers both.
template <class Info> auto regionsOf(const Info& info) {
    std::vector<decltype(firstVersionOf(*info.pRegions))> regions;
    for (const auto& region : std::span(info.pRegions, info.regionCount)) {
        regions.push_back(firstVersionOf(region));
    }
    return regions;
}

void copyBufferToImage2(VkCommandBuffer commands, const VkCopyBufferToImageInfo2* info) {
    copyBufferToImage(commands, info->srcBuffer, info->dstImage, info->dstImageLayout,
                      info->regionCount, regionsOf(*info).data());
}

void copyImageToBuffer2(VkCommandBuffer commands, const VkCopyImageToBufferInfo2* info) {
    copyImageToBuffer(commands, info->srcImage, info->srcImageLayout, info->dstBuffer,
                      info->regionCount, regionsOf(*info).data());
}

void copyImage2(VkCommandBuffer commands, const VkCopyImageInfo2* info) {
    copyImage(commands, info->srcImage, info->srcImageLayout, info->dstImage, info->dstImageLayout,
              info->regionCount, regionsOf(*info).data());
}

void blitImage2(VkCommandBuffer commands, const VkBlitImageInfo2* info) {
    blitImage(commands, info->srcImage, info->srcImageLayout, info->dstImage, info->dstImageLayout,
              info->regionCount, regionsOf(*info).data(), info->filter);
}

} // namespace

void interceptTransfers(Interceptions& all) {
    intercept(all, {"vkCreateImage"}, createImage);
    intercept(all, {"vkCreateImageView"}, createImageView);
    intercept(all, {"vkCmdClearDepthStencilImage"}, clearImage);
    intercept(all, {"vkCmdCopyBufferToImage"}, copyBufferToImage);
    intercept(all, {"vkCmdCopyImageToBuffer"}, copyImageToBuffer);
    intercept(all, {"vkCmdCopyImage"}, copyImage);
    intercept(all, {"vkCmdBlitImage"}, blitImage);
    intercept(all, {"vkCmdCopyBufferToImage2"}, copyBufferToImage2);
    intercept(all, {"vkCmdCopyImageToBuffer2"}, copyImageToBuffer2);
    intercept(all, {"vkCmdCopyImage2"}, copyImage2);
    intercept(all, {"vkCmdBlitImage2"}, blitImage2);
}

} // namespace stencil::faults
