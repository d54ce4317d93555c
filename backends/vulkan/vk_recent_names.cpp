#include "backends/vulkan/vk_recent_names.hpp"

#include "backends/vulkan/vk_recent.hpp"

namespace stencil::vulkan::recent {
namespace {

using transcript::ApiTypes;
using transcript::shapeOf;

void addValue(ApiTypes& types, std::string_view enumeration, std::uint64_t value,
              std::string_view name) {
    types.enumerations.at(enumeration).values.emplace_back(value, name);
}

void describeShaderObjects(ApiTypes& types) {
    using Described = ShaderCreateInfo;
    addValue(types, "VkStructureType", Described{}.sType,
             "VK_STRUCTURE_TYPE_SHADER_CREATE_INFO_EXT");
    NUMBERS("VkShaderCodeTypeEXT", Plain, {Described{}.codeType, "VK_SHADER_CODE_TYPE_SPIRV_EXT"});
    types.addName<Shader>("VkShaderEXT");
    types.addStructure<Described>(
        "VkShaderCreateInfoEXT",
        {HINTED(sType, "VkStructureType"), PLAIN(stage), HINTED(nextStage, "VkShaderStageFlagBits"),
         HINTED(codeType, "VkShaderCodeTypeEXT"), HINTED(codeSize, "codeSize"),
         HINTED(pCode, "code"), PLAIN(pName), PLAIN(setLayoutCount),
         HINTED(pSetLayouts, "*setLayoutCount"), PLAIN(pushConstantRangeCount),
         HINTED(pPushConstantRanges, "*pushConstantRangeCount")});
}

void describeLocalReads(ApiTypes& types) {
    using Described = InputIndices;
    addValue(types, "VkStructureType", Described{}.sType,
             "VK_STRUCTURE_TYPE_RENDERING_INPUT_ATTACHMENT_INDEX_INFO_KHR");
    addValue(types, "VkImageLayout", static_cast<std::uint64_t>(kLocalReadLayout),
             "VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ_KHR");
    types.addStructure<Described>(
        "VkRenderingInputAttachmentIndexInfoKHR",
        {HINTED(sType, "VkStructureType"), HINTED(pNext, "next"), PLAIN(colorAttachmentCount),
         HINTED(pColorAttachmentInputIndices, "attachment*colorAttachmentCount"),
         HINTED(pDepthInputAttachmentIndex, "attachment"), PLAIN(pStencilInputAttachmentIndex)});
}

template <class Described>
void describeHostRegion(ApiTypes& types, std::string_view name, std::string_view typeName) {
    addValue(types, "VkStructureType", Described{}.sType, typeName);
    types.addStructure<Described>(name, {HINTED(sType, "VkStructureType"),
                                         HINTED(pHostPointer, "mapped"), PLAIN(memoryRowLength),
                                         PLAIN(memoryImageHeight), PLAIN(imageSubresource),
                                         PLAIN(imageOffset), PLAIN(imageExtent)});
}

template <class Described>
void describeHostCopy(ApiTypes& types, std::string_view name, std::string_view typeName,
                      std::string_view image, std::string_view layout) {
    addValue(types, "VkStructureType", Described{}.sType, typeName);
    types.addStructure<Described>(name,
                                  {HINTED(sType, "VkStructureType"),
                                   {image, shapeOf<VkImage>(), offsetof(Described, image)},
                                   {layout, shapeOf<VkImageLayout>(), offsetof(Described, layout)},
                                   PLAIN(regionCount),
                                   HINTED(pRegions, "*regionCount")});
}

} // namespace

void describeTypes(ApiTypes& types) {
    describeShaderObjects(types);
    describeLocalReads(types);
    addValue(types, "VkImageUsageFlagBits", static_cast<VkFlags>(kHostTransferUsage),
             "VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT");
    describeHostRegion<HostRegion<ToImage>>(types, "VkMemoryToImageCopyEXT",
                                            "VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY_EXT");
    describeHostRegion<HostRegion<ToMemory>>(types, "VkImageToMemoryCopyEXT",
                                             "VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY_EXT");
    describeHostCopy<HostCopyInfo<ToImage>>(types, "VkCopyMemoryToImageInfoEXT",
                                            "VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO_EXT",
                                            "dstImage", "dstImageLayout");
    describeHostCopy<HostCopyInfo<ToMemory>>(types, "VkCopyImageToMemoryInfoEXT",
                                             "VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO_EXT",
                                             "srcImage", "srcImageLayout");
}

} // namespace stencil::vulkan::recent
