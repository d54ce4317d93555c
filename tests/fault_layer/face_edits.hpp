#pragma once

#include "tests/fault_layer/fault.hpp"

#include <algorithm>
#include <tuple>

namespace stencil::faults {

using Face = VkStencilOpState;

/// Edits both faces of the draws for which `when` holds.
inline Hook<DrawCall&> onFaces(const Hook<Face&>& edit,
                               const std::function<bool(const DrawCall&)>& when = nullptr) {
    return [=](DrawCall& call) {
        if (!when || when(call)) {
            std::for_each(call.state.faces.begin(), call.state.faces.end(), edit);
        }
    };
}

inline void writeNothing(Face& face) { face.writeMask = 0; }

inline void takeOps(Face& face, const Face& from) {
    face.failOp = from.failOp;
    face.passOp = from.passOp;
    face.depthFailOp = from.depthFailOp;
    face.compareOp = from.compareOp;
}

inline bool mayWrite(const Face& face) {
    return face.writeMask != 0 &&
           (face.failOp != VK_STENCIL_OP_KEEP || face.passOp != VK_STENCIL_OP_KEEP ||
            face.depthFailOp != VK_STENCIL_OP_KEEP);
}

inline bool isSame(const Face& one, const Face& other) {
    const auto fields = [](const Face& face) {
        return std::tie(face.failOp, face.passOp, face.depthFailOp, face.compareOp,
                        face.compareMask, face.writeMask, face.reference);
    };
    return fields(one) == fields(other);
}

/// The pass's draw so many before this one, unless a pipeline was bound since.
inline const PastDraw* earlierWithPipeline(const DrawCall& call, std::size_t back = 1) {
    const std::vector<PastDraw>& draws = call.recording.draws;
    if (draws.size() < back) {
        return nullptr;
    }
    const PastDraw& earlier = draws[draws.size() - back];
    return earlier.pipelinesBound == call.recording.pipelinesBound ? &earlier : nullptr;
}

} // namespace stencil::faults
