#pragma once

#include "tests/layer_chain/chain.hpp"
#include "tests/quirk_layer/quirks.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <span>
#include <vector>

// What the files of the layer know about the driver's objects, and what they offer each other.
namespace stencil::quirks {

using namespace layers;

/// Vulkan allows no larger unit of flushes, and no larger alignment of buffer offsets.
constexpr VkDeviceSize kAtomSize = 256;
/// Under `PointClip`, points are drawn within a viewport that is this many times as wide and high.
constexpr float kPointReach = 8;

struct ImageFacts {
    VkFormat format = VK_FORMAT_UNDEFINED;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    bool isOptimal = false;
    bool isAttachable = false;
};

struct PipelineFacts {
    std::set<VkDynamicState> dynamic;
    bool isMultisampled = false;
    bool drawsLines = false;
    bool writesDepth = false;
    /// Its vertex shader divides x and y by `kPointReach`.
    bool shrinksPositions = false;
};

/// A part of an attachment whose contents become undefined.
struct Loss {
    VkImageView view = VK_NULL_HANDLE;
    VkImageAspectFlags aspects = 0;
    VkRect2D area{};
    std::uint32_t layers = 1;
    /// If it is not 0, its bits are the layers.
    std::uint32_t viewMask = 0;
};

struct CommandState {
    /// Null while no pipeline is validly bound.
    const PipelineFacts* pipeline = nullptr;
    /// The dynamic state that the program has set, and that is still valid.
    std::set<VkDynamicState> valid;
    /// As the program set it, and as the driver has it.
    std::optional<VkViewport> viewport;
    std::optional<VkViewport> sentViewport;
    VkPipelineLayout pushLayout = VK_NULL_HANDLE;
    VkPushConstantRange pushed{};
    std::vector<Loss> lossesAtEndOfPass;
};

ImageFacts& factsOf(VkImage image);
const PipelineFacts& factsOf(VkPipeline pipeline);
CommandState& stateOf(VkCommandBuffer commands);

VkImageAspectFlags aspectsOf(VkFormat format);
bool hasDepth24(VkFormat format);
/// The features that the quirks take from a format.
VkFormatFeatureFlags2 hiddenFeaturesOf(VkFormat format);
bool isRefused(VkFormat format, VkImageUsageFlags usage);

/// Overwrites the part with a random value if the quirk is on. Only outside a pass.
void spoil(VkCommandBuffer commands, const Loss& loss, Quirk quirk);
/// For the moments after which the specification leaves all state undefined.
void loseAllState(VkCommandBuffer commands);
bool hasOneRgba8Attachment(VkRenderPass pass);

void interceptDeviceFeatures(Interceptions& all);
void interceptFormats(Interceptions& all);
void interceptMemoryTypes(Interceptions& all);

void interceptCommandState(Interceptions& all);
void interceptImages(Interceptions& all);
void interceptMemory(Interceptions& all);
void interceptPasses(Interceptions& all);
void interceptPipelines(Interceptions& all);
void interceptQueries(Interceptions& all);
void interceptQueueFamilies(Interceptions& all);
void interceptQueues(Interceptions& all);
void interceptRasterisation(Interceptions& all);
void interceptSubmission(Interceptions& all);
void submitHeldWork();

template <class T> std::vector<T> copyOf(const T* first, std::size_t count) {
    return first != nullptr ? std::vector<T>(first, first + count) : std::vector<T>();
}

/// A function that stands in for a Vulkan function of the type `Function`: it calls `Hook` with the
/// first argument, and then passes the call on.
template <class Function, class Hook> struct Preceded;
template <class Hook, class Result, class First, class... Rest>
struct Preceded<Result (*)(First, Rest...), Hook> {
    static inline const char* name = nullptr;

    static Result call(First first, Rest... rest) {
        Hook{}(first);
        return next<Result (*)(First, Rest...)>(name)(first, rest...);
    }
};

/// Each use needs a lambda of its own, whose type keeps that use's name apart from the others.
template <class Function, class Hook> void precede(Interceptions& all, const char* name, Hook) {
    Preceded<Function, Hook>::name = name;
    intercept(all, {name}, Preceded<Function, Hook>::call);
}

} // namespace stencil::quirks
