#pragma once

#include "backends/vulkan/vk_instance.hpp"
#include "backends/vulkan/vk_recent.hpp"

#include <utility>

namespace stencil::vulkan {

/// VkPhysicalDevicePortabilitySubsetFeaturesKHR, which the headers keep among the beta types.
struct PortabilityFeatures {
    std::uint32_t sType = 1000163000;
    void* pNext = nullptr;
    std::array<VkBool32, 15> has{};

    static constexpr std::size_t kEvents = 1;
    static constexpr std::size_t kViewSwizzle = 3;
    static constexpr std::size_t kMultisampleArray = 5;
    static constexpr std::size_t kPointPolygons = 7;
    static constexpr std::size_t kSeparateStencilMaskRef = 9;
    static constexpr std::size_t kTriangleFans = 13;
};

/// The extensions and features that a device offers and that some scene can use.
class DeviceFeatures {
  public:
    DeviceFeatures(const vk::raii::PhysicalDevice& physical, std::uint32_t knownPatch);
    DeviceFeatures(const DeviceFeatures&) = delete;
    DeviceFeatures& operator=(const DeviceFeatures&) = delete;

    void claim(Capabilities& capabilities) const;
    bool resolvesDepthAndStencil() const;
    const vk::PhysicalDeviceFeatures& core() const { return chain_.features; }
    /// Enables them all. It points into this object.
    vk::DeviceCreateInfo createInfo() const;

  private:
    /// Enables all or none.
    bool enable(std::initializer_list<const char*> extensions);
    bool isEnabled(std::string_view extension) const;
    template <class Structure> void link(Structure& structure, bool present) {
        if (present) {
            structure.pNext = std::exchange(chain_.pNext, &structure);
        }
    }
    bool inSubset(std::size_t feature) const;
    void claimForScenes(FeatureSet& features) const;
    void claimForRoutes(FeatureSet& features) const;

    std::vector<vk::ExtensionProperties> offered_;
    std::vector<const char*> enabled_;
    vk::PhysicalDeviceLimits limits_;
    bool changesClassOfTopology_ = false;

    vk::PhysicalDeviceFeatures2 chain_;
    vk::PhysicalDeviceMultiviewFeatures multiview_;
    vk::PhysicalDeviceDynamicRenderingFeatures rendering_;
    vk::PhysicalDeviceExtendedDynamicStateFeaturesEXT dynamicState_;
    vk::PhysicalDeviceExtendedDynamicState2FeaturesEXT dynamicState2_;
    vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT dynamicState3_;
    vk::PhysicalDeviceConditionalRenderingFeaturesEXT conditions_;
    vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures separateLayouts_;
    vk::PhysicalDeviceImagelessFramebufferFeatures imageless_;
    vk::PhysicalDeviceSynchronization2Features synchronization2_;
    vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries_;
    vk::PhysicalDeviceMultisampledRenderToSingleSampledFeaturesEXT toSingle_;
    vk::PhysicalDeviceMeshShaderFeaturesEXT mesh_;
    vk::PhysicalDeviceFragmentShadingRateFeaturesKHR shadingRate_;
    recent::OneFeature shaderObjects_{recent::kShaderObjectFeatures};
    recent::OneFeature hostCopies_{recent::kHostImageCopyFeatures};
    recent::OneFeature maintenance8_{recent::kMaintenance8Features};
    vk::PhysicalDeviceRasterizationOrderAttachmentAccessFeaturesEXT accessOrder_;
    vk::PhysicalDeviceMultiDrawFeaturesEXT listedDraws_;
    vk::PhysicalDeviceAttachmentFeedbackLoopLayoutFeaturesEXT feedbackLayout_;
    vk::PhysicalDeviceTransformFeedbackFeaturesEXT capture_;
    vk::PhysicalDeviceCustomBorderColorFeaturesEXT borders_;
    recent::OneFeature localReads_{recent::kLocalReadFeatures};
    PortabilityFeatures subset_;
};

} // namespace stencil::vulkan
