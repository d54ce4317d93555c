#include "tests/fault_layer/layer.hpp"

// Puts the facts of a linked pipeline together from those of its libraries.
namespace stencil::faults {
namespace {

using Parts = VkGraphicsPipelineLibraryFlagsEXT;

constexpr Parts kInputPart = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
constexpr Parts kRasterPart = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
constexpr Parts kFragmentPart = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
constexpr Parts kOutputPart = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;
constexpr Parts kAllParts = kInputPart | kRasterPart | kFragmentPart | kOutputPart;

/// The parts that may make a state dynamic. It is exact for the states that the layer follows.
Parts ownersOf(VkDynamicState state) {
    switch (state) {
    case VK_DYNAMIC_STATE_VIEWPORT:
    case VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT:
    case VK_DYNAMIC_STATE_SCISSOR:
    case VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT:
    case VK_DYNAMIC_STATE_DEPTH_BIAS:
    case VK_DYNAMIC_STATE_CULL_MODE:
    case VK_DYNAMIC_STATE_FRONT_FACE: return kRasterPart;
    case VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE: return kFragmentPart;
    default: return std::ranges::count(kTestStates, state) > 0 ? kFragmentPart : kAllParts;
    }
}

void takeParts(PipelineFacts& whole, const PipelineFacts& from) {
    whole.parts |= from.parts;
    if ((from.parts & kInputPart) != 0) {
        whole.topology = from.topology;
    }
    if ((from.parts & kRasterPart) != 0) {
        whole.state.frontFace = from.state.frontFace;
        whole.state.cull = from.state.cull;
        whole.raster = from.raster;
    }
    if ((from.parts & kFragmentPart) != 0) {
        TestState tests = from.state;
        tests.frontFace = whole.state.frontFace;
        tests.cull = whole.state.cull;
        whole.state = tests;
        whole.shader = from.shader;
        whole.hasFragmentShader = from.hasFragmentShader;
    }
    if ((from.parts & kOutputPart) != 0) {
        whole.writesColor = from.writesColor;
    }
    for (const VkDynamicState state : from.dynamic) {
        if ((ownersOf(state) & from.parts) != 0 && !whole.isDynamic(state)) {
            whole.dynamic.push_back(state);
        }
    }
}

} // namespace

PipelineFacts withLibraries(PipelineFacts own, const VkGraphicsPipelineCreateInfo& info) {
    const auto* declared = findInChain<VkGraphicsPipelineLibraryCreateInfoEXT>(
        info.pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT);
    const auto* linked = findInChain<VkPipelineLibraryCreateInfoKHR>(
        info.pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR);
    own.parts = declared != nullptr ? declared->flags : 0;
    if (linked == nullptr || linked->libraryCount == 0) {
        return own;
    }
    PipelineFacts whole;
    whole.isOptimizedLink = (info.flags & VK_PIPELINE_CREATE_LINK_TIME_OPTIMIZATION_BIT_EXT) != 0;
    takeParts(whole, own);
    for (std::uint32_t i = 0; i < linked->libraryCount; ++i) {
        takeParts(whole, layer().pipelines[linked->pLibraries[i]]);
    }
    return whole;
}

} // namespace stencil::faults
