#include "backends/d3d12/dx_pipelines.hpp"

namespace stencil::d3d12 {
namespace {

D3D12_SHADER_BYTECODE bytecodeOf(std::string_view code) {
    return {code.empty() ? nullptr : code.data(), code.size()};
}

D3D12_DEPTH_STENCILOP_DESC1 opsOf(const FaceState& face) {
    return {toDx(face.fail),
            toDx(face.depthFail),
            toDx(face.pass),
            toDx(face.compare),
            static_cast<UINT8>(face.readMask),
            static_cast<UINT8>(face.writeMask)};
}

/// The three versions of the description begin alike.
template <class Description> Description depthStencilOf(const State& state) {
    Description d{.DepthEnable = state.depthTest,
                  .DepthWriteMask =
                      state.depthWrite ? D3D12_DEPTH_WRITE_MASK_ALL : D3D12_DEPTH_WRITE_MASK_ZERO,
                  .DepthFunc = toDx(state.depthCompare),
                  .StencilEnable = state.stencilTest};
    const D3D12_DEPTH_STENCILOP_DESC1 front = opsOf(state.front);
    const D3D12_DEPTH_STENCILOP_DESC1 back = opsOf(state.back);
    if constexpr (requires { d.StencilReadMask; }) {
        d.StencilReadMask = front.StencilReadMask;
        d.StencilWriteMask = front.StencilWriteMask;
        d.FrontFace = {front.StencilFailOp, front.StencilDepthFailOp, front.StencilPassOp,
                       front.StencilFunc};
        d.BackFace = {back.StencilFailOp, back.StencilDepthFailOp, back.StencilPassOp,
                      back.StencilFunc};
    } else {
        d.FrontFace = front;
        d.BackFace = back;
    }
    if constexpr (requires { d.DepthBoundsTestEnable; }) {
        d.DepthBoundsTestEnable = state.depthBounds.has_value();
    }
    return d;
}

D3D12_BLEND_DESC blendOf(const State& state) {
    const auto source = state.blend == Blend::Alpha ? D3D12_BLEND_SRC_ALPHA : D3D12_BLEND_ONE;
    const auto destination =
        state.blend == Blend::Alpha ? D3D12_BLEND_INV_SRC_ALPHA : D3D12_BLEND_ONE;
    D3D12_BLEND_DESC blend{.AlphaToCoverageEnable = state.alphaToCoverage};
    blend.RenderTarget[0] = {state.blend != Blend::None,
                             FALSE,
                             source,
                             destination,
                             D3D12_BLEND_OP_ADD,
                             source,
                             destination,
                             D3D12_BLEND_OP_ADD,
                             D3D12_LOGIC_OP_NOOP,
                             static_cast<UINT8>(state.colorMask)};
    return blend;
}

D3D12_RASTERIZER_DESC rasteriserOf(const State& state, Format format) {
    return {.FillMode = state.polygonMode == PolygonMode::Line ? D3D12_FILL_MODE_WIREFRAME
                                                               : D3D12_FILL_MODE_SOLID,
            .CullMode = static_cast<D3D12_CULL_MODE>(indexOf(state.cull) + 1),
            .FrontCounterClockwise = state.frontFace == Winding::CounterClockwise,
            .DepthBias = depthBiasUnits(state.depthBias, format),
            .DepthClipEnable = !state.depthClamp};
}

D3D12_PRIMITIVE_TOPOLOGY_TYPE topologyTypeOf(Primitive primitive, Stage stage) {
    if (stage == Stage::Tessellation) {
        return D3D12_PRIMITIVE_TOPOLOGY_TYPE_PATCH;
    }
    if (isPolygon(primitive)) {
        return D3D12_PRIMITIVE_TOPOLOGY_TYPE_TRIANGLE;
    }
    return primitive == Primitive::Lines ? D3D12_PRIMITIVE_TOPOLOGY_TYPE_LINE
                                         : D3D12_PRIMITIVE_TOPOLOGY_TYPE_POINT;
}

D3D12_STREAM_OUTPUT_DESC streamOutputOf(const ShaderVariant& variant) {
    static constexpr D3D12_SO_DECLARATION_ENTRY kPosition{0, "SV_Position", 0, 0, 4, 0};
    static constexpr UINT kStride = 4 * sizeof(float);
    return variant.output == VertexOutput::Captured
               ? D3D12_STREAM_OUTPUT_DESC{&kPosition, 1, &kStride, 1, 0}
               : D3D12_STREAM_OUTPUT_DESC{};
}

/// The form of description that has depth bounds, masks for each face, and views.
class PipelineStream {
  public:
    template <class Value> void add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE type, const Value& value) {
        const struct alignas(void*) {
            D3D12_PIPELINE_STATE_SUBOBJECT_TYPE type;
            Value value;
        } subobject{type, value};
        const std::size_t start = words_.size();
        words_.resize(start + sizeof subobject / sizeof(std::uintptr_t));
        std::memcpy(&words_[start], &subobject, sizeof subobject);
        direct3d::recordHelper("addToStream", type, value);
    }

