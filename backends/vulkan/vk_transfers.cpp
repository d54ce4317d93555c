#include "backends/vulkan/vk_transfers.hpp"

#include "backends/vulkan/vk_endpoint.hpp"
#include "backends/vulkan/vk_image_copies.hpp"
#include "backends/vulkan/vk_recorder.hpp"

namespace stencil::vulkan {
namespace {

constexpr ImageUse kByHost{vk::ImageLayout::eGeneral, vk::PipelineStageFlagBits::eHost,
                           vk::AccessFlagBits::eHostRead | vk::AccessFlagBits::eHostWrite};

/// Room in a buffer for one aspect of an area.
class Staging {
  public:
    Staging(JobResources& job, BufferArena<Buffer>& arena, const Place& like, Aspect aspect,
            const Rect& area, int padding = 0, int layers = 1)
        : job_(job), texel_(texelSize(job.scene.targetOf(like).format, aspect)),
          rowLength_(padding == 0 && !job.scene.route.splitRegions ? 0 : area.width + padding),
          imageHeight_(layers > 1 && rowLength_ != 0 ? area.height + 1 : 0) {
        pitch = texel_ * (area.width + padding);
        const std::size_t lead = alignedUp(texel_ * padding, 4);
        slice = arena.takeMarked(lead + pitch * std::max<int>(area.height, imageHeight_) * layers);
        slice.offset += lead;
    }

    void copyTo(const Endpoint& to, const Rect& area) const {
        job_.commands().copy(*slice.buffer->handle, to, regions(to, area));
    }

    /// In one call with the regions of depth, which lie in the same buffer.
    void copyWithDepthTo(const Staging& depth, Endpoint to, const Rect& area) const {
        to.subresource.aspectMask = toVk(Aspect::Depth);
        std::vector all = depth.regions(to, area);
        to.subresource.aspectMask = toVk(Aspect::Stencil);
        for (const vk::BufferImageCopy& region : regions(to, area)) {
            all.push_back(region);
        }
        job_.commands().copy(*slice.buffer->handle, to, all);
    }

    void copyFrom(const Endpoint& from, const Rect& area) const {
        job_.commands().copy(from, *slice.buffer->handle, regions(from, area));
    }

    /// Waits for the device, and then copies at once.
    template <class Direction>
    void copyByHost(const Place& at, Aspect aspect, const Rect& area) const {
        const Endpoint endpoint(job_, at, kByHost, toVk(aspect));
        job_.submit();
        job_.wait();
        std::vector<recent::HostRegion<Direction>> parts;
        for (const vk::BufferImageCopy& each : regions(endpoint, area)) {
            parts.push_back({Direction::kRegionType, nullptr,
                             slice.buffer->data + each.bufferOffset, each.bufferRowLength,
                             each.bufferImageHeight, each.imageSubresource, each.imageOffset,
                             each.imageExtent});
        }
        const recent::HostCopyInfo<Direction> info{
            .image = endpoint.image,
            .layout = static_cast<VkImageLayout>(endpoint.layout),
            .regionCount = static_cast<std::uint32_t>(parts.size()),
            .pRegions = parts.data()};
        const vk::raii::Device& device = job_.shared.adapter.device;
        const auto copy =
            recent::functionOf<recent::HostCopy<Direction>>(device, Direction::kFunction);
        recent::check(callRecorded(copy, Direction::kFunction, "", *device, &info),
                      Direction::kFunction);
    }

    std::size_t pitch = 0;
    Slice slice;

  private:
    std::vector<vk::BufferImageCopy> regions(const Endpoint& endpoint, const Rect& area) const {
        std::vector<vk::BufferImageCopy> all;
        for (const Rect& part : regionsOf(job_, area)) {
            all.emplace_back(slice.offset + (part.y - area.y) * pitch + (part.x - area.x) * texel_,
                             rowLength_, imageHeight_, endpoint.subresource,
                             vk::Offset3D(part.x, part.y, 0), vk::Extent3D(toVk(part).extent, 1));
        }
        return all;
    }

