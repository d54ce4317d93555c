#include "tests/fault_layer/face_edits.hpp"

#include <cstdlib>

// Faults in which a large image, or one of many layers, exceeds a field or a memory of the chip.
namespace stencil::faults {
namespace {

constexpr int kOriginMask = 1023;
constexpr std::uint32_t kOnChipPixels = 1U << 20U;
constexpr std::uint32_t kOnChipTileRows = 8;
constexpr std::uint32_t kFastClearSide = 512;
constexpr std::uint32_t kFillBytes = 1U << 24U;
constexpr std::uint32_t kLayersCopiedSingly = 16;
constexpr std::int64_t kStepUnit = 256;

/// The copy engine takes its origin in fields of 10 bits.
void wrapDownloadOrigin(VkBufferImageCopy& region) {
    region.imageOffset.x &= kOriginMask;
    region.imageOffset.y &= kOriginMask;
}

/// Rows that do not fit on the chip are written straight to memory, in whole bytes.
std::optional<Split> unmaskRowsOffChip(const DrawCall& call) {
    const VkExtent2D size = call.recording.subpass.target.size();
    const std::uint32_t rows = kOnChipPixels / size.width / kOnChipTileRows * kOnChipTileRows;
    if (rows >= size.height) {
        return std::nullopt;
    }
    Split split{{0, static_cast<int>(rows)}, call.state};
    for (Face& face : split.state.faces) {
        face.writeMask = (face.writeMask & 0xFFU) == 0 ? 0 : 0xFF;
    }
    return split;
}

/// The fast clear, which takes all of a large target, is chosen when it saves work on most of it.
void fastClearMostlyCoveredTarget(Recording& recording, PassStart& start) {
    const VkExtent2D size = start.target.size();
    const VkExtent2D& area = start.area.extent;
    if (start.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR && !start.resumes &&
        std::min(size.width, size.height) >= kFastClearSide &&
        area.width * area.height > size.width * size.height / 2) {
        recording.strayClear = recording.clearOfPass({{}, size}, start.stencilValue);
    }
}

/// The layers of a stencil clear are filled by one command, whose length has 24 bits.
void cutClearToFillLength(VkClearDepthStencilValue&, VkImageSubresourceRange& range,
                          const ImageShape& image) {
    if ((range.aspectMask & kStencil) != 0) {
        const VkExtent2D size = image.sizeAt(range.baseMipLevel);
        const std::uint32_t fitting = kFillBytes / (size.width * size.height) / image.samples;
        range.layerCount = std::min(
            {range.layerCount, image.layers - range.baseArrayLayer, std::max(1U, fitting)});
    }
}

/// Many layers are uploaded as one volume, by a path that takes its slices to be packed.
void packSlicesOfManyLayers(Upload& upload) {
    if (upload.region.imageSubresource.layerCount > kLayersCopiedSingly) {
        upload.region.bufferImageHeight = 0;
    }
}

/// A stencil blit steps with 8 bits of fraction, and over many pixels falls short of its source.
void truncateBlitStep(VkImageBlit& blit) {
    if ((blit.dstSubresource.aspectMask & kStencil) == 0) {
        return;
    }
    auto& [start, end] = blit.srcOffsets;
    for (const auto axis : {&VkOffset3D::x, &VkOffset3D::y}) {
        const std::int64_t read = end.*axis - start.*axis;
        const std::int64_t written = std::abs(blit.dstOffsets[1].*axis - blit.dstOffsets[0].*axis);
        const std::int64_t step = written > 0 ? read * kStepUnit / written : 0;
        if (step != 0) {
            end.*axis -= static_cast<int>((read * kStepUnit - step * written) / kStepUnit);
        }
    }
}

} // namespace

std::vector<Fault> capacityFaults() {
    return {
        {.name = "far_download_origin_wraps", .download = wrapDownloadOrigin},
        {.name = "off_chip_rows_ignore_write_mask", .splitsDraw = unmaskRowsOffChip},
        {.name = "large_load_clear_takes_margin", .passStart = fastClearMostlyCoveredTarget},
        {.name = "layered_clear_cut_to_fill_length", .imageClear = cutClearToFillLength},
        {.name = "many_layer_upload_packs_slices", .upload = packSlicesOfManyLayers},
        {.name = "large_blit_step_truncated", .blit = truncateBlitStep},
    };
}

} // namespace stencil::faults
