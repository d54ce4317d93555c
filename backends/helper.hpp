#pragma once

#include "reference/names.hpp"

#include <cstdint>
#include <set>

namespace stencil {

/// Draws that the plan adds where a device has no copy. A driver's bug in one would spoil every
/// case that it serves, so each has a calibration case.
enum class Helper : std::uint8_t {
    UploadDraws,
    TestDraws,
    StencilFetch,
    DepthFetch,
    MultisampledColorFetch,
    MultisampledTestDraws,
    MultisampledStencilFetch,
    MultisampledDepthFetch
};
constexpr auto namesOf(Helper) {
    return nameList("upload_draws", "test_draws", "stencil_fetch", "depth_fetch",
                    "multisampled_color_fetch", "multisampled_test_draws",
                    "multisampled_stencil_fetch", "multisampled_depth_fetch");
}

using Helpers = std::set<Helper>;

} // namespace stencil
