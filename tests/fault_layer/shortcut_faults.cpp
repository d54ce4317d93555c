#include "tests/fault_layer/face_edits.hpp"

// Faults that skip work, or test early, when they must not.
namespace stencil::faults {
namespace {

bool isInert(const Face& face) {
    return face.compareOp == VK_COMPARE_OP_ALWAYS && face.passOp == VK_STENCIL_OP_KEEP &&
           face.depthFailOp == VK_STENCIL_OP_KEEP;
}

/// Where the test is EQUAL, REPLACE seems to write what is there: true only of the compared bits.
void dropReplaceOfEqual(Face& face) {
    if (face.compareOp == VK_COMPARE_OP_EQUAL && face.passOp == VK_STENCIL_OP_REPLACE) {
        face.passOp = VK_STENCIL_OP_KEEP;
    }
}

bool samplesBesideReadOnlyStencil(const Recording& recording) {
    if (!recording.pass || !recording.pipeline.shader.fetches) {
        return false;
    }
    const VkImageLayout layout = recording.pass->ops.stencilLayout;
    return layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL ||
           layout == VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL;
}

void ignoreBackMaskOfExport(DrawCall& call) {
    Face& back = call.state.faces[1];
    if (call.recording.pipeline.shader.exports && back.writeMask != 0) {
        back.writeMask = 0xFF;
    }
}

bool passesAgainst(const Face& face, std::uint32_t stored) {
    const std::uint32_t mask = face.compareMask & 0xFFU;
    const std::uint32_t reference = face.reference & mask;
    stored &= mask;
    // A compare op is the set of the outcomes that pass.
    const auto outcomes = static_cast<unsigned>(face.compareOp);
    return (reference < stored && (outcomes & VK_COMPARE_OP_LESS) != 0) ||
           (reference == stored && (outcomes & VK_COMPARE_OP_EQUAL) != 0) ||
           (reference > stored && (outcomes & VK_COMPARE_OP_GREATER) != 0);
}

/// Tests are decided from the clear value until a draw may write, and back faces are overlooked.
void testAgainstStaleClear(DrawCall& call) {
    const Recording& recording = call.recording;
    if (!recording.lastWholeClear) {
        return;
    }
    const WholeClear clear = *recording.lastWholeClear;
    const auto hasWritten = [&](std::size_t face) {
        return std::any_of(recording.draws.begin() + static_cast<std::ptrdiff_t>(clear.drawsBefore),
                           recording.draws.end(), [&](const PastDraw& draw) {
                               return draw.state.stencilTest && mayWrite(draw.state.faces[face]);
                           });
    };
    if (!hasWritten(0) && hasWritten(1)) {
        for (Face& face : call.state.faces) {
            face.compareOp =
                passesAgainst(face, clear.value) ? VK_COMPARE_OP_ALWAYS : VK_COMPARE_OP_NEVER;
        }
    }
}

/// A shader whose colour goes nowhere is left out, though its sample mask limits stencil writes.
void dropColorlessMaskShader(PipelineEdit& edit) {
    const ShaderFacts& shader = edit.facts.shader;
    edit.shaderDropped = shader.writesSampleMask && !shader.discards && !edit.facts.writesColor;
}

/// An exported reference is written only to the samples that pass both tests.
void dropExportOnFailure(DrawCall& call) {
    if (!call.recording.pipeline.shader.exports) {
        return;
    }
    for (Face& face : call.state.faces) {
        for (VkStencilOp* op : {&face.failOp, &face.depthFailOp}) {
            *op = *op == VK_STENCIL_OP_REPLACE ? VK_STENCIL_OP_KEEP : *op;
        }
    }
}

} // namespace

std::vector<Fault> shortcutFaults() {
    return {
        {.name = "discard_writes_without_depth",
         .pipeline =
             [](PipelineEdit& edit) {
                 const ShaderFacts& shader = edit.facts.shader;
                 if (shader.discards && !shader.writesDepth && !shader.exports &&
                     !edit.facts.state.depthWrite) {
                     setEarlyTests(edit.code, true);
                 }
             }},
        {.name = "early_discard_runs_late",
         .pipeline =
             [](PipelineEdit& edit) {
                 if (edit.facts.shader.discards) {
                     setEarlyTests(edit.code, false);
                 }
             }},
        {.name = "inert_front_skips_back",
         .draw =
             [](DrawCall& call) {
                 if (isInert(call.state.faces[0])) {
                     call.state.faces[1].depthFailOp = VK_STENCIL_OP_KEEP;
                 }
             }},
        {.name = "no_ops_without_depth_write",
         .draw = onFaces(
             writeNothing,
             [](const DrawCall& call) { return call.state.depthTest && !call.state.depthWrite; })},
        {.name = "stencil_only_pass_read_only",
         .draw = onFaces(writeNothing,
                         [](const DrawCall& call) {
                             const Recording& recording = call.recording;
                             return recording.pass && !recording.passHasCleared &&
                                    !call.state.depthTest && !recording.pipeline.writesColor &&
                                    call.state.faces[0].passOp != VK_STENCIL_OP_REPLACE;
                         })},
        {.name = "never_drops_draw",
         .draw =
             [](DrawCall& call) {
                 call.dropped =
                     call.state.depthTest && call.state.depthCompare == VK_COMPARE_OP_NEVER;
             }},
        {.name = "lone_fail_op_skipped", .draw = onFaces([](Face& face) {
                                             face.failOp =
                                                 face.passOp == VK_STENCIL_OP_KEEP &&
                                                         face.depthFailOp == VK_STENCIL_OP_KEEP
                                                     ? VK_STENCIL_OP_KEEP
                                                     : face.failOp;
                                         })},
        {.name = "no_shader_no_writes",
         .draw = onFaces(
             writeNothing,
             [](const DrawCall& call) { return !call.recording.pipeline.hasFragmentShader; })},
        {.name = "depth_output_tested_early",
         .pipeline =
             [](PipelineEdit& edit) {
                 if (edit.facts.shader.writesDepth && !edit.facts.shader.discards) {
                     setEarlyTests(edit.code, true);
                 }
             }},
        {.name = "alpha_to_coverage_skipped",
         .pipeline = [](PipelineEdit& edit) { edit.multisample.alphaToCoverageEnable = VK_FALSE; }},
        {.name = "export_from_one_sample",
         .pipeline =
             [](PipelineEdit& edit) {
                 // What the shader multiplies its sample's index by.
                 if (edit.facts.shader.perSample) {
                     replaceConstant(edit.code, 53, 0);
                 }
             }},
        {.name = "export_skips_test",
         .draw =
             onFaces([](Face& face) { face.compareOp = VK_COMPARE_OP_ALWAYS; },
                     [](const DrawCall& call) { return call.recording.pipeline.shader.exports; })},
        {.name = "equal_replace_dropped", .draw = onFaces(dropReplaceOfEqual)},
        {.name = "culled_front_decides_writes",
         .draw = onFaces(writeNothing,
                         [](const DrawCall& call) {
                             return call.state.cull == VK_CULL_MODE_FRONT_BIT &&
                                    !mayWrite(call.state.faces[0]);
                         })},
        {.name = "sampling_skips_read_only_test",
         .draw =
             [](DrawCall& call) {
                 if (samplesBesideReadOnlyStencil(call.recording)) {
                     call.state.stencilTest = false;
                 }
             }},
        {.name = "coverage_replaces_sample_mask",
         .pipeline =
             [](PipelineEdit& edit) {
                 if (edit.multisample.alphaToCoverageEnable != VK_FALSE) {
                     edit.multisample.pSampleMask = nullptr;
                 }
             }},
        {.name = "export_ignores_back_write_mask", .draw = ignoreBackMaskOfExport},
        {.name = "back_writes_leave_clear_stale",
         .draw = testAgainstStaleClear,
         .clear = watchClears},
        {.name = "colorless_mask_shader_dropped", .pipeline = dropColorlessMaskShader},
        {.name = "export_replaces_only_on_pass", .draw = dropExportOnFailure},
    };
}

} // namespace stencil::faults
