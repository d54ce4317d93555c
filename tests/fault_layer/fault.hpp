#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

// A Vulkan layer, for our own tests only, that makes the driver wrong in the one way that the
// variable STENCIL_FAULT names. A fault edits these descriptions of calls on their way down.
namespace stencil::faults {

constexpr VkImageAspectFlags kDepth = VK_IMAGE_ASPECT_DEPTH_BIT;
constexpr VkImageAspectFlags kStencil = VK_IMAGE_ASPECT_STENCIL_BIT;

/// The depth and stencil state of a draw, whether it was set statically or dynamically.
struct TestState {
    bool stencilTest = false;
    std::array<VkStencilOpState, 2> faces{};
    bool depthTest = false;
    bool depthWrite = false;
    VkCompareOp depthCompare = VK_COMPARE_OP_LESS;
    VkFrontFace frontFace = VK_FRONT_FACE_CLOCKWISE;
    VkCullModeFlags cull = VK_CULL_MODE_NONE;
};

struct ShaderFacts {
    bool discards = false;
    bool early = false;
    bool writesDepth = false;
    bool exports = false;
    bool perSample = false;
    bool fetches = false;
    bool writesSampleMask = false;
};

struct PipelineFacts {
    TestState state;
    std::vector<VkDynamicState> dynamic;
    ShaderFacts shader;
    bool hasFragmentShader = false;
    bool writesColor = false;
    VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;

    bool isDynamic(VkDynamicState which) const;
};

/// What a fault may change while a pipeline is made.
struct PipelineEdit {
    const PipelineFacts& facts;
    /// The fragment shader's SPIR-V.
    std::vector<std::uint32_t>& code;
    VkPipelineMultisampleStateCreateInfo& multisample;
    bool shaderDropped = false;
};

struct ImageShape {
    VkFormat format = VK_FORMAT_UNDEFINED;
    VkExtent3D size{};

    VkExtent2D sizeAt(std::uint32_t level) const {
        return {std::max(1U, size.width >> level), std::max(1U, size.height >> level)};
    }
};

/// The part of an image that a view shows.
struct ViewFacts {
    ImageShape image;
    std::uint32_t level = 0;
    std::uint32_t layers = 0;
    VkImage handle = VK_NULL_HANDLE;

    VkExtent2D size() const { return image.sizeAt(level); }
};

struct PassOps {
    bool hasStencil = false;
    bool isDynamicRendering = false;
    VkAttachmentLoadOp depthLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
    VkAttachmentLoadOp stencilLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
    VkResolveModeFlagBits depthResolve = VK_RESOLVE_MODE_NONE;
    VkResolveModeFlagBits stencilResolve = VK_RESOLVE_MODE_NONE;
    VkAttachmentStoreOp depthStore = VK_ATTACHMENT_STORE_OP_STORE;
    VkImageLayout stencilLayout = VK_IMAGE_LAYOUT_UNDEFINED;
    VkAttachmentStoreOp stencilStore = VK_ATTACHMENT_STORE_OP_STORE;
};

struct PassStart {
    PassOps ops;
    VkRect2D area{};
    std::uint32_t stencilValue = 0;
    /// In dynamic rendering, the stencil field of the depth attachment's clear value.
    std::uint32_t valueBesideDepth = 0;
    /// The stencil attachment. Its format is undefined if the layer does not know it.
    ViewFacts target;
};

struct ClearCall {
    VkClearAttachment attachment{};
    std::vector<VkClearRect> rects;
};

/// A draw as the application asked for it.
struct PastDraw {
    TestState state;
    /// Two draws with the same count have no bind between them.
    int pipelinesBound = 0;
    bool writeMaskIsDynamic = false;
    bool conditional = false;
};

/// A clear of all the stencil in a pass, by its load op or by a command.
struct WholeClear {
    std::uint32_t value = 0;
    std::size_t drawsBefore = 0;
};

/// What is known of a command buffer.
struct Recording {
    TestState state;
    PipelineFacts pipeline;
    std::optional<PassStart> pass;
    bool passIsFirst = false;
    bool passHasCleared = false;
    bool passUsedDepth = false;
    bool passUsedStencil = false;
    /// A clear that is not sent until the next command is known.
    std::optional<ClearCall> heldClear;
    /// Unless a partial clear has followed it.
    std::optional<WholeClear> lastWholeClear;
    /// Those of this pass so far.
    std::vector<PastDraw> draws;
    std::optional<VkRect2D> scissor;
    bool inQuery = false;
    bool conditional = false;
    int pipelinesBound = 0;
    bool isSecondary = false;
    /// A secondary of dynamic rendering that has a stencil format and no depth format.
    bool inheritsStencilAlone = false;
    bool onOtherThread = false;
};

struct Secondary {
    VkCommandBuffer handle = VK_NULL_HANDLE;
    bool hasDraws = false;
};

struct DrawForm {
    bool indexed = false;
    bool indirect = false;
    /// Of a direct draw.
    std::uint32_t instances = 1;
};

struct DrawCall {
    const Recording& recording;
    TestState state;
    DrawForm form;
    /// Replaces the application's, for this draw alone.
    std::optional<VkRect2D> scissor;
    bool dropped = false;
};

struct Upload {
    VkBufferImageCopy& region;
    VkExtent3D imageSize;
    bool isFirstUse;
    /// Nothing has used the image since a clear of this stencil outside a pass.
    bool followsClear;
    /// The image's latest use was as a pass's stencil attachment.
    bool followsPass;
    bool dropped = false;
};

template <class... Arguments> using Hook = std::function<void(Arguments...)>;

struct Fault {
    std::string_view name;
    Hook<DrawCall&> draw;
    Hook<PipelineEdit&> pipeline;
    /// After the state of a newly bound pipeline is taken on.
    Hook<Recording&> bind;
    Hook<PassOps&> passOps;
    Hook<Recording&, PassStart&> passStart;
    /// True to overwrite the render area's stencil.
    std::function<bool(const Recording&)> passEndScribbles;
    Hook<Recording&, ClearCall&> clear;
    Hook<VkClearDepthStencilValue&, VkImageSubresourceRange&, const ImageShape&> imageClear;
    /// True to give an image clear's stencil value to the range of the clear just before it too.
    std::function<bool(const VkImageSubresourceRange&, const VkImageSubresourceRange&)>
        imageClearSpills;
    Hook<Upload&> upload;
    /// True to write the bytes of a depth upload to the stencil beside it too.
    std::function<bool(const Upload&)> depthUploadSpills;
    /// Copies of stencil to a buffer.
    Hook<VkBufferImageCopy&> download;
    Hook<VkImageCopy&, const ImageShape&> copy;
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

/// Without STENCIL_FAULT, one that changes nothing.
const Fault& activeFault();

// SPIR-V
ShaderFacts inspectShader(const std::vector<std::uint32_t>& code);
void setEarlyTests(std::vector<std::uint32_t>& code, bool early);
void replaceConstant(std::vector<std::uint32_t>& code, std::uint32_t from, std::uint32_t to);

} // namespace stencil::faults
