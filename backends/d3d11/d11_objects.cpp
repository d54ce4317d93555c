#include "backends/d3d11/d11_objects.hpp"

namespace stencil::d3d11 {
namespace {

// These two enums are in Direct3D's order, which counts from 1.
constexpr D3D11_COMPARISON_FUNC toDx(CompareOp op) {
    return static_cast<D3D11_COMPARISON_FUNC>(indexOf(op) + 1);
}
constexpr D3D11_STENCIL_OP toDx(StencilOp op) {
    return static_cast<D3D11_STENCIL_OP>(indexOf(op) + 1);
}

D3D11_DEPTH_STENCILOP_DESC opsOf(const DepthStencilKey& key, Face face) {
    const auto& [fail, depthFail, pass] = key.ops[indexOf(face)];
    return {toDx(fail), toDx(depthFail), toDx(pass), toDx(key.compare[indexOf(face)])};
}

} // namespace

DepthStencilKey::DepthStencilKey(const State& state)
    : depthTest(state.depthTest), depthWrite(state.depthWrite), depthCompare(state.depthCompare),
      stencilTest(state.stencilTest), readMask(static_cast<UINT8>(state.front.readMask)),
      writeMask(static_cast<UINT8>(state.front.writeMask)) {
    for (const Face which : allOf<Face>()) {
        const FaceState& face = state.face(which);
        compare[indexOf(which)] = face.compare;
        ops[indexOf(which)] = {face.fail, face.depthFail, face.pass};
    }
}

Objects::Objects(const Adapter& adapter)
    : device_(*adapter.device.Get()), immediate_(*adapter.immediate.Get()) {
    const std::string_view vertex = code_.vertex({});
    const D3D11_INPUT_ELEMENT_DESC position{"POSITION", 0, DXGI_FORMAT_R32G32B32_FLOAT};
    check(RECORDED(device_, CreateInputLayout)(&position, 1, vertex.data(), vertex.size(),
                                               &inputLayout_),
          "CreateInputLayout");
    // Without the hint flag, predication is guaranteed (§20.2). Nothing is drawn in the query.
    const D3D11_QUERY_DESC query{D3D11_QUERY_OCCLUSION_PREDICATE};
    check(RECORDED(device_, CreatePredicate)(&query, &predicate_), "CreatePredicate");
    RECORDED(adapter.immediate, Begin)(predicate_.Get());
    RECORDED(adapter.immediate, End)(predicate_.Get());
}

template <class Key, class Object, class Create>
ComPtr<Object> Objects::find(Cache<Key, Object>& cache, const Key& key, const char* call,
                             const Create& create) {
    // A device has at most 4,096 of each kind (§21), and contexts and command lists keep some
    // alive.
    constexpr std::size_t kMostKept = D3D11_REQ_DEPTH_STENCIL_OBJECT_COUNT_PER_DEVICE / 4;
    const std::lock_guard lock(mutex_);
    if (const auto found = cache.find(key); found != cache.end()) {
        return found->second;
    }
    if (cache.size() == kMostKept) {
        cache.clear();
    }
    ComPtr<Object> made;
    HRESULT result = create(made.GetAddressOf());
    if (result == D3D11_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS) {
        // A released object may live until a flush (§6.4.3). While other threads record, nothing
        // else uses the immediate context.
        RECORDED(immediate_, Flush)();
        result = create(made.GetAddressOf());
    }
    check(result, call);
    return cache[key] = made;
}

ComPtr<ID3D11DepthStencilState> Objects::depthStencil(const DepthStencilKey& key) {
    return find(depthStencils_, key, "CreateDepthStencilState", [&](auto made) {
        const D3D11_DEPTH_STENCIL_DESC description{.DepthEnable = key.depthTest,
                                                   .DepthWriteMask =
                                                       key.depthWrite ? D3D11_DEPTH_WRITE_MASK_ALL
                                                                      : D3D11_DEPTH_WRITE_MASK_ZERO,
                                                   .DepthFunc = toDx(key.depthCompare),
                                                   .StencilEnable = key.stencilTest,
                                                   .StencilReadMask = key.readMask,
                                                   .StencilWriteMask = key.writeMask,
                                                   .FrontFace = opsOf(key, Face::Front),
                                                   .BackFace = opsOf(key, Face::Back)};
        return RECORDED(device_, CreateDepthStencilState)(&description, made);
    });
}

ComPtr<ID3D11BlendState> Objects::blend(const BlendKey& key) {
    return find(blends_, key, "CreateBlendState", [&](auto made) {
        const auto source = key.blend == Blend::Alpha ? D3D11_BLEND_SRC_ALPHA : D3D11_BLEND_ONE;
        const auto destination =
            key.blend == Blend::Alpha ? D3D11_BLEND_INV_SRC_ALPHA : D3D11_BLEND_ONE;
        D3D11_BLEND_DESC description{.AlphaToCoverageEnable = key.alphaToCoverage};
        description.RenderTarget[0] = {key.blend != Blend::None,
                                       source,
                                       destination,
                                       D3D11_BLEND_OP_ADD,
                                       source,
                                       destination,
                                       D3D11_BLEND_OP_ADD,
                                       static_cast<UINT8>(key.colorMask)};
        return RECORDED(device_, CreateBlendState)(&description, made);
    });
}

ComPtr<ID3D11RasterizerState> Objects::rasterizer(const RasterizerKey& key) {
    return find(rasterizers_, key, "CreateRasterizerState", [&](auto made) {
        const D3D11_RASTERIZER_DESC description{
            .FillMode = key.wireframe ? D3D11_FILL_WIREFRAME : D3D11_FILL_SOLID,
            .CullMode = static_cast<D3D11_CULL_MODE>(indexOf(key.cull) + 1),
            .FrontCounterClockwise = key.frontFace == Winding::CounterClockwise,
            .DepthBias = key.depthBias,
            .DepthClipEnable = !key.depthClamp,
            .ScissorEnable = key.scissor,
            .MultisampleEnable = key.multisample};
        return RECORDED(device_, CreateRasterizerState)(&description, made);
    });
}

template <class Shader, class Create>
ComPtr<Shader> Objects::findShader(Cache<const char*, Shader>& cache, std::string_view code,
                                   const char* call, const Create& create) {
    if (code.empty()) {
        return nullptr;
    }
    return find(cache, code.data(), call,
                [&](auto made) { return create(code.data(), code.size(), nullptr, made); });
}

ComPtr<ID3D11VertexShader> Objects::vertexShader(const ShaderVariant& variant) {
    return findShader(vertexShaders_, code_.vertex(variant), "CreateVertexShader",
                      RECORDED(device_, CreateVertexShader));
}

ComPtr<ID3D11HullShader> Objects::hullShader(const ShaderVariant& variant) {
    return findShader(hullShaders_, code_.hull(variant), "CreateHullShader",
                      RECORDED(device_, CreateHullShader));
}

ComPtr<ID3D11DomainShader> Objects::domainShader(const ShaderVariant& variant) {
    return findShader(domainShaders_, code_.domain(variant), "CreateDomainShader",
                      RECORDED(device_, CreateDomainShader));
}

ComPtr<ID3D11GeometryShader> Objects::geometryShader(const ShaderVariant& variant) {
    return findShader(geometryShaders_, code_.geometry(variant), "CreateGeometryShader",
                      RECORDED(device_, CreateGeometryShader));
}

ComPtr<ID3D11PixelShader> Objects::pixelShader(const ShaderVariant& variant) {
    return findShader(pixelShaders_, code_.pixel(variant), "CreatePixelShader",
                      RECORDED(device_, CreatePixelShader));
}

} // namespace stencil::d3d11
