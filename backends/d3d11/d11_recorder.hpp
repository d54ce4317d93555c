#pragma once

#include "backends/d3d11/d11_adapter.hpp"

// Direct3D 11's part of a transcript. None of this does anything unless one is wanted.
namespace stencil::d3d11 {

void startTranscript(const Adapter& adapter);

} // namespace stencil::d3d11
