#pragma once

#include "backends/caches.hpp"
#include "backends/vulkan/vk_attachments.hpp"
#include "backends/vulkan/vk_shaders.hpp"

namespace stencil::vulkan {

/// What a draw's shaders and fixed state come as.
enum class Linking : std::uint8_t { Whole, Libraries, OptimizedLibraries, ShaderObjects };

struct PipelineKey {
    /// Keeps only what the pipeline holds, with decoys for all that is dynamic. The state has a
    /// viewport and a scissor only if they are static.
    PipelineKey(const Step& step, const Pass& whole, const PassShape& shape, bool isStatic);

    StageNames stages() const;

    State state;
    ShaderVariant variant;
    Primitive primitive;
    PassShape pass;
    DynamicState dynamic;
    Linking linking = Linking::Whole;
    Shading shading = Shading::Pixel;
    DrawForm form = DrawForm::Plain;
    Topology topology = Topology::Static;
    bool isCached = false;
    bool isDerived = false;
    bool hasLowerLeftDomain = false;
    bool operator==(const PipelineKey&) const = default;
};

struct Pipeline {
    /// They count as in use while the pipeline is.
    std::vector<vk::raii::Pipeline> libraries;
    vk::raii::Pipeline handle{nullptr};
};

vk::PipelineColorBlendAttachmentState blendOf(const State& state);

/// Makes and keeps pipelines. Any thread may call `get`.
class Pipelines {
  public:
    explicit Pipelines(const Adapter& device) : adapter(device), shaders(device) {}

    std::shared_ptr<Pipeline> get(const PipelineKey& key);

    const Adapter& adapter;
    Shaders shaders;

  private:
    Pipeline make(const PipelineKey& key);
    Pipeline linkFromLibraries(const vk::GraphicsPipelineCreateInfo& whole, const PipelineKey& key);
    Pipeline deriveFromDecoy(vk::GraphicsPipelineCreateInfo info, const PipelineKey& key);
    vk::raii::Pipeline create(const vk::GraphicsPipelineCreateInfo& info, const PipelineKey& key);

    /// Made on first use, under the lock of `cache_`.
    vk::raii::PipelineCache driversCache_{nullptr};
    RecentCache<PipelineKey, Pipeline> cache_{768};
};

} // namespace stencil::vulkan
