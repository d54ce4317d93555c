#pragma once

#include <functional>
#include <string>
#include <vector>

namespace stencil {

/// One value of a dimension.
struct Label {
    /// Empty for an axis's first value if it is the ordinary one, which case names leave out.
    std::string name;
    /// Many devices lack it, it is slow, or it hides other bugs. A row that has it covers only the
    /// combinations that include it, so such rows are few, and a device that skips them loses
    /// nothing else.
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

/// What a covering leaves to other families.
struct Sharing {
    /// The combinations within so many last axes alone.
    std::size_t axes = 0;
    /// Values for those axes that rows take where they can, since others pay for their pipelines.
    std::vector<CoveringRow> pool;
    /// The pairs of these axes. Triples still have them.
    std::vector<std::size_t> unpairedAxes;
};

/// Rows that pass the filter, and between them hold every pair of values that some such row can
/// hold, or for strength 3 every triple. The rows of strength 2 are the same in both.
std::vector<CoveringRow> cover(const std::vector<Axis>& axes, const RowFilter& filter, int strength,
                               const Sharing& sharing = {});

/// Every row that passes the filter.
std::vector<CoveringRow> everyRow(const std::vector<Axis>& axes, const RowFilter& filter);

} // namespace stencil
