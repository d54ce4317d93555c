#include "backends/d3d12/dx_adapter.hpp"

#include "backends/backend.hpp"
#include "backends/d3d12/dx_recorder.hpp"
#include "backends/direct3d/shader_code.hpp"

#include <fmt/format.h>

namespace stencil::d3d12 {
namespace {

/// D3D12_FEATURE_D3D12_OPTIONS18 and its data, which DirectX-Headers before 1.610 lack.
constexpr int kOptions18 = 47;
struct Options18 {
    BOOL renderPassesValid;
};

bool enableDebugLayer() {
    ComPtr<ID3D12Debug> debug;
    const auto get = runtime().find<PFN_D3D12_GET_DEBUG_INTERFACE>("D3D12GetDebugInterface");
    if (get == nullptr || FAILED(get(IID_PPV_ARGS(&debug)))) {
        return false;
    }
    debug->EnableDebugLayer();
    return true;
}

/// Hints about speed, and notices about what is legal: a shader's colour that has no target, and a
/// read-back buffer that stays mapped, and that the host fills with a marker.
bool isAboutCorrectUse(D3D12_MESSAGE_ID id) {
    return id == D3D12_MESSAGE_ID_CLEARRENDERTARGETVIEW_MISMATCHINGCLEARVALUE ||
           id == D3D12_MESSAGE_ID_CLEARDEPTHSTENCILVIEW_MISMATCHINGCLEARVALUE ||
           id == D3D12_MESSAGE_ID_CREATEGRAPHICSPIPELINESTATE_RENDERTARGETVIEW_NOT_SET ||
           id == D3D12_MESSAGE_ID_CREATEGRAPHICSPIPELINESTATE_DEPTHSTENCILVIEW_NOT_SET ||
           id == D3D12_MESSAGE_ID_DRAW_EMPTY_SCISSOR_RECTANGLE ||
           id == D3D12_MESSAGE_ID_EXECUTECOMMANDLISTS_GPU_WRITTEN_READBACK_RESOURCE_MAPPED ||
           id == D3D12_MESSAGE_ID_UNMAP_RANGE_NOT_EMPTY;
}

} // namespace

void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) {
        return;
    }
    const std::string text =
        fmt::format("{} failed with {:#x}", call, static_cast<std::uint32_t>(result));
    if (result == E_OUTOFMEMORY) {
        throw OutOfMemory(text);
    }
    if (result == DXGI_ERROR_DEVICE_REMOVED || result == DXGI_ERROR_DEVICE_HUNG ||
        result == DXGI_ERROR_DEVICE_RESET) {
        throw DeviceLost(text);
    }
    throw DriverError(text);
}

Adapter::Adapter(int index, bool validate) {
    const bool debugging = validate && enableDebugLayer();
    device = createDevice(index, info);
    info.index = index;
    messages_ = debugging ? as<ID3D12InfoQueue>(device) : nullptr;
    if (validate && messages_ == nullptr) {
        throw Unavailable(
            direct3d::isMicrosoftsRuntime()
                ? "--validate needs the Direct3D 12 debug layer; add the optional feature Graphics "
                  "Tools in Windows' settings"
                : "--validate needs the Direct3D 12 debug layer, and vkd3d and Wine have none");
    }
    findFeatures();
    findFormats();
    startTranscript(*device.Get());
    const D3D12_COMMAND_QUEUE_DESC direct{};
    check(RECORDED(device, CreateCommandQueue)(&direct, IID_PPV_ARGS(&queue)),
          "CreateCommandQueue");
    describeCapabilities(capabilities, info);
}

CommandList Adapter::newList(D3D12_COMMAND_LIST_TYPE type) const {
    CommandList made;
    check(RECORDED(device, CreateCommandAllocator)(type, IID_PPV_ARGS(&made.allocator)),
          "CreateCommandAllocator");
    check(RECORDED(device, CreateCommandList)(0, type, made.allocator.Get(), nullptr,
                                              IID_PPV_ARGS(&made.list)),
          "CreateCommandList");
    return made;
}

template <class Options> Options Adapter::options(D3D12_FEATURE feature) const {
    Options answer{};
    return SUCCEEDED(device->CheckFeatureSupport(feature, &answer, sizeof answer)) ? answer
                                                                                   : Options{};
}

