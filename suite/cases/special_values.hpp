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

/// Those of "values.masks" and "values.ordered", with the plainest masks first.
std::vector<State> specialStatesOfQuickTier();

} // namespace stencil
