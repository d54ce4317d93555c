#include "backends/vulkan/vk_image_copies.hpp"

#include "backends/vulkan/vk_endpoint.hpp"

namespace stencil::vulkan {
namespace {

std::array<vk::Offset3D, 2> cornersOf(const Rect& rect, bool mirror = false, bool flip = false) {
    return {vk::Offset3D(mirror ? rect.right() : rect.x, flip ? rect.bottom() : rect.y, 0),
            vk::Offset3D(mirror ? rect.x : rect.right(), flip ? rect.y : rect.bottom(), 1)};
}

vk::ImageCopy regionOf(const vk::ImageSubresourceLayers& from, const Rect& area,
                       const vk::ImageSubresourceLayers& to, const Rect& destination) {
    return {from, cornersOf(area)[0], to, cornersOf(destination)[0],
            vk::Extent3D(toVk(area).extent, 1)};
}

/// Makes two regions of the last one.
void giveEachAspectARegion(std::vector<vk::ImageCopy>& regions) {
    vk::ImageCopy region = regions.back();
    regions.pop_back();
    for (const Aspect aspect : {Aspect::Depth, Aspect::Stencil}) {
        region.srcSubresource.aspectMask = region.dstSubresource.aspectMask = toVk(aspect);
        regions.push_back(region);
    }
}

void copyStencilThroughColor(JobResources& job, const Copy& copy, const Rect& area) {
    const Rect whole{0, 0, area.width, area.height};
    Image& bytes = job.newByteImage(whole, copy.layers);
    const vk::ImageSubresourceLayers layers(toVk(Aspect::Color), 0, 0, copy.layers);
    const auto bytesFor = [&](const ImageUse& use) {
        for (int layer = 0; layer < copy.layers; ++layer) {
            bytes.prepare(job.commands(), {0, 0, layer}, use);
        }
        return LaidOut{bytes.handle(), use.layout};
    };
    const Endpoint from(job, copy.from, kSource, toVk(Aspect::Stencil), copy.layers);
    job.commands().copy(from, bytesFor(kDestination),
                        {regionOf(from.subresource, area, layers, whole)});
    const Endpoint to(job, copy.to, kDestination, toVk(Aspect::Stencil), copy.layers);
    job.commands().copy(bytesFor(kSource), to,
                        {regionOf(layers, whole, to.subresource, copy.destination(area))});
}

/// Null where the copy stays on the graphics queue.
const OtherQueue* queueFor(const JobResources& job, const Copy& copy, const Rect& area) {
    const Route& route = job.scene.route;
    // No condition or resubmission spans queues, and only graphics may copy samples.
    if (route.queue == Queue::Graphics || copy.condition || route.failingCondition ||
        route.resubmit || route.separateLayouts || job.scene.targetOf(copy.from).samples > 1) {
        return nullptr;
    }
    const OtherQueue& queue = job.shared.adapter.otherQueues.at(route.queue);
    const bool isWhole = area == job.scene.extentOf(copy.from) &&
                         area == job.scene.extentOf(copy.to) && !route.splitRegions;
    return queue.copiesAnyArea || isWhole ? &queue : nullptr;
}

void copyOn(const OtherQueue& queue, JobResources& job, vk::ImageAspectFlags allAspects,
            const Endpoint& from, const Endpoint& to, const std::vector<vk::ImageCopy>& regions) {
    // The same barrier releases an image on one queue, and acquires it on the other.
    const auto handOver = [&](const Commands& commands, std::uint32_t giver, std::uint32_t taker) {
        for (const Endpoint* each : {&from, &to}) {
            const vk::ImageSubresourceLayers& part = each->subresource;
            commands.barrier(kTransfer, kTransfer,
                             vk::ImageMemoryBarrier(
                                 kDestination.access, kSource.access | kDestination.access,
                                 each->layout, each->layout, giver, taker, each->image,
                                 vk::ImageSubresourceRange(allAspects, part.mipLevel, 1,
                                                           part.baseArrayLayer, part.layerCount)));
        }
    };
    const std::uint32_t graphics = job.shared.adapter.queueFamily;
    handOver(job.commands(), graphics, queue.family);
    job.runOn(queue, [&](const Commands& commands) {
        handOver(commands, graphics, queue.family);
        commands.copy(from, to, regions);
        handOver(commands, queue.family, graphics);
    });
    handOver(job.commands(), queue.family, graphics);
}

void copyDirectly(JobResources& job, const Copy& copy, const Rect& area,
                  vk::ImageAspectFlags aspects) {
    const Endpoint from(job, copy.from, kSource, aspects, copy.layers);
    const Endpoint to(job, copy.to, kDestination, aspects, copy.layers);
    std::vector<vk::ImageCopy> copies;
    std::vector<vk::ImageBlit> blits;
    for (const Rect& part : copy.reshapes() ? std::vector{area} : regionsOf(job, area)) {
        const Rect moved = copy.destination(part).moved(part.x - area.x, part.y - area.y);
        copies.push_back(regionOf(from.subresource, part, to.subresource, moved));
        if (job.scene.route.splitRegions && aspects == aspectsOf(true, true) &&
            copies.size() == 1) {
            giveEachAspectARegion(copies);
        }
        blits.emplace_back(from.subresource, cornersOf(part), to.subresource,
                           cornersOf(moved, copy.mirror, copy.flip));
    }
    if (copy.method == Copy::Method::Blit) {
        job.commands().blit(from, to, blits);
    } else if (const OtherQueue* queue = queueFor(job, copy, area)) {
        copyOn(*queue, job, job.image(copy.from).aspects(), from, to, copies);
    } else {
        job.commands().copy(from, to, copies);
    }
}

} // namespace

void copyBetweenImages(JobResources& job, const Copy& copy, const Rect& area,
                       vk::ImageAspectFlags aspects) {
    const bool takesDetour = job.scene.route.throughColor && copy.method == Copy::Method::Image &&
                             job.scene.targetOf(copy.from).samples == 1 &&
                             (aspects & toVk(Aspect::Stencil));
    if (const auto direct = takesDetour ? aspects & toVk(Aspect::Depth) : aspects) {
        copyDirectly(job, copy, area, direct);
    }
    if (takesDetour) {
        copyStencilThroughColor(job, copy, area);
    }
}

} // namespace stencil::vulkan
