#include "backends/vulkan/vk_shaders.hpp"

#include "backends/shader_files.hpp"
#include "backends/vulkan/vk_recorder.hpp"
#include "backends/vulkan/vk_types.hpp"

#include <cstring>

namespace stencil::vulkan {
namespace {

std::vector<std::uint32_t> codeOf(const std::string& name) {
    const std::string_view bytes = shaderFile(name + ".spv");
    std::vector<std::uint32_t> words(bytes.size() / 4);
    std::memcpy(words.data(), bytes.data(), bytes.size());
    return words;
}

vk::SamplerCreateInfo withBorderOfOnes() {
    static_assert(kBorderStencil == 1);
    return vk::SamplerCreateInfo()
        .setAddressModeU(vk::SamplerAddressMode::eClampToBorder)
        .setAddressModeV(vk::SamplerAddressMode::eClampToBorder)
        .setBorderColor(vk::BorderColor::eIntOpaqueWhite);
}

} // namespace

Shaders::Shaders(const Adapter& adapter)
    : adapter_(adapter), sampler_(adapter.device, vk::SamplerCreateInfo()),
      borderSampler_(adapter.device, withBorderOfOnes()),
      constants_{vk::PushConstantRange(kParamStages, 0, sizeof(ShaderParams))} {
    for (const vk::DescriptorType type : kDescriptorTypes) {
        const vk::DescriptorSetLayoutBinding binding(0, type, 1,
                                                     vk::ShaderStageFlagBits::eFragment);
        sets_.push_back(*setLayouts_.emplace_back(adapter.device,
                                                  vk::DescriptorSetLayoutCreateInfo({}, binding)));
    }
    if (adapter.capabilities.has(Feature::MeshStage)) {
        constants_.push_back(kCornerRange);
    }
    layout_ = vk::raii::PipelineLayout(adapter.device,
                                       vk::PipelineLayoutCreateInfo({}, sets_, constants_));
}

Shaders::~Shaders() {
    for (const auto& [name, shader] : objects_) {
        recent::functionOf<recent::DestroyShader>(adapter_.device, "vkDestroyShaderEXT")(
            *adapter_.device, shader, nullptr);
    }
}

vk::Sampler Shaders::customBorderSampler(Format format) {
    const std::lock_guard lock(mutex_);
    // Where the format is given, stencil is the first channel.
    const std::array<std::uint32_t, 4> channels{kBorderStencil, 0x37, 0x59, 0x7B};
    const vk::SamplerCustomBorderColorCreateInfoEXT border(channels, toVk(format));
    const vk::SamplerCreateInfo info =
        withBorderOfOnes().setBorderColor(vk::BorderColor::eIntCustomEXT).setPNext(&border);
    return *customBorderSamplers_.try_emplace(format, adapter_.device, info).first->second;
}

vk::ShaderModule Shaders::module(const std::string& name) {
    const std::lock_guard lock(mutex_);
    auto found = modules_.find(name);
    if (found == modules_.end()) {
        const std::vector<std::uint32_t> code = codeOf(name);
        transcribeShader(name, code);
        found =
            modules_.try_emplace(name, adapter_.device, vk::ShaderModuleCreateInfo({}, code)).first;
    }
    return *found->second;
}

recent::Shader Shaders::object(vk::ShaderStageFlagBits stage, const std::string& name) {
    const std::lock_guard lock(mutex_);
    if (const auto found = objects_.find(name); found != objects_.end()) {
        return found->second;
    }
    const std::vector<std::uint32_t> code = codeOf(name);
    transcribeShader(name, code);
    const std::vector<VkDescriptorSetLayout> sets(sets_.begin(), sets_.end());
    const std::vector<VkPushConstantRange> constants(constants_.begin(), constants_.end());
    const bool isFirst = stage == vk::ShaderStageFlagBits::eVertex;
    const recent::ShaderCreateInfo info{
        .stage = static_cast<VkShaderStageFlagBits>(stage),
        .nextStage = isFirst ? VkFlags{VK_SHADER_STAGE_FRAGMENT_BIT} : 0,
        .codeSize = code.size() * 4,
        .pCode = code.data(),
        .setLayoutCount = static_cast<std::uint32_t>(sets.size()),
        .pSetLayouts = sets.data(),
        .pushConstantRangeCount = static_cast<std::uint32_t>(constants.size()),
        .pPushConstantRanges = constants.data()};
    constexpr const char* kFunction = "vkCreateShadersEXT";
    recent::Shader made = VK_NULL_HANDLE;
    recent::check(
        callRecorded(recent::functionOf<recent::CreateShaders>(adapter_.device, kFunction),
                     kFunction, "- - - - >VkShaderEXT", *adapter_.device, 1, &info, nullptr, &made),
        kFunction);
    return objects_[name] = made;
}

void Shaders::bindObjects(vk::CommandBuffer commands, const StageNames& stages) {
    using enum vk::ShaderStageFlagBits;
    const Capabilities& device = adapter_.capabilities;
    std::vector<VkShaderStageFlagBits> kinds;
    std::vector<recent::Shader> objects;
    for (const auto& [kind, exists] :
         {std::pair{eVertex, true},
          {eTessellationControl, device.has(Feature::TessellationStage)},
          {eTessellationEvaluation, device.has(Feature::TessellationStage)},
          {eGeometry, device.has(Feature::GeometryStage)},
          {eMeshEXT, device.has(Feature::MeshStage)},
          {eFragment, true}}) {
        if (exists) {
            kinds.push_back(static_cast<VkShaderStageFlagBits>(kind));
            objects.push_back(stages.contains(kind) ? object(kind, stages.at(kind))
                                                    : VK_NULL_HANDLE);
        }
    }
    constexpr const char* kFunction = "vkCmdBindShadersEXT";
    callRecorded(recent::functionOf<recent::BindShaders>(adapter_.device, kFunction), kFunction,
                 "- - *1 *1", commands, static_cast<std::uint32_t>(kinds.size()), kinds.data(),
                 objects.data());
}

} // namespace stencil::vulkan
