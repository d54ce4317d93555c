#pragma once

#include "reference/fragment_pipeline.hpp"

#include <string>

namespace stencil {

/// Such as "0x5a", or "undefined".
std::string hexText(std::optional<std::uint32_t> value);

/// The stencil equation for one fragment, with its values filled in.
std::string narrate(const State& state, Face face, const FragmentFate& fate,
                    std::optional<StencilValue> stored, StencilValue max);

} // namespace stencil
