#pragma once

#include "tests/fault_layer/calls.hpp"

#include <functional>
#include <string_view>

// A Vulkan layer, for our own tests only, that makes the driver wrong in the one way that the
// variable STENCIL_FAULT names. A fault edits descriptions of calls on their way down.
namespace stencil::faults {

template <class... Arguments> using Hook = std::function<void(Arguments...)>;

struct Fault {
    std::string_view name;
    Hook<DrawCall&> draw;
    std::function<bool(const DrawCall&)> dropsDepthBias;
    std::function<std::optional<Split>(const DrawCall&)> splitsDraw;
    /// The state of a draw in every submission of its command buffer but the first.
    Hook<TestState&> resubmittedDraw;
    Hook<PipelineEdit&> pipeline;
    /// With the pipelines that were made through the same cache before.
    Hook<PipelineFacts&, const std::vector<PipelineFacts>&> cachedPipeline;
    /// With its base.
    Hook<PipelineFacts&, const PipelineFacts&> derivedPipeline;
    /// After the state of a newly bound pipeline is taken on.
    Hook<Recording&> bind;
    Hook<PassOps&> passOps;
    Hook<Recording&, PassStart&> passStart;
    /// A mask of the target's layers that get the stencil's clear value before the pass begins.
    std::function<std::uint32_t(const PassStart&)> loadClearSpills;
    /// With the subpass before it.
    Hook<Recording&, const SubpassFacts&> laterSubpass;
    /// True to overwrite the render area's stencil.
    std::function<bool(const Recording&)> passEndScribbles;
    Hook<Recording&, ClearCall&> clear;
    Hook<VkClearDepthStencilValue&, VkImageSubresourceRange&, const ImageShape&> imageClear;
    /// True to give an image clear's stencil value to the range of the clear just before it too.
    std::function<bool(const VkImageSubresourceRange&, const VkImageSubresourceRange&)>
        imageClearSpills;
    /// Takes the range and the old layout of a barrier on an image that has stencil.
    std::function<bool(const VkImageSubresourceRange&, VkImageLayout)> barrierZeroesStencil;
    /// All those of one command, before `upload` sees each.
    Hook<std::vector<VkBufferImageCopy>&> uploadRegions;
    Hook<Upload&> upload;
    /// True to write the bytes of a depth upload to the stencil beside it too.
    std::function<bool(const Upload&)> depthUploadSpills;
    /// Copies of stencil to a buffer.
    Hook<VkBufferImageCopy&> download;
    Hook<VkImageCopy&, const ImageShape&> copy;
    Hook<std::vector<VkImageCopy>&> copyRegions;
    /// Copies whose source and destination are one image. One left with no aspect is dropped.
    Hook<VkImageCopy&> copyWithinImage;
    Hook<VkImageBlit&> blit;
    /// After a copy or a blit of stencil between images.
    Hook<Recording&> afterCopy;
    /// Views of the stencil aspect alone, as sampling needs them.
    Hook<VkImageViewCreateInfo&, const ImageShape&> stencilView;
    /// The same, with the image's stencil view before this one.
    Hook<VkImageViewCreateInfo&, const VkImageViewCreateInfo&> laterStencilView;
    /// The same, of stencil that nothing has used since a clear outside a pass.
    Hook<VkImageViewCreateInfo&> clearedStencilView;
    Hook<std::vector<Secondary>&> secondaries;
    Hook<> instance;
    std::function<VkResult()> submit;
};

/// A `clear` hook for faults that only read `lastWholeClear`: without one, clears are not followed.
inline void watchClears(Recording&, ClearCall&) {}

std::vector<Fault> stateFaults();
std::vector<Fault> shortcutFaults();
std::vector<Fault> leakFaults();
std::vector<Fault> passFaults();
std::vector<Fault> clearFaults();
std::vector<Fault> transferFaults();
std::vector<Fault> targetFaults();
std::vector<Fault> primitiveFaults();
std::vector<Fault> processFaults();
std::vector<Fault> rareFaults();
std::vector<Fault> historyFaults();
std::vector<Fault> sizeFaults();
std::vector<Fault> featureFaults();
std::vector<Fault> relationFaults();
std::vector<Fault> sequenceFaults();
std::vector<Fault> extentFaults();
std::vector<Fault> interplayFaults();
std::vector<Fault> foldingFaults();
std::vector<Fault> trackingFaults();
std::vector<Fault> capacityFaults();
std::vector<Fault> optionFaults();

/// Without STENCIL_FAULT, one that changes nothing.
const Fault& activeFault();

// SPIR-V
ShaderFacts inspectShader(const std::vector<std::uint32_t>& code);
void setEarlyTests(std::vector<std::uint32_t>& code, bool early);
void replaceConstant(std::vector<std::uint32_t>& code, std::uint32_t from, std::uint32_t to);

} // namespace stencil::faults
