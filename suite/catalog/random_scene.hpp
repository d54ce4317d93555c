#pragma once

#include "reference/scene.hpp"

#include <string>

// The generator behind the names "fuzz.seed/S/N". Users keep those names in baselines and bug
// reports, so it is frozen, and tests/released holds it to that. To make other random scenes, write
// another generator, and give its scenes another name, such as "fuzz.v2/S/N".
namespace stencil {

/// A valid scene that depends on nothing but its two numbers. It uses few features that a device
/// may lack, so that most scenes run anywhere.
Scene randomScene(std::uint64_t seed, std::uint64_t index);

/// Such as "fuzz.seed/7/12".
std::string randomCaseName(std::uint64_t seed, std::uint64_t index);
std::optional<std::pair<std::uint64_t, std::uint64_t>> parseRandomCaseName(std::string_view name);

} // namespace stencil
