#include "backends/d3d9/d9_pixel_stage.hpp"

#include "backends/d3d9/d9_geometry.hpp"
#include "backends/d3d9/d9_shader_code.hpp"
#include "backends/d3d9/d9_surfaces.hpp"

#include <utility>

namespace stencil::d3d9 {

PixelStage::PixelStage(IDirect3DDevice9& device) : device_(&device) {
    // The sampler's defaults serve: the nearest texel, and coordinates that wrap.
    check(RECORDED(device, SetTextureStageState)(0, D3DTSS_COLOROP, D3DTOP_SELECTARG1),
          "SetTextureStageState");
    check(RECORDED(device, SetTextureStageState)(0, D3DTSS_COLORARG1, D3DTA_TFACTOR),
          "SetTextureStageState");
    check(RECORDED(device, SetTextureStageState)(0, D3DTSS_ALPHAARG1, D3DTA_TFACTOR),
          "SetTextureStageState");
}

void PixelStage::prepare(const Step& step, bool usesAlphaTest, IDirect3DBaseTexture9* source,
                         const Rect& extent, StateList& states) {
    const ShaderVariant& variant = step.variant;
    const bool onlyColors = variant.effect == Effect::Color || variant.effect == Effect::Absent;
    if (onlyColors && (!variant.discard || usesAlphaTest)) {
        useFixedFunction(*step.draw, states);
        return;
    }
    states.emplace_back(D3DRS_ALPHATESTENABLE, FALSE);
    bindTexture(source);
    useShader(step, extent);
}

/// To discard, the pattern moves the alpha to the far end of its range, where the test rejects it.
void PixelStage::useFixedFunction(const Draw& draw, StateList& states) {
    const bool discards = draw.shader.discard;
    const bool isOpaque = draw.color[3] >= 128;
    states.insert(states.end(),
                  {{D3DRS_TEXTUREFACTOR, toDx(draw.color)}, {D3DRS_ALPHATESTENABLE, discards}});
    AlphaUse use = AlphaUse::Plain;
    if (discards) {
        use = isOpaque ? AlphaUse::DiscardedBecomesZero : AlphaUse::DiscardedBecomesOne;
        states.insert(states.end(), {{D3DRS_ALPHAFUNC, isOpaque ? D3DCMP_GREATER : D3DCMP_LESS},
                                     {D3DRS_ALPHAREF, isOpaque ? 64 : 192}});
    }
    bindShader(nullptr);
    bindTexture(discards ? pattern() : nullptr);
    if (std::exchange(alphaUse_, use) != use) {
        constexpr std::array kOperations{D3DTOP_SELECTARG1, D3DTOP_MODULATE, D3DTOP_ADD};
        constexpr std::array<DWORD, 3> kArguments{D3DTA_CURRENT, D3DTA_TEXTURE,
                                                  D3DTA_TEXTURE | D3DTA_COMPLEMENT};
        check(RECORDED(device_, SetTextureStageState)(0, D3DTSS_ALPHAOP, kOperations[indexOf(use)]),
              "SetTextureStageState");
        check(
            RECORDED(device_, SetTextureStageState)(0, D3DTSS_ALPHAARG2, kArguments[indexOf(use)]),
            "SetTextureStageState");
    }
}

void PixelStage::useShader(const Step& step, const Rect& extent) {
    ComPtr<IDirect3DPixelShader9>& shader = shaders_[step.variant.name()];
    if (shader == nullptr) {
        check(RECORDED(device_, CreatePixelShader)(pixelShaderCode(step.variant).data(), &shader),
              "CreatePixelShader");
    }
    bindShader(shader.Get());
    const auto constants = pixelShaderConstants(step.params, extent);
    check(RECORDED(device_, SetPixelShaderConstantF)(0, constants.front().data(),
                                                     static_cast<UINT>(constants.size())),
          "SetPixelShaderConstantF");
}

void PixelStage::bindShader(IDirect3DPixelShader9* shader) {
    if (std::exchange(boundShader_, shader) != shader) {
        check(RECORDED(device_, SetPixelShader)(shader), "SetPixelShader");
    }
}

void PixelStage::bindTexture(IDirect3DBaseTexture9* texture) {
    if (std::exchange(boundTexture_, texture) != texture) {
        check(RECORDED(device_, SetTexture)(0, texture), "SetTexture");
    }
}

/// An Ex device has no managed pool, so it is filled by way of a texture in system memory.
IDirect3DTexture9* PixelStage::pattern() {
    if (pattern_ != nullptr) {
        return pattern_.Get();
    }
    const Rect period{0, 0, ScreenVertex::kPeriodX, ScreenVertex::kPeriodY};
    const auto newTexture = [&](D3DPOOL pool) {
        ComPtr<IDirect3DTexture9> texture;
        check(RECORDED(device_, CreateTexture)(period.width, period.height, 1, 0, D3DFMT_A8R8G8B8,
                                               pool, &texture, nullptr),
              "CreateTexture");
        return texture;
    };
    const ComPtr<IDirect3DTexture9> staging = newTexture(D3DPOOL_SYSTEMMEM);
    {
        ComPtr<IDirect3DSurface9> level;
        check(RECORDED(staging, GetSurfaceLevel)(0, &level), "GetSurfaceLevel");
        const SurfaceLock lock(*level.Get(), 0);
        forEachPixel(period, [&](int x, int y) {
            reinterpret_cast<D3DCOLOR*>(lock.data() + y * lock.pitch())[x] =
                isDiscarded(x, y) ? 0 : kAllBits;
        });
        if (transcript::Transcript* transcript = transcript::Transcript::started()) {
            transcript->wroteRows(lock.data(), lock.pitch(), sizeof(D3DCOLOR), period);
        }
    }
    const ComPtr<IDirect3DTexture9> filled = newTexture(D3DPOOL_DEFAULT);
    check(RECORDED(device_, UpdateTexture)(staging.Get(), filled.Get()), "UpdateTexture");
    pattern_ = filled;
    return pattern_.Get();
}

} // namespace stencil::d3d9
