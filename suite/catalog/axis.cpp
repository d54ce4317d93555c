#include "suite/catalog/axis.hpp"

#include <algorithm>

namespace stencil {

bool advance(Row& digits, const std::vector<int>& sizes) {
    for (std::size_t i = digits.size(); i-- > 0;) {
        if (++digits[i] < sizes[i]) {
            return true;
        }
        digits[i] = 0;
    }
    return false;
}

std::vector<Row> everyRow(const std::vector<Axis>& axes, const RowFilter& filter) {
    std::vector<int> sizes(axes.size());
    std::transform(axes.begin(), axes.end(), sizes.begin(),
                   [](const Axis& axis) { return static_cast<int>(axis.labels.size()); });
    std::vector<Row> rows;
    Row row(axes.size());
    do {
        if (filter(row)) {
            rows.push_back(row);
        }
    } while (advance(row, sizes));
    return rows;
}

} // namespace stencil
