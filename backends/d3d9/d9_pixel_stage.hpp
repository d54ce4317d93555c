#pragma once

#include "backends/d3d9/d9_render_states.hpp"
#include "backends/draw_list.hpp"

namespace stencil::d3d9 {

/// What gives a fragment its colour: fixed function where that can, and else a shader of model 2.
class PixelStage {
  public:
    /// The device must be new, or just reset.
    explicit PixelStage(IDirect3DDevice9& device);

    /// Adds the render states that the step needs to `states`. `source` is the texture of a fetch,
    /// which is as large as `extent`.
    void prepare(const Step& step, bool usesAlphaTest, IDirect3DBaseTexture9* source,
                 const Rect& extent, StateList& states);
    void unbindTexture() { bindTexture(nullptr); }

  private:
    /// How a texture's pattern, which is 0 where pixels are discarded, changes the alpha.
    enum class AlphaUse : std::uint8_t { Plain, DiscardedBecomesZero, DiscardedBecomesOne };

    void useFixedFunction(const Draw& draw, StateList& states);
    void useShader(const Step& step, const Rect& extent);
    void bindShader(IDirect3DPixelShader9* shader);
    void bindTexture(IDirect3DBaseTexture9* texture);
    IDirect3DTexture9* pattern();

    IDirect3DDevice9* device_;
    std::map<std::string, ComPtr<IDirect3DPixelShader9>> shaders_;
    ComPtr<IDirect3DTexture9> pattern_;
    IDirect3DPixelShader9* boundShader_ = nullptr;
    IDirect3DBaseTexture9* boundTexture_ = nullptr;
    std::optional<AlphaUse> alphaUse_;
};

} // namespace stencil::d3d9
