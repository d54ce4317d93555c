#include "tests/fault_layer/layer.hpp"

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
    layer().images[*image] = {{info->format, info->extent}};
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
    layer().views[*view] = {image.shape, info.subresourceRange.baseMipLevel,
                            info.subresourceRange.layerCount, info.image};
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
        next<PFN_vkCmdClearDepthStencilImage>("vkCmdClearDepthStencilImage")(
            commands, image, layout, &value, 1, &range);
    }
    facts.used = true;
    facts.justRendered = false;
}

void copyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                       VkImageLayout layout, std::uint32_t count,
                       const VkBufferImageCopy* regions) {
    ImageFacts& facts = layer().images[image];
    for (VkBufferImageCopy region : std::vector(regions, regions + count)) {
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

} // namespace

void interceptTransfers(Interceptions& all) {
    intercept(all, {"vkCreateImage"}, createImage);
    intercept(all, {"vkCreateImageView"}, createImageView);
    intercept(all, {"vkCmdClearDepthStencilImage"}, clearImage);
    intercept(all, {"vkCmdCopyBufferToImage"}, copyBufferToImage);
    intercept(all, {"vkCmdCopyImageToBuffer"}, copyImageToBuffer);
    intercept(all, {"vkCmdCopyImage"}, copyImage);
    intercept(all, {"vkCmdBlitImage"}, blitImage);
}

} // namespace stencil::faults
