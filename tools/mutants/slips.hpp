#pragma once

#include "reference/scene.hpp"

#include <functional>
#include <string>

namespace stencil::mutation {

/// A way to get one command wrong.
struct Slip {
    std::string name;
    /// Changes the command, or the state command right before it. False if nothing changed.
    std::function<bool(Scene&, std::size_t command)> apply;
    /// Coarse enough to be tried under every two circumstances, and not only under each.
    bool coarse = false;
};

std::vector<Slip> allSlips();

} // namespace stencil::mutation
