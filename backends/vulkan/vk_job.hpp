#pragma once

#include "backends/vulkan/vk_step_recorder.hpp"

#include <deque>

namespace stencil::vulkan {

/// What a device keeps from one job to the next.
struct Shared {
    explicit Shared(vk::raii::PhysicalDevice physical) : adapter(std::move(physical)) {}

    Adapter adapter;
    Pipelines pipelines{adapter.device};
    Pool<std::size_t, Buffer> buffers{12};
    Pool<ImageKey, Image> images{8};
};

/// Everything that one job makes, kept until the device has finished with it.
class JobResources {
  public:
    JobResources(Shared& device, const Scene& jobScene);
    JobResources(const JobResources&) = delete;
    JobResources& operator=(const JobResources&) = delete;
    ~JobResources();

    Image& image(const Place& place, Aspect aspect = Aspect::Stencil);
    vk::ImageView keep(vk::raii::ImageView view) { return *views_.emplace_back(std::move(view)); }
    vk::RenderPass keep(vk::raii::RenderPass pass) {
        return *passes_.emplace_back(std::move(pass));
    }
    vk::Framebuffer keep(vk::raii::Framebuffer framebuffer) {
        return *framebuffers_.emplace_back(std::move(framebuffer));
    }
    /// `use` in the layout that the route asks for.
    ImageUse routed(ImageUse use) const;
    vk::DescriptorSet allocateSet(Effect effect);
    /// Recorders of different `thread` may be used at the same time.
    StepRecorder& newRecorder(vk::CommandBufferLevel level, std::size_t thread = 0);
    StepRecorder& primary();
    const vk::raii::CommandBuffer& commands() { return primary().commands; }

    void submit();
    void wait();

    Shared& shared;
    const Scene& scene;
    const DrawList list;
    /// Written by the host, and written by the device.
    BufferArena<Buffer> uploads;
    BufferArena<Buffer> downloads;
    DrawResources drawing;
    Slice marks;
    vk::raii::QueryPool queries{nullptr};

  private:
    void prepareCounters();

    std::map<std::pair<int, bool>, std::shared_ptr<Image>> images_;
    std::vector<vk::raii::ImageView> views_;
    std::vector<vk::raii::RenderPass> passes_;
    std::vector<vk::raii::Framebuffer> framebuffers_;
    std::vector<vk::raii::DescriptorPool> descriptorPools_;
    std::size_t sets_ = 0;
    std::map<std::size_t, vk::raii::CommandPool> commandPools_;
    std::deque<StepRecorder> recorders_;
    StepRecorder* primary_ = nullptr;
    std::vector<vk::raii::Fence> fences_;
};

} // namespace stencil::vulkan
