#pragma once

#include <vulkan/vulkan_core.h>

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
};

struct ShaderFacts {
    bool discards = false;
    bool early = false;
    bool writesDepth = false;
    bool exports = false;
    bool perSample = false;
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
};

struct PassOps {
    bool hasStencil = false;
    bool isDynamicRendering = false;
    VkAttachmentLoadOp depthLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
    VkAttachmentLoadOp stencilLoad = VK_ATTACHMENT_LOAD_OP_LOAD;
    VkResolveModeFlagBits depthResolve = VK_RESOLVE_MODE_NONE;
    VkResolveModeFlagBits stencilResolve = VK_RESOLVE_MODE_NONE;
};

struct PassStart {
    PassOps ops;
    VkRect2D area{};
    std::uint32_t stencilValue = 0;
    /// In dynamic rendering, the stencil field of the depth attachment's clear value.
    std::uint32_t valueBesideDepth = 0;
};

struct ClearCall {
    VkClearAttachment attachment{};
    std::vector<VkClearRect> rects;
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
    int pipelinesBound = 0;
    bool isSecondary = false;
    bool onOtherThread = false;
};

struct DrawCall {
    const Recording& recording;
    TestState state;
    bool dropped = false;
};

struct Upload {
    VkBufferImageCopy& region;
    VkExtent3D imageSize;
    bool isFirstUse;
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
    Hook<VkClearDepthStencilValue&, VkImageSubresourceRange&> imageClear;
    Hook<Upload&> upload;
    Hook<VkImageCopy&> copy;
    Hook<VkImageBlit&> blit;
    /// Views of the stencil aspect alone, as sampling needs them.
    Hook<VkImageViewCreateInfo&> stencilView;
    Hook<> instance;
    std::function<VkResult()> submit;
};

std::vector<Fault> stateFaults();
std::vector<Fault> shortcutFaults();
std::vector<Fault> leakFaults();
std::vector<Fault> passFaults();
std::vector<Fault> clearFaults();
std::vector<Fault> transferFaults();
std::vector<Fault> processFaults();

/// Without STENCIL_FAULT, one that changes nothing.
const Fault& activeFault();

// SPIR-V
ShaderFacts inspectShader(const std::vector<std::uint32_t>& code);
void setEarlyTests(std::vector<std::uint32_t>& code, bool early);
void replaceConstant(std::vector<std::uint32_t>& code, std::uint32_t from, std::uint32_t to);

} // namespace stencil::faults
