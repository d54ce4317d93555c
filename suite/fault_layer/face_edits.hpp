#pragma once

#include "suite/fault_layer/fault.hpp"

#include <algorithm>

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

} // namespace stencil::faults
