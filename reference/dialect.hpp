#pragma once

#include "reference/api.hpp"
#include "reference/target.hpp"

#include <map>
#include <optional>

namespace stencil {

/// What becomes of a reference that is outside the stencil's range.
enum class WideReference : std::uint8_t { Undefined, Clamped, LowBits };

/// Whether a point whose centre is outside the viewport is dropped.
enum class PointClipping : std::uint8_t {
    Required,
    /// The text requires it, but many drivers do not, and Khronos has discussed allowing that.
    Disputed,
    NotRequired
};

/// What an aspect holds once its contents have been dropped.
enum class Dropped : std::uint8_t {
    Undefined,
    /// What it held before, or what a new image holds.
    OldOrNew,
    /// Zero, after a store op that drops a whole view.
    Zero
};

/// Where the specifications differ. docs/api-differences.md gives the source of each row.
struct ApiRules {
    WideReference wideReference;
    /// Whether a clear obeys the write masks, the scissor and rasteriser discard.
    bool clearsObeyState;
    /// Whether sample masks and alpha-to-coverage act on a single-sampled target.
    bool masksSingleSample;
    bool outputMaskDisablesAlphaToCoverage;
    /// Whether early tests are sure to follow the API's sample mask, and to be counted before
    /// the shader can discard.
    bool earlyTestOrderIsFixed;
    /// Whether an exported reference that is too large is cut to its low bits, or is undefined.
    bool wideExportKeepsLowBits;
    /// Whether bit i of a sample mask is sure to be sample i.
    bool sampleOrderIsFixed;
    /// Whether an occlusion query counts exactly the covered samples of a multisampled pixel.
    bool countsPartialPixels;
    /// Whether a program can ask for the stencil state that it has set.
    bool hasStateQueries = false;
    PointClipping pointClipping = PointClipping::Required;
    /// Whether a draw with no fragment shader and neither test may be dropped before it is counted.
    bool mayDropDrawWithoutOutputs = false;
    /// Whether the text says that a query after early tests leaves out what the sample mask
    /// removed.
    bool statesEarlyCountAfterMask = true;
    /// Whether the text says that a lone sample is at its pixel's centre on every device.
    bool statesLoneSampleAtCentre = true;
    /// Whether the op KEEP may count as a write, which the store op NONE is free to lose.
    bool keepMayCountAsWrite = false;
    /// Whether it is invalid to upload floating-point depth that is not from 0 to 1.
    bool forbidsUploadOfWildDepth = false;
    /// Whether conditional rendering skips a blit, and whether it skips the other copies.
    bool conditionSkipsBlits = false;
    bool conditionSkipsCopies = false;
    /// Whether a shader that reads its own sample's stencil gets it before the sample's op has run.
    bool readsBeforeOwnOp = false;
    /// Whether a read-only aspect ignores a draw's writes. Elsewhere they are forbidden.
    bool readOnlyBlocksWrites = false;
    /// Whether a clear, with rectangles or without, keeps inside the viewport and the scissor.
    bool clearsAreClipped = false;
    /// Whether a clear of an aspect that is not there must fail, and is not just ignored.
    bool refusesClearOfMissingAspect = false;
    /// Whether the text says if a clear obeys the write masks and the sample mask.
    bool statesClearUnderMasks = true;
    /// Whether the text says that the stencil test passes where there is no stencil.
    bool statesTestWithoutStencil = true;
    /// Whether the text says how exactly depth is interpolated.
    bool statesDepthInterpolation = true;
    /// Whether clipping may cut the viewport's first row and column of pixels at their centres.
    bool mayClipAtFirstCentres = false;
    /// If there is one, a new image is defined: it has this depth, and a stencil of 0.
    std::optional<float> depthOfNewImage;
    Dropped dropped = Dropped::Undefined;
    /// Whether the queried state also says how many bits of stencil there are.
    bool queriesStencilBits = false;
    // For what a draw is refused, if it has `Draw::mayBeRefused`.
    bool refusesUnequalFaces = false;
    bool refusesOneAspectOfPacked = false;
    bool refusesWritesToReadOnly = false;
    /// Whether the text says that an occlusion query leaves out what the stencil test, the shader
    /// or the sample mask removes.
    bool statesCountAfterStencil = true;
    /// Whether the text says which face's state a polygon has that is drawn as lines or points.
    bool statesFaceOfOutlines = true;
};

constexpr ApiRules rulesOf(Api api) {
    constexpr ApiRules kVulkan{.wideReference = WideReference::Undefined,
                               .clearsObeyState = false,
                               .masksSingleSample = true,
                               .outputMaskDisablesAlphaToCoverage = false,
                               .earlyTestOrderIsFixed = false,
                               .wideExportKeepsLowBits = true,
                               .sampleOrderIsFixed = true,
                               .countsPartialPixels = true,
                               .statesLoneSampleAtCentre = false,
                               .keepMayCountAsWrite = true,
                               .forbidsUploadOfWildDepth = true,
                               .readsBeforeOwnOp = true};
    constexpr ApiRules kGl{.wideReference = WideReference::Clamped,
                           .clearsObeyState = true,
                           .masksSingleSample = false,
                           .outputMaskDisablesAlphaToCoverage = false,
                           .earlyTestOrderIsFixed = true,
                           .wideExportKeepsLowBits = true,
                           .sampleOrderIsFixed = true,
                           .countsPartialPixels = false,
                           .hasStateQueries = true,
                           .pointClipping = PointClipping::Disputed,
                           .conditionSkipsBlits = true};
    ApiRules gles = kGl;
    gles.pointClipping = PointClipping::NotRequired;
    constexpr ApiRules kD3d12{.wideReference = WideReference::LowBits,
                              .clearsObeyState = false,
                              .masksSingleSample = true,
                              .outputMaskDisablesAlphaToCoverage = true,
                              .earlyTestOrderIsFixed = true,
                              .wideExportKeepsLowBits = false,
                              .sampleOrderIsFixed = false,
                              .countsPartialPixels = true,
                              .mayDropDrawWithoutOutputs = true,
                              .statesEarlyCountAfterMask = false,
                              .conditionSkipsCopies = true};
    ApiRules d3d11 = kD3d12;
    d3d11.readOnlyBlocksWrites = true;
    constexpr ApiRules kD3d9{.wideReference = WideReference::LowBits,
                             .clearsObeyState = false,
                             .masksSingleSample = false,
                             .outputMaskDisablesAlphaToCoverage = false,
                             .earlyTestOrderIsFixed = true,
                             .wideExportKeepsLowBits = false,
                             .sampleOrderIsFixed = false,
                             .countsPartialPixels = false,
                             .pointClipping = PointClipping::NotRequired,
                             .clearsAreClipped = true,
                             .refusesClearOfMissingAspect = true,
                             .statesClearUnderMasks = false,
                             .statesTestWithoutStencil = false,
                             .statesDepthInterpolation = false,
                             .mayClipAtFirstCentres = true,
                             .statesCountAfterStencil = false,
                             .statesFaceOfOutlines = false};
    ApiRules webGl2 = gles;
    webGl2.depthOfNewImage = std::optional(1.0F);
    webGl2.dropped = Dropped::OldOrNew;
    webGl2.queriesStencilBits = true;
    webGl2.refusesUnequalFaces = true;
    ApiRules webGl = webGl2;
    webGl.refusesOneAspectOfPacked = true;
    constexpr ApiRules kWebGpu{.wideReference = WideReference::LowBits,
                               .clearsObeyState = false,
                               .masksSingleSample = true,
                               .outputMaskDisablesAlphaToCoverage = false,
                               .earlyTestOrderIsFixed = false,
                               .wideExportKeepsLowBits = false,
                               .sampleOrderIsFixed = true,
                               .countsPartialPixels = false,
                               .pointClipping = PointClipping::NotRequired,
                               .mayDropDrawWithoutOutputs = true,
                               .depthOfNewImage = 0.0F,
                               .dropped = Dropped::Zero,
                               .refusesWritesToReadOnly = true};
    switch (api) {
    case Api::Vulkan: return kVulkan;
    case Api::OpenGl: return kGl;
    case Api::Gles: return gles;
    case Api::D3d12: return kD3d12;
    case Api::D3d11: return d3d11;
    case Api::D3d9: return kD3d9;
    case Api::WebGl: return webGl;
    case Api::WebGl2: return webGl2;
    case Api::WebGpu: return kWebGpu;
    }
    return {};
}

/// An API, and the few things that it lets a device choose and that change the expected image.
struct Dialect {
    Api api = Api::Vulkan;
    bool standardSamplePositions = false;
    bool exactOcclusionCounts = false;
    /// Where a format's real width, from 1 to 16, is not the one in its name.
    std::map<Format, int> stencilWidths;
    /// A Vulkan device may say that it clips points only against the user's planes.
    bool keepsPointsOutsideViewport = false;
    /// Leaves undefined what a specification only implies, or says in two ways. A driver fails only
    /// where it differs from this narrower model too; elsewhere a difference is a warning.
    bool statedRulesOnly = false;

    int stencilBits(Format format) const {
        const auto real = stencilWidths.find(format);
        return real == stencilWidths.end() ? stencilBitsOf(format) : real->second;
    }
};

} // namespace stencil
