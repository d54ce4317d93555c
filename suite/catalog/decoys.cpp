#include "suite/catalog/decoys.hpp"

namespace stencil {

StencilOp decoyFor(StencilOp op, int which) {
    using enum StencilOp;
    const bool increments = op == IncrSat || op == IncrWrap;
    const bool decrements = op == DecrSat || op == DecrWrap;
    const std::array decoys{op == Invert ? Zero : Invert, increments ? Replace : IncrWrap,
                            decrements ? Replace : DecrWrap};
    return decoys[which % 3];
}

CompareOp decoyFor(CompareOp compare) { return static_cast<CompareOp>(7 - indexOf(compare)); }

FaceState decoyFor(const FaceState& face) {
    return {.compare = decoyFor(face.compare),
            .fail = decoyFor(face.fail, 2),
            .depthFail = decoyFor(face.depthFail, 0),
            .pass = decoyFor(face.pass, 1),
            .reference = (face.reference ^ 0xE7) & 0xFF,
            .readMask = (face.readMask ^ 0x39U) & 0xFFU,
            .writeMask = (face.writeMask ^ 0x4CU) & 0xFFU};
}

State testing(Face face, const FaceState& state) {
    State result{.stencilTest = true};
    result.face(face) = state;
    result.face(opposite(face)) = decoyFor(state);
    return result;
}

} // namespace stencil
