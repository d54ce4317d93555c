#pragma once

#include <vulkan/vulkan_raii.hpp>

// The parts of four extensions that are newer than the oldest headers that this builds with. The
// layouts and numbers are those of the registry.
namespace stencil::vulkan::recent {

/// The patch numbers of the first specifications that have them.
constexpr std::uint32_t kShaderObjectPatch = 246;
constexpr std::uint32_t kHostImageCopyPatch = 258;
constexpr std::uint32_t kLocalReadPatch = 276;
constexpr std::uint32_t kMaintenance8Patch = 305;

/// A structure of features that has one.
struct OneFeature {
    std::uint32_t sType = 0;
    void* pNext = nullptr;
    VkBool32 has = VK_FALSE;
};

// VK_KHR_maintenance8

constexpr std::uint32_t kMaintenance8Features = 1000574000;

// VK_KHR_dynamic_rendering_local_read

constexpr std::uint32_t kLocalReadFeatures = 1000232000;
constexpr auto kLocalReadLayout = static_cast<vk::ImageLayout>(1000232000);

struct InputIndices {
    std::uint32_t sType = 1000232002;
    const void* pNext = nullptr;
    std::uint32_t colorAttachmentCount = 0;
    const std::uint32_t* pColorAttachmentInputIndices = nullptr;
    const std::uint32_t* pDepthInputAttachmentIndex = nullptr;
    const std::uint32_t* pStencilInputAttachmentIndex = nullptr;
};

using SetInputIndices = void(VKAPI_PTR*)(VkCommandBuffer, const InputIndices*);

/// For up to three colour attachments.
inline InputIndices stencilAsFirstInput(std::uint32_t colors) {
    static constexpr std::array kUnused{VK_ATTACHMENT_UNUSED, VK_ATTACHMENT_UNUSED,
                                        VK_ATTACHMENT_UNUSED};
    static constexpr std::uint32_t kFirst = 0;
    return {.colorAttachmentCount = colors,
            .pColorAttachmentInputIndices = kUnused.data(),
            .pDepthInputAttachmentIndex = kUnused.data(),
            .pStencilInputAttachmentIndex = &kFirst};
}

// VK_EXT_shader_object

constexpr std::uint32_t kShaderObjectFeatures = 1000482000;

VK_DEFINE_NON_DISPATCHABLE_HANDLE(Shader)

struct ShaderCreateInfo {
    std::uint32_t sType = 1000482002;
    const void* pNext = nullptr;
    VkFlags flags = 0;
    VkShaderStageFlagBits stage = VK_SHADER_STAGE_VERTEX_BIT;
    VkShaderStageFlags nextStage = 0;
    /// SPIR-V.
    std::uint32_t codeType = 1;
    std::size_t codeSize = 0;
    const void* pCode = nullptr;
    const char* pName = "main";
    std::uint32_t setLayoutCount = 0;
    const VkDescriptorSetLayout* pSetLayouts = nullptr;
    std::uint32_t pushConstantRangeCount = 0;
    const VkPushConstantRange* pPushConstantRanges = nullptr;
    const void* pSpecializationInfo = nullptr;
};

using CreateShaders = VkResult(VKAPI_PTR*)(VkDevice, std::uint32_t, const ShaderCreateInfo*,
                                           const VkAllocationCallbacks*, Shader*);
using DestroyShader = void(VKAPI_PTR*)(VkDevice, Shader, const VkAllocationCallbacks*);
using BindShaders = void(VKAPI_PTR*)(VkCommandBuffer, std::uint32_t, const VkShaderStageFlagBits*,
                                     const Shader*);

// VK_EXT_host_image_copy

constexpr std::uint32_t kHostImageCopyFeatures = 1000270000;
constexpr auto kHostTransferUsage = static_cast<vk::ImageUsageFlagBits>(0x00400000);
constexpr auto kHostTransferFeature = static_cast<vk::FormatFeatureFlagBits2>(0x400000000000ULL);

// The two directions of a copy have the same layouts, under names and types of their own.

struct ToImage {
    static constexpr const char* kFunction = "vkCopyMemoryToImageEXT";
    static constexpr std::uint32_t kRegionType = 1000270002;
    static constexpr std::uint32_t kInfoType = 1000270005;
};

struct ToMemory {
    static constexpr const char* kFunction = "vkCopyImageToMemoryEXT";
    static constexpr std::uint32_t kRegionType = 1000270003;
    static constexpr std::uint32_t kInfoType = 1000270004;
};

template <class Direction> struct HostRegion {
    std::uint32_t sType = Direction::kRegionType;
    const void* pNext = nullptr;
    void* pHostPointer = nullptr;
    std::uint32_t memoryRowLength = 0;
    std::uint32_t memoryImageHeight = 0;
    VkImageSubresourceLayers imageSubresource{};
    VkOffset3D imageOffset{};
    VkExtent3D imageExtent{};
};

template <class Direction> struct HostCopyInfo {
    std::uint32_t sType = Direction::kInfoType;
    const void* pNext = nullptr;
    VkFlags flags = 0;
    VkImage image = VK_NULL_HANDLE;
    VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL;
    std::uint32_t regionCount = 0;
    const HostRegion<Direction>* pRegions = nullptr;
};

template <class Direction>
using HostCopy = VkResult(VKAPI_PTR*)(VkDevice, const HostCopyInfo<Direction>*);

template <class Function> Function functionOf(const vk::raii::Device& device, const char* name) {
    return reinterpret_cast<Function>(device.getProcAddr(name));
}

inline void check(VkResult result, const char* call) {
    if (result != VK_SUCCESS) {
        throw vk::SystemError(vk::make_error_code(static_cast<vk::Result>(result)), call);
    }
}

} // namespace stencil::vulkan::recent
