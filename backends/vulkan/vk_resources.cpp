#include "backends/vulkan/vk_resources.hpp"

#include "backends/draw_list.hpp"

namespace stencil::vulkan {
namespace {

vk::ImageUsageFlags usageOf(const Adapter& adapter, const ImageKey& key) {
    using enum vk::ImageUsageFlagBits;
    const Target& target = key.target;
    const Format format = key.isColor ? Format::None : target.format;
    const FormatSupport& support = adapter.capabilities.formats.at(format);
    vk::ImageUsageFlags usage = key.isColor ? eColorAttachment : eDepthStencilAttachment;
    if (key.isTransient) {
        return usage | eTransientAttachment;
    }
    if (support.transfers) {
        usage |= eTransferSrc | eTransferDst;
    }
    // These can turn compression off, so only an image that needs them gets them.
    const bool isBroad = key.route.broadUsage && (support.sampledStencil & target.samples) != 0;
    if (key.fetched || isBroad) {
        usage |= eSampled;
    }
    if (key.isInput || isBroad) {
        usage |= eInputAttachment;
    }
    if (key.isInput && key.route.feedbackLayout) {
        usage |= eAttachmentFeedbackLoopEXT;
    }
    // A second submission would not repeat what the host did.
    if (key.route.hostCopies && !key.route.resubmit && !key.isColor && target.samples == 1) {
        usage |= recent::kHostTransferUsage;
        if (!adapter.offersHostCopies(format, usage)) {
            throw Unsupported("the device lacks: host copies of format " +
                              std::string(nameOf(format)));
        }
    }
    return usage;
}

/// The usage of stencil, if it is to have one of its own.
std::optional<vk::ImageUsageFlags> stencilUsageOf(const Adapter& adapter, ImageKey key) {
    if (!key.route.separateStencilUsage || key.isColor || !hasStencil(key.target.format) ||
        !hasDepth(key.target.format)) {
        return std::nullopt;
    }
    key.route.broadUsage = true;
    return usageOf(adapter, key);
}

vk::ImageCreateFlags flagsOf(const ImageKey& key) {
    using enum vk::ImageCreateFlagBits;
    vk::ImageCreateFlags flags;
    if (key.target.storage == Storage::Cube) {
        flags |= eCubeCompatible;
    }
    if (key.route.multisampledToSingle && key.target.samples == 1) {
        flags |= eMultisampledRenderToSingleSampledEXT;
    }
    return flags;
}

} // namespace

Buffer::Buffer(const Adapter& adapter, std::size_t size) {
    using enum vk::BufferUsageFlagBits;
    vk::BufferUsageFlags usage = eTransferSrc | eTransferDst | eVertexBuffer | eIndexBuffer |
                                 eIndirectBuffer | eStorageBuffer;
    if (adapter.capabilities.has(Feature::Conditions)) {
        usage |= eConditionalRenderingEXT;
    }
    if (adapter.capabilities.has(Feature::TransformFeedback)) {
        usage |= eTransformFeedbackBufferEXT;
    }
    handle = vk::raii::Buffer(adapter.device, vk::BufferCreateInfo({}, size, usage));
    memory =
        adapter.allocate(handle.getMemoryRequirements(), vk::MemoryPropertyFlagBits::eHostVisible,
                         vk::MemoryPropertyFlagBits::eHostCached);
    handle.bindMemory(*memory, 0);
    data = static_cast<std::byte*>(memory.mapMemory(0, VK_WHOLE_SIZE));
}

vk::ImageLayout layoutOfAspect(vk::ImageLayout layout, Aspect aspect) {
    using enum vk::ImageLayout;
    const auto among = [&](vk::ImageLayout stencil, vk::ImageLayout depth) {
        return aspect == Aspect::Stencil ? stencil : depth;
    };
    switch (layout) {
    case eDepthStencilAttachmentOptimal:
        return among(eStencilAttachmentOptimal, eDepthAttachmentOptimal);
    case eDepthAttachmentStencilReadOnlyOptimal:
        return among(eStencilReadOnlyOptimal, eDepthAttachmentOptimal);
    case eDepthReadOnlyStencilAttachmentOptimal:
        return among(eStencilAttachmentOptimal, eDepthReadOnlyOptimal);
    case eDepthStencilReadOnlyOptimal: return among(eStencilReadOnlyOptimal, eDepthReadOnlyOptimal);
    default: return layout;
    }
}

Image::Image(const Adapter& adapter, const ImageKey& key)
    : adapter_(adapter), target_(key.target),
      format_(key.isColor ? key.colorFormat : toVk(target_.format)),
      aspects_(key.isColor ? toVk(Aspect::Color)
                           : aspectsOf(hasStencil(target_.format), hasDepth(target_.format))),
      usage_(usageOf(adapter, key)), flags_(flagsOf(key)), isOneDimensional_(key.isOneDimensional),
      hasSeparateLayouts_(key.route.separateLayouts && aspects_ == aspectsOf(true, true)),
      uses_(static_cast<std::size_t>(target_.levels) * target_.layers) {
    const vk::ImageFormatListCreateInfo formats(format_);
    auto info = vk::ImageCreateInfo(
                    flags_, isOneDimensional_ ? vk::ImageType::e1D : vk::ImageType::e2D, format_,
                    vk::Extent3D(toVk(target_.extent()).extent, 1), target_.levels, target_.layers,
                    sampleCount(target_.samples), vk::ImageTiling::eOptimal, usage_)
                    .setPNext(key.route.imagelessFramebuffer ? &formats : nullptr);
    vk::ImageStencilUsageCreateInfo ofStencil;
    if (const auto usage = stencilUsageOf(adapter, key)) {
        // The optimal layout for sampling would ask this of depth too, and multisampled depth is
        // read so.
        if (key.route.generalLayout && target_.samples == 1) {
            info.usage = usage_ &= ~vk::ImageUsageFlags(vk::ImageUsageFlagBits::eSampled);
        }
        ofStencil.setStencilUsage(*usage).setPNext(std::exchange(info.pNext, &ofStencil));
    }
    if (isOneDimensional_ && !adapter.offers(info)) {
        throw Unsupported("the device lacks: one-dimensional images of format " +
                          std::string(nameOf(target_.format)));
    }
    image_ = vk::raii::Image(adapter.device, info);
    const bool sharesMemory = isShared(key.route.memory) && !key.isColor && allowsTransfers();
    bindMemory(info, sharesMemory || key.isTransient ? key.route.memory : ImageMemory::Own);
}

void Image::bindMemory(const vk::ImageCreateInfo& info, ImageMemory kind) {
    vk::MemoryRequirements needs = image_.getMemoryRequirements();
    const vk::DeviceSize offset =
        kind == ImageMemory::Offset ? alignedUp(needs.size, needs.alignment) : 0;
    needs.size += offset;
    using enum vk::MemoryPropertyFlagBits;
    memory_ = adapter_.allocate(needs, {},
                                kind == ImageMemory::Transient ? eLazilyAllocated : eDeviceLocal);
    image_.bindMemory(*memory_, offset);
    if (isShared(kind)) {
        neighbour_ = vk::raii::Image(adapter_.device, info);
        neighbour_.bindMemory(*memory_, 0);
        // The first use must wait for the neighbour's.
        for (Uses& uses : uses_) {
            uses.fill({.stages = vk::PipelineStageFlagBits::eTransfer,
                       .access = vk::AccessFlagBits::eTransferWrite});
        }
    }
}

bool Image::allowsHostCopies() const {
    return static_cast<bool>(usage_ & recent::kHostTransferUsage);
}

vk::FramebufferAttachmentImageInfo Image::describeView(int level, int layers) const {
    const vk::Extent2D size = toVk(target_.extent(level)).extent;
    return {flags_, usage_,  size.width, size.height, static_cast<std::uint32_t>(layers),
            1,      &format_};
}

void Image::forgetContents() {
    for (Uses& uses : uses_) {
        uses[0].layout = uses[1].layout = vk::ImageLayout::eUndefined;
    }
}

void Image::prepare(const Commands& commands, const Place& place, const ImageUse& use,
                    vk::ImageAspectFlags used) {
    const auto change = [&](ImageUse& last, vk::ImageAspectFlags aspects, vk::ImageLayout layout) {
        commands.barrier(last.stages, use.stages,
                         vk::ImageMemoryBarrier(
                             last.access, use.access, last.layout, layout, VK_QUEUE_FAMILY_IGNORED,
                             VK_QUEUE_FAMILY_IGNORED, *image_,
                             vk::ImageSubresourceRange(aspects, place.level, 1, place.layer, 1)));
        last = {layout, use.stages, use.access};
    };
    if (!hasSeparateLayouts_) {
        change(usesOf(place)[0], aspects_, use.layout);
        return;
    }
    // An unused aspect gets a barrier too, since the two may share their memory.
    for (const Aspect aspect : {Aspect::Depth, Aspect::Stencil}) {
        ImageUse& last = usesOf(place)[indexOf(aspect)];
        const bool keeps = !(used & toVk(aspect)) && last.layout != vk::ImageLayout::eUndefined;
        change(last, toVk(aspect), keeps ? last.layout : layoutOfAspect(use.layout, aspect));
    }
}

void Image::writeNeighbour(const Commands& commands) const {
    if (!*neighbour_) {
        return;
    }
    using Access = vk::AccessFlagBits;
    constexpr auto kEverything = vk::PipelineStageFlagBits::eAllCommands;
    constexpr auto kLayout = vk::ImageLayout::eTransferDstOptimal;
    const vk::MemoryBarrier allMemory(Access::eMemoryWrite,
                                      Access::eMemoryRead | Access::eMemoryWrite);
    const vk::ImageSubresourceRange whole(aspects_, 0, target_.levels, 0, target_.layers);
    commands.barrier(kEverything, kEverything, allMemory);
    commands.barrier(kEverything, vk::PipelineStageFlagBits::eTransfer,
                     vk::ImageMemoryBarrier({}, Access::eTransferWrite, vk::ImageLayout::eUndefined,
                                            kLayout, VK_QUEUE_FAMILY_IGNORED,
                                            VK_QUEUE_FAMILY_IGNORED, *neighbour_, whole));
    commands->clearDepthStencilImage(*neighbour_, kLayout, {kDecoyDepth, kDecoyStencil}, whole);
    commands.barrier(kEverything, kEverything, allMemory);
}

vk::raii::ImageView Image::view(const Place& place, int layers, vk::ImageAspectFlags aspects,
                                vk::ComponentMapping swizzle, bool isCube) const {
    using enum vk::ImageViewType;
    const auto single = isOneDimensional_ ? e1D : e2D;
    const auto flat = layers > 1 ? e2DArray : single;
    return {adapter_.device,
            vk::ImageViewCreateInfo(
                {}, *image_, isCube ? eCube : flat, format_, swizzle,
                vk::ImageSubresourceRange(aspects, place.level, 1, place.layer, layers))};
}

} // namespace stencil::vulkan