    JobResources& job_;
    std::size_t texel_;
    int rowLength_;
    int imageHeight_;
};

void copyThroughBuffer(JobResources& job, const Copy& copy, const Rect& area, Aspect aspect) {
    const Staging staging(job, job.downloads, copy.from, aspect, area, copy.padding, copy.layers);
    staging.copyFrom(Endpoint(job, copy.from, kSource, toVk(aspect), copy.layers), area);
    job.commands().barrier(kTransfer, kTransfer,
                           vk::MemoryBarrier(kDestination.access, kSource.access));
    staging.copyTo(Endpoint(job, copy.to, kDestination, toVk(aspect), copy.layers),
                   copy.destination(area));
}

/// One range, or one for each level and aspect with the layers left open where they can be.
std::vector<vk::ImageSubresourceRange> rangesOf(const Scene& scene, const ClearImage& clear) {
    const bool stencil = clear.stencil.has_value();
    const bool depth = clear.depth.has_value();
    if (!scene.route.splitRegions) {
        return {vk::ImageSubresourceRange(aspectsOf(stencil, depth), clear.at.level, clear.levels,
                                          clear.at.layer, clear.layers)};
    }
    const Target& target = scene.targetOf(clear.at);
    const std::uint32_t layers =
        clear.at.layer + clear.layers == target.layers ? VK_REMAINING_ARRAY_LAYERS : clear.layers;
    std::vector<vk::ImageSubresourceRange> ranges;
    for (int level = clear.at.level; level < clear.at.level + clear.levels; ++level) {
        const std::uint32_t levels = level + 1 == target.levels ? VK_REMAINING_MIP_LEVELS : 1;
        for (const Aspect aspect : aspectsAmong(stencil, depth)) {
            ranges.emplace_back(toVk(aspect), level, levels, clear.at.layer, layers);
        }
    }
    return ranges;
}

} // namespace

void recordTransfer(JobResources& job, const Upload& upload) {
    const Format format = job.scene.targetOf(upload.at).format;
    const Rect area = upload.area.value_or(job.scene.extentOf(upload.at));
    const std::vector aspects = aspectsAmong(upload.stencil.has_value(), upload.depth.has_value());
    std::vector<Staging> stagings;
    for (const Aspect aspect : aspects) {
        const Staging& staging =
            stagings.emplace_back(job, job.uploads, upload.at, aspect, area, upload.padding);
        writeMappedTexels(upload, area, format, aspect, staging.slice.data(), staging.pitch);
    }
    const bool isByHost = job.image(upload.at).allowsHostCopies();
    if (job.scene.route.splitRegions && !isByHost && stagings.size() == 2 &&
        stagings[0].slice.buffer == stagings[1].slice.buffer) {
        const Endpoint to(job, upload.at, kDestination, aspectsOf(true, true));
        job.recordUnder(job.idleCondition(),
                        [&] { stagings[0].copyWithDepthTo(stagings[1], to, area); });
        return;
    }
    for (const Aspect aspect : aspects) {
        const Staging& staging = aspect == aspects.front() ? stagings.front() : stagings.back();
        if (isByHost) {
            staging.copyByHost<recent::ToImage>(upload.at, aspect, area);
            continue;
        }
        // A barrier for each aspect: writing one may read and write the other.
        const Endpoint to(job, upload.at, kDestination, toVk(aspect));
        job.recordUnder(job.idleCondition(), [&] { staging.copyTo(to, area); });
    }
}

void recordTransfer(JobResources& job, const ClearImage& clear) {
    Image& image = job.image(clear.at);
    const ImageUse use = job.routed(kDestination);
    for (const Place& place : placesOf(clear)) {
        image.prepare(job.commands(), place, use,
                      aspectsOf(clear.stencil.has_value(), clear.depth.has_value()));
    }
    job.recordUnder(job.idleCondition(), [&] {
        job.commands()->clearDepthStencilImage(
            image.handle(), use.layout,
            {clear.depth.value_or(kDecoyDepth), clear.stencil.value_or(kDecoyStencil)},
            rangesOf(job.scene, clear));
    });
}

void recordTransfer(JobResources& job, const Copy& copy) {
    const Target& target = job.scene.targetOf(copy.from);
    const bool stencil = copy.stencil && target.has(Aspect::Stencil);
    const bool depth = copy.depth && target.has(Aspect::Depth);
    const Rect area = copy.area.value_or(job.scene.extentOf(copy.from));
    job.recordUnder(copy.condition ? copy.condition : job.idleCondition(), [&] {
        if (copy.method != Copy::Method::Buffer) {
            copyBetweenImages(job, copy, area, aspectsOf(stencil, depth));
            return;
        }
        for (const Aspect aspect : aspectsAmong(stencil, depth)) {
            copyThroughBuffer(job, copy, area, aspect);
        }
    });
}

std::pair<TexelRead, Slice> recordRead(JobResources& job, const Read& read) {
    const Format format = job.scene.targetOf(read.place).format;
    const Rect extent = job.scene.extentOf(read.place);
    const Staging staging(job, job.downloads, read.place, read.aspect, extent);
    if (job.image(read.place, read.aspect).allowsHostCopies()) {
        staging.copyByHost<recent::ToMemory>(read.place, read.aspect, extent);
    } else {
        const Endpoint from(job, read.place, kSource, toVk(read.aspect));
        job.recordUnder(job.idleCondition(), [&] { staging.copyFrom(from, extent); });
    }
    return {{read.place, read.aspect, format, extent, staging.pitch}, staging.slice};
}

} // namespace stencil::vulkan