    D3D12_PIPELINE_STATE_STREAM_DESC description() {
        return {words_.size() * sizeof(std::uintptr_t), words_.data()};
    }

  private:
    std::vector<std::uintptr_t> words_;
};

ComPtr<ID3D12PipelineState> makeFromStream(const Adapter& adapter, const PipelineKey& key,
                                           const D3D12_GRAPHICS_PIPELINE_STATE_DESC& plain) {
    PipelineStream stream;
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_ROOT_SIGNATURE, plain.pRootSignature);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_VS, plain.VS);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_PS, plain.PS);
    for (const auto& [type, code] : {std::pair{D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_DS, plain.DS},
                                     {D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_HS, plain.HS},
                                     {D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_GS, plain.GS}}) {
        if (code.BytecodeLength != 0) {
            stream.add(type, code);
        }
    }
    if (plain.StreamOutput.NumEntries != 0) {
        stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_STREAM_OUTPUT, plain.StreamOutput);
    }
    if (key.restarts) {
        stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_IB_STRIP_CUT_VALUE, plain.IBStripCutValue);
    }
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_BLEND, plain.BlendState);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_SAMPLE_MASK, plain.SampleMask);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_RASTERIZER, plain.RasterizerState);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_INPUT_LAYOUT, plain.InputLayout);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_PRIMITIVE_TOPOLOGY, plain.PrimitiveTopologyType);
    stream.add(
        D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_RENDER_TARGET_FORMATS,
        D3D12_RT_FORMAT_ARRAY{{plain.RTVFormats[0], plain.RTVFormats[1]}, plain.NumRenderTargets});
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_DEPTH_STENCIL_FORMAT, plain.DSVFormat);
    stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_SAMPLE_DESC, plain.SampleDesc);
    if (adapter.capabilities.has(Feature::SeparateFaceValues)) {
        stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_DEPTH_STENCIL2,
                   depthStencilOf<D3D12_DEPTH_STENCIL_DESC2>(key.state));
    } else {
        stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_DEPTH_STENCIL1,
                   depthStencilOf<D3D12_DEPTH_STENCIL_DESC1>(key.state));
    }
    static constexpr std::array<D3D12_VIEW_INSTANCE_LOCATION, 4> kViews{
        {{0, 0}, {0, 1}, {0, 2}, {0, 3}}};
    if (key.views > 1) {
        stream.add(D3D12_PIPELINE_STATE_SUBOBJECT_TYPE_VIEW_INSTANCING,
                   D3D12_VIEW_INSTANCING_DESC{static_cast<UINT>(key.views), kViews.data()});
    }
    const D3D12_PIPELINE_STATE_STREAM_DESC description = stream.description();
    ComPtr<ID3D12PipelineState> pipeline;
    check(as<ID3D12Device2>(adapter.device)
              ->CreatePipelineState(&description, IID_PPV_ARGS(&pipeline)),
          "CreatePipelineState");
    direct3d::recordHelper("createPipelineFromStream", pipeline.GetAddressOf());
    return pipeline;
}

} // namespace

PipelineKey::PipelineKey(const Step& step, const Pass& whole)
    : state(stateAllowedIn(whole, step)), variant(step.variant), primitive(step.draw->primitive),
      restarts(step.form == DrawForm::Restart),
      format(whole.info.hasStencil || whole.info.hasDepth ? whole.info.target.format
                                                          : Format::None),
      colors(countColors(whole)), samples(whole.info.target.samples),
      views(whole.info.begin.layering == Layering::Multiview ? whole.info.begin.layers : 1) {
    const PassInfo& pass = whole.info;
    state.scissor = state.viewport = std::nullopt;
    state.front.reference = state.back.reference = 0;
    // Whether a pipeline may enable a test for an aspect that it lacks is not documented.
    state.stencilTest = state.stencilTest && pass.hasStencil;
    state.depthTest = state.depthTest && pass.hasDepth;
    state.depthBounds =
        state.depthBounds && pass.hasDepth ? std::optional(DepthBounds{}) : std::nullopt;
}

Pipelines::Pipelines(const Adapter& adapter) : adapter_(adapter) {
    makeRootSignature();
    for (const bool indexed : {false, true}) {
        const D3D12_INDIRECT_ARGUMENT_DESC argument{indexed
                                                        ? D3D12_INDIRECT_ARGUMENT_TYPE_DRAW_INDEXED
                                                        : D3D12_INDIRECT_ARGUMENT_TYPE_DRAW};
        const D3D12_COMMAND_SIGNATURE_DESC signature{sizeof(D3D12_DRAW_INDEXED_ARGUMENTS), 1,
                                                     &argument};
        check(RECORDED(adapter.device, CreateCommandSignature)(
                  &signature, nullptr, IID_PPV_ARGS(&indirect_[indexed ? 1 : 0])),
              "CreateCommandSignature");
    }
}

