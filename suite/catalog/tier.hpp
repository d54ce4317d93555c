#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

/// Each holds the one before.
enum class Tier : std::uint8_t { Smoke, Quick, Full, Exhaustive };
constexpr auto namesOf(Tier) { return nameList("smoke", "quick", "full", "exhaustive"); }

} // namespace stencil
