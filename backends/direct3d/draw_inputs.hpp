#pragma once

// Include the API's own header first, for its types.

#include "backends/draw_list.hpp"

// What Direct3D 12 and 11 give a draw in the same way.
namespace stencil::direct3d {

inline D3D_PRIMITIVE_TOPOLOGY topologyOf(const Step& step) {
    if (step.variant.stage == Stage::Tessellation) {
        return D3D_PRIMITIVE_TOPOLOGY_3_CONTROL_POINT_PATCHLIST;
    }
    if (step.form == DrawForm::Adjacency) {
        return D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST_ADJ;
    }
    // Only Direct3D 12 has fans, and so only its header names them.
    constexpr auto kFan = static_cast<D3D_PRIMITIVE_TOPOLOGY>(6);
    return std::array{D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST, D3D_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP,
                      kFan, D3D_PRIMITIVE_TOPOLOGY_LINELIST,
                      D3D_PRIMITIVE_TOPOLOGY_POINTLIST}[indexOf(step.draw->primitive)];
}

inline DXGI_FORMAT indexFormatOf(const DrawList& list) {
    return list.indexSize == 2 ? DXGI_FORMAT_R16_UINT : DXGI_FORMAT_R32_UINT;
}

/// The box, after a decoy if the step's geometry shader picks the second viewport.
inline std::vector<Rect> boxesFor(const Step& step, const Rect& box) {
    return step.variant.secondViewport ? std::vector{Rect{2, 1, 3, 2}, box} : std::vector{box};
}

template <class Viewport> std::vector<Viewport> asViewports(const std::vector<Rect>& boxes) {
    std::vector<Viewport> viewports(boxes.size());
    std::transform(boxes.begin(), boxes.end(), viewports.begin(), [](const Rect& box) {
        return Viewport{static_cast<float>(box.x),
                        static_cast<float>(box.y),
                        static_cast<float>(box.width),
                        static_cast<float>(box.height),
                        0,
                        1};
    });
    return viewports;
}

inline std::vector<RECT> asRects(const std::vector<Rect>& boxes) {
    std::vector<RECT> rects(boxes.size());
    std::transform(boxes.begin(), boxes.end(), rects.begin(), [](const Rect& box) {
        return RECT{box.x, box.y, box.right(), box.bottom()};
    });
    return rects;
}

} // namespace stencil::direct3d
