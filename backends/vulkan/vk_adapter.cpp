#include "backends/vulkan/vk_adapter.hpp"

#include "backends/backend.hpp"
#include "backends/vulkan/vk_types.hpp"

#include <fmt/format.h>

namespace stencil::vulkan {
namespace {

/// VkPhysicalDevicePortabilitySubsetFeaturesKHR, which the headers keep among the beta types.
struct PortabilityFeatures {
    std::uint32_t sType = 1000163000;
    void* pNext = nullptr;
    std::array<VkBool32, 15> has{};

    static constexpr std::size_t kViewSwizzle = 3;
    static constexpr std::size_t kMultisampleArray = 5;
    static constexpr std::size_t kPointPolygons = 7;
    static constexpr std::size_t kSeparateStencilMaskRef = 9;
    static constexpr std::size_t kTriangleFans = 13;
};

std::string dotted(std::uint32_t version) {
    return fmt::format("{}.{}.{}", version >> 22U, VK_API_VERSION_MINOR(version),
                       VK_API_VERSION_PATCH(version));
}

std::optional<vk::ImageFormatProperties> imageLimits(const vk::raii::PhysicalDevice& physical,
                                                     vk::Format format, vk::ImageUsageFlags usage,
                                                     vk::ImageCreateFlags flags = {}) {
    try {
        return physical.getImageFormatProperties(format, vk::ImageType::e2D,
                                                 vk::ImageTiling::eOptimal, usage, flags);
    } catch (const vk::FormatNotSupportedError&) {
        return std::nullopt;
    }
}

unsigned countsOf(vk::SampleCountFlags flags) { return static_cast<VkSampleCountFlags>(flags); }

} // namespace

Adapter::Adapter(vk::raii::PhysicalDevice physicalDevice)
    : physical(std::move(physicalDevice)), offered_(physical.enumerateDeviceExtensionProperties()) {
    capabilities.features = profileOf(Api::Vulkan).mandatory;
    findFormats();
    createDevice();
    describe();
}

bool Adapter::enable(const char* extension) {
    const bool present = lists(offered_, extension);
    if (present) {
        enabled_.push_back(extension);
    }
    return present;
}

void Adapter::createDevice() {
    FeatureSet& features = capabilities.features;
    vk::PhysicalDeviceFeatures2 chain;
    const auto link = [&](auto& structure, bool present) {
        if (present) {
            structure.pNext = std::exchange(chain.pNext, &structure);
        }
    };
    // Extensions serve even where a later version has the same in its core: one path for all.
    const bool resolves = enable(VK_KHR_CREATE_RENDERPASS_2_EXTENSION_NAME) &&
                          enable(VK_KHR_DEPTH_STENCIL_RESOLVE_EXTENSION_NAME);
    const bool isSubset = enable("VK_KHR_portability_subset");
    vk::PhysicalDeviceMultiviewFeatures multiview;
    vk::PhysicalDeviceDynamicRenderingFeatures rendering;
    vk::PhysicalDeviceExtendedDynamicStateFeaturesEXT dynamicState;
    vk::PhysicalDeviceConditionalRenderingFeaturesEXT conditions;
    PortabilityFeatures subset;
    link(multiview, true);
    link(rendering, resolves && enable(VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME));
    link(dynamicState, enable(VK_EXT_EXTENDED_DYNAMIC_STATE_EXTENSION_NAME));
    link(conditions, enable(VK_EXT_CONDITIONAL_RENDERING_EXTENSION_NAME));
    link(subset, isSubset);
    physical.getDispatcher()->vkGetPhysicalDeviceFeatures2(
        *physical, &static_cast<VkPhysicalDeviceFeatures2&>(chain));
    chain.features.robustBufferAccess = VK_FALSE;
    const auto inSubset = [&](std::size_t feature) {
        return !isSubset || subset.has[feature] != 0;
    };

    const vk::PhysicalDeviceFeatures& core = chain.features;
    features.set(Feature::Multiview, multiview.multiview != 0);
    features.set(Feature::ManyViews, multiview.multiview != 0);
    features.set(Feature::DynamicRendering, rendering.dynamicRendering != 0);
    features.set(Feature::AttachOneAspect, rendering.dynamicRendering != 0);
    features.set(Feature::ExtendedDynamicState, dynamicState.extendedDynamicState != 0);
    features.set(Feature::Conditions, conditions.conditionalRendering != 0);
    features.set(Feature::Export, enable(VK_EXT_SHADER_STENCIL_EXPORT_EXTENSION_NAME));
    features.set(Feature::Layered, enable(VK_EXT_SHADER_VIEWPORT_INDEX_LAYER_EXTENSION_NAME));
    features.set(Feature::LoadNone, enable(VK_EXT_LOAD_STORE_OP_NONE_EXTENSION_NAME));
    features.set(Feature::StoreNone,
                 features.has(Feature::LoadNone) || rendering.dynamicRendering != 0);
    features.set(Feature::SamplingAttached, features.has(Feature::StoreNone));
    features.set(Feature::SampleShading, core.sampleRateShading != 0);
    features.set(Feature::Marks, core.fragmentStoresAndAtomics != 0);
    features.set(Feature::DepthBounds, core.depthBounds != 0);
    features.set(Feature::PolygonLines, core.fillModeNonSolid != 0);
    features.set(Feature::PolygonPoints,
                 core.fillModeNonSolid != 0 && inSubset(PortabilityFeatures::kPointPolygons));
    features.set(Feature::Fans, inSubset(PortabilityFeatures::kTriangleFans));
    features.set(Feature::SeparateFaceValues,
                 inSubset(PortabilityFeatures::kSeparateStencilMaskRef));
    features.set(Feature::Sampling, inSubset(PortabilityFeatures::kViewSwizzle));
    features.set(Feature::Blit);
    for (auto& [format, support] : capabilities.formats) {
        support.multisampledLayers = inSubset(PortabilityFeatures::kMultisampleArray);
    }
    capabilities.dialect.exactOcclusionCounts = core.occlusionQueryPrecise != 0;
    capabilities.dialect.keepsPointsOutsideViewport =
        physical
            .getProperties2<vk::PhysicalDeviceProperties2,
                            vk::PhysicalDevicePointClippingProperties>()
            .get<vk::PhysicalDevicePointClippingProperties>()
            .pointClippingBehavior != vk::PointClippingBehavior::eAllClipPlanes;
    if (resolves) {
        findResolveModes();
    }

    const auto families = physical.getQueueFamilyProperties();
    const auto graphics = std::find_if(families.begin(), families.end(), [](const auto& family) {
        return static_cast<bool>(family.queueFlags & vk::QueueFlagBits::eGraphics);
    });
    if (graphics == families.end()) {
        throw Unavailable("the Vulkan device has no graphics queue");
    }
    queueFamily = static_cast<std::uint32_t>(graphics - families.begin());
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queueInfo({}, queueFamily, 1, &priority);
    device = vk::raii::Device(physical,
                              vk::DeviceCreateInfo({}, queueInfo, {}, enabled_).setPNext(&chain));
    queue = device.getQueue(queueFamily, 0);
}

void Adapter::findResolveModes() {
    const auto resolve = physical
                             .getProperties2<vk::PhysicalDeviceProperties2,
                                             vk::PhysicalDeviceDepthStencilResolveProperties>()
                             .get<vk::PhysicalDeviceDepthStencilResolveProperties>();
    const auto minMax = toVk(ResolveMode::Min) | toVk(ResolveMode::Max);
    FeatureSet& features = capabilities.features;
    features.set(Feature::ResolveAny);
    features.set(Feature::ResolveSampleZero);
    features.set(Feature::StencilResolveMinMax,
                 (resolve.supportedStencilResolveModes & minMax) == minMax);
    features.set(Feature::DepthResolveMinMax,
                 (resolve.supportedDepthResolveModes & minMax) == minMax);
    features.set(
        Feature::DepthResolveAverage,
        static_cast<bool>(resolve.supportedDepthResolveModes & toVk(ResolveMode::Average)));
    features.set(Feature::ResolveOneAspect, resolve.independentResolveNone != 0);
    features.set(Feature::IndependentResolve, resolve.independentResolve != 0);
}

void Adapter::findFormats() {
    using Can = vk::FormatFeatureFlagBits;
    using Usage = vk::ImageUsageFlagBits;
    const vk::PhysicalDeviceLimits limits = physical.getProperties().limits;
    capabilities.dialect.standardSamplePositions = limits.standardSampleLocations != 0;
    capabilities.formats[Format::None].textureSamples =
        countsOf(limits.framebufferColorSampleCounts & limits.sampledImageColorSampleCounts);
    for (const Format format :
         {Format::S8, Format::D16S8, Format::D24S8, Format::D32S8, Format::D16}) {
        const auto can = [all = physical.getFormatProperties(toVk(format)).optimalTilingFeatures](
                             vk::FormatFeatureFlags wanted) { return (all & wanted) == wanted; };
        // The limits are asked for with the usage that the images get.
        const bool transfers = can(Can::eTransferSrc | Can::eTransferDst);
        vk::ImageUsageFlags usage = Usage::eDepthStencilAttachment;
        if (transfers) {
            usage |= Usage::eTransferSrc | Usage::eTransferDst;
        }
        const auto attached = imageLimits(physical, toVk(format), usage);
        if (!can(Can::eDepthStencilAttachment) || !attached) {
            continue;
        }
        FormatSupport& support = capabilities.formats[format];
        support.textureSamples = support.renderbufferSamples = countsOf(attached->sampleCounts);
        support.transfers = transfers;
        support.blits = can(Can::eBlitSrc | Can::eBlitDst);
        support.cubes =
            imageLimits(physical, toVk(format), usage, vk::ImageCreateFlagBits::eCubeCompatible)
                .has_value();
        const auto sampled = imageLimits(physical, toVk(format), usage | Usage::eSampled);
        if (can(Can::eSampledImage) && sampled) {
            support.sampledStencil = support.sampledDepth = countsOf(sampled->sampleCounts);
        }
    }
    capabilities.formats[Format::None].renderbufferSamples =
        capabilities.formats[Format::None].textureSamples;
    capabilities.deriveFormatFeatures();
}

void Adapter::describe() {
    const vk::PhysicalDeviceProperties properties = physical.getProperties();
    info.name = properties.deviceName.data();
    info.driver = withoutBuildDetails(info.name);
    info.version = dotted(properties.driverVersion);
    info.vendorId = properties.vendorID;
    info.deviceId = properties.deviceID;
    info.apiVersion = dotted(properties.apiVersion);
    info.software = properties.deviceType == vk::PhysicalDeviceType::eCpu;
    if (lists(offered_, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME) ||
        properties.apiVersion >= VK_API_VERSION_1_2) {
        const auto driver =
            physical
                .getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceDriverProperties>()
                .get<vk::PhysicalDeviceDriverProperties>();
        info.driver = driver.driverName.data();
        if (driver.driverInfo[0] != '\0') {
            describeVersion(driver.driverInfo.data(), info);
        }
    }
    describeCapabilities(capabilities, info);
}

vk::raii::DeviceMemory Adapter::allocate(const vk::MemoryRequirements& requirements,
                                         vk::MemoryPropertyFlags required,
                                         vk::MemoryPropertyFlags preferred) const {
    const vk::PhysicalDeviceMemoryProperties memory = physical.getMemoryProperties();
    for (const vk::MemoryPropertyFlags wanted : {required | preferred, required}) {
        for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            if ((requirements.memoryTypeBits >> type & 1U) != 0 &&
                (memory.memoryTypes[type].propertyFlags & wanted) == wanted) {
                return {device, vk::MemoryAllocateInfo(requirements.size, type)};
            }
        }
    }
    throw DriverError("the device offers no memory type for a resource that must have one");
}

} // namespace stencil::vulkan
