#include "backends/d3d11/d11_adapter.hpp"

#include "backends/backend.hpp"
#include "backends/d3d11/d11_recorder.hpp"
#include "backends/direct3d/dxgi_formats.hpp"
#include "backends/direct3d/shader_code.hpp"

#include <fmt/format.h>

#include <thread>

namespace stencil::d3d11 {
namespace {

constexpr const char* kAdvice = "Direct3D 11 needs Windows 7 or later, or Wine with a display";
constexpr const char* kNoDebugLayer =
    "--validate needs the Direct3D 11 debug layer, which is in the optional feature Graphics Tools "
    "of Windows; Wine and DXVK have none";

template <class Options> Options optionsOf(ID3D11Device& device, D3D11_FEATURE feature) {
    Options answer{};
    return SUCCEEDED(device.CheckFeatureSupport(feature, &answer, sizeof answer)) ? answer
                                                                                  : Options{};
}

/// Notices about what is legal: a shader's output or a test that has no target, and a refusal that
/// `Objects` gets over. They are kept out of the queue, where they would push other messages out.
void ignoreCorrectUse(ID3D11InfoQueue& messages) {
    std::array ignored{D3D11_MESSAGE_ID_DEVICE_DRAW_RENDERTARGETVIEW_NOT_SET,
                       D3D11_MESSAGE_ID_DEVICE_DRAW_DEPTHSTENCILVIEW_NOT_SET,
                       D3D11_MESSAGE_ID_CREATEDEPTHSTENCILSTATE_TOOMANYOBJECTS};
    D3D11_INFO_QUEUE_FILTER filter{};
    filter.DenyList.NumIDs = static_cast<UINT>(ignored.size());
    filter.DenyList.pIDList = ignored.data();
    if (const HRESULT result = messages.AddStorageFilterEntries(&filter); FAILED(result)) {
        throw Unavailable(direct3d::failureText(result, "AddStorageFilterEntries"));
    }
}

} // namespace

void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) {
        return;
    }
    if (result == E_OUTOFMEMORY) {
        throw OutOfMemory(direct3d::failureText(result, call));
    }
    if (result == DXGI_ERROR_DEVICE_REMOVED || result == DXGI_ERROR_DEVICE_HUNG ||
        result == DXGI_ERROR_DEVICE_RESET) {
        throw DeviceLost(direct3d::failureText(result, call));
    }
    if (result == D3D11_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS) {
        throw Unsupported("the device lacks: room for all the state objects of one command list");
    }
    throw DriverError(direct3d::failureText(result, call));
}

int countAdapters() { return static_cast<int>(direct3d::listAdapters(kAdvice).size()); }

Adapter::Adapter(int index, bool validate) {
    const ComPtr<IDXGIAdapter1> chosen = direct3d::listAdapters(kAdvice).at(index);
    direct3d::describeAdapter(*chosen.Get(), info);
    info.index = index;
    createDevice(*chosen.Get(), validate);
    const auto level = static_cast<unsigned>(device->GetFeatureLevel());
    info.apiVersion = fmt::format("at feature level {}_{}", level >> 12U, level >> 8U & 15U);
    findFeatures();
    findFormats();
    describeCapabilities(capabilities, info);
    startTranscript(*this);
}

void Adapter::createDevice(IDXGIAdapter1& adapter, bool validate) {
    constexpr std::array kLevels{D3D_FEATURE_LEVEL_11_1, D3D_FEATURE_LEVEL_11_0,
                                 D3D_FEATURE_LEVEL_10_1, D3D_FEATURE_LEVEL_10_0};
    const auto create =
        SharedLibrary("d3d11.dll", kAdvice).find<decltype(&D3D11CreateDevice)>("D3D11CreateDevice");
    const auto tryLevels = [&](std::span<const D3D_FEATURE_LEVEL> levels) {
        return create(&adapter, D3D_DRIVER_TYPE_UNKNOWN, nullptr,
                      validate ? D3D11_CREATE_DEVICE_DEBUG : 0, levels.data(),
                      static_cast<UINT>(levels.size()), D3D11_SDK_VERSION, &device, nullptr,
                      &immediate);
    };
    HRESULT result = tryLevels(kLevels);
    if (result == E_INVALIDARG) {
        // The runtime of Windows 7 does not know the first.
        result = tryLevels(std::span(kLevels).subspan(1));
    }
    // Both codes are documented for a debug layer that is not installed.
    const bool lacksLayer =
        result == DXGI_ERROR_SDK_COMPONENT_MISSING || (validate && result == E_FAIL);
    if (FAILED(result) && !lacksLayer) {
        throw Unavailable(fmt::format(
            "{} has no Direct3D 11 at feature level 10_0 (error {:#x}); update its driver",
            info.name, static_cast<std::uint32_t>(result)));
    }
    if (FAILED(result) || (validate && FAILED(device->QueryInterface(IID_PPV_ARGS(&messages_))))) {
        throw Unavailable(kNoDebugLayer);
    }
    if (validate) {
        ignoreCorrectUse(*messages_.Get());
    }
}

