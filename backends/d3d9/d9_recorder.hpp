#pragma once

#include "backends/d3d9/d9_types.hpp"

// Direct3D 9's part of a transcript. None of this does anything unless one is wanted.
namespace stencil::d3d9 {

/// For each new device, of which the last is the one that runs the job.
void startTranscript(IDirect3DDevice9& device, bool isEx);

} // namespace stencil::d3d9
