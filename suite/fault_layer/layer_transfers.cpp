#include "suite/fault_layer/layer.hpp"

#include <utility>

namespace stencil::faults {
namespace {

struct ImageFacts {
    VkExtent3D size{};
    bool used = false;
};

Registry<VkImage, ImageFacts>& images() {
    static Registry<VkImage, ImageFacts> facts;
    return facts;
}

/// A copy of the regions, after the fault has seen each.
template <class Region>
std::vector<Region> edited(const Region* regions, std::uint32_t count, const Hook<Region&>& hook) {
    std::vector<Region> all(regions, regions + count);
    for (Region& region : all) {
        if (hook) {
            hook(region);
        }
    }
    return all;
}

VkResult createImage(VkDevice device, const VkImageCreateInfo* info,
                     const VkAllocationCallbacks* allocator, VkImage* image) {
    const VkResult result =
        next<PFN_vkCreateImage>("vkCreateImage")(device, info, allocator, image);
    images()[*image] = {info->extent};
    return result;
}

VkResult createImageView(VkDevice device, const VkImageViewCreateInfo* original,
                         const VkAllocationCallbacks* allocator, VkImageView* view) {
    VkImageViewCreateInfo info = *original;
    // A view of a format that has only stencil may be an attachment's.
    if (activeFault().stencilView &&
        info.subresourceRange.aspectMask == VK_IMAGE_ASPECT_STENCIL_BIT &&
        info.format != VK_FORMAT_S8_UINT) {
        activeFault().stencilView(info);
    }
    images()[info.image].used = true;
    return next<PFN_vkCreateImageView>("vkCreateImageView")(device, &info, allocator, view);
}

void clearImage(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                const VkClearDepthStencilValue* original, std::uint32_t count,
                const VkImageSubresourceRange* ranges) {
    for (VkImageSubresourceRange range : std::vector(ranges, ranges + count)) {
        VkClearDepthStencilValue value = *original;
        if (activeFault().imageClear) {
            activeFault().imageClear(value, range);
        }
        next<PFN_vkCmdClearDepthStencilImage>("vkCmdClearDepthStencilImage")(
            commands, image, layout, &value, 1, &range);
    }
    images()[image].used = true;
}

void copyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                       VkImageLayout layout, std::uint32_t count,
                       const VkBufferImageCopy* regions) {
    ImageFacts& facts = images()[image];
    for (VkBufferImageCopy region : std::vector(regions, regions + count)) {
        Upload upload{region, facts.size, !std::exchange(facts.used, true)};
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

void copyImage(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
               VkImageLayout toLayout, std::uint32_t count, const VkImageCopy* regions) {
    next<PFN_vkCmdCopyImage>("vkCmdCopyImage")(commands, from, fromLayout, to, toLayout, count,
                                               edited(regions, count, activeFault().copy).data());
}

void blitImage(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
               VkImageLayout toLayout, std::uint32_t count, const VkImageBlit* regions,
               VkFilter filter) {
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
    intercept(all, {"vkCmdCopyImage"}, copyImage);
    intercept(all, {"vkCmdBlitImage"}, blitImage);
}

} // namespace stencil::faults
