#include "backends/d3d12/dx_step_recorder.hpp"

namespace stencil::d3d12 {

void StepRecorder::record(const DrawResources& resources, const Pass& whole,
                          D3D12_CPU_DESCRIPTOR_HANDLE depthStencil, std::span<const Step> steps) {
    const PassInfo& pass = whole.info;
    for (const Step& step : steps) {
        step.begin();
        const std::optional<bool> condition = step.condition();
        if (condition) {
            beginCondition(resources, *condition);
        }
        if (step.clear != nullptr) {
            clear(depthStencil, step.clear->stencil, step.clear->depth,
                  step.clear->rects.empty() ? rectsOf(pass) : step.clear->rects);
        } else {
            setViewport(step, pass);
            if (step.variant.output == VertexOutput::Captured) {
                bindCapture(resources);
            }
            if (step.draw->occlusionQuery) {
                RECORDED(list(), BeginQuery)
                (resources.queries, D3D12_QUERY_TYPE_OCCLUSION, step.query);
            }
            whole.route.recording == Recording::Bundle ? drawInBundle(resources, step, whole)
                                                       : draw(resources, step, whole);
            if (step.draw->occlusionQuery) {
                RECORDED(list(), EndQuery)
                (resources.queries, D3D12_QUERY_TYPE_OCCLUSION, step.query);
            }
        }
        if (condition) {
            endCondition();
        }
    }
}

/// Predication skips the commands if its comparison holds.
void StepRecorder::beginCondition(const DrawResources& resources, bool holds) const {
    const bool inverts = resources.invertsConditions;
    RECORDED(list(), SetPredication)
    (resources.conditions.buffer->resource.Get(),
     resources.conditions.offset + (holds != inverts ? sizeof(UINT64) : 0),
     inverts ? D3D12_PREDICATION_OP_NOT_EQUAL_ZERO : D3D12_PREDICATION_OP_EQUAL_ZERO);
}

void StepRecorder::endCondition() const {
    RECORDED(list(), SetPredication)(nullptr, 0, D3D12_PREDICATION_OP_EQUAL_ZERO);
}

void StepRecorder::clear(D3D12_CPU_DESCRIPTOR_HANDLE view, std::optional<std::uint32_t> stencil,
                         std::optional<float> depth, const std::vector<Rect>& rects) const {
    const std::vector<D3D12_RECT> boxes = direct3d::asRects(rects);
    const auto flags = static_cast<D3D12_CLEAR_FLAGS>((stencil ? D3D12_CLEAR_FLAG_STENCIL : 0) |
                                                      (depth ? D3D12_CLEAR_FLAG_DEPTH : 0));
    RECORDED(list(), ClearDepthStencilView)
    (view, flags, depth.value_or(kDecoyDepth), static_cast<UINT8>(stencil.value_or(kDecoyStencil)),
     static_cast<UINT>(boxes.size()), boxes.empty() ? nullptr : boxes.data());
}

void StepRecorder::setViewport(const Step& step, const PassInfo& pass) {
    using namespace direct3d;
    if (const auto boxes = boxesFor(step, pass.viewport(*step.state));
        std::exchange(viewports_, boxes) != boxes) {
        RECORDED(list(), RSSetViewports)
        (static_cast<UINT>(boxes.size()), asViewports<D3D12_VIEWPORT>(boxes).data());
    }
    if (const auto boxes = boxesFor(step, pass.scissor(*step.state));
        std::exchange(scissors_, boxes) != boxes) {
        RECORDED(list(), RSSetScissorRects)(static_cast<UINT>(boxes.size()), asRects(boxes).data());
    }
}

void StepRecorder::bindBuffers(const DrawResources& resources) {
    if (std::exchange(hasBuffers_, true)) {
        return;
    }
    const auto addressOf = [](const Slice& slice) {
        return slice.buffer->resource->GetGPUVirtualAddress() + slice.offset;
    };
    const auto sizeOf = [](const auto& values) {
        return static_cast<UINT>(std::span(values).size_bytes());
    };
    RECORDED(list(), SetDescriptorHeaps)(1, &resources.shaderViews);
    RECORDED(list(), SetGraphicsRootSignature)(pipelines_.rootSignature());
    RECORDED(list(), SetGraphicsRootDescriptorTable)(kRootSource, resources.noSource);
    RECORDED(list(), SetGraphicsRootDescriptorTable)(kRootMarks, resources.noMarks);

    const D3D12_VERTEX_BUFFER_VIEW vertices{addressOf(resources.vertices),
                                            sizeOf(resources.list->vertices), sizeof(ClipVertex)};
    RECORDED(list(), IASetVertexBuffers)(0, 1, &vertices);
    if (!resources.list->indices.empty()) {
        const D3D12_INDEX_BUFFER_VIEW indices{addressOf(resources.indices),
                                              sizeOf(resources.list->indices),
                                              direct3d::indexFormatOf(*resources.list)};
        RECORDED(list(), IASetIndexBuffer)(&indices);
    }
}

/// A bundle may not call this, and inherits it.
void StepRecorder::bindCapture(const DrawResources& resources) {
    if (!std::exchange(hasCapture_, true)) {
        const D3D12_GPU_VIRTUAL_ADDRESS start = resources.capture->GetGPUVirtualAddress();
        const D3D12_STREAM_OUTPUT_BUFFER_VIEW view{start, kCapturedBytes, start + kCapturedBytes};
        RECORDED(list(), SOSetTargets)(0, 1, &view);
    }
}

void StepRecorder::setState(const DrawResources& resources, const Step& step, const Pass& pass) {
    const State& state = *step.state;
    if (const PipelineKey key(step, pass); key != pipeline_) {
        RECORDED(list(), SetPipelineState)(inUse_.emplace_back(pipelines_.get(key)).Get());
        pipeline_ = key;
    }
    if (const auto topology = direct3d::topologyOf(step);
        std::exchange(topology_, topology) != topology) {
        RECORDED(list(), IASetPrimitiveTopology)(topology);
    }
    const std::pair references{static_cast<UINT>(state.front.reference),
                               static_cast<UINT>(state.back.reference)};
    if (std::exchange(references_, references) != references) {
        if (references.first == references.second) {
            RECORDED(list(), OMSetStencilRef)(references.first);
        } else {
            RECORDED(as<ID3D12GraphicsCommandList8>(list()), OMSetFrontAndBackStencilRef)
            (references.first, references.second);
        }
    }
    if (state.depthBounds && std::exchange(depthBounds_, state.depthBounds) != state.depthBounds) {
        RECORDED(as<ID3D12GraphicsCommandList1>(list()), OMSetDepthBounds)
        (state.depthBounds->min, state.depthBounds->max);
    }
    ShaderParams params = step.params;
    if (step.variant.effect == Effect::Fetch &&
        step.draw->shader.source.swizzle == Swizzle::Identity) {
        // A view has stencil in green.
        params.channel = 1;
    }
    if (std::exchange(params_, params) != params) {
        RECORDED(list(), SetGraphicsRoot32BitConstants)
        (kRootConstants, sizeof params / 4, &params, 0);
    }
    if (const auto table = resources.tables.find(&step); table != resources.tables.end()) {
        RECORDED(list(), SetGraphicsRootDescriptorTable)
        (step.variant.effect == Effect::Mark ? kRootMarks : kRootSource, table->second);
    }
}

void StepRecorder::draw(const DrawResources& resources, const Step& step, const Pass& pass) {
    bindBuffers(resources);
    setState(resources, step, pass);
    const Draw& draw = *step.draw;
    for (const DrawRange& range : resources.list->rangesOf(step)) {
        if (isIndirect(draw.call)) {
            drawIndirect(resources, range, isIndexed(draw.call), pass.route);
        } else if (isIndexed(draw.call)) {
            RECORDED(list(), DrawIndexedInstanced)
            (range.count, draw.instances, range.first, range.baseVertex, range.firstInstance);
        } else {
            RECORDED(list(), DrawInstanced)
            (range.count, draw.instances, range.first, range.firstInstance);
        }
    }
}

void StepRecorder::drawIndirect(const DrawResources& resources, const DrawRange& range,
                                bool indexed, const Route& route) const {
    using namespace indirect;
    ID3D12Resource* buffer = resources.arguments.buffer->resource.Get();
    const UINT64 start = resources.arguments.offset + range.arguments;
    ID3D12CommandSignature* signature = pipelines_.indirectSignature(indexed);
    // A bundle may not have a count buffer.
    if (route.indirect == IndirectForm::Counted && route.recording != Recording::Bundle) {
        RECORDED(list(), ExecuteIndirect)
        (signature, kMostDraws, buffer, start, buffer, start + kCountOffset);
    } else {
        const UINT draws = route.indirect == IndirectForm::Single ? 1 : kDraws;
        RECORDED(list(), ExecuteIndirect)(signature, draws, buffer, start, nullptr, 0);
    }
}

/// A bundle sets all its own state, so that nothing rests on what it inherits.
void StepRecorder::drawInBundle(const DrawResources& resources, const Step& step,
                                const Pass& pass) {
    bindBuffers(resources);
    StepRecorder& bundle = *bundles_.emplace_back(
        std::make_unique<StepRecorder>(adapter_, pipelines_, D3D12_COMMAND_LIST_TYPE_BUNDLE));
    bundle.references_.reset();
    bundle.draw(resources, step, pass);
    check(RECORDED(bundle.list(), Close)(), "Close");
    RECORDED(list(), ExecuteBundle)(bundle.list().Get());
    // What a bundle sets stays set after it.
    pipeline_.reset();
    topology_.reset();
    references_.reset();
    depthBounds_.reset();
    params_.reset();
}

} // namespace stencil::d3d12
