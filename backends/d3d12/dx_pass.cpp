#include "backends/d3d12/dx_pass.hpp"

#include "backends/parallel_recording.hpp"

namespace stencil::d3d12 {
namespace {

constexpr auto kReadOnlyAttachment = static_cast<D3D12_RESOURCE_STATES>(
    UINT{D3D12_RESOURCE_STATE_DEPTH_READ} | UINT{D3D12_RESOURCE_STATE_PIXEL_SHADER_RESOURCE});

class PassRecorder {
  public:
    PassRecorder(JobResources& job, const Pass& pass)
        : job_(job), pass_(pass), info_(pass.info), begin_(pass.info.begin),
          attached_(info_.hasStencil || info_.hasDepth) {
        const Color color = begin_.clearColor.value_or(Color{});
        std::transform(color.begin(), color.end(), clearColor_.begin(), unitOf);
    }

    void record() {
        attach();
        for (const Step& step : pass_.steps) {
            prepareDescriptors(step);
        }
        if (fitsRenderPass()) {
            recordRenderPass();
        } else {
            load();
            recordSteps();
            resolve();
            discard(begin_.stencil.store == StoreOp::DontCare,
                    begin_.depth.store == StoreOp::DontCare);
        }
    }

  private:
    void prepareAttachment() {
        const bool writesStencil = info_.hasStencil && !begin_.stencil.readOnly;
        const bool writesDepth = info_.hasDepth && !begin_.depth.readOnly;
        const auto stateFor = [](bool writes) {
            return writes ? D3D12_RESOURCE_STATE_DEPTH_WRITE : kReadOnlyAttachment;
        };
        Image& image = job_.image(begin_.at);
        if (info_.hasStencil && writesStencil != writesDepth && job_.shared.adapter.hasPlanes()) {
            image.preparePlanes(job_.commands(), stateFor(writesDepth), stateFor(writesStencil));
        } else {
            image.prepare(job_.commands(), stateFor(writesStencil || writesDepth));
        }
    }

    void attach() {
        if (attached_) {
            prepareAttachment();
            const auto flags = static_cast<D3D12_DSV_FLAGS>(
                (begin_.stencil.readOnly ? D3D12_DSV_FLAG_READ_ONLY_STENCIL : 0) |
                (begin_.depth.readOnly ? D3D12_DSV_FLAG_READ_ONLY_DEPTH : 0));
            depthStencil_ = job_.depthStencilView(begin_.at, begin_.layers, flags);
        }
        if (info_.hasColor) {
            Image& image = job_.image(info_.colorAt, Aspect::Color);
            image.prepare(job_.commands(), D3D12_RESOURCE_STATE_RENDER_TARGET);
            image.writeRenderTargetView(info_.colorAt, begin_.layers,
                                        colors_.emplace_back(job_.renderTargetViews.next()));
        }
        if (countColors(pass_) > 1) {
            // No shader writes to it and nothing reads it, so what it holds does not matter.
            job_.newColorImage(info_.colorAt)
                .writeRenderTargetView({}, 1, colors_.emplace_back(job_.renderTargetViews.next()));
        }
    }

    void prepareDescriptors(const Step& step) {
        if (step.variant.effect == Effect::Mark) {
            job_.drawing.tables[&step] = job_.marksView;
        } else if (step.variant.effect == Effect::Fetch) {
            const Source& source = step.draw->shader.source;
            Image& image = job_.image(source.at, source.aspect);
            if (!attached_ || source.at.target != begin_.at.target) {
                image.prepare(job_.commands(), D3D12_RESOURCE_STATE_PIXEL_SHADER_RESOURCE);
            }
            image.writeShaderView(source, job_.shaderViews->next());
            job_.drawing.tables[&step] = job_.shaderViews->lastForShaders();
        }
    }

    /// A render pass covers whole views, and allows no clear inside it. Read-only views and
    /// resolves would need a later runtime's flags.
    bool fitsRenderPass() const {
        return pass_.route.renderPasses && pass_.route.recording != Recording::Threads &&
               colors_.size() <= 1 && info_.area == info_.extent && !begin_.resolveTo &&
               !begin_.stencil.readOnly && !begin_.depth.readOnly &&
               std::none_of(pass_.steps.begin(), pass_.steps.end(), [](const Step& step) {
                   return step.clear != nullptr || step.variant.effect == Effect::Mark;
               });
    }

    D3D12_RENDER_PASS_BEGINNING_ACCESS beginning(Aspect aspect) const {
        constexpr std::array kByLoadOp{D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_PRESERVE,
                                       D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_CLEAR,
                                       D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_DISCARD,
                                       D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_PRESERVE};
        D3D12_RENDER_PASS_BEGINNING_ACCESS access{
            info_.has(aspect) ? kByLoadOp[indexOf(begin_.use(aspect).load)]
                              : D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_NO_ACCESS};
        access.Clear.ClearValue.Format = toDx(info_.target.format).attachment;
        access.Clear.ClearValue.DepthStencil = {begin_.clearDepth,
                                                static_cast<UINT8>(begin_.clearStencil)};
        return access;
    }

    D3D12_RENDER_PASS_ENDING_ACCESS ending(Aspect aspect) const {
        if (!info_.has(aspect)) {
            return {D3D12_RENDER_PASS_ENDING_ACCESS_TYPE_NO_ACCESS};
        }
        return {begin_.use(aspect).store == StoreOp::DontCare
                    ? D3D12_RENDER_PASS_ENDING_ACCESS_TYPE_DISCARD
                    : D3D12_RENDER_PASS_ENDING_ACCESS_TYPE_PRESERVE};
    }