void Adapter::findFeatures() {
    using enum Feature;
    FeatureSet& features = capabilities.features = capabilities.profile().mandatory;
    const bool is101 = hasLevel(D3D_FEATURE_LEVEL_10_1);
    const bool is11 = hasLevel(D3D_FEATURE_LEVEL_11_0);
    for (const Feature feature :
         {UploadCopy, ReadCopy, ImageCopy, BufferCopy, MaskOutput, SampleShading}) {
        features.set(feature, is101);
    }
    for (const Feature feature :
         {ReadOnly, WritesReadOnly, SamplingAttached, EarlyTests, Marks, Indirect}) {
        features.set(feature, is11);
    }
    const auto second =
        optionsOf<D3D11_FEATURE_DATA_D3D11_OPTIONS2>(*device.Get(), D3D11_FEATURE_D3D11_OPTIONS2);
    const auto third =
        optionsOf<D3D11_FEATURE_DATA_D3D11_OPTIONS3>(*device.Get(), D3D11_FEATURE_D3D11_OPTIONS3);
    features.set(Export, is11 && second.PSSpecifiedStencilRefSupported != 0 &&
                             direct3d::canCompileExport());
    features.set(GeometryStage);
    features.set(SecondViewport);
    features.set(TessellationStage, is11);
    direct3d::dropUncompilableStages(capabilities);
    features.set(Layered, is11 && third.VPAndRTArrayIndexFromAnyShaderFeedingRasterizer != 0);

    constexpr int kLevel10Size = 8192;
    constexpr int kLevel10Layers = 512;
    capabilities.maxSize = capabilities.maxViewport =
        is11 ? D3D11_REQ_TEXTURE2D_U_OR_V_DIMENSION : kLevel10Size;
    capabilities.maxLayers = is11 ? D3D11_REQ_TEXTURE2D_ARRAY_AXIS_DIMENSION : kLevel10Layers;
    // Shader model 4.0 would need a shader for each count.
    capabilities.fetchesSamples = is101;
}

void Adapter::findFormats() {
    for (const Format format : {Format::D24S8, Format::D32S8, Format::D16, Format::None}) {
        unsigned counts = 0;
        for (UINT samples = 1; samples <= D3D11_MAX_MULTISAMPLE_SAMPLE_COUNT; samples *= 2) {
            UINT levels = 0;
            if (SUCCEEDED(device->CheckMultisampleQualityLevels(direct3d::toDx(format).attachment,
                                                                samples, &levels)) &&
                levels > 0) {
                counts |= samples;
            }
        }
        if (counts != 0) {
            const unsigned sampled = capabilities.fetchesSamples ? counts : 1;
            capabilities.formats[format] = {counts, counts, sampled, sampled};
            // At level 10_0, a shader can see a cube only as a cube.
            capabilities.formats[format].cubes = hasLevel(D3D_FEATURE_LEVEL_10_1);
        }
    }
    capabilities.deriveFormatFeatures();
    capabilities.samplesRequiredByVersion = requiredSamples();
}

/// At level 10_1, a device may lack 4 samples in D32S8, but in no narrower format (§19.2.5).
unsigned Adapter::requiredSamples() const {
    if (hasLevel(D3D_FEATURE_LEVEL_11_0)) {
        return 4U | 8U;
    }
    const bool owesFour = std::any_of(
        capabilities.formats.begin(), capabilities.formats.end(), [](const auto& offered) {
            return offered.first != Format::D32S8 && (offered.second.textureSamples & 4U) == 0;
        });
    return owesFour && hasLevel(D3D_FEATURE_LEVEL_10_1) ? 4U : 0U;
}

void Adapter::waitFor(ID3D11Asynchronous& query, void* result, UINT size) const {
    HRESULT status = S_FALSE;
    while ((status = immediate->GetData(&query, result, size, 0)) == S_FALSE) {
        std::this_thread::yield();
    }
    check(status, "GetData");
    direct3d::recordHelper("waitFor", &query, size);
}

void Adapter::checkNotRemoved() const {
    if (const HRESULT reason = device->GetDeviceRemovedReason(); FAILED(reason)) {
        throw DeviceLost(fmt::format("the device was removed, for reason {:#x}",
                                     static_cast<std::uint32_t>(reason)));
    }
}

std::vector<std::string> Adapter::takeMessages() const {
    std::vector<std::string> texts;
    if (messages_ == nullptr) {
        return texts;
    }
    for (UINT64 i = 0; i < messages_->GetNumStoredMessages(); ++i) {
        SIZE_T size = 0;
        messages_->GetMessage(i, nullptr, &size);
        std::vector<D3D11_MESSAGE> storage(size / sizeof(D3D11_MESSAGE) + 1);
        const D3D11_MESSAGE& message = storage.front();
        if (SUCCEEDED(messages_->GetMessage(i, storage.data(), &size)) &&
            message.Severity <= D3D11_MESSAGE_SEVERITY_WARNING) {
            texts.emplace_back(message.pDescription);
        }
    }
    messages_->ClearStoredMessages();
    return texts;
}

} // namespace stencil::d3d11
