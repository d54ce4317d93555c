#pragma once

#include <functional>
#include <string>
#include <vector>

namespace stencil {

/// One value of a dimension.
struct Label {
    std::string name;
    /// Many devices lack it. A row that has it covers only the combinations that include it, so a
    /// device that skips the row loses nothing else.
    bool optional = false;
    /// The revision of the catalogue that added it. Earlier revisions' rows are made without it,
    /// so they never change.
    int since = 0;
};
using Axis = std::vector<Label>;

/// An index into each axis.
using Row = std::vector<int>;
using RowFilter = std::function<bool(const Row&)>;

struct CoveringRow {
    Row row;
    /// 2 if pairs need it, 3 if only triples do.
    int strength = 2;
    int since = 0;
};

/// Rows that pass the filter, and between them hold every pair of values that some such row can
/// hold, or for strength 3 every triple. The rows of strength 2 are the same in both.
/// Combinations within the last `sharedAxes` alone are left to another family.
std::vector<CoveringRow> cover(const std::vector<Axis>& axes, const RowFilter& filter, int strength,
                               std::size_t sharedAxes = 0);

/// Every row that passes the filter.
std::vector<CoveringRow> everyRow(const std::vector<Axis>& axes, const RowFilter& filter);

} // namespace stencil
