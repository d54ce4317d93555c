#pragma once

#include "backends/vulkan/vk_job.hpp"

// What the transfers share.
namespace stencil::vulkan {

constexpr auto kTransfer = vk::PipelineStageFlagBits::eTransfer;
constexpr ImageUse kSource{vk::ImageLayout::eTransferSrcOptimal, kTransfer,
                           vk::AccessFlagBits::eTransferRead};
constexpr ImageUse kDestination{vk::ImageLayout::eTransferDstOptimal, kTransfer,
                                vk::AccessFlagBits::eTransferWrite};

/// The area, or its four quarters out of order if the route asks for several regions.
inline std::vector<Rect> regionsOf(const JobResources& job, const Rect& area) {
    if (!job.scene.route.splitRegions) {
        return {area};
    }
    // A buffer's offset must be a multiple of 4, even for stencil.
    const int left = area.width / 8 * 4;
    const int top = area.height / 8 * 4;
    std::vector<Rect> parts{{area.x + left, area.y + top, area.width - left, area.height - top},
                            {area.x, area.y, left, top},
                            {area.x, area.y + top, left, area.height - top},
                            {area.x + left, area.y, area.width - left, top}};
    std::erase_if(parts, std::mem_fn(&Rect::empty));
    return parts;
}

/// An image that is ready for a transfer of some aspects.
struct Endpoint : LaidOut {
    Endpoint(JobResources& job, const Place& at, const ImageUse& use, vk::ImageAspectFlags aspects,
             int layers = 1)
        : subresource(aspects, at.level, at.layer, layers) {
        const bool isColor = aspects == toVk(Aspect::Color);
        Image& prepared = job.image(at, isColor ? Aspect::Color : Aspect::Stencil);
        for (int layer = 0; layer < layers; ++layer) {
            prepared.prepare(job.commands(), at.plusLayers(layer), job.routed(use), aspects);
        }
        image = prepared.handle();
        layout = job.routed(use).layout;
    }

    vk::ImageSubresourceLayers subresource;
};

} // namespace stencil::vulkan
