#pragma once

#include "suite/check/judge.hpp"

namespace stencil {

struct Diagnosis {
    /// The wrong models that give exactly what the driver returned.
    std::vector<std::string> fitting;
    /// Those that contradict nothing, but leave the wrong samples undefined.
    std::vector<std::string> notExcluded;
};

/// If `only` is not empty, no other model is tried. The work is bounded: a scene that is too large
/// to try every model on gets an empty diagnosis.
Diagnosis diagnose(const Scene& scene, const Dialect& dialect, const Frame& frame,
                   const Judgement& judgement, const std::vector<std::string>& only = {});

} // namespace stencil
