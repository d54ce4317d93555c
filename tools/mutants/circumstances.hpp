#pragma once

#include "reference/scene.hpp"

#include <string>

namespace stencil::mutation {

/// What a driver's bug might depend on at one command, such as "multisampled" or "after a clear".
/// A state command must stand right before every draw and clear.
std::vector<std::string> circumstancesOf(const Scene& scene, std::size_t command);

} // namespace stencil::mutation
