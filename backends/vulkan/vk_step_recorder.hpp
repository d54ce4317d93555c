#pragma once

#include "backends/vulkan/vk_pipelines.hpp"
#include "backends/vulkan/vk_resources.hpp"

namespace stencil::vulkan {

/// What the draws of one job use. It does not change while they are recorded.
struct DrawResources {
    const DrawList* list = nullptr;
    Slice vertices;
    Slice indices;
    Slice arguments;
    /// A zero, then a one.
    Slice conditions;
    vk::QueryPool queries;
    vk::QueryControlFlags queryFlags;
    std::map<const Step*, vk::DescriptorSet> sets;
};

/// Records draws and clears into one command buffer, and remembers the state that it holds, so
/// that nothing is sent twice.
class StepRecorder {
  public:
    StepRecorder(vk::raii::CommandBuffer commandBuffer, Pipelines& pipelines)
        : commands(std::move(commandBuffer)), pipelines_(pipelines) {}

    void record(const DrawResources& resources, const Pass& pass, const PassShape& shape,
                std::span<const Step> steps);
    /// For where Vulkan says that the state becomes undefined.
    void forgetState() { held_ = {}; }

    vk::raii::CommandBuffer commands;

  private:
    void clear(const Clear& clear, const PassInfo& pass) const;
    void bindPipeline(const Step& step, const PassShape& shape, const Route& route);
    void setDynamicState(const State& state, const DynamicState& dynamic);
    void setFaceState(vk::StencilFaceFlags faces, const FaceState& face, const FaceState* old,
                      const DynamicState& dynamic) const;
    void setGeometry(const DrawResources& resources, const Step& step, const PassInfo& pass);
    void draw(const DrawResources& resources, const Step& step) const;

    struct Held {
        std::optional<PipelineKey> pipeline;
        const State* dynamic = nullptr;
        std::optional<Rect> viewport;
        std::optional<Rect> scissor;
        std::optional<ShaderParams> params;
        bool buffers = false;
    };
    Pipelines& pipelines_;
    Held held_;
    std::size_t draws_ = 0;
    std::vector<std::shared_ptr<vk::raii::Pipeline>> inUse_;
};

} // namespace stencil::vulkan
