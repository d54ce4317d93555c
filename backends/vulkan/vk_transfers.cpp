#include "backends/vulkan/vk_transfers.hpp"

namespace stencil::vulkan {
namespace {

constexpr auto kTransfer = vk::PipelineStageFlagBits::eTransfer;
constexpr ImageUse kSource{vk::ImageLayout::eTransferSrcOptimal, kTransfer,
                           vk::AccessFlagBits::eTransferRead};
constexpr ImageUse kDestination{vk::ImageLayout::eTransferDstOptimal, kTransfer,
                                vk::AccessFlagBits::eTransferWrite};

/// An image that is ready for a transfer.
struct Endpoint {
    Endpoint(JobResources& job, const Place& at, const ImageUse& use,
             Aspect aspect = Aspect::Stencil, int layers = 1)
        : place(at), layerCount(layers), layout(job.routed(use).layout) {
        Image& prepared = job.image(at, aspect);
        for (int layer = 0; layer < layers; ++layer) {
            prepared.prepare(job.commands(), at.plusLayers(layer), job.routed(use));
        }
        image = prepared.handle();
    }

    vk::ImageSubresourceLayers layers(vk::ImageAspectFlags aspects) const {
        return {aspects, static_cast<std::uint32_t>(place.level),
                static_cast<std::uint32_t>(place.layer), layerCount};
    }

    Place place;
    std::uint32_t layerCount;
    vk::ImageLayout layout;
    vk::Image image;
};

/// Room in a buffer for one aspect of an area.
struct Staging {
    Staging(BufferArena<Buffer>& arena, Format format, Aspect ofAspect, const Rect& area,
            int padding)
        : aspect(ofAspect), rowLength(padding == 0 ? 0 : area.width + padding),
          pitch(texelSize(format, aspect) * (area.width + padding)) {
        const std::size_t lead = alignedUp(texelSize(format, aspect) * padding, 4);
        slice = arena.takeMarked(lead + pitch * area.height);
        slice.offset += lead;
    }

    vk::BufferImageCopy region(const Endpoint& endpoint, const Rect& area) const {
        return {slice.offset,
                rowLength,
                0,
                endpoint.layers(toVk(aspect)),
                {area.x, area.y, 0},
                vk::Extent3D(toVk(area).extent, 1)};
    }

    void copyTo(JobResources& job, const Endpoint& to, const Rect& area) const {
        job.commands().copyBufferToImage(*slice.buffer->handle, to.image, to.layout,
                                         region(to, area));
    }

    void copyFrom(JobResources& job, const Endpoint& from, const Rect& area) const {
        job.commands().copyImageToBuffer(from.image, from.layout, *slice.buffer->handle,
                                         region(from, area));
    }

    Aspect aspect;
    std::uint32_t rowLength;
    std::size_t pitch;
    Slice slice;
};

void copyThroughBuffer(JobResources& job, const Copy& copy, const Rect& area, Aspect aspect) {
    const Staging staging(job.downloads, job.scene.targetOf(copy.from).format, aspect, area,
                          copy.padding);
    staging.copyFrom(job, Endpoint(job, copy.from, kSource), area);
    job.commands().pipelineBarrier(kTransfer, kTransfer, {},
                                   vk::MemoryBarrier(kDestination.access, kSource.access), {}, {});
    staging.copyTo(job, Endpoint(job, copy.to, kDestination), copy.destination(area));
}

} // namespace

void recordTransfer(JobResources& job, const Upload& upload) {
    const Format format = job.scene.targetOf(upload.at).format;
    const Rect area = upload.area.value_or(job.scene.extentOf(upload.at));
    for (const Aspect aspect : aspectsAmong(upload.stencil.has_value(), upload.depth.has_value())) {
        const Staging staging(job.uploads, format, aspect, area, upload.padding);
        writeTexels(upload, area, format, aspect, staging.slice.data(), staging.pitch);
        // A barrier for each aspect: writing one may read and write the other.
        staging.copyTo(job, Endpoint(job, upload.at, kDestination), area);
    }
}

void recordTransfer(JobResources& job, const ClearImage& clear) {
    Image& image = job.image(clear.at);
    const ImageUse use = job.routed(kDestination);
    for (const Place& place : placesOf(clear)) {
        image.prepare(job.commands(), place, use);
    }
    job.commands().clearDepthStencilImage(
        image.handle(), use.layout,
        {clear.depth.value_or(kDecoyDepth), clear.stencil.value_or(kDecoyStencil)},
        vk::ImageSubresourceRange(aspectsOf(clear.stencil.has_value(), clear.depth.has_value()),
                                  clear.at.level, clear.levels, clear.at.layer, clear.layers));
}

void recordTransfer(JobResources& job, const Copy& copy) {
    const Target& target = job.scene.targetOf(copy.from);
    const bool stencil = copy.stencil && target.has(Aspect::Stencil);
    const bool depth = copy.depth && target.has(Aspect::Depth);
    const Rect area = copy.area.value_or(job.scene.extentOf(copy.from));
    if (copy.method == Copy::Method::Buffer) {
        for (const Aspect aspect : aspectsAmong(stencil, depth)) {
            copyThroughBuffer(job, copy, area, aspect);
        }
        return;
    }
    const Endpoint from(job, copy.from, kSource, Aspect::Stencil, copy.layers);
    const Endpoint to(job, copy.to, kDestination, Aspect::Stencil, copy.layers);
    const vk::ImageAspectFlags aspects = aspectsOf(stencil, depth);
    const Rect destination = copy.destination(area);
    if (copy.method == Copy::Method::Image) {
        job.commands().copyImage(from.image, from.layout, to.image, to.layout,
                                 vk::ImageCopy(from.layers(aspects), {area.x, area.y, 0},
                                               to.layers(aspects), {copy.toX, copy.toY, 0},
                                               vk::Extent3D(toVk(area).extent, 1)));
        return;
    }
    const auto corners = [](const Rect& rect, bool flip) {
        return std::array{vk::Offset3D(rect.x, flip ? rect.bottom() : rect.y, 0),
                          vk::Offset3D(rect.right(), flip ? rect.y : rect.bottom(), 1)};
    };
    job.commands().blitImage(from.image, from.layout, to.image, to.layout,
                             vk::ImageBlit(from.layers(aspects), corners(area, false),
                                           to.layers(aspects), corners(destination, copy.flip)),
                             vk::Filter::eNearest);
}

std::pair<TexelRead, Slice> recordRead(JobResources& job, const Read& read) {
    const Format format = job.scene.targetOf(read.place).format;
    const Rect extent = job.scene.extentOf(read.place);
    const Staging staging(job.downloads, format, read.aspect, extent, 0);
    staging.copyFrom(job, Endpoint(job, read.place, kSource, read.aspect), extent);
    return {{read.place, read.aspect, format, extent, staging.pitch}, staging.slice};
}

} // namespace stencil::vulkan
