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
    bool invertsConditions = false;
    vk::QueryPool queries;
    vk::QueryControlFlags queryFlags;
    std::map<const Step*, vk::DescriptorSet> sets;
    std::map<const Step*, Slice> captures;

    vk::ConditionalRenderingBeginInfoEXT conditionThat(bool holds) const {
        return {*conditions.buffer->handle,
                conditions.offset + (holds != invertsConditions ? sizeof(std::uint32_t) : 0),
                invertsConditions ? vk::ConditionalRenderingFlagBitsEXT::eInverted
                                  : vk::ConditionalRenderingFlagsEXT()};
    }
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
    void clear(const Clear& clear, const Pass& whole) const;
    void bindPipeline(const Step& step, const Pass& pass, const PassShape& shape);
    void setViewport(const Step& step, const Pass& pass);
    void setInputs(const DrawResources& resources, const Step& step);
    void separateFromOwnWrites(const Pass& pass, const PassShape& shape) const;
    void draw(const DrawResources& resources, const Step& step, IndirectForm form) const;
    void drawRange(const DrawResources& resources, const Step& step, const DrawRange& range,
                   IndirectForm form) const;
    void drawListed(std::span<const DrawRange> ranges, bool indexed) const;
    void drawIndirect(const Slice& arguments, vk::DeviceSize within, bool indexed,
                      IndirectForm form) const;
    void drawMeshes(const DrawResources& resources, const Draw& draw, const DrawRange& range) const;

    struct Held {
        std::optional<PipelineKey> pipeline;
        std::optional<State> dynamic;
        std::optional<Primitive> primitive;
        std::vector<vk::Viewport> viewports;
        std::vector<vk::Rect2D> scissors;
        std::optional<ShaderParams> params;
        bool buffers = false;
    };
    Pipelines& pipelines_;
    Held held_;
    std::size_t draws_ = 0;
    std::vector<std::shared_ptr<Pipeline>> inUse_;
};

} // namespace stencil::vulkan
