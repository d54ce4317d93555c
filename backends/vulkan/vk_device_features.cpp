#include "backends/vulkan/vk_device_features.hpp"

#include "backends/transcript/transcript.hpp"
#include "reference/validate.hpp"

namespace stencil::vulkan {

DeviceFeatures::DeviceFeatures(const vk::raii::PhysicalDevice& physical, std::uint32_t knownPatch)
    : offered_(physical.enumerateDeviceExtensionProperties()),
      limits_(physical.getProperties().limits) {
    // Extensions serve even where a later version has the same in its core: one path for all.
    const bool passes2 = enable({"VK_KHR_create_renderpass2"});
    const bool resolves = passes2 && enable({"VK_KHR_depth_stencil_resolve"});
    const bool renders = resolves && enable({"VK_KHR_dynamic_rendering"});
    const bool copies2 = enable({"VK_KHR_copy_commands2"});
    link(multiview_, true);
    link(rendering_, renders);
    link(dynamicState_, enable({"VK_EXT_extended_dynamic_state"}));
    link(dynamicState2_, enable({"VK_EXT_extended_dynamic_state2"}));
    link(dynamicState3_, enable({"VK_EXT_extended_dynamic_state3"}));
    link(conditions_, enable({"VK_EXT_conditional_rendering"}));
    link(separateLayouts_, passes2 && enable({"VK_KHR_separate_depth_stencil_layouts"}));
    link(imageless_, enable({"VK_KHR_image_format_list", "VK_KHR_imageless_framebuffer"}));
    link(synchronization2_, passes2 && copies2 && enable({"VK_KHR_synchronization2"}));
    link(libraries_, enable({"VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"}));
    link(toSingle_, renders && enable({"VK_EXT_multisampled_render_to_single_sampled"}));
    // A device with this feature has it in every pipeline layout.
    link(mesh_,
         !transcript::Transcript::doesWithout(Feature::MeshStage) &&
             enable({"VK_KHR_shader_float_controls", "VK_KHR_spirv_1_4", "VK_EXT_mesh_shader"}));
    link(shadingRate_, passes2 && enable({"VK_KHR_fragment_shading_rate"}));
    link(shaderObjects_,
         knownPatch >= recent::kShaderObjectPatch && renders && enable({"VK_EXT_shader_object"}));
    link(hostCopies_, knownPatch >= recent::kHostImageCopyPatch && copies2 &&
                          enable({"VK_KHR_format_feature_flags2", "VK_EXT_host_image_copy"}));
    link(maintenance8_,
         knownPatch >= recent::kMaintenance8Patch && enable({"VK_KHR_maintenance8"}));
    link(accessOrder_, enable({"VK_EXT_rasterization_order_attachment_access"}));
    link(listedDraws_, enable({"VK_EXT_multi_draw"}));
    link(feedbackLayout_, enable({"VK_EXT_attachment_feedback_loop_layout"}));
    // A device with this feature has it in the usage of every buffer.
    link(capture_, !transcript::Transcript::doesWithout(Feature::TransformFeedback) &&
                       enable({"VK_EXT_transform_feedback"}));
    link(borders_, enable({"VK_EXT_custom_border_color"}));
    link(localReads_, knownPatch >= recent::kLocalReadPatch && renders &&
                          enable({"VK_KHR_dynamic_rendering_local_read"}));
    link(subset_, enable({"VK_KHR_portability_subset"}));
    for (const char* extension : {"VK_EXT_shader_stencil_export", "VK_EXT_load_store_op_none",
                                  "VK_EXT_shader_viewport_index_layer",
                                  "VK_KHR_draw_indirect_count", "VK_EXT_separate_stencil_usage"}) {
        enable({extension});
    }
    physical.getDispatcher()->vkGetPhysicalDeviceFeatures2(
        *physical, &static_cast<VkPhysicalDeviceFeatures2&>(chain_));
    chain_.features.robustBufferAccess = VK_FALSE;
    // No scene uses these, and shader objects would have to set state for each.
    chain_.features.alphaToOne = chain_.features.logicOp = mesh_.taskShader =
        capture_.geometryStreams = VK_FALSE;
    if (isEnabled("VK_EXT_extended_dynamic_state3")) {
        using Third = vk::PhysicalDeviceExtendedDynamicState3PropertiesEXT;
        const auto properties = physical.getProperties2<vk::PhysicalDeviceProperties2, Third>();
        changesClassOfTopology_ = properties.get<Third>().dynamicPrimitiveTopologyUnrestricted != 0;
    }
}

bool DeviceFeatures::enable(std::initializer_list<const char*> extensions) {
    const bool present = std::all_of(extensions.begin(), extensions.end(),
                                     [&](const char* name) { return lists(offered_, name); });
    if (present) {
        enabled_.insert(enabled_.end(), extensions);
    }
    return present;
}

bool DeviceFeatures::isEnabled(std::string_view extension) const {
    return std::count(enabled_.begin(), enabled_.end(), extension) > 0;
}

bool DeviceFeatures::inSubset(std::size_t feature) const {
    return !isEnabled("VK_KHR_portability_subset") || subset_.has[feature] != 0;
}

bool DeviceFeatures::resolvesDepthAndStencil() const {
    return isEnabled("VK_KHR_depth_stencil_resolve");
}

vk::DeviceCreateInfo DeviceFeatures::createInfo() const {
    return vk::DeviceCreateInfo().setPEnabledExtensionNames(enabled_).setPNext(&chain_);
}

void DeviceFeatures::claim(Capabilities& capabilities) const {
    claimForScenes(capabilities.features);
    claimForRoutes(capabilities.features);
    for (auto& [format, support] : capabilities.formats) {
        support.multisampledLayers = inSubset(PortabilityFeatures::kMultisampleArray);
    }
    capabilities.dialect.exactOcclusionCounts = core().occlusionQueryPrecise != 0;
}

void DeviceFeatures::claimForScenes(FeatureSet& features) const {
    using enum Feature;
    features.set(Multiview, multiview_.multiview != 0);
    features.set(ManyViews, multiview_.multiview != 0);
    features.set(ViewGaps, multiview_.multiview != 0);
    features.set(AttachOneAspect, rendering_.dynamicRendering != 0);
    features.set(Conditions, conditions_.conditionalRendering != 0);
    features.set(ConditionalCopies, features.has(Conditions));
    features.set(Export, isEnabled("VK_EXT_shader_stencil_export"));
    features.set(Layered, isEnabled("VK_EXT_shader_viewport_index_layer"));
    features.set(LoadNone, isEnabled("VK_EXT_load_store_op_none"));
    features.set(StoreNone, features.has(LoadNone) || rendering_.dynamicRendering != 0);
    features.set(SamplingAttached, features.has(StoreNone));
    features.set(SampleShading, core().sampleRateShading != 0);
    features.set(Marks, core().fragmentStoresAndAtomics != 0);
    features.set(Feature::DepthBounds, core().depthBounds != 0);
    features.set(DepthClamp, core().depthClamp != 0);
    features.set(WideLines,
                 core().wideLines != 0 && limits_.lineWidthRange[1] >= limits::kLineWidth);
    features.set(LargePoints, core().largePoints != 0);
    features.set(PolygonLines, core().fillModeNonSolid != 0);
    features.set(PolygonPoints,
                 core().fillModeNonSolid != 0 && inSubset(PortabilityFeatures::kPointPolygons));
    features.set(Fans, inSubset(PortabilityFeatures::kTriangleFans));
    features.set(SeparateFaceValues, inSubset(PortabilityFeatures::kSeparateStencilMaskRef));
    features.set(Sampling, inSubset(PortabilityFeatures::kViewSwizzle));
    features.set(Blit);
}

void DeviceFeatures::claimForRoutes(FeatureSet& features) const {
    using enum Feature;
    features.set(DynamicRendering, rendering_.dynamicRendering != 0);
    features.set(SuspendedPasses, features.has(DynamicRendering));
    features.set(ExtendedDynamicState, dynamicState_.extendedDynamicState != 0);
    features.set(DynamicRasterizer,
                 features.has(ExtendedDynamicState) && dynamicState2_.extendedDynamicState2 != 0);
    features.set(DynamicOutput,
                 dynamicState3_.extendedDynamicState3SampleMask != 0 &&
                     dynamicState3_.extendedDynamicState3AlphaToCoverageEnable != 0 &&
                     dynamicState3_.extendedDynamicState3ColorWriteMask != 0);
    features.set(GeometryStage, core().geometryShader != 0);
    features.set(TessellationStage, core().tessellationShader != 0);
    features.set(DomainOrigin, features.has(TessellationStage));
    features.set(MeshStage, mesh_.meshShader != 0);
    features.set(SecondViewport, core().geometryShader != 0 && core().multiViewport != 0);
    features.set(ForcedSampleShading, core().sampleRateShading != 0);
    features.set(CoarseShading, shadingRate_.pipelineFragmentShadingRate != 0);
    features.set(MultiDraw, core().multiDrawIndirect != 0);
    features.set(CountedDraw, features.has(MultiDraw) && isEnabled("VK_KHR_draw_indirect_count"));
    features.set(ExtraColor, core().independentBlend != 0);
    features.set(FailingCondition, conditions_.conditionalRendering != 0);
    features.set(SeparateLayouts, separateLayouts_.separateDepthStencilLayouts != 0);
    features.set(ImagelessFramebuffers, imageless_.imagelessFramebuffer != 0);
    // Only then is a quad sure to cover all the samples of its pixels.
    features.set(MultisampledToSingle, toSingle_.multisampledRenderToSingleSampled != 0 &&
                                           limits_.standardSampleLocations != 0);
    features.set(Commands2, synchronization2_.synchronization2 != 0);
    features.set(HostCopies, hostCopies_.has != 0);
    features.set(PipelineLibraries, libraries_.graphicsPipelineLibrary != 0);
    features.set(ColorCopies, maintenance8_.has != 0);
    features.set(FramebufferFetch, accessOrder_.rasterizationOrderStencilAttachmentAccess != 0 &&
                                       features.has(StoreNone));
    features.set(ShaderObjects, shaderObjects_.has != 0);
    features.set(Adjacency, core().geometryShader != 0);
    features.set(ListedDraws, listedDraws_.multiDraw != 0);
    features.set(InvertedConditions, conditions_.conditionalRendering != 0);
    features.set(Events, inSubset(PortabilityFeatures::kEvents));
    features.set(SeparateStencilUsage, isEnabled("VK_EXT_separate_stencil_usage"));
    features.set(FeedbackLayout, feedbackLayout_.attachmentFeedbackLoopLayout != 0);
    features.set(ReshapingStage, core().geometryShader != 0);
    features.set(ClipDistances, core().shaderClipDistance != 0);
    features.set(TransformFeedback, capture_.transformFeedback != 0);
    // Each image asks whether its format allows that.
    features.set(OneDimensionalImages);
    features.set(DynamicTopology, features.has(ExtendedDynamicState));
    features.set(TopologyOfAnyClass, features.has(DynamicTopology) && changesClassOfTopology_);
    features.set(CustomBorders, borders_.customBorderColors != 0);
    features.set(LocalReads, localReads_.has != 0);
}

} // namespace stencil::vulkan
