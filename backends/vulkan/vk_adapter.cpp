#include "backends/vulkan/vk_adapter.hpp"

#include "backends/backend.hpp"
#include "backends/vulkan/vk_recorder.hpp"
#include "backends/vulkan/vk_types.hpp"

#include <fmt/format.h>

namespace stencil::vulkan {
namespace {

std::string dotted(std::uint32_t version) {
    return fmt::format("{}.{}.{}", version >> 22U, VK_API_VERSION_MINOR(version),
                       VK_API_VERSION_PATCH(version));
}

std::optional<vk::ImageFormatProperties> imageLimits(const vk::raii::PhysicalDevice& physical,
                                                     vk::Format format, vk::ImageUsageFlags usage,
                                                     vk::ImageCreateFlags flags = {},
                                                     vk::ImageType type = vk::ImageType::e2D) {
    try {
        return physical.getImageFormatProperties(format, type, vk::ImageTiling::eOptimal, usage,
                                                 flags);
    } catch (const vk::FormatNotSupportedError&) {
        return std::nullopt;
    }
}

unsigned countsOf(vk::SampleCountFlags flags) { return static_cast<VkSampleCountFlags>(flags); }

} // namespace

Adapter::Adapter(vk::raii::PhysicalDevice physicalDevice, std::uint32_t knownPatch)
    : physical(std::move(physicalDevice)) {
    capabilities.features = profileOf(Api::Vulkan).mandatory;
    findLimits();
    findFormats();
    DeviceFeatures features(physical, knownPatch);
    features.claim(capabilities);
    if (features.resolvesDepthAndStencil()) {
        findResolveModes();
    }
    createDevice(features);
    describe();
    startTranscript(*this);
}

bool Adapter::offersHostCopies(Format format, vk::ImageUsageFlags usage) const {
    const auto features =
        physical.getFormatProperties2<vk::FormatProperties2, vk::FormatProperties3>(toVk(format))
            .get<vk::FormatProperties3>()
            .optimalTilingFeatures;
    return (features & recent::kHostTransferFeature) && imageLimits(physical, toVk(format), usage);
}

bool Adapter::offers(const vk::ImageCreateInfo& image) const {
    const auto limits =
        imageLimits(physical, image.format, image.usage, image.flags, image.imageType);
    return limits && limits->maxExtent.width >= image.extent.width &&
           limits->maxMipLevels >= image.mipLevels;
}

void Adapter::findLimits() {
    const auto properties = physical.getProperties2<vk::PhysicalDeviceProperties2,
                                                    vk::PhysicalDevicePointClippingProperties>();
    const vk::PhysicalDeviceLimits& limits =
        properties.get<vk::PhysicalDeviceProperties2>().properties.limits;
    const auto least = [](std::initializer_list<std::uint32_t> values) {
        const std::uint32_t smallest = std::min(values);
        return static_cast<int>(std::min<std::uint32_t>(smallest, INT32_MAX));
    };
    capabilities.maxSize = least({limits.maxImageDimension2D, limits.maxImageDimensionCube,
                                  limits.maxFramebufferWidth, limits.maxFramebufferHeight});
    capabilities.maxViewport =
        least({limits.maxViewportDimensions[0], limits.maxViewportDimensions[1], 1U << 20U});
    capabilities.maxLayers = least({limits.maxImageArrayLayers});
    capabilities.maxPassLayers = least({limits.maxFramebufferLayers});
    capabilities.dialect.standardSamplePositions = limits.standardSampleLocations != 0;
    capabilities.dialect.keepsPointsOutsideViewport =
        properties.get<vk::PhysicalDevicePointClippingProperties>().pointClippingBehavior !=
        vk::PointClippingBehavior::eAllClipPlanes;
}

void Adapter::createDevice(const DeviceFeatures& features) {
    using enum vk::QueueFlagBits;
    const float priority = 1;
    std::vector<vk::DeviceQueueCreateInfo> infos;
    std::map<Queue, std::uint32_t> familyOf;
    const auto families = physical.getQueueFamilyProperties();
    for (std::uint32_t index = 0; index < families.size(); ++index) {
        const std::array kinds{eGraphics, eCompute, eTransfer};
        const auto* best = std::find_if(kinds.data(), kinds.data() + kinds.size(), [&](auto kind) {
            return static_cast<bool>(families[index].queueFlags & kind);
        });
        const auto kind = static_cast<Queue>(best - kinds.data());
        if (indexOf(kind) < kinds.size() && familyOf.try_emplace(kind, index).second) {
            infos.emplace_back(vk::DeviceQueueCreateFlags(), index, 1, &priority);
        }
    }
    if (!familyOf.contains(Queue::Graphics)) {
        throw Unavailable("the Vulkan device has no graphics queue");
    }
    device = vk::raii::Device(physical, features.createInfo().setQueueCreateInfos(infos));
    queueFamily = familyOf.extract(Queue::Graphics).mapped();
    queue = device.getQueue(queueFamily, 0);
    for (const auto& [kind, family] : familyOf) {
        otherQueues.emplace(kind, OtherQueue{device.getQueue(family, 0), family,
                                             families[family].minImageTransferGranularity ==
                                                 vk::Extent3D(1, 1, 1)});
        capabilities.features.set(kind == Queue::Compute ? Feature::ComputeQueue
                                                         : Feature::TransferQueue);
    }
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
    if (lists(physical.enumerateDeviceExtensionProperties(),
              VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME) ||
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