    void recordRenderPass() {
        D3D12_RENDER_PASS_RENDER_TARGET_DESC color{
            info_.hasColor ? colors_.front() : D3D12_CPU_DESCRIPTOR_HANDLE{},
            {begin_.clearColor ? D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_CLEAR
                               : D3D12_RENDER_PASS_BEGINNING_ACCESS_TYPE_PRESERVE},
            {D3D12_RENDER_PASS_ENDING_ACCESS_TYPE_PRESERVE}};
        D3D12_CLEAR_VALUE& value = color.BeginningAccess.Clear.ClearValue;
        value.Format = toDx(Format::None).attachment;
        std::copy(clearColor_.begin(), clearColor_.end(), std::begin(value.Color));
        const D3D12_RENDER_PASS_DEPTH_STENCIL_DESC depthStencil{
            depthStencil_, beginning(Aspect::Depth), beginning(Aspect::Stencil),
            ending(Aspect::Depth), ending(Aspect::Stencil)};
        const auto list = as<ID3D12GraphicsCommandList4>(job_.current().list());
        RECORDED(list, BeginRenderPass)
        (info_.hasColor ? 1 : 0, info_.hasColor ? &color : nullptr,
         attached_ ? &depthStencil : nullptr, D3D12_RENDER_PASS_FLAG_NONE);
        job_.current().record(job_.drawing, pass_, depthStencil_, pass_.steps);
        RECORDED(list, EndRenderPass)();
    }

    void load() {
        discard(begin_.stencil.load == LoadOp::DontCare, begin_.depth.load == LoadOp::DontCare);
        if (begin_.loadedStencil() || begin_.loadedDepth()) {
            job_.current().clear(depthStencil_, begin_.loadedStencil(), begin_.loadedDepth(),
                                 rectsOf(info_));
        }
        if (begin_.clearColor && info_.hasColor) {
            const D3D12_RECT area = toDx(info_.area);
            const bool whole = info_.area == info_.extent;
            RECORDED(job_.commands(), ClearRenderTargetView)
            (colors_.front(), clearColor_.data(), whole ? 0 : 1, whole ? nullptr : &area);
        }
    }

    void recordSteps() {
        const auto recordPart = [&](StepRecorder& recorder, std::span<const Step> steps) {
            RECORDED(recorder.list(), OMSetRenderTargets)
            (countColors(pass_), info_.hasColor ? colors_.data() : nullptr, FALSE,
             attached_ ? &depthStencil_ : nullptr);
            recorder.record(job_.drawing, pass_, depthStencil_, steps);
        };
        if (pass_.route.recording != Recording::Threads) {
            recordPart(job_.current(), pass_.steps);
            return;
        }
        std::array<StepRecorder*, kRecordingThreads> recorders{};
        std::generate(recorders.begin(), recorders.end(), [&] { return &job_.newRecorder(); });
        recordInParallel(pass_.steps, [&](std::size_t part, std::span<const Step> steps) {
            recordPart(*recorders[part], steps);
        });
    }

    void discard(bool stencil, bool depth) {
        // Without planes, an aspect has no subresource of its own to name.
        if (!job_.shared.adapter.hasPlanes() || !(stencil || depth)) {
            return;
        }
        Image& image = job_.image(begin_.at);
        // A resolve may have changed its state.
        prepareAttachment();
        const D3D12_RECT area = toDx(info_.area);
        const bool whole = info_.area == info_.extent;
        for (const Aspect aspect : aspectsAmong(stencil, depth)) {
            for (int layer = 0; layer < begin_.layers; ++layer) {
                const D3D12_DISCARD_REGION region{
                    whole ? 0U : 1U, whole ? nullptr : &area,
                    image.subresource(begin_.at.plusLayers(layer), aspect), 1};
                RECORDED(job_.commands(), DiscardResource)(image.resource(), &region);
            }
        }
    }

    void resolve() {
        if (!begin_.resolveTo) {
            return;
        }
        Image& from = job_.image(begin_.at);
        Image& to = job_.image(*begin_.resolveTo);
        from.prepare(job_.commands(), D3D12_RESOURCE_STATE_RESOLVE_SOURCE);
        to.prepare(job_.commands(), D3D12_RESOURCE_STATE_RESOLVE_DEST);
        D3D12_RECT area = toDx(info_.area);
        for (const Aspect aspect : aspectsAmong(begin_.stencil.resolve != ResolveMode::None,
                                                begin_.depth.resolve != ResolveMode::None)) {
            RECORDED(as<ID3D12GraphicsCommandList1>(job_.current().list()),
                     ResolveSubresourceRegion)
            (to.resource(), to.subresource(*begin_.resolveTo, aspect), area.left, area.top,
             from.resource(), from.subresource(begin_.at, aspect), &area,
             toDx(info_.target.format).views[indexOf(aspect)],
             begin_.use(aspect).resolve == ResolveMode::Max ? D3D12_RESOLVE_MODE_MAX
                                                            : D3D12_RESOLVE_MODE_MIN);
        }
    }

    JobResources& job_;
    const Pass& pass_;
    const PassInfo& info_;
    const BeginPass& begin_;
    bool attached_;
    std::array<float, 4> clearColor_{};
    D3D12_CPU_DESCRIPTOR_HANDLE depthStencil_{};
    std::vector<D3D12_CPU_DESCRIPTOR_HANDLE> colors_;
};

} // namespace

void recordPass(JobResources& job, const Pass& pass) { PassRecorder(job, pass).record(); }

} // namespace stencil::d3d12
