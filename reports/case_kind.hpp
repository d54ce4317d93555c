#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

/// What the name of a case tells about a failure of it.
enum class CaseKind : std::uint8_t {
    /// It checks one rule, and its name lists what it varies.
    Focused,
    /// It checks an upload or a read-back that other cases rely on.
    Calibration,
    /// It uses many features at once, of which a failure needs only a few.
    Combination,
    /// As a combination, but its name is only a number.
    Random,
    /// A user's scene file.
    File
};
constexpr auto namesOf(CaseKind) {
    return nameList("focused", "calibration", "combination", "random", "file");
}

} // namespace stencil
