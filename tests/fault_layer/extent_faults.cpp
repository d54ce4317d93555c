#include "tests/fault_layer/face_edits.hpp"

// Faults that strike in part of a large image, or only from some size up.
namespace stencil::faults {
namespace {

/// From this side up, an image has coarse data for each tile.
constexpr std::uint32_t kCoarseSide = 512;
constexpr std::uint32_t kCoarseTile = 32;
constexpr int kBinWidth = 1024;
constexpr std::uint32_t kLayersInMask = 64;

bool hasCoarseData(const VkExtent2D& size) {
    return std::min(size.width, size.height) >= kCoarseSide;
}

/// The coarse EQUAL test is programmed again only when the reference changes.
void keepReadMaskOfCoarseTest(DrawCall& call) {
    const Recording& recording = call.recording;
    if (!hasCoarseData(recording.subpass.target.size()) || recording.draws.empty()) {
        return;
    }
    const TestState& last = recording.draws.back().state;
    for (std::size_t index = 0; index < 2 && last.stencilTest; ++index) {
        Face& face = call.state.faces[index];
        const Face& past = last.faces[index];
        if (face.compareOp == VK_COMPARE_OP_EQUAL && past.compareOp == VK_COMPARE_OP_EQUAL &&
            face.reference == past.reference) {
            face.compareMask = past.compareMask;
        }
    }
}

/// A clear that starts in the coarse data stays there, and levels smaller than a tile have none.
void clearOnlyTiledLevels(VkClearDepthStencilValue&, VkImageSubresourceRange& range,
                          const ImageShape& image) {
    if ((range.aspectMask & kStencil) == 0 || !hasCoarseData(image.sizeAt(range.baseMipLevel))) {
        return;
    }
    range.levelCount = std::min(range.levelCount, image.levels - range.baseMipLevel);
    const auto lastIsSmall = [&] {
        const VkExtent2D size = image.sizeAt(range.baseMipLevel + range.levelCount - 1);
        return std::min(size.width, size.height) < kCoarseTile;
    };
    while (lastIsSmall()) {
        --range.levelCount;
    }
}

/// Coarse depth rejection is off for a depth-fail op, in a count of tile rows that is rounded down.
std::optional<Split> skipDepthFailOpInPartialRow(const DrawCall& call) {
    const VkExtent2D size = call.recording.subpass.target.size();
    if (!hasCoarseData(size) || size.height % kCoarseTile == 0) {
        return std::nullopt;
    }
    Split split{{0, static_cast<int>(size.height / kCoarseTile * kCoarseTile)}, call.state};
    split.state.faces[0].depthFailOp = split.state.faces[1].depthFailOp = VK_STENCIL_OP_KEEP;
    return split;
}

/// The switch for two-sided stencil is set only for the first column of bins.
std::optional<Split> useFrontBeyondFirstBin(const DrawCall& call) {
    Split split{{kBinWidth, 0}, call.state};
    split.state.faces[1] = split.state.faces[0];
    return split;
}

/// One word marks the layers that hold the clear value, and the others read as zero.
void zeroLayersBeyondMask(Recording& recording, PassStart& start) {
    const std::uint32_t layers = recording.subpass.layers;
    if (layers > kLayersInMask && !start.resumes &&
        start.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR) {
        recording.strayClear = recording.clearOfPass(start.area, 0);
        recording.strayClear->rects = {{start.area, kLayersInMask, layers - kLayersInMask}};
    }
}

} // namespace

std::vector<Fault> extentFaults() {
    return {
        {.name = "coarse_test_keeps_read_mask", .draw = keepReadMaskOfCoarseTest},
        {.name = "chain_clear_skips_small_levels", .imageClear = clearOnlyTiledLevels},
        {.name = "partial_tile_row_skips_depth_fail", .splitsDraw = skipDepthFailOpInPartialRow},
        {.name = "far_columns_use_front", .splitsDraw = useFrontBeyondFirstBin},
        {.name = "load_clear_zeroes_late_layers", .passStart = zeroLayersBeyondMask},
    };
}

} // namespace stencil::faults
