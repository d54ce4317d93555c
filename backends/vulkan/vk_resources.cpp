#include "backends/vulkan/vk_resources.hpp"

namespace stencil::vulkan {

Buffer::Buffer(const Adapter& adapter, std::size_t size) {
    using enum vk::BufferUsageFlagBits;
    vk::BufferUsageFlags usage = eTransferSrc | eTransferDst | eVertexBuffer | eIndexBuffer |
                                 eIndirectBuffer | eStorageBuffer;
    if (adapter.capabilities.has(Feature::Conditions)) {
        usage |= eConditionalRenderingEXT;
    }
    handle = vk::raii::Buffer(adapter.device, vk::BufferCreateInfo({}, size, usage));
    memory =
        adapter.allocate(handle.getMemoryRequirements(), vk::MemoryPropertyFlagBits::eHostVisible,
                         vk::MemoryPropertyFlagBits::eHostCached);
    handle.bindMemory(*memory, 0);
    data = static_cast<std::byte*>(memory.mapMemory(0, VK_WHOLE_SIZE));
}

Image::Image(const Adapter& adapter, const ImageKey& key)
    : adapter_(adapter), format_(key.isColor ? kColorFormat : toVk(key.target.format)),
      aspects_(key.isColor ? toVk(Aspect::Color)
                           : aspectsOf(hasStencil(key.target.format), hasDepth(key.target.format))),
      layers_(key.target.layers), uses_(static_cast<std::size_t>(key.target.levels) * layers_) {
    using enum vk::ImageUsageFlagBits;
    const Target& target = key.target;
    const Format format = key.isColor ? Format::None : target.format;
    // Sampled usage can turn compression off, so only an image that needs it gets it.
    vk::ImageUsageFlags usage = key.isColor ? eColorAttachment : eDepthStencilAttachment;
    if (adapter.capabilities.formats.at(format).transfers) {
        usage |= eTransferSrc | eTransferDst;
    }
    if (key.fetched) {
        usage |= eSampled;
    }
    vk::ImageCreateInfo info({}, vk::ImageType::e2D, format_,
                             vk::Extent3D(toVk(target.extent()).extent, 1), target.levels,
                             target.layers, sampleCount(target.samples), vk::ImageTiling::eOptimal,
                             usage);
    if (target.storage == Storage::Cube) {
        info.flags = vk::ImageCreateFlagBits::eCubeCompatible;
    }
    image_ = vk::raii::Image(adapter.device, info);
    memory_ = adapter.allocate(image_.getMemoryRequirements(), {},
                               vk::MemoryPropertyFlagBits::eDeviceLocal);
    image_.bindMemory(*memory_, 0);
}

void Image::forgetContents() {
    for (ImageUse& use : uses_) {
        use.layout = vk::ImageLayout::eUndefined;
    }
}

void Image::prepare(const vk::raii::CommandBuffer& commands, const Place& place,
                    const ImageUse& use) {
    ImageUse& last = uses_[place.level * layers_ + place.layer];
    const vk::ImageMemoryBarrier barrier(
        last.access, use.access, last.layout, use.layout, VK_QUEUE_FAMILY_IGNORED,
        VK_QUEUE_FAMILY_IGNORED, *image_,
        vk::ImageSubresourceRange(aspects_, place.level, 1, place.layer, 1));
    commands.pipelineBarrier(last.stages, use.stages, {}, {}, {}, barrier);
    last = use;
}

vk::raii::ImageView Image::view(const Place& place, int layers, vk::ImageAspectFlags aspects,
                                vk::ComponentMapping swizzle) const {
    const auto type = layers > 1 ? vk::ImageViewType::e2DArray : vk::ImageViewType::e2D;
    return {adapter_.device,
            vk::ImageViewCreateInfo(
                {}, *image_, type, format_, swizzle,
                vk::ImageSubresourceRange(aspects, place.level, 1, place.layer, layers))};
}

} // namespace stencil::vulkan
