#include "backends/d3d12/dx_resources.hpp"

#include "backends/d3d12/dx_enhanced_barriers.hpp"
#include "backends/d3d12/dx_recorder.hpp"

namespace stencil::d3d12 {
namespace {

/// Views of attachments have the same fields under different types.
template <class View, class Dimension>
void selectLayers(View& view, const D3D12_RESOURCE_DESC& image, const Place& place, int layers,
                  Dimension oneDimensional, Dimension singleSampled, Dimension multisampled) {
    const auto first = static_cast<UINT>(place.layer);
    if (image.Dimension == D3D12_RESOURCE_DIMENSION_TEXTURE1D) {
        view.ViewDimension = oneDimensional;
        view.Texture1D = {static_cast<UINT>(place.level)};
    } else if (image.SampleDesc.Count > 1) {
        view.ViewDimension = multisampled;
        view.Texture2DMSArray = {first, static_cast<UINT>(layers)};
    } else {
        view.ViewDimension = singleSampled;
        view.Texture2DArray = {static_cast<UINT>(place.level), first, static_cast<UINT>(layers)};
    }
}

UINT componentMapping(Swizzle swizzle) {
    if (swizzle == Swizzle::Identity) {
        return D3D12_DEFAULT_SHADER_4_COMPONENT_MAPPING;
    }
    std::array<UINT, 4> from{};
    from.fill(D3D12_SHADER_COMPONENT_MAPPING_FORCE_VALUE_0);
    from[indexOf(swizzle) - 1] = D3D12_SHADER_COMPONENT_MAPPING_FROM_MEMORY_COMPONENT_1;
    return D3D12_ENCODE_SHADER_4_COMPONENT_MAPPING(from[0], from[1], from[2], from[3]);
}

} // namespace

Buffer::Buffer(const Adapter& adapter, std::size_t size, D3D12_HEAP_TYPE heap)
    : hostReads_{0, heap == D3D12_HEAP_TYPE_READBACK ? size : 0}, whole_{0, size} {
    const bool onDevice = heap == D3D12_HEAP_TYPE_DEFAULT;
    const D3D12_HEAP_PROPERTIES properties{heap};
    const D3D12_RESOURCE_DESC description{
        .Dimension = D3D12_RESOURCE_DIMENSION_BUFFER,
        .Width = size,
        .Height = 1,
        .DepthOrArraySize = 1,
        .MipLevels = 1,
        .SampleDesc = {1, 0},
        .Layout = D3D12_TEXTURE_LAYOUT_ROW_MAJOR,
        .Flags = onDevice ? D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS : D3D12_RESOURCE_FLAG_NONE};
    const auto mappedState = heap == D3D12_HEAP_TYPE_UPLOAD ? D3D12_RESOURCE_STATE_GENERIC_READ
                                                            : D3D12_RESOURCE_STATE_COPY_DEST;
    check(RECORDED(adapter.device,
                   CreateCommittedResource)(&properties, D3D12_HEAP_FLAG_NONE, &description,
                                            onDevice ? D3D12_RESOURCE_STATE_COMMON : mappedState,
                                            nullptr, IID_PPV_ARGS(&resource)),
          "CreateCommittedResource");
    if (onDevice) {
        transcribeBuffer(*resource.Get(), size);
    } else {
        map();
    }
}

void Buffer::map() {
    check(resource->Map(0, &hostReads_, reinterpret_cast<void**>(&data)), "Map");
    direct3d::recordHelper("mapBuffer", resource.Get(), hostReads_.End, data, whole_.End);
}

void Buffer::remap(bool hostWrote) {
    const D3D12_RANGE nothingWritten{};
    RECORDED(resource, Unmap)(0, hostWrote ? &whole_ : &nothingWritten);
    map();
}

void transition(ID3D12GraphicsCommandList& list, ID3D12Resource* resource,
                D3D12_RESOURCE_STATES from, D3D12_RESOURCE_STATES to, UINT subresource) {
    D3D12_RESOURCE_BARRIER barrier{D3D12_RESOURCE_BARRIER_TYPE_TRANSITION};
    barrier.Transition = {resource, subresource, from, to};
    RECORDED(list, ResourceBarrier)(1, &barrier);
}

Image::Image(const Adapter& adapter, const ImageKey& key, ComPtr<ID3D12Heap> heap)
    : adapter_(adapter), target_(key.target),
      format_(toDx(key.isColor ? Format::None : key.target.format)),
      description_(
          describeImage(target_, key.fetched ? format_.typeless : format_.attachment, key.isColor)),
      state_(key.isColor ? D3D12_RESOURCE_STATE_RENDER_TARGET : D3D12_RESOURCE_STATE_DEPTH_WRITE),
      needsInitialising_(key.placed || key.enhancedBarriers),
      enhancedBarriers_(key.enhancedBarriers), heap_(std::move(heap)) {
    if (key.isOneDimensional) {
        description_.Dimension = D3D12_RESOURCE_DIMENSION_TEXTURE1D;
    }
    // Enhanced barriers take over from this state alone.
    const D3D12_RESOURCE_STATES first = enhancedBarriers_ ? D3D12_RESOURCE_STATE_COMMON : state_;
    if (key.placed) {
        place(key, first);
        return;
    }
    const D3D12_HEAP_PROPERTIES properties{D3D12_HEAP_TYPE_DEFAULT};
    check(RECORDED(adapter.device, CreateCommittedResource)(&properties, D3D12_HEAP_FLAG_NONE,
                                                            &description_, first, nullptr,
                                                            IID_PPV_ARGS(&resource_)),
          "CreateCommittedResource");
}

void Image::place(const ImageKey& key, D3D12_RESOURCE_STATES first) {
    ID3D12Device& device = *adapter_.device.Get();
    const D3D12_RESOURCE_ALLOCATION_INFO needs =
        callForStruct(device, &ID3D12Device::GetResourceAllocationInfo, 0U, 1U, &description_);
    const UINT64 room = alignedUp(needs.SizeInBytes, needs.Alignment);
    const bool isSecond = key.memory == ImageMemory::Offset;
    if (heap_ == nullptr) {
        const UINT images = isSecond ? 2 : 1;
        const D3D12_HEAP_DESC heap{images * room,
                                   {D3D12_HEAP_TYPE_DEFAULT},
                                   needs.Alignment,
                                   D3D12_HEAP_FLAG_ALLOW_ONLY_RT_DS_TEXTURES};
        check(device.CreateHeap(&heap, IID_PPV_ARGS(&heap_)), "CreateHeap");
        direct3d::recordHelper("createHeapFor", images, &description_, heap_.GetAddressOf());
    }
    if (isSecond) {
        check(device.CreatePlacedResource(heap_.Get(), room, &description_, first, nullptr,
                                          IID_PPV_ARGS(&resource_)),
              "CreatePlacedResource");
        direct3d::recordHelper("placeSecond", heap_.Get(), &description_, first,
                               resource_.GetAddressOf());
    } else {
        check(RECORDED(device, CreatePlacedResource)(heap_.Get(), 0, &description_, first, nullptr,
                                                     IID_PPV_ARGS(&resource_)),
              "CreatePlacedResource");
    }
    if (key.memory != ImageMemory::Own) {
        ImageKey other = key;
        other.memory = ImageMemory::Own;
        neighbour_ = std::make_unique<Image>(adapter_, other, heap_);
    }
}

void Image::takeOverFromNeighbour(ID3D12GraphicsCommandList& list) const {
    D3D12_RESOURCE_BARRIER barrier{D3D12_RESOURCE_BARRIER_TYPE_ALIASING};
    barrier.Aliasing = {neighbour_->resource(), resource()};
    RECORDED(list, ResourceBarrier)(1, &barrier);
}

UINT Image::subresource(const Place& place, Aspect aspect) const {
    const int plane = aspect == Aspect::Stencil ? 1 : 0;
    return (plane * target_.layers + place.layer) * target_.levels + place.level;
}

void Image::initialise(ID3D12GraphicsCommandList& list, bool overwritesAll) {
    if (!std::exchange(needsInitialising_, false)) {
        return;
    }
    if (enhancedBarriers_) {
        initialiseByBarrier(list, resource());
    } else if (!overwritesAll) {
        RECORDED(list, DiscardResource)(resource(), nullptr);
    }
}

void Image::barrier(ID3D12GraphicsCommandList& list, D3D12_RESOURCE_STATES from,
                    D3D12_RESOURCE_STATES to, UINT subresource) const {
    if (enhancedBarriers_) {
        enhancedBarrier(list, resource(), from, to, subresource);
    } else if (from != to) {
        transition(list, resource(), from, to, subresource);
    }
}

void Image::prepare(ID3D12GraphicsCommandList& list, D3D12_RESOURCE_STATES state,
                    bool overwritesAll) {
    initialise(list, overwritesAll);
    if (state_ != stencilState_) {
        preparePlanes(list, state, state);
    } else {
        barrier(list, state_, state, D3D12_RESOURCE_BARRIER_ALL_SUBRESOURCES);
        state_ = stencilState_ = state;
    }
}

void Image::preparePlanes(ID3D12GraphicsCommandList& list, D3D12_RESOURCE_STATES depth,
                          D3D12_RESOURCE_STATES stencil) {
    initialise(list, false);
    const auto perPlane = static_cast<UINT>(target_.levels * target_.layers);
    for (UINT index = 0; index < perPlane; ++index) {
        barrier(list, state_, depth, index);
        barrier(list, stencilState_, stencil, perPlane + index);
    }
    state_ = depth;
    stencilState_ = stencil;
}

void Image::writeDepthStencilView(const Place& place, int layers, D3D12_DSV_FLAGS flags,
                                  D3D12_CPU_DESCRIPTOR_HANDLE to) const {
    D3D12_DEPTH_STENCIL_VIEW_DESC view{.Format = format_.attachment, .Flags = flags};
    selectLayers(view, description_, place, layers, D3D12_DSV_DIMENSION_TEXTURE1D,
                 D3D12_DSV_DIMENSION_TEXTURE2DARRAY, D3D12_DSV_DIMENSION_TEXTURE2DMSARRAY);
    RECORDED(adapter_.device, CreateDepthStencilView)(resource(), &view, to);
}

void Image::writeRenderTargetView(const Place& place, int layers,
                                  D3D12_CPU_DESCRIPTOR_HANDLE to) const {
    D3D12_RENDER_TARGET_VIEW_DESC view{.Format = format_.attachment};
    selectLayers(view, description_, place, layers, D3D12_RTV_DIMENSION_TEXTURE1D,
                 D3D12_RTV_DIMENSION_TEXTURE2DARRAY, D3D12_RTV_DIMENSION_TEXTURE2DMSARRAY);
    RECORDED(adapter_.device, CreateRenderTargetView)(resource(), &view, to);
}

void Image::writeShaderView(const Source& source, D3D12_CPU_DESCRIPTOR_HANDLE to) const {
    D3D12_SHADER_RESOURCE_VIEW_DESC view{.Format = format_.views[indexOf(source.aspect)],
                                         .Shader4ComponentMapping =
                                             componentMapping(source.swizzle)};
    const auto layer = static_cast<UINT>(source.at.layer);
    if (target_.samples > 1) {
        view.ViewDimension = D3D12_SRV_DIMENSION_TEXTURE2DMSARRAY;
        view.Texture2DMSArray = {layer, 1};
    } else {
        view.ViewDimension = D3D12_SRV_DIMENSION_TEXTURE2DARRAY;
        view.Texture2DArray = {static_cast<UINT>(source.at.level),         1, layer, 1,
                               source.aspect == Aspect::Stencil ? 1U : 0U, 0};
    }
    RECORDED(adapter_.device, CreateShaderResourceView)(resource(), &view, to);
}

DescriptorHeap::DescriptorHeap(const Adapter& adapter, D3D12_DESCRIPTOR_HEAP_TYPE type,
                               std::size_t count)
    : step_(adapter.device->GetDescriptorHandleIncrementSize(type)) {
    const bool forShaders = type == D3D12_DESCRIPTOR_HEAP_TYPE_CBV_SRV_UAV;
    const D3D12_DESCRIPTOR_HEAP_DESC description{
        type, static_cast<UINT>(count),
        forShaders ? D3D12_DESCRIPTOR_HEAP_FLAG_SHADER_VISIBLE : D3D12_DESCRIPTOR_HEAP_FLAG_NONE};
    check(RECORDED(adapter.device, CreateDescriptorHeap)(&description, IID_PPV_ARGS(&heap_)),
          "CreateDescriptorHeap");
    cpuStart_ = callForStruct(*heap(), &ID3D12DescriptorHeap::GetCPUDescriptorHandleForHeapStart);
    if (forShaders) {
        gpuStart_ =
            callForStruct(*heap(), &ID3D12DescriptorHeap::GetGPUDescriptorHandleForHeapStart);
    }
    transcribeHeap(*heap(), cpuStart_.ptr, gpuStart_.ptr, step_, count);
}

} // namespace stencil::d3d12
