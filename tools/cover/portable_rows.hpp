#pragma once

#include "suite/catalog/catalog.hpp"

namespace stencil {

/// `Minimal` ones have nothing optional.
enum class Devices : std::uint8_t { Minimal, All };

/// Rows to add, so that a device of any API runs every pair of values that it can.
///
/// A row that holds a pair may also need an optional feature for one of its other values, and a
/// device without that feature would skip it. So each pair gets a row whose scene needs nothing
/// optional but what the pair's two values always need. Where no such row makes sense, it gets any
/// that the API can express.
std::vector<Row> missingPortableRows(const Family& family, const std::vector<Row>& existing,
                                     Devices devices);

} // namespace stencil
