#pragma once

#include "reference/scene.hpp"

#include <string>

namespace stencil {

/// A valid scene that depends on nothing but its two numbers. It uses few features that a device
/// may lack, so that most scenes run anywhere.
Scene randomScene(std::uint64_t seed, std::uint64_t index);

/// Such as "fuzz.seed/7/12".
std::string randomCaseName(std::uint64_t seed, std::uint64_t index);
std::optional<std::pair<std::uint64_t, std::uint64_t>> parseRandomCaseName(std::string_view name);

} // namespace stencil
