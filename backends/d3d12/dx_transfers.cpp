#include "backends/d3d12/dx_transfers.hpp"

namespace stencil::d3d12 {
namespace {

/// An area of one aspect of one place, and its layout in a buffer.
struct Plane {
    Plane(JobResources& job, const Place& place, Aspect aspect, std::optional<Rect> part = {},
          int padding = 0)
        : image(job.image(place, aspect)), subresource(image.subresource(place, aspect)),
          area(part.value_or(job.scene.extentOf(place))),
          isWhole(area == job.scene.extentOf(place)) {
        UINT64 rowSize = 0;
        job.shared.adapter.device->GetCopyableFootprints(&image.description(), subresource, 1, 0,
                                                         &layout, nullptr, &rowSize, nullptr);
        // A runtime without planes lays depth out in whole texels of the packed format.
        texel = std::max<std::size_t>(texelSize(job.scene.targetOf(place).format, aspect),
                                      rowSize / job.scene.extentOf(place).width);
        layout.Footprint.Width = area.width;
        layout.Footprint.Height = area.height;
        layout.Footprint.RowPitch = static_cast<UINT>(
            alignedUp(texel * (area.width + padding), D3D12_TEXTURE_DATA_PITCH_ALIGNMENT));
        size = std::size_t{layout.Footprint.RowPitch} * area.height;
    }

    /// A whole subresource is copied with no box, which every device allows.
    void copyTo(JobResources& job, const D3D12_TEXTURE_COPY_LOCATION& to, int x = 0,
                int y = 0) const {
        const D3D12_BOX box{static_cast<UINT>(area.x),       static_cast<UINT>(area.y),        0,
                            static_cast<UINT>(area.right()), static_cast<UINT>(area.bottom()), 1};
        const D3D12_TEXTURE_COPY_LOCATION from = inImage();
        RECORDED(job.commands(), CopyTextureRegion)(&to, x, y, 0, &from, isWhole ? nullptr : &box);
    }

    void copyFrom(JobResources& job, const D3D12_TEXTURE_COPY_LOCATION& buffer) const {
        const D3D12_TEXTURE_COPY_LOCATION to = inImage();
        RECORDED(job.commands(), CopyTextureRegion)(&to, area.x, area.y, 0, &buffer, nullptr);
    }

    D3D12_TEXTURE_COPY_LOCATION inImage() const {
        D3D12_TEXTURE_COPY_LOCATION location{image.resource(),
                                             D3D12_TEXTURE_COPY_TYPE_SUBRESOURCE_INDEX};
        location.SubresourceIndex = subresource;
        return location;
    }

    D3D12_TEXTURE_COPY_LOCATION inBuffer(ID3D12Resource* buffer, UINT64 offset) const {
        D3D12_TEXTURE_COPY_LOCATION location{buffer, D3D12_TEXTURE_COPY_TYPE_PLACED_FOOTPRINT};
        location.PlacedFootprint = {offset, layout.Footprint};
        return location;
    }

