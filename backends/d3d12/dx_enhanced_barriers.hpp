#pragma once

#include "backends/d3d12/dx_runtime.hpp"

// Enhanced barriers for a depth-stencil image, in the words of the older resource states.
namespace stencil::d3d12 {

/// Takes a new image from the undefined layout to that of DEPTH_WRITE.
void initialiseByBarrier(ID3D12GraphicsCommandList& list, ID3D12Resource* image);

/// Unlike a transition, it may have the same state on both sides, and then orders two writes.
void enhancedBarrier(ID3D12GraphicsCommandList& list, ID3D12Resource* image,
                     D3D12_RESOURCE_STATES from, D3D12_RESOURCE_STATES to, UINT subresource);

} // namespace stencil::d3d12
