#include "backends/vulkan/vk_program_needs.hpp"

#include "backends/transcript/source_text.hpp"
#include "base/regex.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil::vulkan {
namespace {

/// The lists are words with spaces between them.
struct Need {
    /// Regular expressions, any of which shows in a program's text that it has this need.
    std::string_view signs;
    /// Without "VK_".
    std::string_view extensions;
    /// Members of the structure, or else of the core features.
    std::string_view features;
    /// Without "VkPhysicalDevice" and "VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_".
    std::string_view structure;
    std::string_view type;
    /// Members of the structure that would need other features, or further calls.
    std::string_view unwanted;
    /// A further check of the device.
    std::string_view statement;
};

constexpr std::string_view kPasses2 = "KHR_create_renderpass2";

std::vector<Need> knownNeeds() {
    return {
        {"RenderPass2", kPasses2},
        {"DepthStencilResolve", "KHR_depth_stencil_resolve"},
        {"BeginRendering", "KHR_create_renderpass2 KHR_depth_stencil_resolve KHR_dynamic_rendering",
         "dynamicRendering", "DynamicRenderingFeatures", "DYNAMIC_RENDERING_FEATURES"},
        {"[.]viewMask pViewMasks", "", "multiview", "MultiviewFeatures", "MULTIVIEW_FEATURES"},
        {"StencilOpEXT TestEnableEXT CullModeEXT TopologyEXT", "EXT_extended_dynamic_state",
         "extendedDynamicState", "ExtendedDynamicStateFeaturesEXT",
         "EXTENDED_DYNAMIC_STATE_FEATURES_EXT"},
        {"DiscardEnableEXT", "EXT_extended_dynamic_state2", "extendedDynamicState2",
         "ExtendedDynamicState2FeaturesEXT", "EXTENDED_DYNAMIC_STATE_2_FEATURES_EXT"},
        {"SampleMaskEXT", "EXT_extended_dynamic_state3",
         "extendedDynamicState3SampleMask extendedDynamicState3AlphaToCoverageEnable "
         "extendedDynamicState3ColorWriteMask",
         "ExtendedDynamicState3FeaturesEXT", "EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT"},
        {"BeginConditionalRendering", "EXT_conditional_rendering", "conditionalRendering",
         "ConditionalRenderingFeaturesEXT", "CONDITIONAL_RENDERING_FEATURES_EXT"},
        {"LAYOUT_STENCIL_ LAYOUT_DEPTH_ATTACHMENT_OPTIMAL LAYOUT_DEPTH_READ_ONLY_OPTIMAL "
         "StencilLayout",
         "KHR_create_renderpass2 KHR_separate_depth_stencil_layouts", "separateDepthStencilLayouts",
         "SeparateDepthStencilLayoutsFeatures", "SEPARATE_DEPTH_STENCIL_LAYOUTS_FEATURES"},
        {"ImageFormatList", "KHR_image_format_list KHR_imageless_framebuffer",
         "imagelessFramebuffer", "ImagelessFramebufferFeatures", "IMAGELESS_FRAMEBUFFER_FEATURES"},
        {"Submit2", "KHR_copy_commands2 KHR_synchronization2", "synchronization2",
         "Synchronization2Features", "SYNCHRONIZATION_2_FEATURES"},
        {"PipelineLibrary", "KHR_pipeline_library EXT_graphics_pipeline_library",
         "graphicsPipelineLibrary", "GraphicsPipelineLibraryFeaturesEXT",
         "GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT"},
        {"TO_SINGLE_SAMPLED",
         "KHR_create_renderpass2 KHR_depth_stencil_resolve "
         "EXT_multisampled_render_to_single_sampled",
         "multisampledRenderToSingleSampled", "MultisampledRenderToSingleSampledFeaturesEXT",
         "MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_FEATURES_EXT"},
        {"MESH_BIT", "KHR_shader_float_controls KHR_spirv_1_4 EXT_mesh_shader", "meshShader",
         "MeshShaderFeaturesEXT", "MESH_SHADER_FEATURES_EXT",
         "taskShader multiviewMeshShader primitiveFragmentShadingRateMeshShader"},
        {"FragmentShadingRate", "KHR_create_renderpass2 KHR_fragment_shading_rate",
         "pipelineFragmentShadingRate", "FragmentShadingRateFeaturesKHR",
         "FRAGMENT_SHADING_RATE_FEATURES_KHR"},
        {"RASTERIZATION_ORDER", "EXT_rasterization_order_attachment_access",
         "rasterizationOrderStencilAttachmentAccess",
         "RasterizationOrderAttachmentAccessFeaturesEXT",
         "RASTERIZATION_ORDER_ATTACHMENT_ACCESS_FEATURES_EXT"},
        {"VkShaderEXT",
         "KHR_create_renderpass2 KHR_depth_stencil_resolve KHR_dynamic_rendering EXT_shader_object",
         "shaderObject", "ShaderObjectFeaturesEXT", "SHADER_OBJECT_FEATURES_EXT"},
        {"USAGE_HOST_TRANSFER", "KHR_copy_commands2 KHR_format_feature_flags2 EXT_host_image_copy",
         "hostImageCopy", "HostImageCopyFeaturesEXT", "HOST_IMAGE_COPY_FEATURES_EXT"},
        // Only a copy of stencil through colour has an image of this format.
        {"FORMAT_R8_UINT", "KHR_maintenance8", "maintenance8", "Maintenance8FeaturesKHR",
         "MAINTENANCE_8_FEATURES_KHR"},
        {"DrawMulti", "EXT_multi_draw", "multiDraw", "MultiDrawFeaturesEXT",
         "MULTI_DRAW_FEATURES_EXT"},
        {"FEEDBACK_LOOP", "EXT_attachment_feedback_loop_layout", "attachmentFeedbackLoopLayout",
         "AttachmentFeedbackLoopLayoutFeaturesEXT", "ATTACHMENT_FEEDBACK_LOOP_LAYOUT_FEATURES_EXT"},
        {"TransformFeedback", "EXT_transform_feedback", "transformFeedback",
         "TransformFeedbackFeaturesEXT", "TRANSFORM_FEEDBACK_FEATURES_EXT", "geometryStreams"},
        {"CustomBorderColor", "EXT_custom_border_color", "customBorderColors",
         "CustomBorderColorFeaturesEXT", "CUSTOM_BORDER_COLOR_FEATURES_EXT"},
        {"LOCAL_READ", "KHR_dynamic_rendering_local_read", "dynamicRenderingLocalRead",
         "DynamicRenderingLocalReadFeaturesKHR", "DYNAMIC_RENDERING_LOCAL_READ_FEATURES_KHR"},
        // Only a pipeline for topologies of any class has this one.
        {.signs = "TOPOLOGY_LINE_STRIP",
         .extensions = "EXT_extended_dynamic_state3",
         .statement = "needTopologyOfAnyClass();"},
        {"gl_ClipDistance", "", "shaderClipDistance"},
        {"ImageStencilUsage", "EXT_separate_stencil_usage"},
        {"gl_FragStencilRefARB", "EXT_shader_stencil_export"},
        {"gl_Layer", "EXT_shader_viewport_index_layer"},
        {"IndirectCount", "KHR_draw_indirect_count", "multiDrawIndirect"},
        {"LOAD_OP_NONE", "EXT_load_store_op_none"},
        // This extension is more common than the other that has the op.
        {"STORE_OP_NONE", "KHR_create_renderpass2 KHR_depth_stencil_resolve KHR_dynamic_rendering"},
        {"POLYGON_MODE_LINE POLYGON_MODE_POINT", "", "fillModeNonSolid"},
        {"[.]depthBoundsTestEnable DepthBoundsTestEnableEXT.*TRUE", "", "depthBounds"},
        {"depthClampEnable", "", "depthClamp"},
        {"QUERY_CONTROL_PRECISE", "", "occlusionQueryPrecise"},
        {"STAGE_GEOMETRY_BIT WITH_ADJACENCY", "", "geometryShader"},
        {"STAGE_TESSELLATION", "", "tessellationShader"},
        {"gl_ViewportIndex", "", "multiViewport"},
        {"sampleShadingEnable gl_SampleID", "", "sampleRateShading"},
        {R"(marks\[)", "", "fragmentStoresAndAtomics"}};
}

std::vector<std::string_view> wordsOf(std::string_view list) {
    return list.empty() ? std::vector<std::string_view>{} : split(list, ' ');
}

} // namespace

