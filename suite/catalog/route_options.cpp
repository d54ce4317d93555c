#include "suite/catalog/route_options.hpp"

namespace stencil {

Dimension<RouteChange> routeChanges() {
    using enum RouteChange::Scope;
    return {
        "option",
        {{"geometry", {Pipelines, [](Route& route) { route.stage = Stage::Geometry; }}},
         {"tessellation", {Pipelines, [](Route& route) { route.stage = Stage::Tessellation; }}},
         {"mesh", {Pipelines, [](Route& route) { route.stage = Stage::Mesh; }}},
         {"flipped_viewport",
          {Pipelines, [](Route& route) { route.viewport = ViewportUse::Flipped; }}},
         {"second_viewport",
          {Pipelines, [](Route& route) { route.viewport = ViewportUse::Second; }}},
         {"sample_shading", {Pipelines, [](Route& route) { route.shading = Shading::Sample; }}},
         {"coarse_shading", {Pipelines, [](Route& route) { route.shading = Shading::Coarse; }}},
         {"multi_draw", {Pipelines, [](Route& route) { route.indirect = IndirectForm::Multi; }}},
         {"counted_draw",
          {Pipelines, [](Route& route) { route.indirect = IndirectForm::Counted; }}},
         {"dynamic_rasterizer", {Pipelines, [](Route& route) { route.dynamic.rasterizer = true; }}},
         {"dynamic_output", {Pipelines, [](Route& route) { route.dynamic.output = true; }}},
         {"pipeline_library", {Pipelines, [](Route& route) { route.pipelineLibrary = true; }}},
         {"optimized_link", {Pipelines, [](Route& route) { route.optimizedLink = true; }}},
         {"shader_objects", {Pipelines, [](Route& route) { route.shaderObjects = true; }}},
         {"extra_color", {Passes, [](Route& route) { route.extraColor = true; }}},
         {"subpasses", {Passes, [](Route& route) { route.split = PassSplit::Subpasses; }}},
         {"preserved", {Passes, [](Route& route) { route.split = PassSplit::Preserved; }}},
         {"suspended", {Passes, [](Route& route) { route.split = PassSplit::Suspended; }}},
         {"suspended_across_buffers",
          {Passes, [](Route& route) { route.split = PassSplit::SuspendedAcrossBuffers; }}},
         {"input_attachments", {Passes, [](Route& route) { route.inputAttachments = true; }}},
         {"pass_transitions", {Passes, [](Route& route) { route.passTransitions = true; }}},
         {"imageless_framebuffer",
          {Passes, [](Route& route) { route.imagelessFramebuffer = true; }}},
         {"multisampled_to_single",
          {Passes, [](Route& route) { route.multisampledToSingle = true; }}},
         {"host_copies", {Transfers, [](Route& route) { route.hostCopies = true; }}},
         {"separate_layouts", {Everything, [](Route& route) { route.separateLayouts = true; }}},
         {"commands2", {Everything, [](Route& route) { route.commands2 = true; }}},
         {"split_regions", {Everything, [](Route& route) { route.splitRegions = true; }}},
         {"failing_condition", {Everything, [](Route& route) { route.failingCondition = true; }}},
         {"memory_offset", {Everything, [](Route& route) { route.memory = ImageMemory::Offset; }}},
         {"aliased_memory",
          {Everything, [](Route& route) { route.memory = ImageMemory::Aliased; }}},
         {"broad_usage", {Everything, [](Route& route) { route.broadUsage = true; }}},
         {"resubmit", {Everything, [](Route& route) { route.resubmit = true; }}},
         {"compute_queue", {Transfers, [](Route& route) { route.queue = Queue::Compute; }}},
         {"transfer_queue", {Transfers, [](Route& route) { route.queue = Queue::Transfer; }}},
         {"through_color", {Transfers, [](Route& route) { route.throughColor = true; }}},
         {"framebuffer_fetch", {Passes, [](Route& route) { route.framebufferFetch = true; }}},
         {"reversed_depth",
          {Pipelines, [](Route& route) { route.viewport = ViewportUse::ReversedDepth; }}},
         {"static_viewport",
          {Pipelines, [](Route& route) { route.viewport = ViewportUse::Static; }}},
         {"pipeline_cache", {Pipelines, [](Route& route) { route.pipelineCache = true; }}},
         {"events", {Everything, [](Route& route) { route.events = true; }}},
         {"separate_stencil_usage",
          {Everything, [](Route& route) { route.separateStencilUsage = true; }}},
         {"direct_state_access",
          {Everything, [](Route& route) { route.directStateAccess = true; }}},
         {"unused_states", {Pipelines, [](Route& route) { route.unusedStates = true; }}},
         {"rerecord", {Everything, [](Route& route) { route.rerecord = true; }}}}};
}

Dimension<Direct3dRoute> direct3dRoutes() {
    return {"option",
            {{"deferred", {Api::D3d11, {.recording = Recording::Secondary}}},
             {"threads", {Api::D3d11, {.recording = Recording::Threads}}},
             {"restore_state", {Api::D3d11, {.restoreState = true}}},
             {"clear_state", {Api::D3d11, {.clearState = true}}},
             {"one_sided", {Api::D3d9, {.oneSided = true}}},
             {"recorded_blocks", {Api::D3d9, {.stateBlocks = StateBlocks::Recorded}}},
             {"captured_blocks", {Api::D3d9, {.stateBlocks = StateBlocks::Captured}}},
             {"alpha_test", {Api::D3d9, {.alphaTest = true}}},
             {"reset_device", {Api::D3d9, {.resetDevice = true}}}}};
}

} // namespace stencil
