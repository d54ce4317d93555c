#include "suite/fault_layer/layer.hpp"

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
    if (activeFault().stencilView &&
        info.subresourceRange.aspectMask == VK_IMAGE_ASPECT_STENCIL_BIT &&
        info.format != VK_FORMAT_S8_UINT) {
        activeFault().stencilView(info, image.shape);
    }
    image.used = true;
    image.justCleared.reset();
    const VkResult result =
        next<PFN_vkCreateImageView>("vkCreateImageView")(device, &info, allocator, view);
    layer().views[*view] = {image.shape, info.subresourceRange.baseMipLevel,
                            info.subresourceRange.layerCount};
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
            facts.justCleared = range;
        }
        next<PFN_vkCmdClearDepthStencilImage>("vkCmdClearDepthStencilImage")(
            commands, image, layout, &value, 1, &range);
    }
    facts.used = true;
}

void copyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                       VkImageLayout layout, std::uint32_t count,
                       const VkBufferImageCopy* regions) {
    ImageFacts& facts = layer().images[image];
    for (VkBufferImageCopy region : std::vector(regions, regions + count)) {
        const auto cleared = std::exchange(facts.justCleared, std::nullopt);
        Upload upload{region, facts.shape.size, !std::exchange(facts.used, true),
                      cleared && holds(*cleared, region.imageSubresource)};
        if (activeFault().upload &&
            region.imageSubresource.aspectMask == VK_IMAGE_ASPECT_STENCIL_BIT) {
            activeFault().upload(upload);
        }
        if (!upload.dropped) {
            next<PFN_vkCmdCopyBufferToImage>("vkCmdCopyBufferToImage")(commands, buffer, image,
                                                                       layout, 1, &region);
        }
    }
}

void copyImageToBuffer(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                       VkBuffer buffer, std::uint32_t count, const VkBufferImageCopy* regions) {
    layer().images[image].justCleared.reset();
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
    layer().images[from].justCleared = layer().images[to].justCleared = std::nullopt;
    next<PFN_vkCmdCopyImage>("vkCmdCopyImage")(
        commands, from, fromLayout, to, toLayout, count,
        edited(regions, count, activeFault().copy, layer().images[to].shape).data());
}

void blitImage(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
               VkImageLayout toLayout, std::uint32_t count, const VkImageBlit* regions,
               VkFilter filter) {
    layer().images[from].justCleared = layer().images[to].justCleared = std::nullopt;
    next<PFN_vkCmdBlitImage>("vkCmdBlitImage")(commands, from, fromLayout, to, toLayout, count,
                                               edited(regions, count, activeFault().blit).data(),
                                               filter);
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
