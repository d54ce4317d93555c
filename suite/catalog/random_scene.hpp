#pragma once

#include "reference/scene.hpp"

#include <string>

// The generators behind the names "fuzz.seed/S/N", and "fuzz.v2/S/N" to "fuzz.v5/S/N". Users keep
// those names in baselines and bug reports, so all are frozen, and tests/released holds them to
// that. To make other random scenes, write another generator, and give its scenes another name.
namespace stencil {

constexpr int kRandomGenerators = 5;

struct RandomId {
    std::uint64_t seed = 0;
    std::uint64_t index = 0;
    int generator = 1;
};

/// A valid scene that depends on nothing but the id. It uses few features that a device may lack,
/// so that most scenes run anywhere.
Scene randomScene(const RandomId& id);

/// Such as "fuzz.seed/7/12".
std::string randomCaseName(const RandomId& id);
std::optional<RandomId> parseRandomCaseName(std::string_view name);

} // namespace stencil
