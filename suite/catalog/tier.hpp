#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

/// Each holds the one before.
enum class Tier : std::uint8_t { Quick, Full, Exhaustive };
constexpr auto namesOf(Tier) { return nameList("quick", "full", "exhaustive"); }

} // namespace stencil
