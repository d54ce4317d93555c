#include "tests/fault_layer/face_edits.hpp"

// Faults that need a rare value, or a rare relation between fields.
namespace stencil::faults {
namespace {

/// A test of the top bit alone is done as a test of the sign, which reverses the order.
void compareTopBitAsSign(Face& face) {
    const auto outcomes = static_cast<unsigned>(face.compareOp);
    const bool passesLess = (outcomes & VK_COMPARE_OP_LESS) != 0;
    const bool passesGreater = (outcomes & VK_COMPARE_OP_GREATER) != 0;
    if ((face.compareMask & 0xFFU) == 0x80 && passesLess != passesGreater) {
        face.compareOp = static_cast<VkCompareOp>(outcomes ^ VK_COMPARE_OP_NOT_EQUAL);
    }
}

/// The back state is used only if it differs from the front, and the write mask is not compared.
void overlookBackWriteMask(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    Face withFrontMask = back;
    withFrontMask.writeMask = front.writeMask;
    if (isSame(withFrontMask, front)) {
        back = front;
    }
}

/// Under a mask of low bits, a larger reference seems to exceed every value, as it is not masked.
void foldReferenceAboveMask(Face& face) {
    const std::uint32_t mask = face.compareMask & 0xFFU;
    const bool isLowBits = mask != 0 && (mask & (mask + 1)) == 0;
    if (!isLowBits || (face.reference & 0xFFU) <= mask) {
        return;
    }
    switch (face.compareOp) {
    case VK_COMPARE_OP_LESS:
    case VK_COMPARE_OP_LESS_OR_EQUAL: face.compareOp = VK_COMPARE_OP_NEVER; break;
    case VK_COMPARE_OP_GREATER:
    case VK_COMPARE_OP_GREATER_OR_EQUAL: face.compareOp = VK_COMPARE_OP_ALWAYS; break;
    default: break;
    }
}

/// Three equal ops make the test needless for stencil, but not for colour and depth.
void skipTestOfEqualOps(Face& face) {
    if (face.passOp != VK_STENCIL_OP_KEEP && face.failOp == face.passOp &&
        face.depthFailOp == face.passOp) {
        face.compareOp = VK_COMPARE_OP_ALWAYS;
    }
}

/// REPLACE with 0 becomes ZERO, and the front's reference decides that for both faces.
void zeroBackWithFront(DrawCall& call) {
    auto& [front, back] = call.state.faces;
    if ((front.reference & 0xFFU) == 0 && front.passOp == VK_STENCIL_OP_REPLACE &&
        back.passOp == VK_STENCIL_OP_REPLACE) {
        back.passOp = VK_STENCIL_OP_ZERO;
    }
}

} // namespace

std::vector<Fault> rareFaults() {
    return {
        {.name = "top_bit_compared_as_sign", .draw = onFaces(compareTopBitAsSign)},
        {.name = "back_write_mask_overlooked", .draw = overlookBackWriteMask},
        {.name = "reference_above_mask_folded", .draw = onFaces(foldReferenceAboveMask)},
        {.name = "equal_ops_skip_test", .draw = onFaces(skipTestOfEqualOps)},
        {.name = "zero_front_reference_zeroes_back", .draw = zeroBackWithFront},
    };
}

} // namespace stencil::faults
