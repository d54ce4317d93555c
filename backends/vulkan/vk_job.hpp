#pragma once

#include "backends/vulkan/vk_step_recorder.hpp"

#include <deque>

namespace stencil::vulkan {

/// What a device keeps from one job to the next.
struct Shared {
    Shared(vk::raii::PhysicalDevice physical, std::uint32_t knownPatch)
        : adapter(std::move(physical), knownPatch) {}

    Adapter adapter;
    Pipelines pipelines{adapter};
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
    /// A colour image for one pass, a little larger than `extent`.
    Image& newLargerImage(const Rect& extent, int samples);
    /// For one pass.
    Image& newDepthStencilImage(const Rect& extent, Format format, int samples);
    /// A colour image that stencil can be copied to.
    Image& newByteImage(const Rect& extent, int layers);
    vk::ImageView keep(vk::raii::ImageView view) { return *views_.emplace_back(std::move(view)); }
    // As in an application, one object serves every pass that it fits. Drivers keep notes in them.
    vk::ImageView attachmentView(const Image& image, const Place& place, int layers);
    vk::RenderPass renderPass(const PassShape& shape, const PassOps& ops);
    vk::Framebuffer framebuffer(const vk::FramebufferCreateInfo& info,
                                const std::vector<vk::ImageView>& views);
    /// `use` in the layout that the route asks for.
    ImageUse routed(ImageUse use) const;
    vk::DescriptorSet allocateSet(SetKind kind);
    /// Recorders of different `thread` may be used at the same time.
    StepRecorder& newRecorder(vk::CommandBufferLevel level, std::size_t thread = 0);
    StepRecorder& primary();
    Commands commands();
    /// Of every command buffer.
    vk::CommandBufferUsageFlags bufferUsage() const;
    /// Records some commands under a condition, or under none.
    void recordUnder(std::optional<bool> condition, const std::function<void()>& record);
    /// For commands that must ignore conditional rendering.
    std::optional<bool> idleCondition() const;
    /// An image that was put at the wrong offset would lose its contents to this.
    void writeLowerNeighbours();

    /// Later commands go into the next command buffer of the same batch.
    void endCommandBuffer();
    void submit();
    /// Submits the work so far, waits for it, and begins the same command buffer again.
    void rerecord();
    /// Submits the work so far, then these commands on another queue, and waits for each.
    void runOn(const OtherQueue& queue, const std::function<void(const Commands&)>& record);
    /// Submits all batches once more.
    void resubmit();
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
    void send(const std::vector<vk::CommandBuffer>& batch);

    std::map<std::pair<int, bool>, std::shared_ptr<Image>> images_;
    std::deque<Image> ownImages_;
    std::vector<vk::raii::ImageView> views_;
    std::vector<vk::raii::Event> events_;
    template <class Object, class... Key> using Kept = RecentCache<std::tuple<Key...>, Object>;
    Kept<vk::raii::ImageView, const Image*, Place, int> attachmentViews_{SIZE_MAX};
    Kept<vk::raii::RenderPass, PassShape, PassOps> passes_{SIZE_MAX};
    Kept<vk::raii::Framebuffer, vk::RenderPass, std::vector<vk::ImageView>, vk::Extent3D>
        framebuffers_{SIZE_MAX};
    std::vector<vk::raii::DescriptorPool> descriptorPools_;
    std::size_t sets_ = 0;
    std::map<std::size_t, vk::raii::CommandPool> commandPools_;
    std::deque<StepRecorder> recorders_;
    StepRecorder* primary_ = nullptr;
    /// The last one is still open.
    std::vector<std::vector<vk::CommandBuffer>> batches_{1};
    std::vector<vk::raii::Fence> fences_;
};

} // namespace stencil::vulkan
