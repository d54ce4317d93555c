#pragma once

#include <vulkan/vulkan_raii.hpp>

// The parts of three extensions that are newer than the oldest headers that this builds with. The
// layouts and numbers are those of the registry.
namespace stencil::vulkan::recent {

/// The patch numbers of the first specifications that have them.
constexpr std::uint32_t kShaderObjectPatch = 246;
constexpr std::uint32_t kHostImageCopyPatch = 258;
constexpr std::uint32_t kMaintenance8Patch = 305;

/// A structure of features that has one.
struct OneFeature {
    std::uint32_t sType = 0;
    void* pNext = nullptr;
    VkBool32 has = VK_FALSE;
};

// VK_KHR_maintenance8

constexpr std::uint32_t kMaintenance8Features = 1000574000;

// VK_EXT_shader_object

constexpr std::uint32_t kShaderObjectFeatures = 1000482000;

/// A non-dispatchable handle.
using Shader = std::uint64_t;

struct ShaderCreateInfo {
    std::uint32_t sType = 1000482002;
    const void* pNext = nullptr;
    VkFlags flags = 0;
    vk::ShaderStageFlagBits stage{};
    vk::ShaderStageFlags nextStage;
    /// SPIR-V.
    std::uint32_t codeType = 1;
    std::size_t codeSize = 0;
    const void* pCode = nullptr;
    const char* pName = "main";
    std::uint32_t setLayoutCount = 0;
    const vk::DescriptorSetLayout* pSetLayouts = nullptr;
    std::uint32_t pushConstantRangeCount = 0;
    const vk::PushConstantRange* pPushConstantRanges = nullptr;
    const void* pSpecializationInfo = nullptr;
};

using CreateShaders = VkResult(VKAPI_PTR*)(VkDevice, std::uint32_t, const ShaderCreateInfo*,
                                           const void*, Shader*);
using DestroyShader = void(VKAPI_PTR*)(VkDevice, Shader, const void*);
using BindShaders = void(VKAPI_PTR*)(VkCommandBuffer, std::uint32_t, const vk::ShaderStageFlagBits*,
                                     const Shader*);

// VK_EXT_host_image_copy

constexpr std::uint32_t kHostImageCopyFeatures = 1000270000;
constexpr auto kHostTransferUsage = static_cast<vk::ImageUsageFlagBits>(0x00400000);
constexpr auto kHostTransferFeature = static_cast<vk::FormatFeatureFlagBits2>(0x400000000000ULL);

/// Both directions have these two layouts, and types of their own.
struct HostRegion {
    std::uint32_t sType = 0;
    const void* pNext = nullptr;
    void* pHostPointer = nullptr;
    std::uint32_t memoryRowLength = 0;
    std::uint32_t memoryImageHeight = 0;
    vk::ImageSubresourceLayers imageSubresource;
    vk::Offset3D imageOffset;
    vk::Extent3D imageExtent;
};

struct HostCopyInfo {
    std::uint32_t sType = 0;
    const void* pNext = nullptr;
    VkFlags flags = 0;
    vk::Image image;
    vk::ImageLayout layout{};
    std::uint32_t regionCount = 0;
    const HostRegion* pRegions = nullptr;
};

struct HostDirection {
    const char* function;
    std::uint32_t regionType;
    std::uint32_t infoType;
};
constexpr HostDirection kToImage{"vkCopyMemoryToImageEXT", 1000270002, 1000270005};
constexpr HostDirection kToMemory{"vkCopyImageToMemoryEXT", 1000270003, 1000270004};

using HostCopy = VkResult(VKAPI_PTR*)(VkDevice, const HostCopyInfo*);

template <class Function> Function functionOf(const vk::raii::Device& device, const char* name) {
    return reinterpret_cast<Function>(device.getProcAddr(name));
}

inline void check(VkResult result, const char* call) {
    if (result != VK_SUCCESS) {
        throw vk::SystemError(vk::make_error_code(static_cast<vk::Result>(result)), call);
    }
}

} // namespace stencil::vulkan::recent
