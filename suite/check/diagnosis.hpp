#pragma once

#include "suite/check/judge.hpp"

namespace stencil {

/// The wrong models that give exactly what the driver returned. If `only` is not empty, no other is
/// tried.
std::vector<std::string> diagnose(const Scene& scene, const Dialect& dialect, const Frame& frame,
                                  const Judgement& judgement, const std::string& only = "");

} // namespace stencil
