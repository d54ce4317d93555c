#include "tests/quirk_layer/layer.hpp"

#include <bit>

// The extensions, features and limits that the device reports, and that it holds the program to.
namespace stencil::quirks {
namespace {

// The headers declare VK_KHR_portability_subset only among the beta extensions.
constexpr std::string_view kPortabilitySubset = "VK_KHR_portability_subset";
constexpr auto kPortabilityFeaturesType = static_cast<VkStructureType>(1000163000);
struct PortabilityFeatures {
    VkBaseOutStructure head;
    std::array<VkBool32, 15> features;
};

using Extensions = std::set<std::string, std::less<>>;

Extensions driversExtensions(VkPhysicalDevice physical) {
    const auto enumerate = reinterpret_cast<PFN_vkEnumerateDeviceExtensionProperties>(
        instanceFunctionBelow("vkEnumerateDeviceExtensionProperties"));
    std::uint32_t count = 0;
    enumerate(physical, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> listed(count);
    enumerate(physical, nullptr, &count, listed.data());
    Extensions names;
    for (const VkExtensionProperties& extension : listed) {
        names.emplace(extension.extensionName);
    }
    return names;
}

Extensions offeredExtensions(VkPhysicalDevice physical) {
    Extensions names = driversExtensions(physical);
    // With these, a program could draw or reach memory by calls that the layer does not see.
    for (const char* name :
         {"VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library",
          "VK_EXT_extended_dynamic_state3", "VK_EXT_shader_object", "VK_EXT_multi_draw",
          "VK_EXT_external_memory_host", "VK_KHR_map_memory2", "VK_EXT_host_image_copy",
          "VK_EXT_mesh_shader"}) {
        names.erase(name);
    }
    if (isOn(Quirk::LoadNone)) {
        names.emplace(VK_EXT_LOAD_STORE_OP_NONE_EXTENSION_NAME);
    }
    if (acts(Quirk::Minimal)) {
        names.clear();
    }
    if (isOn(Quirk::Portability)) {
        names.emplace(kPortabilitySubset);
    }
    return names;
}

VkResult enumerateExtensions(VkPhysicalDevice physical, const char* layerName, std::uint32_t* count,
                             VkExtensionProperties* listed) {
    if (layerName != nullptr) {
        return ask<VkResult>("vkEnumerateDeviceExtensionProperties", physical, layerName, count,
                             listed);
    }
    std::uint32_t written = 0;
    for (const std::string& name : offeredExtensions(physical)) {
        if (listed != nullptr) {
            if (written == *count) {
                return VK_INCOMPLETE;
            }
            listed[written] = {.specVersion = 1};
            name.copy(listed[written].extensionName, VK_MAX_EXTENSION_NAME_SIZE - 1);
        }
        ++written;
    }
    *count = written;
    return VK_SUCCESS;
}

void getFeatures(VkPhysicalDevice physical, VkPhysicalDeviceFeatures* features) {
    ask("vkGetPhysicalDeviceFeatures", physical, features);
    if (isOn(Quirk::ImpreciseQueries)) {
        features->occlusionQueryPrecise = VK_FALSE;
    }
    if (isOn(Quirk::Minimal)) {
        // Vulkan demands this feature, and one kind of compressed texture.
        *features = {.robustBufferAccess = VK_TRUE, .textureCompressionBC = VK_TRUE};
    }
}

void getFeatures2(VkPhysicalDevice physical, VkPhysicalDeviceFeatures2* features) {
    ask("vkGetPhysicalDeviceFeatures2", physical, features);
    getFeatures(physical, &features->features);
    auto* multiview = findInChain<VkPhysicalDeviceMultiviewFeatures>(
        features->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES);
    if (multiview != nullptr && isOn(Quirk::Minimal)) {
        multiview->multiviewGeometryShader = VK_FALSE;
        multiview->multiviewTessellationShader = VK_FALSE;
    }
    auto* subset = findInChain<PortabilityFeatures>(features->pNext, kPortabilityFeaturesType);
    if (subset != nullptr && acts(Quirk::Portability)) {
        subset->features.fill(VK_FALSE);
    }
}

/// From the table of required limits (limits-minmax).
void takeLeastLimits(VkPhysicalDeviceLimits& limits) {
    for (std::uint32_t* limit :
         {&limits.maxImageDimension1D, &limits.maxImageDimension2D, &limits.maxImageDimensionCube,
          &limits.maxFramebufferWidth, &limits.maxFramebufferHeight,
          &limits.maxViewportDimensions[0], &limits.maxViewportDimensions[1],
          &limits.maxMemoryAllocationCount}) {
        *limit = 4096;
    }
    limits.viewportBoundsRange[0] = -8192;
    limits.viewportBoundsRange[1] = 8191;
    limits.maxImageArrayLayers = limits.maxFramebufferLayers = 256;
    limits.maxColorAttachments = limits.maxBoundDescriptorSets = 4;
    limits.maxPerStageDescriptorStorageBuffers = 4;
    limits.maxDrawIndirectCount = limits.maxViewports = 1;
    limits.maxDrawIndexedIndexValue = 0xFFFFFF;
    limits.maxPushConstantsSize = 128;
    limits.maxStorageBufferRange = 128 << 20;
    limits.minUniformBufferOffsetAlignment = limits.minStorageBufferOffsetAlignment = kAtomSize;
    limits.minTexelBufferOffsetAlignment = kAtomSize;
    std::fill_n(limits.pointSizeRange, 2, 1.0F);
    std::fill_n(limits.lineWidthRange, 2, 1.0F);
}

void getProperties(VkPhysicalDevice physical, VkPhysicalDeviceProperties* properties) {
    ask("vkGetPhysicalDeviceProperties", physical, properties);
    VkPhysicalDeviceLimits& limits = properties->limits;
    const bool minimal = isOn(Quirk::Minimal);
    if (minimal) {
        properties->apiVersion = VK_API_VERSION_1_1;
        takeLeastLimits(limits);
    }
    if (minimal || isOn(Quirk::NonCoherent)) {
        limits.nonCoherentAtomSize = kAtomSize;
    }
    if (minimal || isOn(Quirk::SampleLocations) || isOn(Quirk::SampleBorder)) {
        limits.standardSampleLocations = VK_FALSE;
    }
    if (minimal || isOn(Quirk::LineShift)) {
        limits.strictLines = VK_FALSE;
    }
}

template <class Properties> void reportUnclippedPoints(const void* chain, VkStructureType type) {
    if (auto* properties = findInChain<Properties>(chain, type)) {
        properties->pointClippingBehavior = VK_POINT_CLIPPING_BEHAVIOR_USER_CLIP_PLANES_ONLY;
    }
}

void getProperties2(VkPhysicalDevice physical, VkPhysicalDeviceProperties2* properties) {
    ask("vkGetPhysicalDeviceProperties2", physical, properties);
    getProperties(physical, &properties->properties);
    if (isOn(Quirk::PointClip)) {
        reportUnclippedPoints<VkPhysicalDevicePointClippingProperties>(
            properties->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_POINT_CLIPPING_PROPERTIES);
        reportUnclippedPoints<VkPhysicalDeviceVulkan11Properties>(
            properties->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES);
    }
}

void checkFeatures(VkPhysicalDevice physical, const VkDeviceCreateInfo& info) {
    const auto* chained = findInChain<VkPhysicalDeviceFeatures2>(
        info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
    const auto* wanted = chained != nullptr ? &chained->features : info.pEnabledFeatures;
    if (wanted == nullptr) {
        return;
    }
    VkPhysicalDeviceFeatures offered{};
    getFeatures(physical, &offered);
    using Flags = std::array<VkBool32, sizeof offered / sizeof(VkBool32)>;
    const auto wantedFlags = std::bit_cast<Flags>(*wanted);
    const auto offeredFlags = std::bit_cast<Flags>(offered);
    if (!std::equal(wantedFlags.begin(), wantedFlags.end(), offeredFlags.begin(),
                    std::less_equal<>())) {
        reportMisuse("a feature is enabled that the device lacks");
    }
}

VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* device) {
    checkFeatures(physical, *info);
    const Extensions offered = offeredExtensions(physical);
    const Extensions drivers = driversExtensions(physical);
    std::vector<const char*> forDriver;
    for (const char* name : std::span(info->ppEnabledExtensionNames, info->enabledExtensionCount)) {
        if (!offered.contains(name)) {
            reportMisuse("an extension is enabled that the device lacks");
        }
        if (drivers.contains(name)) {
            forDriver.push_back(name);
        }
    }
    VkDeviceCreateInfo edited = *info;
    // The driver has only the first of the families.
    edited.queueCreateInfoCount = 1;
    edited.enabledExtensionCount = static_cast<std::uint32_t>(forDriver.size());
    edited.ppEnabledExtensionNames = forDriver.data();
    return createDeviceBelow(physical, &edited, allocator, device);
}

} // namespace

void interceptDeviceFeatures(Interceptions& all) {
    intercept(all, {"vkEnumerateDeviceExtensionProperties"}, enumerateExtensions);
    intercept(all, {"vkGetPhysicalDeviceFeatures"}, getFeatures);
    intercept(all, {"vkGetPhysicalDeviceFeatures2"}, getFeatures2);
    intercept(all, {"vkGetPhysicalDeviceProperties"}, getProperties);
    intercept(all, {"vkGetPhysicalDeviceProperties2"}, getProperties2);
    intercept(all, {"vkCreateDevice"}, createDevice);
}

} // namespace stencil::quirks