void Pipelines::makeRootSignature() {
    const D3D12_DESCRIPTOR_RANGE source{D3D12_DESCRIPTOR_RANGE_TYPE_SRV, 1, 0};
    const D3D12_DESCRIPTOR_RANGE marks{D3D12_DESCRIPTOR_RANGE_TYPE_UAV, 1, 1};
    std::array<D3D12_ROOT_PARAMETER, 3> parameters{};
    parameters[kRootConstants].ParameterType = D3D12_ROOT_PARAMETER_TYPE_32BIT_CONSTANTS;
    parameters[kRootConstants].Constants = {0, 0, sizeof(ShaderParams) / 4};
    parameters[kRootSource].DescriptorTable = {1, &source};
    parameters[kRootMarks].DescriptorTable = {1, &marks};
    UINT flags = D3D12_ROOT_SIGNATURE_FLAG_ALLOW_INPUT_ASSEMBLER_INPUT_LAYOUT;
    if (!transcript::Transcript::doesWithout(Feature::TransformFeedback)) {
        flags |= UINT{D3D12_ROOT_SIGNATURE_FLAG_ALLOW_STREAM_OUTPUT};
    }
    const D3D12_ROOT_SIGNATURE_DESC description{static_cast<UINT>(parameters.size()),
                                                parameters.data(), 0, nullptr,
                                                static_cast<D3D12_ROOT_SIGNATURE_FLAGS>(flags)};
    ComPtr<ID3DBlob> blob;
    check(runtime().find<PFN_D3D12_SERIALIZE_ROOT_SIGNATURE>("D3D12SerializeRootSignature")(
              &description, D3D_ROOT_SIGNATURE_VERSION_1, &blob, nullptr),
          "D3D12SerializeRootSignature");
    check(adapter_.device->CreateRootSignature(0, blob->GetBufferPointer(), blob->GetBufferSize(),
                                               IID_PPV_ARGS(&rootSignature_)),
          "CreateRootSignature");
    direct3d::recordHelper("createRootSignature", &description, rootSignature_.GetAddressOf());
}

ComPtr<ID3D12PipelineState> Pipelines::make(const PipelineKey& key) {
    const State& state = key.state;
    const D3D12_INPUT_ELEMENT_DESC position{"POSITION", 0, DXGI_FORMAT_R32G32B32_FLOAT};
    const auto formatOfColor = [&](UINT slot) {
        return slot < key.colors ? toDx(Format::None).attachment : DXGI_FORMAT_UNKNOWN;
    };
    const D3D12_GRAPHICS_PIPELINE_STATE_DESC plain{
        .pRootSignature = rootSignature(),
        .VS = bytecodeOf(shaders_.vertex(key.variant)),
        .PS = bytecodeOf(shaders_.pixel(key.variant)),
        .DS = bytecodeOf(shaders_.domain(key.variant)),
        .HS = bytecodeOf(shaders_.hull(key.variant)),
        .GS = bytecodeOf(shaders_.geometry(key.variant)),
        .StreamOutput = streamOutputOf(key.variant),
        .BlendState = blendOf(state),
        .SampleMask = state.sampleMask,
        .RasterizerState = rasteriserOf(state, key.format),
        .DepthStencilState = depthStencilOf<D3D12_DEPTH_STENCIL_DESC>(state),
        .InputLayout = {&position, 1},
        .IBStripCutValue = key.restarts ? D3D12_INDEX_BUFFER_STRIP_CUT_VALUE_0xFFFFFFFF
                                        : D3D12_INDEX_BUFFER_STRIP_CUT_VALUE_DISABLED,
        .PrimitiveTopologyType = topologyTypeOf(key.primitive, key.variant.stage),
        .NumRenderTargets = key.colors,
        .RTVFormats = {formatOfColor(0), formatOfColor(1)},
        .DSVFormat = key.format == Format::None ? DXGI_FORMAT_UNKNOWN : toDx(key.format).attachment,
        .SampleDesc = {static_cast<UINT>(key.samples), 0}};
    const bool masksDiffer =
        static_cast<UINT8>((state.front.readMask ^ state.back.readMask) |
                           (state.front.writeMask ^ state.back.writeMask)) != 0;
    if (state.depthBounds || key.views > 1 || masksDiffer) {
        return makeFromStream(adapter_, key, plain);
    }
    ComPtr<ID3D12PipelineState> pipeline;
    check(RECORDED(adapter_.device, CreateGraphicsPipelineState)(&plain, IID_PPV_ARGS(&pipeline)),
          "CreateGraphicsPipelineState");
    return pipeline;
}

} // namespace stencil::d3d12
