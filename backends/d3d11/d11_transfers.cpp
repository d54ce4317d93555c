#include "backends/d3d11/d11_transfers.hpp"

#include "backends/texels.hpp"

#include <cstring>

namespace stencil::d3d11 {
namespace {

/// Depth comes first in a mapped texel, and stencil is the byte after it (§19.1.3.1).
constexpr std::size_t stencilOffsetIn(Format format) { return depthBitsOf(format) / 8; }

constexpr std::size_t packedSizeOf(Format format) {
    return format == Format::D32S8 ? 8 : format == Format::D16 ? 2 : 4;
}

std::vector<std::byte> packedTexelsOf(const Upload& upload, const Rect& extent, Format format,
                                      std::size_t pitch) {
    std::vector<std::byte> packed(pitch * extent.height);
    std::vector<std::byte> plane;
    // Stencil comes last, because it takes the top byte of 24-bit depth.
    for (const Aspect aspect : {Aspect::Depth, Aspect::Stencil}) {
        if (aspect == Aspect::Stencil && !hasStencil(format)) {
            continue;
        }
        const std::size_t size = texelSize(format, aspect);
        const std::size_t offset = aspect == Aspect::Stencil ? stencilOffsetIn(format) : 0;
        plane.resize(size * extent.width * extent.height);
        writeTexels(upload, extent, format, aspect, plane.data(), size * extent.width);
        const std::byte* from = plane.data();
        forEachPixel(extent, [&](int x, int y) {
            std::memcpy(&packed[y * pitch + x * packedSizeOf(format) + offset], from, size);
            from += size;
        });
    }
    return packed;
}

void copyWhole(const JobResources& job, ID3D11Resource* to, UINT toIndex, ID3D11Resource* from,
               UINT fromIndex) {
    RECORDED(job.shared.immediate, CopySubresourceRegion)
    (to, toIndex, 0, 0, 0, from, fromIndex, nullptr);
}

bool isOneImage(const Target& target) { return target.levels == 1 && target.layers == 1; }

} // namespace

void runTransfer(JobResources& job, const Upload& upload) {
    const Target& target = job.scene.targetOf(upload.at);
    const Image& image = job.image(upload.at);
    const auto fill = [&] {
        const Rect extent = job.scene.extentOf(upload.at);
        const std::size_t pitch = packedSizeOf(target.format) * (extent.width + upload.padding);
        const std::vector<std::byte> texels = packedTexelsOf(upload, extent, target.format, pitch);
        const D3D11_SUBRESOURCE_DATA contents{texels.data(), static_cast<UINT>(pitch)};
        return image.newStaging(upload.at, &contents);
    };
    const ComPtr<ID3D11Texture2D> staging =
        job.scene.route.reuseTargets ? *job.shared.uploads.get({target, upload}, fill) : fill();
    copyWhole(job, image.texture(), image.subresource(upload.at), staging.Get(), 0);
}

void runTransfer(JobResources& job, const ClearImage& clear) {
    for (Place place = clear.at; place.level < clear.at.level + clear.levels; ++place.level) {
        job.shared.immediate.clear(job.image(place).depthStencilView(place, clear.layers).Get(),
                                   clear.stencil, clear.depth);
    }
}

void runTransfer(JobResources& job, const Copy& copy) {
    const Image& from = job.image(copy.from);
    const Image& to = job.image(copy.to);
    job.shared.immediate.underCondition(copy.condition, [&] {
        if (copy.method == Copy::Method::Buffer) {
            copyWhole(job, to.texture(), to.subresource(copy.to),
                      copyToStaging(job, {copy.from}).Get(), 0);
        } else if (isOneImage(job.scene.targetOf(copy.from)) &&
                   isOneImage(job.scene.targetOf(copy.to))) {
            RECORDED(job.shared.immediate, CopyResource)(to.texture(), from.texture());
        } else {
            copyWhole(job, to.texture(), to.subresource(copy.to), from.texture(),
                      from.subresource(copy.from));
        }
    });
}

void runTransfer(JobResources& job, const Flush& flush) {
    const Adapter& adapter = job.shared.adapter;
    if (!flush.wait) {
        RECORDED(adapter.immediate, Flush)();
        return;
    }
    const D3D11_QUERY_DESC description{D3D11_QUERY_EVENT};
    ComPtr<ID3D11Query> event;
    check(RECORDED(adapter.device, CreateQuery)(&description, &event), "CreateQuery");
    RECORDED(adapter.immediate, End)(event.Get());
    BOOL isDone = FALSE;
    adapter.waitFor(*event.Get(), &isDone, sizeof isDone);
}

ComPtr<ID3D11Texture2D> copyToStaging(JobResources& job, const Read& read) {
    const Image& image = job.image(read.place, read.aspect);
    const auto make = [&] { return image.newStaging(read.place); };
    ComPtr<ID3D11Texture2D> staging = job.scene.route.reuseTargets
                                          ? *job.downloads.emplace_back(job.shared.downloads.take(
                                                {job.scene.targetOf(read.place), read}, make))
                                          : make();
    copyWhole(job, staging.Get(), 0, image.texture(), image.subresource(read.place));
    return staging;
}

Surface readStaging(const JobResources& job, const Read& read, ID3D11Texture2D& staging) {
    const Format format =
        read.aspect == Aspect::Color ? Format::None : job.scene.targetOf(read.place).format;
    const Mapping mapping(job.shared.adapter, staging);
    const TexelRead texels{read.place,      read.aspect,
                           format,          job.scene.extentOf(read.place),
                           mapping.pitch(), packedSizeOf(format)};
    return texels.decode(mapping.data() +
                         (read.aspect == Aspect::Stencil ? stencilOffsetIn(format) : 0));
}

} // namespace stencil::d3d11
