#pragma once

#include "reference/state.hpp"

// The stencil equation, as Vulkan's "Stencil Test", OpenGL 4.6 sections 17.3.3 and 17.4.2 and
// Direct3D 11.3 section 17.12 all define it.
namespace stencil {

constexpr StencilValue maxValue(int bits) { return static_cast<StencilValue>((1U << bits) - 1); }

template <class T> constexpr bool compare(CompareOp op, T left, T right) {
    switch (op) {
    case CompareOp::Never: return false;
    case CompareOp::Less: return left < right;
    case CompareOp::Equal: return left == right;
    case CompareOp::LessEqual: return left <= right;
    case CompareOp::Greater: return left > right;
    case CompareOp::NotEqual: return left != right;
    case CompareOp::GreaterEqual: return left >= right;
    case CompareOp::Always: return true;
    }
    return false;
}

constexpr bool stencilTest(CompareOp op, StencilValue reference, StencilValue stored,
                           StencilValue readMask) {
    return compare<StencilValue>(op, reference & readMask, stored & readMask);
}

/// Ops see the unmasked values. `max` is the largest value of the attachment's width.
constexpr StencilValue applyOp(StencilOp op, StencilValue stored, StencilValue reference,
                               StencilValue max) {
    switch (op) {
    case StencilOp::Keep: return stored;
    case StencilOp::Zero: return 0;
    case StencilOp::Replace: return reference;
    case StencilOp::IncrSat: return stored == max ? max : stored + 1;
    case StencilOp::DecrSat: return stored == 0 ? 0 : stored - 1;
    case StencilOp::Invert: return ~stored & max;
    case StencilOp::IncrWrap: return (stored + 1) & max;
    case StencilOp::DecrWrap: return (stored - 1) & max;
    }
    return stored;
}

constexpr StencilValue maskedWrite(StencilValue stored, StencilValue value,
                                   StencilValue writeMask) {
    return (stored & ~writeMask) | (value & writeMask);
}

/// The whole equation for one sample, with a reference that is in range.
constexpr StencilValue stencilUpdate(const FaceState& face, StencilValue stored, bool depthPasses,
                                     int bits = 8) {
    const StencilValue max = maxValue(bits);
    const auto reference = static_cast<StencilValue>(face.reference);
    const StencilOp op = !stencilTest(face.compare, reference, stored, face.readMask & max)
                             ? face.fail
                             : (depthPasses ? face.pass : face.depthFail);
    return maskedWrite(stored, applyOp(op, stored, reference, max), face.writeMask & max);
}

} // namespace stencil
