#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

// The descriptions of calls, and of what they act on, that faults read and edit.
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
    /// Followed for faults to read: an edit of it is not sent.
    bool depthBoundsTest = false;

    /// Those of both faces, packed.
    std::uint64_t opsAndMasks() const {
        std::uint64_t packed = 0;
        for (const VkStencilOpState& face : faces) {
            for (const VkStencilOp op : {face.failOp, face.passOp, face.depthFailOp}) {
                packed = packed << 3U | static_cast<unsigned>(op);
            }
            packed = packed << 3U | static_cast<unsigned>(face.compareOp);
            packed = packed << 16U | (face.compareMask & 0xFFU) << 8U | (face.writeMask & 0xFFU);
        }
        return packed;
    }
};

struct DepthBias {
    float constant = 0;
    float clamp = 0;
    float slope = 0;
};

struct RasterState {
    DepthBias bias;
    std::vector<VkRect2D> scissors;
    /// Of the first viewport.
    bool viewportIsFlipped = false;
    /// Known only in a pipeline's facts.
    bool hasGeometryShader = false;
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
    RasterState raster;
    /// Those that a library holds.
    VkGraphicsPipelineLibraryFlagsEXT parts = 0;
    bool isOptimizedLink = false;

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
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    std::uint32_t levels = 1;
    std::uint32_t layers = 1;
    VkImageUsageFlags usage = 0;
    /// The same as `usage`, unless it was given separately.
    VkImageUsageFlags stencilUsage = 0;
    VkDeviceSize memoryOffset = 0;

    bool hasStencil() const {
        return format >= VK_FORMAT_S8_UINT && format <= VK_FORMAT_D32_SFLOAT_S8_UINT;
    }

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
    VkImageView view = VK_NULL_HANDLE;
    std::uint32_t firstLayer = 0;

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
    bool resumes = false;
    /// Of the first subpass.
    std::uint32_t viewMask = 0;
};

/// Dynamic rendering has one subpass. A secondary knows its target only from a framebuffer.
struct SubpassFacts {
    std::uint32_t index = 0;
    ViewFacts target;
    /// As a clear counts them: 1 under multiview.
    std::uint32_t layers = 1;
    bool targetIsInput = false;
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

struct PastBind {
    /// The pipeline's place among the command buffer's, by first use.
    std::size_t number = 0;
    std::array<VkStencilOpState, 2> faces{};
    bool hasStaticOps = false;
    std::size_t drawsBefore = 0;
};

/// The state of a secondary's last draw, and how many draws of the primary came before it.
struct PastSecondary {
    TestState state;
    std::size_t drawsBefore = 0;
};

/// All that a command buffer holds so far, across its passes.
struct History {
    std::vector<TestState> draws;
    std::vector<PastBind> binds;
    std::vector<PassStart> passes;
    /// Those that stencil draws have used, by first use, and their places by `opsAndMasks`.
    std::vector<TestState> distinctStates;
    std::map<std::uint64_t, std::size_t> stateNumbers;
    /// The latest one that draws.
    std::optional<PastSecondary> lastSecondary;
    /// The state of the last draw that the command buffer held before it was begun again.
    std::optional<TestState> lastRecording;
    /// Counted by the fault that needs it.
    std::size_t stencilClears = 0;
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
    RasterState raster;
    SubpassFacts subpass;
    History history;
    /// A fault's own clear, which is sent once the pass or subpass has begun.
    std::optional<ClearCall> strayClear;

    /// A clear of stencil in all the layers that are being rendered.
    ClearCall clearOfPass(const VkRect2D& area, std::uint32_t value) const {
        return {{kStencil, 0, {.depthStencil = {0, value}}}, {{area, 0, subpass.layers}}};
    }
};

struct Secondary {
    VkCommandBuffer handle = VK_NULL_HANDLE;
    bool hasDraws = false;
    /// The primary has executed it before.
    bool isRepeat = false;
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
    /// A fault's own clear, which is sent before the draw.
    std::optional<ClearCall> strayClear;
};

/// The state that a draw has from a column on, or from a row on if the column is 0.
struct Split {
    VkOffset2D line{};
    TestState state;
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

} // namespace stencil::faults
