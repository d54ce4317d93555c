#include "backends/vulkan/vk_commands.hpp"

namespace stencil::vulkan {
namespace {

// The second version keeps the bits of the first.
vk::PipelineStageFlags2 widened(vk::PipelineStageFlags stages) {
    return vk::PipelineStageFlags2(static_cast<VkPipelineStageFlags>(stages));
}

vk::AccessFlags2 widened(vk::AccessFlags access) {
    return vk::AccessFlags2(static_cast<VkAccessFlags>(access));
}

vk::MemoryBarrier2 widened(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                           const vk::MemoryBarrier& memory) {
    return {widened(before), widened(memory.srcAccessMask), widened(after),
            widened(memory.dstAccessMask)};
}

vk::ImageMemoryBarrier2 widened(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                                const vk::ImageMemoryBarrier& image) {
    return {widened(before),
            widened(image.srcAccessMask),
            widened(after),
            widened(image.dstAccessMask),
            image.oldLayout,
            image.newLayout,
            image.srcQueueFamilyIndex,
            image.dstQueueFamilyIndex,
            image.image,
            image.subresourceRange};
}

vk::BufferImageCopy2 widened(const vk::BufferImageCopy& r) {
    return {r.bufferOffset,     r.bufferRowLength, r.bufferImageHeight,
            r.imageSubresource, r.imageOffset,     r.imageExtent};
}

vk::ImageCopy2 widened(const vk::ImageCopy& r) {
    return {r.srcSubresource, r.srcOffset, r.dstSubresource, r.dstOffset, r.extent};
}

vk::ImageBlit2 widened(const vk::ImageBlit& r) {
    return {r.srcSubresource, r.srcOffsets, r.dstSubresource, r.dstOffsets};
}

template <class Region> auto widened(const std::vector<Region>& regions) {
    std::vector<decltype(widened(regions.front()))> all(regions.size());
    std::transform(regions.begin(), regions.end(), all.begin(),
                   [](const Region& region) { return widened(region); });
    return all;
}

} // namespace

void Commands::barrier(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                       const vk::MemoryBarrier& memory, vk::DependencyFlags flags) const {
    if (!second_) {
        buffer_.pipelineBarrier(before, after, flags, memory, {}, {});
        return;
    }
    const vk::MemoryBarrier2 barrier = widened(before, after, memory);
    buffer_.pipelineBarrier2KHR(vk::DependencyInfo(flags).setMemoryBarriers(barrier));
}

void Commands::barrier(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                       const vk::ImageMemoryBarrier& image) const {
    const bool fitsEvent = !((before | after) & vk::PipelineStageFlagBits::eHost) &&
                           image.srcQueueFamilyIndex == image.dstQueueFamilyIndex;
    if (newEvent_ && fitsEvent) {
        setAndAwaitEvent(before, after, image);
    } else if (second_) {
        const vk::ImageMemoryBarrier2 barrier = widened(before, after, image);
        buffer_.pipelineBarrier2KHR(vk::DependencyInfo().setImageMemoryBarriers(barrier));
    } else {
        buffer_.pipelineBarrier(before, after, {}, {}, {}, image);
    }
}

void Commands::setAndAwaitEvent(vk::PipelineStageFlags before, vk::PipelineStageFlags after,
                                const vk::ImageMemoryBarrier& image) const {
    const vk::Event event = newEvent_();
    // Older validation layers overlook the image's own barrier on later levels and layers.
    const vk::MemoryBarrier memory(image.srcAccessMask, image.dstAccessMask);
    if (!second_) {
        buffer_.setEvent(event, before);
        buffer_.waitEvents(event, before, after, memory, {}, image);
        return;
    }
    const vk::MemoryBarrier2 memory2 = widened(before, after, memory);
    const vk::ImageMemoryBarrier2 image2 = widened(before, after, image);
    const vk::DependencyInfo dependency({}, memory2, {}, image2);
    buffer_.setEvent2KHR(event, dependency);
    buffer_.waitEvents2KHR(event, dependency);
}

void Commands::copy(vk::Buffer from, const LaidOut& to,
                    const std::vector<vk::BufferImageCopy>& regions) const {
    const auto wide = widened(regions);
    second_ ? buffer_.copyBufferToImage2KHR({from, to.image, to.layout, wide})
            : buffer_.copyBufferToImage(from, to.image, to.layout, regions);
}

void Commands::copy(const LaidOut& from, vk::Buffer to,
                    const std::vector<vk::BufferImageCopy>& regions) const {
    const auto wide = widened(regions);
    second_ ? buffer_.copyImageToBuffer2KHR({from.image, from.layout, to, wide})
            : buffer_.copyImageToBuffer(from.image, from.layout, to, regions);
}

void Commands::copy(const LaidOut& from, const LaidOut& to,
                    const std::vector<vk::ImageCopy>& regions) const {
    const auto wide = widened(regions);
    second_ ? buffer_.copyImage2KHR({from.image, from.layout, to.image, to.layout, wide})
            : buffer_.copyImage(from.image, from.layout, to.image, to.layout, regions);
}

void Commands::blit(const LaidOut& from, const LaidOut& to,
                    const std::vector<vk::ImageBlit>& regions) const {
    constexpr auto kFilter = vk::Filter::eNearest;
    const auto wide = widened(regions);
    second_ ? buffer_.blitImage2KHR({from.image, from.layout, to.image, to.layout, wide, kFilter})
            : buffer_.blitImage(from.image, from.layout, to.image, to.layout, regions, kFilter);
}

void Commands::beginRenderPass(const vk::RenderPassBeginInfo& info,
                               vk::SubpassContents contents) const {
    second_ ? buffer_.beginRenderPass2KHR(info, vk::SubpassBeginInfo(contents))
            : buffer_.beginRenderPass(info, contents);
}

void Commands::nextSubpass(vk::SubpassContents contents) const {
    second_ ? buffer_.nextSubpass2KHR(vk::SubpassBeginInfo(contents), vk::SubpassEndInfo())
            : buffer_.nextSubpass(contents);
}

void Commands::endRenderPass() const {
    second_ ? buffer_.endRenderPass2KHR(vk::SubpassEndInfo()) : buffer_.endRenderPass();
}

void submitBatch(const vk::raii::Queue& queue, const std::vector<vk::CommandBuffer>& buffers,
                 vk::Fence fence, bool second) {
    if (!second) {
        queue.submit(vk::SubmitInfo().setCommandBuffers(buffers), fence);
        return;
    }
    const std::vector<vk::CommandBufferSubmitInfo> infos(buffers.begin(), buffers.end());
    queue.submit2KHR(vk::SubmitInfo2().setCommandBufferInfos(infos), fence);
}

} // namespace stencil::vulkan
