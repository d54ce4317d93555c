#pragma once

#include <functional>
#include <string>
#include <vector>

namespace stencil {

/// One value of a dimension, without the C++ value behind it.
struct Label {
    /// Its part of a case's name. The first label of an axis may be empty: that is the ordinary
    /// value, which names leave out.
    std::string name;
    /// Many devices lack it, it is slow, or it hides other bugs. So a case with a rare value is
    /// only trusted to test that value: every pair of the other values also gets a case without it.
    bool rare = false;
};

/// A dimension as the catalogue and the coverer see it.
struct Axis {
    std::string name;
    std::vector<Label> labels;
};

/// One case of a family: for each axis, the index of a label.
using Row = std::vector<int>;
using RowFilter = std::function<bool(const Row&)>;

/// Steps to the next combination, as an odometer does. False after the last.
bool advance(Row& digits, const std::vector<int>& sizes);

/// Every row that passes the filter.
std::vector<Row> everyRow(const std::vector<Axis>& axes, const RowFilter& filter);

} // namespace stencil
