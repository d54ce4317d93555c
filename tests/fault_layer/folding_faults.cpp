#include "tests/fault_layer/face_edits.hpp"

// Faults in which the fields of a state are folded into a simpler one that differs in rare cases.
namespace stencil::faults {
namespace {

std::array<VkStencilOp*, 3> opsOf(Face& face) {
    return {&face.failOp, &face.passOp, &face.depthFailOp};
}

bool isClampedCount(VkStencilOp op) {
    return op == VK_STENCIL_OP_INCREMENT_AND_CLAMP || op == VK_STENCIL_OP_DECREMENT_AND_CLAMP;
}

VkStencilOp withoutClamp(VkStencilOp op) {
    switch (op) {
    case VK_STENCIL_OP_INCREMENT_AND_CLAMP: return VK_STENCIL_OP_INCREMENT_AND_WRAP;
    case VK_STENCIL_OP_DECREMENT_AND_CLAMP: return VK_STENCIL_OP_DECREMENT_AND_WRAP;
    default: return op;
    }
}

/// What passes EQUAL in all bits is known, so its count is worked out beforehand, with no clamp.
void precomputeCountOfKnownValue(Face& face) {
    if (face.compareOp == VK_COMPARE_OP_EQUAL && (face.compareMask & 0xFFU) == 0xFFU) {
        face.passOp = withoutClamp(face.passOp);
    }
}

/// One switch chooses between clamping and wrapping, and a wrapping op of the front sets it.
void wrapBackWithFront(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    const auto isWrappingCount = [](const VkStencilOp* op) {
        return *op >= VK_STENCIL_OP_INCREMENT_AND_WRAP;
    };
    const auto frontOps = opsOf(front);
    if (std::ranges::any_of(frontOps, isWrappingCount) &&
        std::ranges::none_of(frontOps, [](const VkStencilOp* op) { return isClampedCount(*op); })) {
        for (VkStencilOp* op : opsOf(back)) {
            *op = withoutClamp(*op);
        }
    }
}

/// Where both faces write, their masks are joined with AND to see if anything is written.
bool facesWriteDisjointBits(const DrawCall& call) {
    const auto& [front, back] = call.state.faces;
    return mayWrite(front) && mayWrite(back) && (front.writeMask & back.writeMask & 0xFFU) == 0;
}

/// The mask is brought into range by a clamp, which spoils one such as ~0x80.
void clampWriteMask(Face& face) { face.writeMask = std::min(face.writeMask, 0xFFU); }

/// What fails NOT_EQUAL to 0 seems to be 0 already, so all is zeroed: true only of the tested bits.
void zeroWhateverFailsCover(Face& face) {
    if (face.compareOp == VK_COMPARE_OP_NOT_EQUAL && face.passOp == VK_STENCIL_OP_ZERO &&
        face.failOp == VK_STENCIL_OP_KEEP && (face.reference & face.compareMask & 0xFFU) == 0) {
        face.failOp = VK_STENCIL_OP_ZERO;
    }
}

/// A reference whose bits all lie outside the write mask seems to serve the test alone.
void dropReplaceOutsideWriteMask(Face& face) {
    if ((face.reference & 0xFFU) != 0 && (face.reference & face.writeMask & 0xFFU) == 0) {
        for (VkStencilOp* op : opsOf(face)) {
            *op = *op == VK_STENCIL_OP_REPLACE ? VK_STENCIL_OP_KEEP : *op;
        }
    }
}

} // namespace

std::vector<Fault> foldingFaults() {
    return {
        {.name = "known_value_count_unclamped", .draw = onFaces(precomputeCountOfKnownValue)},
        {.name = "wrapping_front_unclamps_back", .draw = wrapBackWithFront},
        {.name = "disjoint_face_masks_write_nothing",
         .draw = onFaces(writeNothing, facesWriteDisjointBits)},
        {.name = "wide_write_mask_clamped", .draw = onFaces(clampWriteMask)},
        {.name = "cover_zeroes_untested_bits", .draw = onFaces(zeroWhateverFailsCover)},
        {.name = "replace_outside_mask_dropped", .draw = onFaces(dropReplaceOutsideWriteMask)},
    };
}

} // namespace stencil::faults
