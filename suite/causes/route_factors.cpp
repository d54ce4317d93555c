#include "suite/causes/factor_builders.hpp"

// The route to the driver.
namespace stencil {
namespace {

/// Completes a factor of which a route has one value.
template <class Value>
Factor ofRoute(Factor factor, const std::function<Value&(Route&)>& member,
               FactorKind kind = FactorKind::Setting, bool isInverted = false) {
    factor.kind = kind;
    factor.valuesIn = [=](const Scene& scene) {
        Route route = scene.route;
        return only(valueOf(member(route)) ^ valueOf(isInverted));
    };
    factor.change = [=](Scene& scene, Values /*from*/, int to) {
        member(scene.route) = static_cast<Value>(to ^ valueOf(isInverted));
    };
    return factor;
}

void addSwitch(std::vector<Factor>& list, std::string_view name, std::string_view clause,
               bool Route::*member, FactorKind kind = FactorKind::Setting) {
    list.push_back(ofRoute<bool>(
        yesOrNo(name, clause, nullptr), [member](Route& route) -> bool& { return route.*member; },
        kind));
}

void addOptionFactors(std::vector<Factor>& list) {
    list.push_back(ofRoute<Stage>(
        {.name = "stage",
         .clause = "the last stage is {}",
         .words = {"a vertex shader", "a geometry shader", "tessellation", "a mesh shader",
                   "a geometry shader that changes the kind of primitive"}},
        [](Route& route) -> Stage& { return route.stage; }));
    list.push_back(
        ofRoute<ViewportUse>({.name = "viewport_use",
                              .clause = "the viewport is {}",
                              .words = {"plain", "flipped", "the second one", "reversed in depth",
                                        "part of the pipeline"}},
                             [](Route& route) -> ViewportUse& { return route.viewport; }));
    list.push_back(ofRoute<Shading>({.name = "shading",
                                     .clause = "shading is {}",
                                     .words = {"for each pixel", "for each sample", "coarse"}},
                                    [](Route& route) -> Shading& { return route.shading; }));
    list.push_back(
        ofRoute<IndirectForm>({.name = "indirect",
                               .clause = "an indirect call has {}",
                               .words = {"one draw", "several draws", "a count buffer"}},
                              [](Route& route) -> IndirectForm& { return route.indirect; }));
    list.push_back(ofRoute<PassSplit>(
        {.name = "split",
         .clause = "the pass {}",
         .words = {"is in one piece", "has two subpasses", "has a subpass that preserves stencil",
                   "is between subpasses of another image", "is suspended",
                   "is resumed in another command buffer"}},
        [](Route& route) -> PassSplit& { return route.split; }));
    list.push_back(
        ofRoute<ImageMemory>({.name = "memory",
                              .clause = "the image {}",
                              .words = {"has its own memory", "is at an offset in its memory",
                                        "is on memory that another image used", "is transient"}},
                             [](Route& route) -> ImageMemory& { return route.memory; }));
    list.push_back(ofRoute<Queue>({.name = "queue",
                                   .clause = "copies run on the {} queue",
                                   .words = {"graphics", "compute", "transfer"}},
                                  [](Route& route) -> Queue& { return route.queue; }));
    addSwitch(list, "through_color", "stencil is copied to and from colour", &Route::throughColor);
    addSwitch(list, "framebuffer_fetch", "framebuffer fetch is used", &Route::framebufferFetch);
    addSwitch(list, "extra_color", "there are several colour attachments", &Route::extraColor);
    addSwitch(list, "failing_condition", "transfers run under a condition that they must ignore",
              &Route::failingCondition, FactorKind::Feature);
    addSwitch(list, "input_attachments", "an input attachment is read", &Route::inputAttachments);
    addSwitch(list, "separate_layouts", "each aspect has its own layout", &Route::separateLayouts);
    addSwitch(list, "pass_transitions", "the render pass changes the layouts",
              &Route::passTransitions);
    addSwitch(list, "imageless_framebuffer", "the framebuffer is imageless",
              &Route::imagelessFramebuffer);
    addSwitch(list, "multisampled_to_single", "a single-sampled target is drawn with 4 samples",
              &Route::multisampledToSingle);
    addSwitch(list, "commands2", "the second versions of the commands are used", &Route::commands2);
    addSwitch(list, "split_regions", "a call has several regions", &Route::splitRegions);
    addSwitch(list, "host_copies", "the host copies images", &Route::hostCopies);
    addSwitch(list, "broad_usage", "the image has further usage flags", &Route::broadUsage);
    addSwitch(list, "resubmit", "the commands are submitted again", &Route::resubmit);
    addSwitch(list, "pipeline_library", "the pipeline is linked from libraries",
              &Route::pipelineLibrary);
    addSwitch(list, "optimized_link", "the pipeline is linked from libraries with optimisation",
              &Route::optimizedLink);
    addSwitch(list, "shader_objects", "shader objects are used", &Route::shaderObjects);
}

void addNarrowFactors(std::vector<Factor>& list) {
    list.push_back(ofRoute<DrawForm>(
        {.name = "draw_form",
         .clause = "a draw has {}",
         .words = {"the plain form", "indices of 16 bits", "a base vertex or a first instance",
                   "primitive restart", "adjacent vertices", "a list of draws"}},
        [](Route& route) -> DrawForm& { return route.drawForm; }));
    addSwitch(list, "inverted_conditions", "the condition is inverted", &Route::invertedConditions);
    addSwitch(list, "unused_states", "a state is set and nothing is drawn with it",
              &Route::unusedStates);
    addSwitch(list, "pipeline_cache", "a pipeline cache is used", &Route::pipelineCache);
    addSwitch(list, "derived_pipelines", "the pipeline derives from another",
              &Route::derivedPipelines);
    addSwitch(list, "rerecord", "the command buffer is recorded again", &Route::rerecord);
    addSwitch(list, "alternate_secondary", "inline and secondary passes alternate",
              &Route::alternateSecondary);
    addSwitch(list, "events", "events stand in for barriers", &Route::events);
    addSwitch(list, "separate_stencil_usage", "stencil has a usage of its own",
              &Route::separateStencilUsage);
    addSwitch(list, "feedback_layout", "the layout is that for feedback loops",
              &Route::feedbackLayout);
    addSwitch(list, "direct_state_access", "direct state access is used",
              &Route::directStateAccess);
    addSwitch(list, "framebuffer_copies", "glCopyTexSubImage is used", &Route::framebufferCopies);
}

/// Each is one narrow part of a driver, so two causes in it that go wrong alike are one bug.
void addRareFactors(std::vector<Factor>& list) {
    constexpr FactorKind kKind = FactorKind::Feature;
    list.push_back(ofRoute<VertexOutput>(
        {.name = "vertex_output",
         .clause = "primitives are {}",
         .words = {"only drawn", "cut by a clip distance", "captured by transform feedback"}},
        [](Route& route) -> VertexOutput& { return route.vertexOutput; }, kKind));
    list.push_back(ofRoute<Topology>(
        {.name = "dynamic_topology",
         .rule = &rules::kStatePersists,
         .clause = "the topology is {}",
         .words = {"static", "dynamic", "dynamic, and not of the pipeline's class"}},
        [](Route& route) -> Topology& { return route.topology; }, kKind));
    addSwitch(list, "one_dimensional", "the image is one-dimensional", &Route::oneDimensional,
              kKind);
    addSwitch(list, "custom_border", "the border is a custom one", &Route::customBorder, kKind);
    addSwitch(list, "local_read", "dynamic rendering has an input attachment", &Route::localRead,
              kKind);
    addSwitch(list, "lower_left_domain", "tessellation's domain starts at the lower left",
              &Route::lowerLeftDomain, kKind);
    addSwitch(list, "sampler_objects", "a sampler object is used", &Route::samplerObjects, kKind);
    addSwitch(list, "shared_context", "a second context takes over", &Route::sharedContext, kKind);
}

void addDirect3dFactors(std::vector<Factor>& list) {
    list.push_back(
        ofRoute<StateBlocks>({.name = "state_blocks",
                              .rule = &rules::kStatePersists,
                              .clause = "state is set {}",
                              .words = {"directly", "by a recorded block", "by a captured block"}},
                             [](Route& route) -> StateBlocks& { return route.stateBlocks; }));
    addSwitch(list, "restore_state", "state is restored after a command list",
              &Route::restoreState);
    addSwitch(list, "clear_state", "ClearState is called", &Route::clearState);
    addSwitch(list, "one_sided", "two-sided mode is off", &Route::oneSided);
    addSwitch(list, "alpha_test", "the alpha test is used", &Route::alphaTest);
    addSwitch(list, "reset_device", "the device has been reset", &Route::resetDevice);
}

} // namespace

void addRouteFactors(std::vector<Factor>& list) {
    list.push_back(ofRoute<Recording>(
        {.name = "recording",
         .rule = &rules::kStatePersists,
         .clause = "commands are recorded {}",
         .words = {"directly", "in secondary buffers", "in bundles", "on several threads"}},
        [](Route& route) -> Recording& { return route.recording; }));
    list.push_back(ofRoute<ReadBack>(
        {.name = "read_back",
         .rule = &rules::kTransfer,
         .clause = "stencil is read back {}",
         .words = {"in the usual way", "by a copy", "by sampling", "by test draws"}},
        [](Route& route) -> ReadBack& { return route.readBack; }));
    addOptionFactors(list);
    addNarrowFactors(list);
    addRareFactors(list);
    addDirect3dFactors(list);
    addSwitch(list, "antialias", "the canvas is antialiased", &Route::antialias);
    addSwitch(list, "reuse_targets", "the images were used before", &Route::reuseTargets);
    addSwitch(list, "alternate_static", "static and dynamic pipelines alternate",
              &Route::alternateStatic);
    addSwitch(list, "dynamic_rendering", "dynamic rendering is used", &Route::dynamicRendering);
    addSwitch(list, "general_layout", "the layout is GENERAL", &Route::generalLayout);
    addSwitch(list, "clear_buffer", "glClearBuffer is used", &Route::clearBuffer);
    addSwitch(list, "both_faces_first", "both faces are set by one call", &Route::bothFacesFirst);
    addSwitch(list, "split_attachment", "depth and stencil are attached one by one",
              &Route::splitAttachment);
    addSwitch(list, "fresh_context", "the context is new", &Route::freshContext);
    addSwitch(list, "render_passes", "BeginRenderPass is used", &Route::renderPasses);
    addSwitch(list, "placed_resources", "the resource is placed", &Route::placedResources);
    const auto dynamic = [](bool DynamicState::*member) {
        return [member](Route& route) -> bool& { return route.dynamic.*member; };
    };
    const auto addDynamic = [&](std::string_view name, std::string_view clause,
                                bool DynamicState::*member) {
        list.push_back(
            ofRoute<bool>(yesOrNo(name, clause, &rules::kStatePersists), dynamic(member)));
    };
    addDynamic("dynamic_test", "the stencil test is enabled dynamically",
               &DynamicState::stencilTest);
    addDynamic("dynamic_ops", "the ops are dynamic", &DynamicState::ops);
    addDynamic("dynamic_read_mask", "the read mask is dynamic", &DynamicState::readMask);
    addDynamic("dynamic_write_mask", "the write mask is dynamic", &DynamicState::writeMask);
    addDynamic("dynamic_depth", "the depth state is dynamic", &DynamicState::depth);
    addDynamic("dynamic_facing", "the facing is dynamic", &DynamicState::facing);
    addDynamic("dynamic_rasterizer", "the rasteriser state is dynamic", &DynamicState::rasterizer);
    addDynamic("dynamic_output", "the output state is dynamic", &DynamicState::output);
    list.push_back(ofRoute<bool>({.name = "static_reference",
                                  .rule = &rules::kStatePersists,
                                  .clause = "the reference is {}",
                                  .words = {"dynamic", "static"}},
                                 dynamic(&DynamicState::reference), FactorKind::Setting, true));
}

} // namespace stencil
