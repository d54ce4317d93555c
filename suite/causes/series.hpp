#pragma once

#include "suite/causes/bug.hpp"

namespace stencil {

/// The shrunk scene with other values of one factor.
struct Series {
    struct Pass {
        int value = 0;
        Scene scene;
    };
    const Factor* factor = nullptr;
    Values own = 0;
    Values failing = 0;
    Values tried = 0;
    /// Those that lead to another bug.
    Values foreign = 0;
    std::vector<Pass> passes;
};

/// What the experiments show that the bug needs. With a model, only the passes count that it would
/// have expected to fail.
std::vector<Condition> conditionsFrom(const std::vector<Series>& list, const Bug& bug,
                                      const WrongModel* model, const Dialect& dialect);

} // namespace stencil
