#pragma once

#include "backends/caches.hpp"
#include "backends/draw_list.hpp"
#include "backends/vulkan/vk_attachments.hpp"

#include <map>

namespace stencil::vulkan {

struct PipelineKey {
    /// Keeps only what the pipeline holds, with decoys for all that is dynamic.
    PipelineKey(const Step& step, const PassShape& shape, const DynamicState& dynamicState);

    State state;
    ShaderVariant variant;
    Primitive primitive;
    PassShape pass;
    DynamicState dynamic;
    bool operator==(const PipelineKey&) const = default;
};

constexpr vk::ShaderStageFlags kShaderStages =
    vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

/// A source is in set 0 and the marks are in set 1, so that no set has an unwritten descriptor.
constexpr std::uint32_t setOf(Effect effect) { return effect == Effect::Mark ? 1 : 0; }

/// Makes and keeps pipelines, which all share one layout. Any thread may call `get`.
class Pipelines {
  public:
    explicit Pipelines(const vk::raii::Device& device);

    std::shared_ptr<vk::raii::Pipeline> get(const PipelineKey& key);
    vk::PipelineLayout layout() const { return *layout_; }
    vk::DescriptorSetLayout setLayout(Effect effect) const { return *setLayouts_[setOf(effect)]; }
    vk::Sampler sampler() const { return *sampler_; }

  private:
    vk::raii::Pipeline make(const PipelineKey& key);
    vk::PipelineShaderStageCreateInfo stage(vk::ShaderStageFlagBits kind, const std::string& name);

    const vk::raii::Device& device_;
    vk::raii::Sampler sampler_;
    std::vector<vk::raii::DescriptorSetLayout> setLayouts_;
    vk::raii::PipelineLayout layout_{nullptr};
    std::map<std::string, vk::raii::ShaderModule> modules_;
    RecentCache<PipelineKey, vk::raii::Pipeline> cache_{768};
};

} // namespace stencil::vulkan