void removeUnneededUsage(std::string& calls) {
    constexpr std::string_view kUsage = "VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT";
    if (calls.find("BeginConditionalRendering") != std::string::npos) {
        return;
    }
    for (std::size_t at = 0; (at = calls.find(kUsage)) != std::string::npos;) {
        const std::size_t bar = calls.rfind(" |", at);
        calls.erase(bar, at + kUsage.size() - bar);
    }
}

std::vector<std::string> openingFor(const std::string& text,
                                    const std::set<std::string>& functions) {
    std::vector<std::string> statements;
    std::vector<std::string> checks;
    std::set<std::string> extensions;
    std::string chain = "nullptr";
    for (const Need& need : knownNeeds()) {
        const Regex signs(fmt::format("{}", fmt::join(wordsOf(need.signs), "|")),
                          "the signs of a need");
        if (!signs.isFoundIn(text)) {
            continue;
        }
        for (const std::string_view extension : wordsOf(need.extensions)) {
            extensions.insert(fmt::format("\"VK_{}\"", extension));
        }
        std::string holder = "features.features";
        if (!need.structure.empty()) {
            holder = fmt::format("features{}", statements.size() + 1);
            statements.push_back(
                fmt::format("VkPhysicalDevice{} {}{{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_{}, {}}};",
                            need.structure, holder, need.type, chain));
            chain = "&" + holder;
        }
        for (const std::string_view feature : wordsOf(need.features)) {
            checks.push_back(fmt::format("need({0}.{1}, \"{1}\");", holder, feature));
        }
        for (const std::string_view feature : wordsOf(need.unwanted)) {
            checks.push_back(fmt::format("{}.{} = VK_FALSE;", holder, feature));
        }
        if (!need.statement.empty()) {
            checks.emplace_back(need.statement);
        }
    }
    statements.push_back(fmt::format(
        "VkPhysicalDeviceFeatures2 features{{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, {}}};",
        chain));
    statements.emplace_back("findDevice(features);");
    statements.insert(statements.end(), checks.begin(), checks.end());
    statements.push_back(fmt::format("openDevice(features, {{{}}});",
                                     transcript::joined({extensions.begin(), extensions.end()})));
    for (const std::string& function : functions) {
        if (transcript::mentions(text, function)) {
            statements.push_back(fmt::format(
                "const auto {0} = PFN_{0}(vkGetDeviceProcAddr(device, \"{0}\"));", function));
        }
    }
    return statements;
}

} // namespace stencil::vulkan
