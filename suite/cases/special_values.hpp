#pragma once

#include "suite/catalog/parameters.hpp"

// The values that drivers make shortcuts for.
namespace stencil {

struct Masks {
    std::uint32_t read = 0xFF;
    std::uint32_t write = 0xFF;
    bool operator==(const Masks&) const = default;
};
Dimension<Masks> specialMasks();

/// The ends and the middle of the range, and values that relate to the masks.
std::array<std::int32_t, 12> specialReferences(const Masks& masks);

/// The states of one function and pair of masks: each face has one op in that slot, and the four
/// states have all eight ops.
constexpr int kStatesForAllOps = 4;
State specialState(CompareOp function, const Masks& masks, OpSlot slot, int number);

} // namespace stencil
