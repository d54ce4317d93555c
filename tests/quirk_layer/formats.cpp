#include "tests/quirk_layer/layer.hpp"

// Hides formats, and what they can do.
namespace stencil::quirks {
namespace {

constexpr VkFormatFeatureFlags2 kEveryFeature = ~VkFormatFeatureFlags2{0};

template <class Properties> void hideFeatures(VkFormat format, Properties& properties) {
    const VkFormatFeatureFlags2 hidden = hiddenFeaturesOf(format);
    properties.linearTilingFeatures &= ~hidden;
    properties.optimalTilingFeatures &= ~hidden;
    properties.bufferFeatures &= ~hidden;
}

void getFormatProperties(VkPhysicalDevice physical, VkFormat format,
                         VkFormatProperties* properties) {
    ask("vkGetPhysicalDeviceFormatProperties", physical, format, properties);
    hideFeatures(format, *properties);
}

void getFormatProperties2(VkPhysicalDevice physical, VkFormat format,
                          VkFormatProperties2* properties) {
    ask("vkGetPhysicalDeviceFormatProperties2", physical, format, properties);
    hideFeatures(format, properties->formatProperties);
    if (auto* wide = findInChain<VkFormatProperties3>(properties->pNext,
                                                      VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3)) {
        hideFeatures(format, *wide);
    }
}

VkResult getImageProperties(VkPhysicalDevice physical, VkFormat format, VkImageType type,
                            VkImageTiling tiling, VkImageUsageFlags usage, VkImageCreateFlags flags,
                            VkImageFormatProperties* properties) {
    *properties = {};
    return isRefused(format, usage)
               ? VK_ERROR_FORMAT_NOT_SUPPORTED
               : ask<VkResult>("vkGetPhysicalDeviceImageFormatProperties", physical, format, type,
                               tiling, usage, flags, properties);
}

VkResult getImageProperties2(VkPhysicalDevice physical,
                             const VkPhysicalDeviceImageFormatInfo2* info,
                             VkImageFormatProperties2* properties) {
    properties->imageFormatProperties = {};
    return isRefused(info->format, info->usage)
               ? VK_ERROR_FORMAT_NOT_SUPPORTED
               : ask<VkResult>("vkGetPhysicalDeviceImageFormatProperties2", physical, info,
                               properties);
}

} // namespace

VkImageAspectFlags aspectsOf(VkFormat format) {
    switch (format) {
    case VK_FORMAT_S8_UINT: return VK_IMAGE_ASPECT_STENCIL_BIT;
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_X8_D24_UNORM_PACK32:
    case VK_FORMAT_D32_SFLOAT: return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_FORMAT_D16_UNORM_S8_UINT:
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_D32_SFLOAT_S8_UINT:
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    default: return VK_IMAGE_ASPECT_COLOR_BIT;
    }
}

bool hasDepth24(VkFormat format) {
    return format == VK_FORMAT_X8_D24_UNORM_PACK32 || format == VK_FORMAT_D24_UNORM_S8_UINT;
}

VkFormatFeatureFlags2 hiddenFeaturesOf(VkFormat format) {
    if ((hasDepth24(format) && acts(Quirk::NoD24S8)) ||
        (format == VK_FORMAT_D32_SFLOAT_S8_UINT && acts(Quirk::NoD32S8)) ||
        (format == VK_FORMAT_S8_UINT && acts(Quirk::NoS8))) {
        return kEveryFeature;
    }
    const bool hasStencil = (aspectsOf(format) & VK_IMAGE_ASPECT_STENCIL_BIT) != 0;
    if (hasStencil && acts(Quirk::NoTransfer)) {
        return ~VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT;
    }
    if (hasStencil && acts(Quirk::NoBlit)) {
        return VK_FORMAT_FEATURE_2_BLIT_SRC_BIT | VK_FORMAT_FEATURE_2_BLIT_DST_BIT;
    }
    return 0;
}

bool isRefused(VkFormat format, VkImageUsageFlags usage) {
    constexpr VkImageUsageFlags kCopiedOrSampled = VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                                   VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                                                   VK_IMAGE_USAGE_SAMPLED_BIT;
    const VkFormatFeatureFlags2 hidden = hiddenFeaturesOf(format);
    const bool isOnlyAttachable = (hidden & VK_FORMAT_FEATURE_2_TRANSFER_SRC_BIT) != 0;
    return hidden == kEveryFeature || (isOnlyAttachable && (usage & kCopiedOrSampled) != 0);
}

void interceptFormats(Interceptions& all) {
    intercept(all, {"vkGetPhysicalDeviceFormatProperties"}, getFormatProperties);
    intercept(all, {"vkGetPhysicalDeviceFormatProperties2"}, getFormatProperties2);
    intercept(all, {"vkGetPhysicalDeviceImageFormatProperties"}, getImageProperties);
    intercept(all, {"vkGetPhysicalDeviceImageFormatProperties2"}, getImageProperties2);
}

} // namespace stencil::quirks
