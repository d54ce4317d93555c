#include "suite/fault_layer/fault.hpp"

#include <algorithm>

// Faults of draws. fault_list.py says what each one is.
namespace stencil::faults {
namespace {

using Face = VkStencilOpState;

/// Edits both faces of the draws for which `when` holds.
Hook<DrawCall&> onFaces(const Hook<Face&>& edit,
                        const std::function<bool(const DrawCall&)>& when = nullptr) {
    return [=](DrawCall& call) {
        if (!when || when(call)) {
            std::for_each(call.state.faces.begin(), call.state.faces.end(), edit);
        }
    };
}

void replaceOp(Face& face, VkStencilOp from, VkStencilOp to) {
    for (VkStencilOp* op : {&face.failOp, &face.passOp, &face.depthFailOp}) {
        *op = *op == from ? to : *op;
    }
}

bool isInert(const Face& face) {
    return face.compareOp == VK_COMPARE_OP_ALWAYS && face.passOp == VK_STENCIL_OP_KEEP &&
           face.depthFailOp == VK_STENCIL_OP_KEEP;
}

void writeNothing(Face& face) { face.writeMask = 0; }

void setOnBothFaces(Recording& recording, std::uint32_t Face::*member, std::uint32_t value) {
    recording.state.faces[0].*member = recording.state.faces[1].*member = value;
}

std::vector<Fault> translationFaults() {
    return {
        {.name = "wrap_saturates",
         .draw = onFaces([](Face& face) {
             replaceOp(face, VK_STENCIL_OP_INCREMENT_AND_WRAP, VK_STENCIL_OP_INCREMENT_AND_CLAMP);
             replaceOp(face, VK_STENCIL_OP_DECREMENT_AND_WRAP, VK_STENCIL_OP_DECREMENT_AND_CLAMP);
         })},
        {.name = "zero_mask_writes_all", .draw = onFaces([](Face& face) {
                                             face.writeMask =
                                                 face.writeMask == 0 ? 0xFF : face.writeMask;
                                         })},
        {.name = "faces_swap_for_ccw",
         .draw =
             [](DrawCall& call) {
                 if (call.state.frontFace == VK_FRONT_FACE_COUNTER_CLOCKWISE) {
                     std::swap(call.state.faces[0], call.state.faces[1]);
                 }
             }},
        {.name = "test_without_attachment",
         .draw =
             [](DrawCall& call) {
                 call.dropped = call.recording.pass && !call.recording.pass->ops.hasStencil &&
                                call.state.stencilTest &&
                                call.state.faces[0].compareOp == VK_COMPARE_OP_NEVER;
             }},
        {.name = "less_equal_is_less", .draw = onFaces([](Face& face) {
                                           face.compareOp =
                                               face.compareOp == VK_COMPARE_OP_LESS_OR_EQUAL
                                                   ? VK_COMPARE_OP_LESS
                                                   : face.compareOp;
                                       })},
        {.name = "slots_swapped",
         .draw = onFaces([](Face& face) { std::swap(face.passOp, face.depthFailOp); },
                         [](const DrawCall& call) { return call.state.depthTest; })},
        {.name = "back_uses_front_read_mask",
         .draw =
             [](DrawCall& call) {
                 call.state.faces[1].compareMask = call.state.faces[0].compareMask;
             }},
        {.name = "lines_use_back",
         .draw =
             [](DrawCall& call) {
                 if (call.recording.pipeline.topology <= VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) {
                     call.state.faces[0] = call.state.faces[1];
                 }
             }},
        {.name = "masked_clear_unmasked", .draw = onFaces([](Face& face) {
                                              // How zink draws a clear that has a mask.
                                              if (face.compareOp == VK_COMPARE_OP_ALWAYS &&
                                                  face.failOp == VK_STENCIL_OP_REPLACE &&
                                                  face.passOp == VK_STENCIL_OP_REPLACE) {
                                                  face.writeMask = 0xFF;
                                              }
                                          })},
        {.name = "one_reference", .draw = onFaces([](Face& face) {
                                      face.reference =
                                          face.reference == 0xD9 ? 0xD8 : face.reference;
                                  })},
        {.name = "one_read_mask", .draw = onFaces([](Face& face) {
                                      face.compareMask =
                                          face.compareMask == 0x2B ? 0x2F : face.compareMask;
                                  })},
        {.name = "one_write_mask", .draw = onFaces([](Face& face) {
                                       face.writeMask =
                                           face.writeMask == 0x2B ? 0x2A : face.writeMask;
                                   })},
    };
}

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
    };
}

std::vector<Fault> leakFaults() {
    const auto clearOverwrites = [](std::uint32_t Face::*member,
                                    std::optional<std::uint32_t> value) {
        return [=](Recording& recording, ClearCall& call) {
            if ((call.attachment.aspectMask & VK_IMAGE_ASPECT_STENCIL_BIT) != 0) {
                setOnBothFaces(
                    recording, member,
                    value.value_or(call.attachment.clearValue.depthStencil.stencil & 0xFFU));
            }
        };
    };
    return {
        {.name = "clear_overwrites_reference",
         .clear = clearOverwrites(&Face::reference, std::nullopt)},
        {.name = "clear_overwrites_write_mask", .clear = clearOverwrites(&Face::writeMask, 0xFF)},
        {.name = "lone_dynamic_mask_ignored",
         .draw = onFaces([](Face& face) { face.compareMask = 0xFF; },
                         [](const DrawCall& call) {
                             const PipelineFacts& pipeline = call.recording.pipeline;
                             // Beside the viewport and the scissor.
                             return pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK) &&
                                    pipeline.dynamic.size() == 3;
                         })},
        {.name = "reference_lost_on_bind",
         .bind =
             [](Recording& recording) {
                 if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE)) {
                     setOnBothFaces(recording, &Face::reference, 0);
                 }
             }},
        {.name = "read_mask_lost_on_pass",
         .passStart =
             [](Recording& recording, PassStart&) {
                 if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK)) {
                     setOnBothFaces(recording, &Face::compareMask, 0);
                 }
             }},
        {.name = "secondary_back_reference",
         .draw =
             [](DrawCall& call) {
                 if (call.recording.isSecondary) {
                     call.state.faces[1].reference = call.state.faces[0].reference;
                 }
             }},
        {.name = "threads_corrupt_reference",
         .draw = onFaces([](Face& face) { face.reference = 0; },
                         [](const DrawCall& call) { return call.recording.onOtherThread; })},
        {.name = "threads_lose_write_mask",
         .draw = onFaces([](Face& face) { face.writeMask = 0xFF; },
                         [](const DrawCall& call) { return call.recording.onOtherThread; })},
    };
}

} // namespace

std::vector<Fault> stateFaults() {
    std::vector<Fault> all;
    for (const std::vector<Fault>& kind : {translationFaults(), shortcutFaults(), leakFaults()}) {
        all.insert(all.end(), kind.begin(), kind.end());
    }
    return all;
}

} // namespace stencil::faults
