#pragma once

#include "backends/d3d12/dx_platform.hpp"

// Direct3D 12's part of a transcript. None of this does anything unless one is wanted.
namespace stencil::d3d12 {

void startTranscript(ID3D12Device& device);

/// So that the program can work out the handles in it. `gpuStart` is 0 if shaders cannot see it.
void transcribeHeap(ID3D12DescriptorHeap& heap, UINT64 cpuStart, UINT64 gpuStart, std::size_t step,
                    std::size_t count);

/// The same for the addresses in a buffer that is never mapped.
void transcribeBuffer(ID3D12Resource& buffer, std::size_t size);

} // namespace stencil::d3d12
