#pragma once

#include "backends/transcript/api_types.hpp"

namespace stencil::d3d12 {

transcript::ApiTypes typesForTranscript();
/// By method. One that is not here needs none.
std::map<std::string_view, std::string_view> hintsForTranscript();

} // namespace stencil::d3d12
