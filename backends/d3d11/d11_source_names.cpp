#include "backends/d3d11/d11_source_names.hpp"

#include "backends/d3d11/d11_adapter.hpp"

// The names of what the backend gives the API. Members that it always leaves 0 are not here.
namespace stencil::d3d11 {
namespace {

void describeEnumerations(transcript::ApiTypes& types) {
    ENUMERATION(D3D_PRIMITIVE_TOPOLOGY, Plain, NAMED(D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST),
                NAMED(D3D_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP), NAMED(D3D_PRIMITIVE_TOPOLOGY_LINELIST),
                NAMED(D3D_PRIMITIVE_TOPOLOGY_POINTLIST),
                NAMED(D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST_ADJ),
                NAMED(D3D_PRIMITIVE_TOPOLOGY_3_CONTROL_POINT_PATCHLIST));
    NUMBERS("BOOL", Plain, NAMED(FALSE), NAMED(TRUE));
    NUMBERS("bind", Flags, NAMED(D3D11_BIND_VERTEX_BUFFER), NAMED(D3D11_BIND_INDEX_BUFFER),
            NAMED(D3D11_BIND_CONSTANT_BUFFER), NAMED(D3D11_BIND_SHADER_RESOURCE),
            NAMED(D3D11_BIND_RENDER_TARGET), NAMED(D3D11_BIND_DEPTH_STENCIL),
            NAMED(D3D11_BIND_UNORDERED_ACCESS));
    NUMBERS("access", Flags, NAMED(D3D11_CPU_ACCESS_READ), NAMED(D3D11_CPU_ACCESS_WRITE));
    NUMBERS("misc", Flags, NAMED(D3D11_RESOURCE_MISC_TEXTURECUBE),
            NAMED(D3D11_RESOURCE_MISC_DRAWINDIRECT_ARGS));
    NUMBERS("clear", Flags, NAMED(D3D11_CLEAR_DEPTH), NAMED(D3D11_CLEAR_STENCIL));
    NUMBERS("readOnly", Flags, NAMED(D3D11_DSV_READ_ONLY_DEPTH),
            NAMED(D3D11_DSV_READ_ONLY_STENCIL));
    ENUMERATION(D3D11_USAGE, Plain, NAMED(D3D11_USAGE_DYNAMIC), NAMED(D3D11_USAGE_STAGING));
    ENUMERATION(D3D11_MAP, Plain, NAMED(D3D11_MAP_READ), NAMED(D3D11_MAP_WRITE_DISCARD));
    ENUMERATION(D3D11_QUERY, Choice, NAMED(D3D11_QUERY_EVENT), NAMED(D3D11_QUERY_OCCLUSION),
                NAMED(D3D11_QUERY_OCCLUSION_PREDICATE));
    ENUMERATION(D3D11_DSV_DIMENSION, Plain, NAMED(D3D11_DSV_DIMENSION_TEXTURE2D),
                NAMED(D3D11_DSV_DIMENSION_TEXTURE2DARRAY), NAMED(D3D11_DSV_DIMENSION_TEXTURE2DMS),
                NAMED(D3D11_DSV_DIMENSION_TEXTURE2DMSARRAY));
    ENUMERATION(D3D11_RTV_DIMENSION, Plain, NAMED(D3D11_RTV_DIMENSION_TEXTURE2D),
                NAMED(D3D11_RTV_DIMENSION_TEXTURE2DARRAY), NAMED(D3D11_RTV_DIMENSION_TEXTURE2DMS),
                NAMED(D3D11_RTV_DIMENSION_TEXTURE2DMSARRAY));
    ENUMERATION(D3D11_SRV_DIMENSION, Plain, NAMED(D3D11_SRV_DIMENSION_TEXTURE2DARRAY),
                NAMED(D3D11_SRV_DIMENSION_TEXTURE2DMSARRAY));
    ENUMERATION(D3D11_UAV_DIMENSION, Plain, NAMED(D3D11_UAV_DIMENSION_BUFFER));
    ENUMERATION(D3D11_COMPARISON_FUNC, Plain, NAMED(D3D11_COMPARISON_NEVER),
                NAMED(D3D11_COMPARISON_LESS), NAMED(D3D11_COMPARISON_EQUAL),
                NAMED(D3D11_COMPARISON_LESS_EQUAL), NAMED(D3D11_COMPARISON_GREATER),
                NAMED(D3D11_COMPARISON_NOT_EQUAL), NAMED(D3D11_COMPARISON_GREATER_EQUAL),
                NAMED(D3D11_COMPARISON_ALWAYS));
    ENUMERATION(D3D11_STENCIL_OP, Plain, NAMED(D3D11_STENCIL_OP_KEEP), NAMED(D3D11_STENCIL_OP_ZERO),
                NAMED(D3D11_STENCIL_OP_REPLACE), NAMED(D3D11_STENCIL_OP_INCR_SAT),
                NAMED(D3D11_STENCIL_OP_DECR_SAT), NAMED(D3D11_STENCIL_OP_INVERT),
                NAMED(D3D11_STENCIL_OP_INCR), NAMED(D3D11_STENCIL_OP_DECR));
    ENUMERATION(D3D11_DEPTH_WRITE_MASK, Plain, NAMED(D3D11_DEPTH_WRITE_MASK_ALL));
    ENUMERATION(D3D11_BLEND, Plain, NAMED(D3D11_BLEND_ONE), NAMED(D3D11_BLEND_SRC_ALPHA),
                NAMED(D3D11_BLEND_INV_SRC_ALPHA));
    ENUMERATION(D3D11_BLEND_OP, Plain, NAMED(D3D11_BLEND_OP_ADD));
    ENUMERATION(D3D11_FILL_MODE, Plain, NAMED(D3D11_FILL_SOLID), NAMED(D3D11_FILL_WIREFRAME));
    ENUMERATION(D3D11_CULL_MODE, Plain, NAMED(D3D11_CULL_NONE), NAMED(D3D11_CULL_FRONT),
                NAMED(D3D11_CULL_BACK));
}

void describeResources(transcript::ApiTypes& types) {
    STRUCTURE(DXGI_SAMPLE_DESC, PLAIN(Count), PLAIN(Quality));
    STRUCTURE(D3D11_BUFFER_DESC, PLAIN(ByteWidth), PLAIN(Usage), HINTED(BindFlags, "bind"),
              HINTED(CPUAccessFlags, "access"), HINTED(MiscFlags, "misc"));
    STRUCTURE(D3D11_TEXTURE2D_DESC, PLAIN(Width), PLAIN(Height), PLAIN(MipLevels), PLAIN(ArraySize),
              PLAIN(Format), PLAIN(SampleDesc), PLAIN(Usage), HINTED(BindFlags, "bind"),
              HINTED(CPUAccessFlags, "access"), HINTED(MiscFlags, "misc"));
    STRUCTURE(D3D11_QUERY_DESC, PLAIN(Query));
    STRUCTURE(D3D11_TEX2D_DSV, PLAIN(MipSlice));
    STRUCTURE(D3D11_TEX2D_RTV, PLAIN(MipSlice));
    STRUCTURE(D3D11_BUFFER_UAV, PLAIN(NumElements));
    STRUCTURE(D3D11_TEX2D_ARRAY_DSV, PLAIN(MipSlice), PLAIN(FirstArraySlice), PLAIN(ArraySize));
    STRUCTURE(D3D11_TEX2DMS_ARRAY_DSV, PLAIN(FirstArraySlice), PLAIN(ArraySize));
    STRUCTURE(D3D11_TEX2D_ARRAY_RTV, PLAIN(MipSlice), PLAIN(FirstArraySlice), PLAIN(ArraySize));
    STRUCTURE(D3D11_TEX2DMS_ARRAY_RTV, PLAIN(FirstArraySlice), PLAIN(ArraySize));
    STRUCTURE(D3D11_TEX2D_ARRAY_SRV, PLAIN(MostDetailedMip), PLAIN(MipLevels),
              PLAIN(FirstArraySlice), PLAIN(ArraySize));
    STRUCTURE(D3D11_TEX2DMS_ARRAY_SRV, PLAIN(FirstArraySlice), PLAIN(ArraySize));
    STRUCTURE(D3D11_DEPTH_STENCIL_VIEW_DESC, PLAIN(Format), PLAIN(ViewDimension),
              HINTED(Flags, "readOnly"),
              IN_UNION(Texture2D, ViewDimension, D3D11_DSV_DIMENSION_TEXTURE2D),
              IN_UNION(Texture2DArray, ViewDimension, D3D11_DSV_DIMENSION_TEXTURE2DARRAY),
              IN_UNION(Texture2DMSArray, ViewDimension, D3D11_DSV_DIMENSION_TEXTURE2DMSARRAY));
    STRUCTURE(D3D11_RENDER_TARGET_VIEW_DESC, PLAIN(Format), PLAIN(ViewDimension),
              IN_UNION(Texture2D, ViewDimension, D3D11_RTV_DIMENSION_TEXTURE2D),
              IN_UNION(Texture2DArray, ViewDimension, D3D11_RTV_DIMENSION_TEXTURE2DARRAY),
              IN_UNION(Texture2DMSArray, ViewDimension, D3D11_RTV_DIMENSION_TEXTURE2DMSARRAY));
    STRUCTURE(D3D11_SHADER_RESOURCE_VIEW_DESC, PLAIN(Format), PLAIN(ViewDimension),
              IN_UNION(Texture2DArray, ViewDimension, D3D11_SRV_DIMENSION_TEXTURE2DARRAY),
              IN_UNION(Texture2DMSArray, ViewDimension, D3D11_SRV_DIMENSION_TEXTURE2DMSARRAY));
    STRUCTURE(D3D11_UNORDERED_ACCESS_VIEW_DESC, PLAIN(Format), PLAIN(ViewDimension), PLAIN(Buffer));
}

void describeStates(transcript::ApiTypes& types) {
    STRUCTURE(D3D11_RECT, PLAIN(left), PLAIN(top), PLAIN(right), PLAIN(bottom));
    STRUCTURE(D3D11_VIEWPORT, PLAIN(TopLeftX), PLAIN(TopLeftY), PLAIN(Width), PLAIN(Height),
              PLAIN(MinDepth), PLAIN(MaxDepth));
    STRUCTURE(D3D11_INPUT_ELEMENT_DESC, PLAIN(SemanticName), PLAIN(Format));
    STRUCTURE(D3D11_DEPTH_STENCILOP_DESC, PLAIN(StencilFailOp), PLAIN(StencilDepthFailOp),
              PLAIN(StencilPassOp), PLAIN(StencilFunc));
    STRUCTURE(D3D11_DEPTH_STENCIL_DESC, HINTED(DepthEnable, "BOOL"), PLAIN(DepthWriteMask),
              PLAIN(DepthFunc), HINTED(StencilEnable, "BOOL"), HINTED(StencilReadMask, "hex"),
              HINTED(StencilWriteMask, "hex"), PLAIN(FrontFace), PLAIN(BackFace));
    STRUCTURE(D3D11_RENDER_TARGET_BLEND_DESC, HINTED(BlendEnable, "BOOL"), PLAIN(SrcBlend),
              PLAIN(DestBlend), PLAIN(BlendOp), PLAIN(SrcBlendAlpha), PLAIN(DestBlendAlpha),
              PLAIN(BlendOpAlpha), HINTED(RenderTargetWriteMask, "hex"));
    STRUCTURE(D3D11_BLEND_DESC, HINTED(AlphaToCoverageEnable, "BOOL"), PLAIN(RenderTarget));
    STRUCTURE(D3D11_RASTERIZER_DESC, PLAIN(FillMode), PLAIN(CullMode),
              HINTED(FrontCounterClockwise, "BOOL"), PLAIN(DepthBias),
              HINTED(DepthClipEnable, "BOOL"), HINTED(ScissorEnable, "BOOL"),
              HINTED(MultisampleEnable, "BOOL"));
}

} // namespace

transcript::ApiTypes typesForTranscript() {
    transcript::ApiTypes types;
    direct3d::describeDxgi(types);
    types.addName<ID3D11DeviceContext1>("ID3D11DeviceContext1");
    describeEnumerations(types);
    describeResources(types);
    describeStates(types);
    return types;
}

std::map<std::string_view, std::string_view> hintsForTranscript() {
    return {{"CreateBuffer", "- contents >ID3D11Buffer"},
            {"CreateTexture2D", "- contents >ID3D11Texture2D"},
            {"CreateDepthStencilView", "- - >ID3D11DepthStencilView"},
            {"CreateRenderTargetView", "- - >ID3D11RenderTargetView"},
            {"CreateShaderResourceView", "- - >ID3D11ShaderResourceView"},
            {"CreateUnorderedAccessView", "- - >ID3D11UnorderedAccessView"},
            {"CreateDeferredContext", "- >ID3D11DeviceContext"},
            {"CreateQuery", "- >ID3D11Query"},
            {"CreatePredicate", "- >ID3D11Predicate"},
            {"CreateInputLayout", "- - code codeSize >ID3D11InputLayout"},
            {"CreateVertexShader", "code codeSize - >ID3D11VertexShader"},
            {"CreateHullShader", "code codeSize - >ID3D11HullShader"},
            {"CreateDomainShader", "code codeSize - >ID3D11DomainShader"},
            {"CreateGeometryShader", "code codeSize - >ID3D11GeometryShader"},
            {"CreatePixelShader", "code codeSize - >ID3D11PixelShader"},
            {"CreateDepthStencilState", "- >ID3D11DepthStencilState"},
            {"CreateBlendState", "- >ID3D11BlendState"},
            {"CreateRasterizerState", "- >ID3D11RasterizerState"},
            {"FinishCommandList", "BOOL >ID3D11CommandList"},
            {"ExecuteCommandList", "- BOOL"},
            {"ClearDepthStencilView", "- clear - hex"},
            {"ClearRenderTargetView", "- *four"},
            {"IASetVertexBuffers", "- - ID3D11Buffer"},
            {"OMSetBlendState", "- - hex"},
            {"OMSetDepthStencilState", "- hex"},
            {"OMSetRenderTargets", "- ID3D11RenderTargetView*0"},
            {"OMSetRenderTargetsAndUnorderedAccessViews",
             "- ID3D11RenderTargetView*0 - - - ID3D11UnorderedAccessView"},
            {"PSSetConstantBuffers", "- - ID3D11Buffer"},
            {"VSSetConstantBuffers", "- - ID3D11Buffer"},
            {"PSSetShaderResources", "- - ID3D11ShaderResourceView"},
            {"RSSetScissorRects", "- *0"},
            {"RSSetViewports", "- *0"},
            {"SetPredication", "- BOOL"},
            {"setParams", "- - params"}};
}

} // namespace stencil::d3d11
