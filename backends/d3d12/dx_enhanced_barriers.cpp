#include "backends/d3d12/dx_enhanced_barriers.hpp"

namespace stencil::d3d12 {
namespace {

struct Use {
    D3D12_BARRIER_SYNC sync;
    D3D12_BARRIER_ACCESS access;
    D3D12_BARRIER_LAYOUT layout;
};

Use useOf(D3D12_RESOURCE_STATES state) {
    switch (state) {
    case D3D12_RESOURCE_STATE_DEPTH_WRITE:
        return {D3D12_BARRIER_SYNC_DEPTH_STENCIL, D3D12_BARRIER_ACCESS_DEPTH_STENCIL_WRITE,
                D3D12_BARRIER_LAYOUT_DEPTH_STENCIL_WRITE};
    case D3D12_RESOURCE_STATE_PIXEL_SHADER_RESOURCE:
        return {D3D12_BARRIER_SYNC_PIXEL_SHADING, D3D12_BARRIER_ACCESS_SHADER_RESOURCE,
                D3D12_BARRIER_LAYOUT_SHADER_RESOURCE};
    case D3D12_RESOURCE_STATE_COPY_SOURCE:
        return {D3D12_BARRIER_SYNC_COPY, D3D12_BARRIER_ACCESS_COPY_SOURCE,
                D3D12_BARRIER_LAYOUT_COPY_SOURCE};
    case D3D12_RESOURCE_STATE_COPY_DEST:
        return {D3D12_BARRIER_SYNC_COPY, D3D12_BARRIER_ACCESS_COPY_DEST,
                D3D12_BARRIER_LAYOUT_COPY_DEST};
    case D3D12_RESOURCE_STATE_RESOLVE_SOURCE:
        return {D3D12_BARRIER_SYNC_RESOLVE, D3D12_BARRIER_ACCESS_RESOLVE_SOURCE,
                D3D12_BARRIER_LAYOUT_RESOLVE_SOURCE};
    case D3D12_RESOURCE_STATE_RESOLVE_DEST:
        return {D3D12_BARRIER_SYNC_RESOLVE, D3D12_BARRIER_ACCESS_RESOLVE_DEST,
                D3D12_BARRIER_LAYOUT_RESOLVE_DEST};
    default: // A read-only attachment, which a shader may read too.
        return {D3D12_BARRIER_SYNC_DEPTH_STENCIL | D3D12_BARRIER_SYNC_PIXEL_SHADING,
                D3D12_BARRIER_ACCESS_DEPTH_STENCIL_READ | D3D12_BARRIER_ACCESS_SHADER_RESOURCE,
                D3D12_BARRIER_LAYOUT_DIRECT_QUEUE_GENERIC_READ};
    }
}

void record(ID3D12GraphicsCommandList& list, ID3D12Resource* image, const Use& before,
            const Use& after, UINT subresource) {
    const bool isNew = before.layout == D3D12_BARRIER_LAYOUT_UNDEFINED;
    const D3D12_TEXTURE_BARRIER barrier{.SyncBefore = before.sync,
                                        .SyncAfter = after.sync,
                                        .AccessBefore = before.access,
                                        .AccessAfter = after.access,
                                        .LayoutBefore = before.layout,
                                        .LayoutAfter = after.layout,
                                        .pResource = image,
                                        .Subresources = {.IndexOrFirstMipLevel = subresource},
                                        .Flags = isNew ? D3D12_TEXTURE_BARRIER_FLAG_DISCARD
                                                       : D3D12_TEXTURE_BARRIER_FLAG_NONE};
    D3D12_BARRIER_GROUP group{D3D12_BARRIER_TYPE_TEXTURE, 1};
    group.pTextureBarriers = &barrier;
    ComPtr<ID3D12GraphicsCommandList7> later;
    check(list.QueryInterface(IID_PPV_ARGS(&later)), "QueryInterface for enhanced barriers");
    direct3d::recordInterface(later.Get(), &list);
    RECORDED(later, Barrier)(1, &group);
}

} // namespace

void initialiseByBarrier(ID3D12GraphicsCommandList& list, ID3D12Resource* image) {
    constexpr Use kNone{D3D12_BARRIER_SYNC_NONE, D3D12_BARRIER_ACCESS_NO_ACCESS,
                        D3D12_BARRIER_LAYOUT_UNDEFINED};
    record(list, image, kNone, useOf(D3D12_RESOURCE_STATE_DEPTH_WRITE),
           D3D12_RESOURCE_BARRIER_ALL_SUBRESOURCES);
}

void enhancedBarrier(ID3D12GraphicsCommandList& list, ID3D12Resource* image,
                     D3D12_RESOURCE_STATES from, D3D12_RESOURCE_STATES to, UINT subresource) {
    record(list, image, useOf(from), useOf(to), subresource);
}

} // namespace stencil::d3d12
