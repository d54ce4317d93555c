#include "backends/d3d11/d11_pass.hpp"

#include "backends/direct3d/dxgi_formats.hpp"
#include "backends/parallel_recording.hpp"

namespace stencil::d3d11 {
namespace {

class PassRunner {
  public:
    PassRunner(JobResources& job, const Pass& pass)
        : job_(job), immediate_(job.shared.immediate), pass_(pass), info_(pass.info),
          begin_(pass.info.begin) {}

    void run() {
        makeViews();
        immediate_.bindTargets(views_);
        load();
        runSteps();
        immediate_.endPass();
        resolveColor();
        discard(begin_.stencil.store == StoreOp::DontCare, begin_.depth.store == StoreOp::DontCare);
    }

  private:
    void makeViews() {
        if (info_.hasStencil || info_.hasDepth) {
            const bool locksStencil = info_.hasStencil && begin_.stencil.readOnly;
            const UINT flags = (locksStencil ? UINT{D3D11_DSV_READ_ONLY_STENCIL} : 0) |
                               (begin_.depth.readOnly ? UINT{D3D11_DSV_READ_ONLY_DEPTH} : 0);
            views_.depthStencil =
                job_.image(begin_.at).depthStencilView(begin_.at, begin_.layers, flags);
        }
        if (info_.hasColor) {
            views_.color = job_.image(info_.colorAt, Aspect::Color)
                               .renderTargetView(info_.colorAt, begin_.layers);
        }
        for (const Step& step : pass_.steps) {
            if (step.clear != nullptr && step.clear->layer) {
                views_.layers[&step] = job_.image(begin_.at).depthStencilView(
                    begin_.at.plusLayers(*step.clear->layer), 1);
            } else if (step.variant.effect == Effect::Mark) {
                views_.marks = job_.marksView();
            } else if (step.variant.effect == Effect::Fetch) {
                const Source& source = step.draw->shader.source;
                views_.sources[&step] = job_.image(source.at, source.aspect).shaderView(source);
            }
        }
        // The marks take the slot after the first colour.
        if (pass_.route.extraColor && info_.hasColor && begin_.layers == 1 &&
            views_.marks == nullptr) {
            // No shader writes to it and nothing reads it, so what it holds does not matter.
            views_.extraColor =
                Image(job_.shared.adapter, {colorLike(job_.scene, info_.colorAt), true})
                    .renderTargetView({}, 1);
        }
    }

    void load() {
        discard(begin_.stencil.load == LoadOp::DontCare, begin_.depth.load == LoadOp::DontCare);
        immediate_.clear(views_.depthStencil.Get(), begin_.loadedStencil(), begin_.loadedDepth());
        if (begin_.clearColor && info_.hasColor) {
            std::array<float, 4> color{};
            std::transform(begin_.clearColor->begin(), begin_.clearColor->end(), color.begin(),
                           unitOf);
            RECORDED(immediate_, ClearRenderTargetView)(views_.color.Get(), color.data());
        }
    }

    /// A view is discarded as a whole, with all its aspects.
    void discard(bool stencil, bool depth) {
        if ((stencil || depth) && stencil == info_.hasStencil && depth == info_.hasDepth &&
            info_.area == info_.extent) {
            immediate_.discard(views_.depthStencil.Get());
        }
    }

    void runSteps() {
        if (pass_.route.recording == Recording::Threads) {
            std::array<ComPtr<ID3D11CommandList>, kRecordingThreads> lists;
            recordInParallel(pass_.steps, [&](std::size_t part, std::span<const Step> steps) {
                lists[part] = commandListOf(steps);
            });
            for (const ComPtr<ID3D11CommandList>& list : lists) {
                immediate_.execute(list.Get(), pass_.route.restoreState);
            }
        } else if (pass_.route.restoreState) {
            alternateWithCommandLists();
        } else if (pass_.route.recording == Recording::Secondary) {
            immediate_.execute(commandListOf(pass_.steps).Get(), false);
        } else {
            immediate_.record(job_.drawing, pass_, views_, pass_.steps);
        }
    }

    void alternateWithCommandLists() {
        for (std::size_t i = 0; i < pass_.steps.size(); ++i) {
            const std::span<const Step> step = std::span(pass_.steps).subspan(i, 1);
            if (i % 2 == 0) {
                immediate_.record(job_.drawing, pass_, views_, step);
            } else {
                immediate_.execute(commandListOf(step).Get(), true);
            }
        }
    }

    ComPtr<ID3D11CommandList> commandListOf(std::span<const Step> steps) const {
        Context deferred = job_.shared.newDeferredContext();
        deferred.record(job_.drawing, pass_, views_, steps);
        return deferred.finish();
    }

    void resolveColor() {
        if (begin_.resolveTo) {
            const Image& from = job_.image(info_.colorAt, Aspect::Color);
            const Image& to = job_.image(*begin_.resolveTo, Aspect::Color);
            RECORDED(immediate_, ResolveSubresource)
            (to.texture(), to.subresource(*begin_.resolveTo), from.texture(),
             from.subresource(info_.colorAt), direct3d::toDx(Format::None).attachment);
        }
    }

    JobResources& job_;
    Context& immediate_;
    const Pass& pass_;
    const PassInfo& info_;
    const BeginPass& begin_;
    PassViews views_;
};

} // namespace

void runPass(JobResources& job, const Pass& pass) { PassRunner(job, pass).run(); }

} // namespace stencil::d3d11
