#pragma once

#include "backends/texels.hpp"
#include "backends/webgl/webgl_job.hpp"

namespace stencil::webgl {

/// Where one read of colour will be in the answer.
struct AskedPixels {
    TexelRead layout;
    /// The result that holds it, which other reads may share.
    std::size_t index = 0;
    std::size_t resultBytes = 0;
    std::size_t offset = 0;

    Surface decode(const web::Answer& answer) const {
        return layout.decode(answer.bytes(index, resultBytes) + offset);
    }
};

/// Each result waits for the browser's GPU process, so small reads share a pack buffer if they may.
std::vector<AskedPixels> askForPixels(JobWriter& job, const std::vector<Read>& reads,
                                      bool mayShareBuffer);

} // namespace stencil::webgl
