#include "tests/fault_layer/face_edits.hpp"

// Faults in how the state of one draw is translated.
namespace stencil::faults {
namespace {

void replaceOp(Face& face, VkStencilOp from, VkStencilOp to) {
    for (VkStencilOp* op : {&face.failOp, &face.passOp, &face.depthFailOp}) {
        *op = *op == from ? to : *op;
    }
}

/// The back state is used only if it differs from the front, and the fail op is not compared.
void overlookBackFailOp(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    Face withFrontFailOp = back;
    withFrontFailOp.failOp = front.failOp;
    if (isSame(withFrontFailOp, front)) {
        back = front;
    }
}

/// With no depth the test must pass. This one fails as if the stored depth were 0.
void failDepthTestOnStencilFormat(DrawCall& call) {
    const std::optional<PassStart>& pass = call.recording.pass;
    const bool failsAtZero = call.state.depthCompare <= VK_COMPARE_OP_LESS_OR_EQUAL;
    if (pass && pass->target.image.format == VK_FORMAT_S8_UINT && call.state.depthTest &&
        failsAtZero) {
        for (Face& face : call.state.faces) {
            face.passOp = face.depthFailOp;
        }
    }
}

/// A pipeline stores its reference already masked for the test, and REPLACE writes that.
void premaskStaticReference(DrawCall& call) {
    const PipelineFacts& pipeline = call.recording.pipeline;
    if (pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE) ||
        pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK)) {
        return;
    }
    for (Face& face : call.state.faces) {
        if (face.compareOp != VK_COMPARE_OP_ALWAYS) {
            face.reference &= face.compareMask;
        }
    }
}

/// The path that merges bits under a partial write mask has no clamp.
void wrapUnderPartialMask(Face& face) {
    if ((face.writeMask & 0xFFU) != 0xFFU) {
        replaceOp(face, VK_STENCIL_OP_INCREMENT_AND_CLAMP, VK_STENCIL_OP_INCREMENT_AND_WRAP);
        replaceOp(face, VK_STENCIL_OP_DECREMENT_AND_CLAMP, VK_STENCIL_OP_DECREMENT_AND_WRAP);
    }
}

/// A secondary learns of the attachment from the depth format that it inherits.
void skipTestWithoutInheritedDepth(DrawCall& call) {
    if (call.recording.inheritsStencilAlone) {
        call.state.stencilTest = false;
    }
}

} // namespace

std::vector<Fault> stateFaults() {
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
        {.name = "back_fail_op_overlooked", .draw = overlookBackFailOp},
        {.name = "depth_fails_without_depth", .draw = failDepthTestOnStencilFormat},
        {.name = "static_reference_premasked", .draw = premaskStaticReference},
        {.name = "masked_saturation_wraps", .draw = onFaces(wrapUnderPartialMask)},
        {.name = "secondary_needs_depth_format", .draw = skipTestWithoutInheritedDepth},
    };
}

} // namespace stencil::faults
