#pragma once

#include "reference/state.hpp"

namespace stencil {

constexpr auto kQueriedFaceFields = nameList("function", "fail op", "depth-fail op", "pass op",
                                             "reference", "read mask", "write mask");

/// One face's state as the measurements of `Draw::queryState`. Only the bits of a mask that
/// the attachment has, those of `max`, are compared.
constexpr std::array<std::uint64_t, kQueriedFaceFields.size()> queriedValues(const FaceState& face,
                                                                             StencilValue max) {
    return {indexOf(face.compare),
            indexOf(face.fail),
            indexOf(face.depthFail),
            indexOf(face.pass),
            static_cast<std::uint32_t>(face.reference),
            face.readMask & max,
            face.writeMask & max};
}

} // namespace stencil