void Adapter::findFeatures() {
    FeatureSet& features = capabilities.features = profileOf(Api::D3d12).mandatory;
    capabilities.maxSize = capabilities.maxViewport = D3D12_REQ_TEXTURE2D_U_OR_V_DIMENSION;
    capabilities.maxLayers = D3D12_REQ_TEXTURE2D_ARRAY_AXIS_DIMENSION;
    // Depth is subresource 0, with planes or without.
    capabilities.copiesDepth = true;
    // Without planes, writing the stencil plane can crash, and this is how that shows beforehand.
    const D3D12_RESOURCE_DESC packed = describeImage({}, DXGI_FORMAT_D32_FLOAT_S8X24_UINT, false);
    D3D12_PLACED_SUBRESOURCE_FOOTPRINT plane{};
    device->GetCopyableFootprints(&packed, 1, 1, 0, &plane, nullptr, nullptr, nullptr);
    for (const Feature feature : {Feature::UploadCopy, Feature::ReadCopy, Feature::UploadOneAspect,
                                  Feature::CopyOneAspect, Feature::BufferCopy}) {
        features.set(feature, plane.Footprint.Format == DXGI_FORMAT_R8_TYPELESS);
    }

    const auto first = options<D3D12_FEATURE_DATA_D3D12_OPTIONS>(D3D12_FEATURE_D3D12_OPTIONS);
    const auto second = options<D3D12_FEATURE_DATA_D3D12_OPTIONS2>(D3D12_FEATURE_D3D12_OPTIONS2);
    const auto third = options<D3D12_FEATURE_DATA_D3D12_OPTIONS3>(D3D12_FEATURE_D3D12_OPTIONS3);
    const auto later = options<D3D12_FEATURE_DATA_D3D12_OPTIONS14>(D3D12_FEATURE_D3D12_OPTIONS14);
    const bool hasStreams = as<ID3D12Device2>(device) != nullptr;
    features.set(Feature::Export,
                 first.PSSpecifiedStencilRefSupported != 0 && direct3d::canCompileExport());
    for (const Feature feature :
         {Feature::GeometryStage, Feature::TessellationStage, Feature::SecondViewport}) {
        features.set(feature);
    }
    direct3d::dropUncompilableStages(capabilities);
    features.set(Feature::DepthBounds, hasStreams && second.DepthBoundsTestSupported != 0);
    features.set(Feature::Multiview, hasStreams && third.ViewInstancingTier !=
                                                       D3D12_VIEW_INSTANCING_TIER_NOT_SUPPORTED);
    features.set(Feature::SeparateFaceValues,
                 hasStreams && later.IndependentFrontAndBackStencilRefMaskSupported != 0);
    features.set(Feature::Fans,
                 options<D3D12_FEATURE_DATA_D3D12_OPTIONS15>(D3D12_FEATURE_D3D12_OPTIONS15)
                         .TriangleFanSupported != 0);
    features.set(Feature::Commands2,
                 options<D3D12_FEATURE_DATA_D3D12_OPTIONS12>(D3D12_FEATURE_D3D12_OPTIONS12)
                         .EnhancedBarriersSupported != 0);
    const bool hasRegions =
        alwaysHasRegionTransfers() || second.ProgrammableSamplePositionsTier !=
                                          D3D12_PROGRAMMABLE_SAMPLE_POSITIONS_TIER_NOT_SUPPORTED;
    for (const Feature feature :
         {Feature::ResolveAny, Feature::StencilResolveMinMax, Feature::DepthResolveMinMax,
          Feature::ResolveOneAspect, Feature::IndependentResolve, Feature::PartialTransfer}) {
        features.set(feature, hasRegions && hasPlanes());
    }
    const CommandList probe = newList(D3D12_COMMAND_LIST_TYPE_DIRECT);
    // A runtime that does not answer this may have the methods, but their use is undefined.
    const auto passes = options<Options18>(static_cast<D3D12_FEATURE>(kOptions18));
    features.set(Feature::RenderPasses, passes.renderPassesValid != 0 &&
                                            as<ID3D12GraphicsCommandList4>(probe.list) != nullptr);
    RECORDED(probe.list, Close)();
}

void Adapter::findFormats() {
    for (const Format format : {Format::D24S8, Format::D32S8, Format::D16, Format::None}) {
        unsigned counts = 0;
        for (UINT samples = 1; samples <= 32; samples *= 2) {
            D3D12_FEATURE_DATA_MULTISAMPLE_QUALITY_LEVELS levels{toDx(format).attachment, samples};
            if (SUCCEEDED(device->CheckFeatureSupport(D3D12_FEATURE_MULTISAMPLE_QUALITY_LEVELS,
                                                      &levels, sizeof levels)) &&
                levels.NumQualityLevels > 0) {
                counts |= samples;
            }
        }
        if (counts != 0) {
            capabilities.formats[format] = {counts, counts, counts, counts};
        }
    }
    capabilities.deriveFormatFeatures();
}

std::vector<std::string> Adapter::takeMessages() const {
    std::vector<std::string> texts;
    if (messages_ == nullptr) {
        return texts;
    }
    for (UINT64 i = 0; i < messages_->GetNumStoredMessages(); ++i) {
        SIZE_T size = 0;
        messages_->GetMessage(i, nullptr, &size);
        std::vector<D3D12_MESSAGE> storage(size / sizeof(D3D12_MESSAGE) + 1);
        const D3D12_MESSAGE& message = storage.front();
        if (SUCCEEDED(messages_->GetMessage(i, storage.data(), &size)) &&
            message.Severity <= D3D12_MESSAGE_SEVERITY_WARNING && !isAboutCorrectUse(message.ID)) {
            texts.emplace_back(message.pDescription);
        }
    }
    messages_->ClearStoredMessages();
    return texts;
}

} // namespace stencil::d3d12
