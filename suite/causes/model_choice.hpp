#pragma once

#include "suite/causes/investigation.hpp"
#include "suite/causes/series.hpp"

namespace stencil {

/// What an investigation has learnt by varying the shrunk scene.
struct Experiments {
    const Bug& bug;
    /// The wrong models that every experiment allows, by their descriptions.
    const std::vector<std::string>& suspects;
    std::vector<Series>& series;
    /// Scenes with more work than the shrunk one, which passed.
    const std::vector<Scene>& richerPasses;
    const Background& background;
    Dialect dialect;
};

/// Runs one more experiment, and notes its outcome in the series.
using TryValue = std::function<void(Series&, int value)>;

/// The suspect that needs the fewest conditions, and that no passing scene contradicts. Null if
/// there is none.
const WrongModel* chooseModel(const Experiments& known, const TryValue& tryValue);

} // namespace stencil
