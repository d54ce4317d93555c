#pragma once

#include "backends/buffer_arena.hpp"
#include "backends/vulkan/vk_adapter.hpp"
#include "backends/vulkan/vk_commands.hpp"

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

/// The layout of one aspect that goes with a layout of both.
vk::ImageLayout layoutOfAspect(vk::ImageLayout layout, Aspect aspect);

struct ImageKey {
    Target target;
    bool isColor = false;
    bool fetched = false;
    bool isInput = false;
    /// Several of its options change how images are made.
    Route route;
    vk::Format colorFormat = kColorFormat;
    bool isTransient = false;
    bool isOneDimensional = false;
    bool operator==(const ImageKey&) const = default;
};

/// A target's depth/stencil image or its colour image, and the last use of each subresource.
class Image {
  public:
    Image(const Adapter& adapter, const ImageKey& key);

    vk::Image handle() const { return *image_; }
    vk::ImageAspectFlags aspects() const { return aspects_; }
    bool hasSeparateLayouts() const { return hasSeparateLayouts_; }
    bool allowsTransfers() const {
        return static_cast<bool>(usage_ & vk::ImageUsageFlagBits::eTransferDst);
    }
    bool allowsHostCopies() const;
    vk::ImageLayout layoutFor(vk::ImageLayout layout, Aspect aspect) const {
        return hasSeparateLayouts_ ? layoutOfAspect(layout, aspect) : layout;
    }
    vk::FramebufferAttachmentImageInfo describeView(int level, int layers) const;

    void forgetContents();
    /// Only with separate layouts.
    void forgetContents(const Place& place, Aspect aspect) {
        usesOf(place)[indexOf(aspect)].layout = vk::ImageLayout::eUndefined;
    }
    /// Records the barrier between the place's last use and this one. With separate layouts, an
    /// aspect that is not `used` keeps its own.
    void prepare(const Commands& commands, const Place& place, const ImageUse& use,
                 vk::ImageAspectFlags used = aspectsOf(true, true));
    /// For a render pass that changes the layout itself.
    ImageUse& lastUse(const Place& place) { return usesOf(place)[0]; }
    /// Clears the image that shares the memory, if there is one.
    void writeNeighbour(const Commands& commands) const;

    vk::raii::ImageView view(const Place& place, int layers, vk::ImageAspectFlags aspects,
                             vk::ComponentMapping swizzle = {}, bool isCube = false) const;

  private:
    /// By `Aspect`. Without separate layouts, the first stands for the whole.
    using Uses = std::array<ImageUse, 2>;

    Uses& usesOf(const Place& place) { return uses_[place.level * target_.layers + place.layer]; }
    void bindMemory(const vk::ImageCreateInfo& info, ImageMemory kind);

    const Adapter& adapter_;
    Target target_;
    vk::Format format_;
    vk::ImageAspectFlags aspects_;
    vk::ImageUsageFlags usage_;
    vk::ImageCreateFlags flags_;
    bool isOneDimensional_;
    bool hasSeparateLayouts_;
    std::vector<Uses> uses_;
    vk::raii::DeviceMemory memory_{nullptr};
    vk::raii::Image image_{nullptr};
    vk::raii::Image neighbour_{nullptr};
};

} // namespace stencil::vulkan
