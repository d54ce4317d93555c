#pragma once

#include "backends/buffer_arena.hpp"
#include "backends/vulkan/vk_adapter.hpp"
#include "backends/vulkan/vk_types.hpp"

namespace stencil::vulkan {

/// Host-visible, and not always coherent.
struct Buffer {
    Buffer(const Adapter& adapter, std::size_t size);
    vk::MappedMemoryRange wholeRange() const { return {*memory, 0, VK_WHOLE_SIZE}; }

    vk::raii::DeviceMemory memory{nullptr};
    vk::raii::Buffer handle{nullptr};
    std::byte* data = nullptr;
};
using Slice = BufferArena<Buffer>::Slice;

/// One way to use an image, as a barrier needs it.
struct ImageUse {
    vk::ImageLayout layout = vk::ImageLayout::eUndefined;
    vk::PipelineStageFlags stages = vk::PipelineStageFlagBits::eTopOfPipe;
    vk::AccessFlags access;
};

struct ImageKey {
    Target target;
    bool isColor = false;
    bool fetched = false;
    bool operator==(const ImageKey&) const = default;
};

/// A target's depth/stencil image or its colour image, and the last use of each subresource.
class Image {
  public:
    Image(const Adapter& adapter, const ImageKey& key);

    vk::Image handle() const { return *image_; }
    vk::ImageAspectFlags aspects() const { return aspects_; }
    void forgetContents();
    /// Records the barrier between the place's last use and this one.
    void prepare(const vk::raii::CommandBuffer& commands, const Place& place, const ImageUse& use);
    vk::raii::ImageView view(const Place& place, int layers, vk::ImageAspectFlags aspects,
                             vk::ComponentMapping swizzle = {}) const;

  private:
    const Adapter& adapter_;
    vk::Format format_;
    vk::ImageAspectFlags aspects_;
    int layers_;
    std::vector<ImageUse> uses_;
    vk::raii::DeviceMemory memory_{nullptr};
    vk::raii::Image image_{nullptr};
};

} // namespace stencil::vulkan
