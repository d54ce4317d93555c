#pragma once

#include "suite/catalog/axis.hpp"

namespace stencil {

/// Which combinations of values some row must hold.
struct CoveringGoal {
    std::vector<Axis> axes;
    RowFilter makesSense;
    /// 2 for every pair of values, and 3 for every triple.
    int strength = 2;
    /// How many of the last axes are shared with another family. That family covers the
    /// combinations among them, so this one needs only those that include an axis of its own.
    std::size_t sharedAxes = 0;
    /// Values for the shared axes whose pipelines another family compiles anyway. A new row takes
    /// one of these if it can.
    std::vector<Row> cheapSharedValues;
    /// Axes whose pairs another family covers. Their triples are still wanted.
    std::vector<std::size_t> unpairedAxes;
};

/// Rows to add to `existing`, so that the goal is met. A combination is given up if no row with it
/// makes sense, or if it has two rare values.
std::vector<Row> missingRows(const CoveringGoal& goal, const std::vector<Row>& existing);

} // namespace stencil
