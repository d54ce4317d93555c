#pragma once

#include "backends/transcript/api_types.hpp"

namespace stencil::vulkan::recent {

/// Adds the types of vk_recent.hpp, under the registry's names.
void describeTypes(transcript::ApiTypes& types);

} // namespace stencil::vulkan::recent
