#pragma once

#include "backends/d3d11/d11_adapter.hpp"
#include "backends/direct3d/shader_code.hpp"

namespace stencil::d3d11 {

// Each key holds the fields of one kind of state object. Its defaults are those of a new context.

struct DepthStencilKey {
    DepthStencilKey() = default;
    explicit DepthStencilKey(const State& state);

    bool depthTest = true;
    bool depthWrite = true;
    CompareOp depthCompare = CompareOp::Less;
    bool stencilTest = false;
    UINT8 readMask = 0xFF;
    UINT8 writeMask = 0xFF;
    /// Each of these is by `Face`.
    std::array<CompareOp, 2> compare{CompareOp::Always, CompareOp::Always};
    std::array<std::array<StencilOp, 3>, 2> ops{};
    std::strong_ordering operator<=>(const DepthStencilKey&) const = default;
};

struct BlendKey {
    Blend blend = Blend::None;
    std::uint32_t colorMask = 0xF;
    bool alphaToCoverage = false;
    std::strong_ordering operator<=>(const BlendKey&) const = default;
};

struct RasterizerKey {
    bool wireframe = false;
    CullMode cull = CullMode::Back;
    Winding frontFace = Winding::Clockwise;
    int depthBias = 0;
    bool depthClamp = false;
    bool scissor = false;
    bool multisample = false;
    std::strong_ordering operator<=>(const RasterizerKey&) const = default;
};

/// State objects and shaders, made on first use. Any thread may ask for them.
class Objects {
  public:
    explicit Objects(const Adapter& adapter);

    ComPtr<ID3D11DepthStencilState> depthStencil(const DepthStencilKey& key);
    ComPtr<ID3D11BlendState> blend(const BlendKey& key);
    ComPtr<ID3D11RasterizerState> rasterizer(const RasterizerKey& key);
    ComPtr<ID3D11VertexShader> vertexShader(const ShaderVariant& variant);
    // These are null for a draw without that stage.
    ComPtr<ID3D11HullShader> hullShader(const ShaderVariant& variant);
    ComPtr<ID3D11DomainShader> domainShader(const ShaderVariant& variant);
    ComPtr<ID3D11GeometryShader> geometryShader(const ShaderVariant& variant);
    ComPtr<ID3D11PixelShader> pixelShader(const ShaderVariant& variant);
    ID3D11InputLayout* inputLayout() const { return inputLayout_.Get(); }
    /// Its result is FALSE.
    ID3D11Predicate* predicate() const { return predicate_.Get(); }

  private:
    template <class Key, class Object> using Cache = std::map<Key, ComPtr<Object>>;
    template <class Key, class Object, class Create>
    ComPtr<Object> find(Cache<Key, Object>& cache, const Key& key, const char* call,
                        const Create& create);

    template <class Shader, class Create>
    ComPtr<Shader> findShader(Cache<const char*, Shader>& cache, std::string_view code,
                              const char* call, const Create& create);

    ID3D11Device& device_;
    ID3D11DeviceContext& immediate_;
    direct3d::ShaderCode code_;
    std::mutex mutex_;
    Cache<DepthStencilKey, ID3D11DepthStencilState> depthStencils_;
    Cache<BlendKey, ID3D11BlendState> blends_;
    Cache<RasterizerKey, ID3D11RasterizerState> rasterizers_;
    Cache<const char*, ID3D11VertexShader> vertexShaders_;
    Cache<const char*, ID3D11HullShader> hullShaders_;
    Cache<const char*, ID3D11DomainShader> domainShaders_;
    Cache<const char*, ID3D11GeometryShader> geometryShaders_;
    Cache<const char*, ID3D11PixelShader> pixelShaders_;
    ComPtr<ID3D11InputLayout> inputLayout_;
    ComPtr<ID3D11Predicate> predicate_;
};

} // namespace stencil::d3d11
