#pragma once

#include "backends/vulkan/vk_types.hpp"

#include <functional>
#include <span>

namespace stencil::vulkan {

/// An image in a layout.
struct LaidOut {
    vk::Image image;
    vk::ImageLayout layout = vk::ImageLayout::eUndefined;
};

/// The commands that Vulkan has in two versions. They take the structures of the first.
class Commands {
  public:
    using EventSource = std::function<vk::Event()>;

    /// With `newEvent`, an event stands in for each barrier of an image that it can.
    Commands(const vk::raii::CommandBuffer& buffer, bool second, EventSource newEvent = nullptr)
        : buffer_(buffer), second_(second), newEvent_(std::move(newEvent)) {}

    const vk::raii::CommandBuffer* operator->() const { return &buffer_; }

    void barrier(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                 const vk::MemoryBarrier& memory, vk::DependencyFlags flags = {}) const;
    void barrier(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                 const vk::ImageMemoryBarrier& image) const;

    void copy(vk::Buffer from, const LaidOut& to,
              const std::vector<vk::BufferImageCopy>& regions) const;
    void copy(const LaidOut& from, vk::Buffer to,
              const std::vector<vk::BufferImageCopy>& regions) const;
    void copy(const LaidOut& from, const LaidOut& to,
              const std::vector<vk::ImageCopy>& regions) const;
    void blit(const LaidOut& from, const LaidOut& to,
              const std::vector<vk::ImageBlit>& regions) const;

    void beginRenderPass(const vk::RenderPassBeginInfo& info, vk::SubpassContents contents) const;
    void nextSubpass(vk::SubpassContents contents) const;
    void endRenderPass() const;

  private:
    void setAndAwaitEvent(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                          const vk::ImageMemoryBarrier& image) const;

    const vk::raii::CommandBuffer& buffer_;
    bool second_;
    EventSource newEvent_;
};

void submitBatch(const vk::raii::Queue& queue, const std::vector<vk::CommandBuffer>& buffers,
                 vk::Fence fence, bool second);

} // namespace stencil::vulkan
