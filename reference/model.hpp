#pragma once

#include "reference/dialect.hpp"
#include "reference/expected.hpp"
#include "reference/scene.hpp"

namespace stencil {

/// What the API's specification says that a valid scene leaves in its targets.
Expected evaluate(const Scene& scene, const Dialect& dialect = {});

struct SamplePosition {
    Place place;
    int x = 0;
    int y = 0;
    int sample = 0;
};

/// One command that touched a sample.
struct HistoryStep {
    std::size_t command = 0;
    /// The stencil value on each side of the command.
    std::optional<StencilValue> before;
    std::optional<StencilValue> after;
    /// For a draw, the equation with its values filled in.
    std::string text;
    /// False for a draw whose state can only test.
    bool mayWrite = true;
};

std::vector<HistoryStep> historyOf(const Scene& scene, const Dialect& dialect,
                                   const SamplePosition& position);

} // namespace stencil
