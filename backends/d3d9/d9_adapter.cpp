#include "backends/d3d9/d9_adapter.hpp"

#include "backends/backend.hpp"

#include <fmt/format.h>

namespace stencil::d3d9 {
namespace {

constexpr const char* kAdvice = "Direct3D 9 needs Windows or Wine, with a display";
constexpr int kWindowSide = 16;

/// ID3D9VkInteropInterface, which only DXVK has.
constexpr GUID kDxvkRuntime{
    0x3461a81b, 0xce41, 0x485b, {0xb6, 0xb5, 0xfc, 0xf0, 0x8b, 0xa6, 0xa6, 0xbd}};

const SharedLibrary& library() {
    static const SharedLibrary loaded("d3d9.dll", kAdvice);
    return loaded;
}

ComPtr<IDirect3D9> openPlainRuntime() {
    ComPtr<IDirect3D9> plain;
    *plain.GetAddressOf() =
        library().find<decltype(&Direct3DCreate9)>("Direct3DCreate9")(D3D_SDK_VERSION);
    if (plain == nullptr) {
        throw Unavailable(fmt::format("Direct3D 9 does not start; {}", kAdvice));
    }
    return plain;
}

ComPtr<IDirect3D9Ex> openExRuntime() {
    const auto create = library().find<decltype(&Direct3DCreate9Ex)>("Direct3DCreate9Ex");
    ComPtr<IDirect3D9Ex> ex;
    return create != nullptr && SUCCEEDED(create(D3D_SDK_VERSION, &ex)) ? ex : nullptr;
}

/// Each of these has a bit in the caps, though hardly a case could do without it.
bool hasBasicStates(const D3DCAPS9& caps) {
    const auto has = [](DWORD offered, DWORD needed) { return (offered & needed) == needed; };
    constexpr DWORD kEveryFunction = 0xFF;
    return has(caps.PrimitiveMiscCaps, D3DPMISCCAPS_MASKZ | D3DPMISCCAPS_COLORWRITEENABLE |
                                           D3DPMISCCAPS_CULLNONE | D3DPMISCCAPS_CULLCW |
                                           D3DPMISCCAPS_CULLCCW) &&
           has(caps.ZCmpCaps, kEveryFunction) &&
           has(caps.AlphaCmpCaps, D3DPCMPCAPS_GREATER | D3DPCMPCAPS_LESS) &&
           has(caps.SrcBlendCaps, D3DPBLENDCAPS_ONE | D3DPBLENDCAPS_SRCALPHA) &&
           has(caps.DestBlendCaps, D3DPBLENDCAPS_ONE | D3DPBLENDCAPS_INVSRCALPHA);
}

} // namespace

int countAdapters() {
    const UINT count = openPlainRuntime()->GetAdapterCount();
    if (count == 0) {
        throw Unavailable(fmt::format("there is no adapter; {}", kAdvice));
    }
    return static_cast<int>(count);
}

Adapter::Adapter(int index)
    : index_(static_cast<UINT>(index)), plain_(openPlainRuntime()), ex_(openExRuntime()) {
    describe();
    if (FAILED(runtime().GetDeviceCaps(index_, D3DDEVTYPE_HAL, &caps))) {
        throw Unavailable(fmt::format("{} has no Direct3D 9; update its driver", info.name));
    }
    if (!hasBasicStates(caps)) {
        throw Unavailable(fmt::format("{} lacks a write mask, a cull mode, a comparison or a blend "
                                      "factor that the suite needs",
                                      info.name));
    }
    if (D3DDISPLAYMODE mode{}; SUCCEEDED(runtime().GetAdapterDisplayMode(index_, &mode))) {
        displayFormat_ = mode.Format;
    }
    window_.reset(CreateWindowExW(0, L"STATIC", L"stencil-cts", WS_POPUP, 0, 0, kWindowSide,
                                  kWindowSide, nullptr, nullptr, nullptr, nullptr));
    if (window_ == nullptr) {
        throw Unavailable(fmt::format("no window can be made; {}", kAdvice));
    }
    findFormats();
    findFeatures();
    describeCapabilities(capabilities, info);
}

void Adapter::describe() {
    D3DADAPTER_IDENTIFIER9 identifier{};
    runtime().GetAdapterIdentifier(index_, 0, &identifier);
    info.index = static_cast<int>(index_);
    info.name = identifier.Description;
    info.vendorId = identifier.VendorId;
    info.deviceId = identifier.DeviceId;
    info.apiVersion = hasEx() ? "with Ex" : "without Ex";
    direct3d::describeDriver(identifier.DriverVersion,
                             direct3d::hasInterface(runtime(), kDxvkRuntime), info);
}

D3DPRESENT_PARAMETERS Adapter::presentParameters() const {
    return {.BackBufferWidth = kWindowSide,
            .BackBufferHeight = kWindowSide,
            .BackBufferCount = 1,
            .SwapEffect = D3DSWAPEFFECT_DISCARD,
            .hDeviceWindow = window_.get(),
            .Windowed = TRUE};
}

ComPtr<IDirect3DDevice9> Adapter::newDevice(bool isEx) const {
    const bool transforms = (caps.DevCaps & D3DDEVCAPS_HWTRANSFORMANDLIGHT) != 0;
    // Without the first flag, the runtime would lower the precision of the model's arithmetic.
    const DWORD flags = D3DCREATE_FPU_PRESERVE | (transforms ? D3DCREATE_HARDWARE_VERTEXPROCESSING
                                                             : D3DCREATE_SOFTWARE_VERTEXPROCESSING);
    D3DPRESENT_PARAMETERS parameters = presentParameters();
    ComPtr<IDirect3DDevice9> device;
    if (isEx) {
        ComPtr<IDirect3DDevice9Ex> made;
        check(ex_->CreateDeviceEx(index_, D3DDEVTYPE_HAL, window_.get(), flags, &parameters,
                                  nullptr, &made),
              "CreateDeviceEx");
        device = made.Get();
    } else {
        const HRESULT made = plain_->CreateDevice(index_, D3DDEVTYPE_HAL, window_.get(), flags,
                                                  &parameters, &device);
        if (isTakenAway(made)) {
            throw Unsupported("the device lacks: the display, which is locked or in use");
        }
        check(made, "CreateDevice");
    }
    return device;
}

bool Adapter::offers(Format format, D3DRESOURCETYPE type) const {
    const bool isColor = format == Format::None;
    const DWORD usage = isColor ? D3DUSAGE_RENDERTARGET : D3DUSAGE_DEPTHSTENCIL;
    return toDx(format) != D3DFMT_UNKNOWN && (format != Format::S8 || hasEx()) &&
           SUCCEEDED(runtime().CheckDeviceFormat(index_, D3DDEVTYPE_HAL, displayFormat_, usage,
                                                 type, toDx(format))) &&
           (isColor ||
            SUCCEEDED(runtime().CheckDepthStencilMatch(index_, D3DDEVTYPE_HAL, displayFormat_,
                                                       toDx(Format::None), toDx(format))));
}

void Adapter::findFormats() {
    for (const Format format : allOf<Format>()) {
        if (!offers(format, format == Format::Intz ? D3DRTYPE_TEXTURE : D3DRTYPE_SURFACE)) {
            continue;
        }
        unsigned counts = 1;
        for (int samples = 2; samples <= D3DMULTISAMPLE_16_SAMPLES; samples *= 2) {
            if (SUCCEEDED(runtime().CheckDeviceMultiSampleType(index_, D3DDEVTYPE_HAL, toDx(format),
                                                               TRUE, multisampleTypeOf(samples),
                                                               nullptr))) {
                counts |= static_cast<unsigned>(samples);
            }
        }
        // The shader that takes depth apart needs full floats, which model 3 has. It also samples
        // textures of any size, with coordinates that wrap.
        const bool showsDepth = format == Format::Intz &&
                                caps.PixelShaderVersion >= D3DPS_VERSION(3, 0) &&
                                (caps.TextureCaps & D3DPTEXTURECAPS_POW2) == 0;
        capabilities.formats[format] = {.textureSamples = counts,
                                        .renderbufferSamples = counts,
                                        .sampledDepth = showsDepth ? 1U : 0U,
                                        .cubes = offers(format, D3DRTYPE_CUBETEXTURE),
                                        .reachesHost = format == Format::S8};
    }
    if (!capabilities.offers(Format::None)) {
        throw Unavailable(fmt::format("{} cannot draw to A8R8G8B8", info.name));
    }
}

void Adapter::findFeatures() {
    using enum Feature;
    FeatureSet& features = capabilities.features = capabilities.profile().mandatory;
    capabilities.deriveFormatFeatures();
    const bool hasShaders = caps.PixelShaderVersion >= D3DPS_VERSION(2, 0);
    const bool hasScissor = (caps.RasterCaps & D3DPRASTERCAPS_SCISSORTEST) != 0;
    features.set(Levels, offers(Format::D24S8, D3DRTYPE_TEXTURE) &&
                             (caps.TextureCaps & D3DPTEXTURECAPS_MIPMAP) != 0);
    features.set(Cubes, offers(Format::D24S8, D3DRTYPE_CUBETEXTURE));
    features.set(Viewports, hasScissor);
    features.set(PartialArea, hasScissor);
    features.set(UploadCopy, capabilities.offers(Format::S8));
    features.set(ReadCopy, capabilities.offers(Format::S8));
    features.set(Discard, hasShaders);
    features.set(DepthOutput, hasShaders);
    features.set(Indexed, caps.MaxVertexIndex > 0xFFFF);
    features.set(Feature::DepthBias, (caps.RasterCaps & D3DPRASTERCAPS_DEPTHBIAS) != 0);
    features.set(LargePoints, caps.MaxPointSize >= 7);
    // Only a device can say, so it is refused on use where there is none.
    features.set(Occlusion);
    constexpr std::array kCapOfOp{D3DSTENCILCAPS_KEEP,    D3DSTENCILCAPS_ZERO,
                                  D3DSTENCILCAPS_REPLACE, D3DSTENCILCAPS_INCRSAT,
                                  D3DSTENCILCAPS_DECRSAT, D3DSTENCILCAPS_INVERT,
                                  D3DSTENCILCAPS_INCR,    D3DSTENCILCAPS_DECR};
    for (const StencilOp op : allOf<StencilOp>()) {
        if ((caps.StencilCaps & kCapOfOp[indexOf(op)]) == 0) {
            capabilities.lackedOps.insert(op);
        }
    }
    if (capabilities.lackedOps.contains(StencilOp::Keep) ||
        capabilities.lackedOps.contains(StencilOp::Replace)) {
        throw Unavailable(fmt::format(
            "{} lacks KEEP or REPLACE, without which no stencil can be uploaded", info.name));
    }
    capabilities.fetchesSamples = false;
    capabilities.maxSize = static_cast<int>(std::min(caps.MaxTextureWidth, caps.MaxTextureHeight));
    // The device gets only the part of a viewport that is on the target.
    capabilities.maxViewport = 1 << 16;
}

} // namespace stencil::d3d9
