#include "backends/d3d11/d11_context.hpp"

#include "backends/direct3d/draw_inputs.hpp"

#include <cstring>
#include <utility>

namespace stencil::d3d11 {
namespace {

constexpr UINT kMarksSlot = 1;

template <class Value> bool changes(Value& sent, const std::type_identity_t<Value>& wanted) {
    return std::exchange(sent, wanted) != wanted;
}

} // namespace

Context::Context(const Adapter& adapter, Objects& objects, ComPtr<ID3D11DeviceContext> context)
    : objects_(objects), context_(std::move(context)),
      needsMultisampleEnable_(!adapter.hasLevel(D3D_FEATURE_LEVEL_10_1)) {
    // It is mapped, because predication would skip an UpdateSubresource.
    const D3D11_BUFFER_DESC description{sizeof(ShaderParams), D3D11_USAGE_DYNAMIC,
                                        D3D11_BIND_CONSTANT_BUFFER, D3D11_CPU_ACCESS_WRITE};
    check(RECORDED(adapter.device, CreateBuffer)(&description, nullptr, &params_), "CreateBuffer");
}

void Context::bindTargets(const PassViews& views) {
    const std::array targets{views.color.Get(), views.extraColor.Get()};
    const UINT colors = views.extraColor != nullptr ? 2 : static_cast<UINT>(views.color != nullptr);
    if (views.marks != nullptr) {
        RECORDED(context_, OMSetRenderTargetsAndUnorderedAccessViews)
        (colors, targets.data(), views.depthStencil.Get(), kMarksSlot, 1,
         views.marks.GetAddressOf(), nullptr);
    } else {
        RECORDED(context_, OMSetRenderTargets)
        (colors, targets.data(), views.depthStencil.Get());
    }
    sent_.hasTargets = true;
}

void Context::record(const DrawResources& resources, const Pass& pass, const PassViews& views,
                     std::span<const Step> steps) {
    for (const Step& step : steps) {
        step.begin();
        if (pass.route.clearState) {
            clearState();
        }
        if (!sent_.hasTargets) {
            bindTargets(views);
        }
        // A clear must ignore all this, and gets it as a decoy.
        setFixedState(*step.state, pass.info);
        setViewport(step, pass.info);
        if (step.clear != nullptr) {
            const auto& view = step.clear->layer ? views.layers.at(&step) : views.depthStencil;
            underCondition(step.condition(),
                           [&] { clear(view.Get(), step.clear->stencil, step.clear->depth); });
            continue;
        }
        setInputs(resources, step);
        setShaders(step, views);
        if (step.draw->occlusionQuery) {
            RECORDED(context_, Begin)(resources.queries[step.query].Get());
        }
        underCondition(step.condition(), [&] { draw(resources, step); });
        if (step.draw->occlusionQuery) {
            RECORDED(context_, End)(resources.queries[step.query].Get());
        }
    }
}

void Context::endPass() {
    if (std::exchange(sent_.hasSource, false)) {
        ID3D11ShaderResourceView* const none = nullptr;
        RECORDED(context_, PSSetShaderResources)(0, 1, &none);
    }
    sent_.hasTargets = false;
}

void Context::clear(ID3D11DepthStencilView* view, std::optional<std::uint32_t> stencil,
                    std::optional<float> depth) const {
    const UINT flags =
        (stencil ? UINT{D3D11_CLEAR_STENCIL} : 0) | (depth ? UINT{D3D11_CLEAR_DEPTH} : 0);
    if (flags != 0) {
        RECORDED(context_, ClearDepthStencilView)
        (view, flags, depth.value_or(kDecoyDepth),
         static_cast<UINT8>(stencil.value_or(kDecoyStencil)));
    }
}

/// A runtime before 11.1 has no such call, and keeping the contents is allowed.
void Context::discard(ID3D11DepthStencilView* view) const {
    if (ComPtr<ID3D11DeviceContext1> later;
        SUCCEEDED(context_->QueryInterface(IID_PPV_ARGS(&later)))) {
        direct3d::recordInterface(later.Get(), context_.Get());
        RECORDED(later, DiscardView)(view);
    }
}

void Context::clearState() {
    RECORDED(context_, ClearState)();
    sent_ = {};
}

ComPtr<ID3D11CommandList> Context::finish() {
    ComPtr<ID3D11CommandList> list;
    check(RECORDED(context_, FinishCommandList)(FALSE, &list), "FinishCommandList");
    sent_ = {};
    return list;
}

void Context::execute(ID3D11CommandList* list, bool restoresState) {
    RECORDED(context_, ExecuteCommandList)(list, restoresState ? TRUE : FALSE);
    if (!restoresState) {
        sent_ = {};
    }
}

void Context::setFixedState(const State& state, const PassInfo& pass) {
    const bool stateChanges = changes(sent_.depthStencil, DepthStencilKey(state));
    if (changes(sent_.reference, static_cast<UINT>(state.front.reference)) || stateChanges) {
        RECORDED(context_, OMSetDepthStencilState)
        (objects_.depthStencil(sent_.depthStencil).Get(), sent_.reference);
    }
    const bool blendChanges =
        changes(sent_.blend, {state.blend, state.colorMask, state.alphaToCoverage});
    if (changes(sent_.sampleMask, state.sampleMask) || blendChanges) {
        RECORDED(context_, OMSetBlendState)
        (objects_.blend(sent_.blend).Get(), nullptr, sent_.sampleMask);
    }
    const RasterizerKey rasterizer{.wireframe = state.polygonMode == PolygonMode::Line,
                                   .cull = state.cull,
                                   .frontFace = state.frontFace,
                                   .depthBias = depthBiasUnits(state.depthBias, pass.target.format),
                                   .depthClamp = state.depthClamp,
                                   .scissor = state.scissor || pass.area != pass.extent,
                                   .multisample =
                                       needsMultisampleEnable_ && pass.target.samples > 1};
    if (changes(sent_.rasterizer, rasterizer)) {
        RECORDED(context_, RSSetState)(objects_.rasterizer(rasterizer).Get());
    }
}

void Context::setViewport(const Step& step, const PassInfo& pass) {
    using namespace direct3d;
    if (sent_.rasterizer.scissor &&
        changes(sent_.scissors, boxesFor(step, pass.scissor(*step.state)))) {
        RECORDED(context_, RSSetScissorRects)
        (static_cast<UINT>(sent_.scissors.size()), asRects(sent_.scissors).data());
    }
    if (changes(sent_.viewports, boxesFor(step, pass.viewport(*step.state)))) {
        RECORDED(context_, RSSetViewports)
        (static_cast<UINT>(sent_.viewports.size()),
         asViewports<D3D11_VIEWPORT>(sent_.viewports).data());
    }
}

void Context::setInputs(const DrawResources& resources, const Step& step) {
    if (sent_.vertices == nullptr) {
        RECORDED(context_, IASetInputLayout)(objects_.inputLayout());
        RECORDED(context_, VSSetConstantBuffers)(0, 1, params_.GetAddressOf());
        RECORDED(context_, PSSetConstantBuffers)(0, 1, params_.GetAddressOf());
    }
    if (sent_.vertices.Get() != resources.vertices.Get()) {
        sent_.vertices = resources.vertices;
        const UINT stride = sizeof(ClipVertex);
        const UINT offset = 0;
        RECORDED(context_, IASetVertexBuffers)
        (0, 1, resources.vertices.GetAddressOf(), &stride, &offset);
        RECORDED(context_, IASetIndexBuffer)
        (resources.indices.Get(), direct3d::indexFormatOf(*resources.list), 0);
    }
    if (changes(sent_.topology, direct3d::topologyOf(step))) {
        RECORDED(context_, IASetPrimitiveTopology)(sent_.topology);
    }
}

void Context::setLaterStages(const ShaderVariant& variant) {
    if (const auto hull = objects_.hullShader(variant); hull.Get() != sent_.hullShader.Get()) {
        sent_.hullShader = hull;
        RECORDED(context_, HSSetShader)(hull.Get(), nullptr, 0);
        RECORDED(context_, DSSetShader)(objects_.domainShader(variant).Get(), nullptr, 0);
    }
    if (const auto geometry = objects_.geometryShader(variant);
        geometry.Get() != sent_.geometryShader.Get()) {
        sent_.geometryShader = geometry;
        RECORDED(context_, GSSetShader)(geometry.Get(), nullptr, 0);
    }
}

void Context::setShaders(const Step& step, const PassViews& views) {
    if (!sent_.variant || sent_.variant->layered != step.variant.layered) {
        RECORDED(context_, VSSetShader)(objects_.vertexShader(step.variant).Get(), nullptr, 0);
    }
    if (sent_.variant != step.variant) {
        setLaterStages(step.variant);
        RECORDED(context_, PSSetShader)(objects_.pixelShader(step.variant).Get(), nullptr, 0);
        sent_.variant = step.variant;
    }
    ShaderParams params = step.params;
    if (step.variant.effect == Effect::Fetch) {
        RECORDED(context_, PSSetShaderResources)(0, 1, views.sources.at(&step).GetAddressOf());
        sent_.hasSource = true;
        // A view has stencil in green, and no swizzle can move it.
        params.channel = 1;
    }
    if (changes(sent_.params, params)) {
        D3D11_MAPPED_SUBRESOURCE mapped{};
        check(context_->Map(params_.Get(), 0, D3D11_MAP_WRITE_DISCARD, 0, &mapped), "Map");
        std::memcpy(mapped.pData, &params, sizeof params);
        context_->Unmap(params_.Get(), 0);
        direct3d::recordHelper("setParams", context_.Get(), params_.Get(), &params);
    }
}

void Context::draw(const DrawResources& resources, const Step& step) const {
    const Draw& draw = *step.draw;
    for (const DrawRange& range : resources.list->rangesOf(step)) {
        const bool isInstanced = draw.instances > 1 || range.firstInstance != 0;
        if (draw.call == DrawCall::IndexedIndirect) {
            RECORDED(context_, DrawIndexedInstancedIndirect)
            (resources.arguments.Get(), range.arguments);
        } else if (draw.call == DrawCall::Indirect) {
            RECORDED(context_, DrawInstancedIndirect)(resources.arguments.Get(), range.arguments);
        } else if (draw.call == DrawCall::Indexed && isInstanced) {
            RECORDED(context_, DrawIndexedInstanced)
            (range.count, draw.instances, range.first, range.baseVertex, range.firstInstance);
        } else if (draw.call == DrawCall::Indexed) {
            RECORDED(context_, DrawIndexed)(range.count, range.first, range.baseVertex);
        } else if (isInstanced) {
            RECORDED(context_, DrawInstanced)
            (range.count, draw.instances, range.first, range.firstInstance);
        } else {
            RECORDED(context_, Draw)(range.count, range.first);
        }
    }
}

} // namespace stencil::d3d11
