#pragma once

#include "backends/draw_list.hpp"
#include "backends/vulkan/vk_adapter.hpp"

#include <map>
#include <mutex>

namespace stencil::vulkan {

/// Each kind of descriptor has the set of this number, so that no set has an unwritten one.
enum class SetKind : std::uint8_t { Source, Marks, Input };
inline constexpr std::array kDescriptorTypes{vk::DescriptorType::eCombinedImageSampler,
                                             vk::DescriptorType::eStorageBuffer,
                                             vk::DescriptorType::eInputAttachment};

constexpr vk::ShaderStageFlags kParamStages =
    vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;
/// The corners of a mesh shader's triangle.
constexpr vk::PushConstantRange kCornerRange(vk::ShaderStageFlagBits::eMeshEXT,
                                             sizeof(ShaderParams), 3 * sizeof(ClipVertex));

/// A stage, and the name of its compiled shader.
using StageNames = std::map<vk::ShaderStageFlagBits, std::string>;

/// The shaders, as modules and as objects, and the one layout that they share. Any thread may call
/// it.
class Shaders {
  public:
    explicit Shaders(const Adapter& adapter);
    Shaders(const Shaders&) = delete;
    Shaders& operator=(const Shaders&) = delete;
    ~Shaders();

    vk::PipelineLayout layout() const { return *layout_; }
    vk::DescriptorSetLayout setLayout(SetKind kind) const { return sets_[indexOf(kind)]; }
    vk::Sampler sampler(Lookup lookup) const {
        return lookup == Lookup::Border ? *borderSampler_ : *sampler_;
    }
    vk::Sampler customBorderSampler(Format format);
    vk::ShaderModule module(const std::string& name);
    /// Binds shader objects, and unbinds each other stage that the device has.
    void bindObjects(vk::CommandBuffer commands, const StageNames& stages);

  private:
    recent::Shader object(vk::ShaderStageFlagBits stage, const std::string& name);

    const Adapter& adapter_;
    vk::raii::Sampler sampler_;
    vk::raii::Sampler borderSampler_;
    std::vector<vk::raii::DescriptorSetLayout> setLayouts_;
    std::vector<vk::DescriptorSetLayout> sets_;
    std::vector<vk::PushConstantRange> constants_;
    vk::raii::PipelineLayout layout_{nullptr};
    std::mutex mutex_;
    std::map<Format, vk::raii::Sampler> customBorderSamplers_;
    std::map<std::string, vk::raii::ShaderModule> modules_;
    std::map<std::string, recent::Shader> objects_;
};

} // namespace stencil::vulkan
