#include "tests/fault_layer/face_edits.hpp"

#include <bit>

// Faults that need one field to stand in some relation to another.
namespace stencil::faults {
namespace {

/// Both references share a register, and the front's is not cut to 8 bits.
void spillFrontReference(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    back.reference |= front.reference >> 8U & 0xFFU;
}

bool wraps(VkStencilOp op) {
    return op == VK_STENCIL_OP_INCREMENT_AND_WRAP || op == VK_STENCIL_OP_DECREMENT_AND_WRAP;
}

/// Counting in one bit is taken for inverting it, which is true only of the lowest.
void invertOneBitCounter(Face& face) {
    if (std::has_single_bit(face.writeMask & 0xFFU)) {
        for (VkStencilOp* op : {&face.failOp, &face.passOp, &face.depthFailOp}) {
            *op = wraps(*op) ? VK_STENCIL_OP_INVERT : *op;
        }
    }
}

/// A draw that cannot change the bits it tests is tested early, where failures write nothing.
void skipFailOpOfDisjointMasks(Face& face) {
    if ((face.compareMask & 0xFFU) != 0 && (face.compareMask & face.writeMask & 0xFFU) == 0) {
        face.failOp = VK_STENCIL_OP_KEEP;
    }
}

/// Opposite wrapping ops choose a path for winding numbers, which has one test for both faces.
void testWindingByFront(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    const auto areOpposite = [](VkStencilOp one, VkStencilOp other) {
        return wraps(one) && wraps(other) && one != other;
    };
    if (areOpposite(front.passOp, back.passOp) ||
        areOpposite(front.depthFailOp, back.depthFailOp)) {
        back.compareOp = front.compareOp;
        back.compareMask = front.compareMask;
        back.reference = front.reference;
    }
}

/// With no bits to compare, the comparison is switched off.
void passUnderZeroReadMask(Face& face) {
    if ((face.compareMask & 0xFFU) == 0 && face.compareOp != VK_COMPARE_OP_NEVER) {
        face.compareOp = VK_COMPARE_OP_ALWAYS;
    }
}

} // namespace

std::vector<Fault> relationFaults() {
    return {
        {.name = "front_reference_spills_into_back", .draw = spillFrontReference},
        {.name = "one_bit_counter_inverts", .draw = onFaces(invertOneBitCounter)},
        {.name = "disjoint_masks_skip_fail_op", .draw = onFaces(skipFailOpOfDisjointMasks)},
        {.name = "winding_count_uses_front_test", .draw = testWindingByFront},
        {.name = "zero_read_mask_always_passes", .draw = onFaces(passUnderZeroReadMask)},
    };
}

} // namespace stencil::faults