    Image& image;
    UINT subresource;
    Rect area;
    bool isWhole;
    D3D12_PLACED_SUBRESOURCE_FOOTPRINT layout{};
    std::size_t texel = 0;
    std::size_t size = 0;
};

/// Whether writing these aspects of one place writes the whole resource.
bool isWholeResource(const Target& target, bool stencil, bool depth) {
    return target.levels * target.layers == 1 && (stencil || !target.has(Aspect::Stencil)) && depth;
}

void copyPlane(JobResources& job, const Copy& copy, Aspect aspect, bool overwritesAll) {
    constexpr auto kSource = D3D12_RESOURCE_STATE_COPY_SOURCE;
    constexpr auto kDestination = D3D12_RESOURCE_STATE_COPY_DEST;
    const Plane from(job, copy.from, aspect, copy.area, copy.padding);
    const Plane to(job, copy.to, aspect, copy.destination(from.area));
    from.image.prepare(job.commands(), kSource);
    if (copy.method == Copy::Method::Buffer) {
        ID3D12Resource* buffer = job.newDeviceBuffer(from.size);
        from.copyTo(job, from.inBuffer(buffer, 0));
        transition(job.commands(), buffer, kDestination, kSource);
        to.image.prepare(job.commands(), kDestination, overwritesAll);
        to.copyFrom(job, from.inBuffer(buffer, 0));
    } else if (&from.image == &to.image) {
        to.image.barrier(job.commands(), kSource, kDestination, to.subresource);
        from.copyTo(job, to.inImage(), copy.toX, copy.toY);
        to.image.barrier(job.commands(), kDestination, kSource, to.subresource);
    } else {
        to.image.prepare(job.commands(), kDestination, overwritesAll);
        from.copyTo(job, to.inImage(), copy.toX, copy.toY);
    }
}

void copyAspects(JobResources& job, const Copy& copy) {
    const Target& target = job.scene.targetOf(copy.to);
    const Rect source = job.scene.extentOf(copy.from);
    const bool overwritesAll = isWholeResource(target, copy.stencil, copy.depth) &&
                               copy.destination(copy.area.value_or(source)) == target.extent();
    if (copy.method == Copy::Method::Image && overwritesAll && source == target.extent() &&
        isWholeResource(job.scene.targetOf(copy.from), true, true)) {
        Image& from = job.image(copy.from);
        Image& to = job.image(copy.to);
        from.prepare(job.commands(), D3D12_RESOURCE_STATE_COPY_SOURCE);
        to.prepare(job.commands(), D3D12_RESOURCE_STATE_COPY_DEST, true);
        RECORDED(job.commands(), CopyResource)(to.resource(), from.resource());
        return;
    }
    for (const Aspect aspect :
         aspectsAmong(copy.stencil && target.has(Aspect::Stencil), copy.depth)) {
        copyPlane(job, copy, aspect, overwritesAll);
    }
}

} // namespace

void recordTransfer(JobResources& job, const Upload& upload) {
    const Target& target = job.scene.targetOf(upload.at);
    const bool stencil = upload.stencil.has_value();
    const bool depth = upload.depth.has_value();
    for (const Aspect aspect : aspectsAmong(stencil, depth)) {
        const Plane plane(job, upload.at, aspect, upload.area, upload.padding);
        const Slice slice = job.uploads.take(plane.size);
        writeMappedTexels(upload, plane.area, target.format, aspect, slice.data(),
                          plane.layout.Footprint.RowPitch);
        plane.image.prepare(job.commands(), D3D12_RESOURCE_STATE_COPY_DEST,
                            plane.isWhole && isWholeResource(target, stencil, depth));
        plane.copyFrom(job, plane.inBuffer(slice.buffer->resource.Get(), slice.offset));
    }
}

void recordTransfer(JobResources& job, const ClearImage& clear) {
    job.image(clear.at).prepare(job.commands(), D3D12_RESOURCE_STATE_DEPTH_WRITE);
    for (int level = clear.at.level; level < clear.at.level + clear.levels; ++level) {
        job.current().clear(job.depthStencilView({clear.at.target, level, clear.at.layer},
                                                 clear.layers, D3D12_DSV_FLAG_NONE),
                            clear.stencil, clear.depth, {});
    }
}

void recordTransfer(JobResources& job, const Copy& copy) {
    if (!copy.condition) {
        copyAspects(job, copy);
        return;
    }
    // Making an image may discard it, which the condition must not skip.
    job.image(copy.from).prepare(job.commands(), D3D12_RESOURCE_STATE_COPY_SOURCE);
    job.image(copy.to).prepare(job.commands(), D3D12_RESOURCE_STATE_COPY_DEST);
    job.current().beginCondition(job.drawing, *copy.condition);
    copyAspects(job, copy);
    job.current().endCondition();
}

std::pair<TexelRead, Slice> recordRead(JobResources& job, const Read& read) {
    const Plane plane(job, read.place, read.aspect);
    const Slice slice = job.downloads.takeMarked(plane.size);
    plane.image.prepare(job.commands(), D3D12_RESOURCE_STATE_COPY_SOURCE);
    plane.copyTo(job, plane.inBuffer(slice.buffer->resource.Get(), slice.offset));
    return {{read.place, read.aspect, job.scene.targetOf(read.place).format,
             job.scene.extentOf(read.place), plane.layout.Footprint.RowPitch, plane.texel},
            slice};
}

} // namespace stencil::d3d12
