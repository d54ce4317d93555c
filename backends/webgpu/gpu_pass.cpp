#include "backends/webgpu/gpu_job.hpp"

namespace stencil::webgpu {
namespace {

/// What a pass or a bundle has been given. Executing a bundle leaves the pass with none of it.
struct Bindings {
    Name pipeline;
    std::optional<std::size_t> paramsOffset;
    bool hasVertices = false;
    bool hasIndices = false;
};

/// Only draws come here, since the plan draws each clear.
class PassWriter {
  public:
    PassWriter(JobWriter& job, const Pass& pass)
        : job_(job), script_(job.script), steps_(pass.steps), info_(pass.info),
          usesBundles_(pass.route.recording == Recording::Bundle), viewport_(info_.extent),
          scissor_(info_.extent) {}

    void write() {
        script_.make(pass_.text, job_.encoder(), "beginRenderPass", descriptor());
        for (const Step& step : steps_) {
            step.begin();
            draw(step);
        }
        onPass("end");
    }

  private:
    Json descriptor() {
        Json described{{"colorAttachments", Json::array()}};
        if (info_.hasColor) {
            described["colorAttachments"].push_back(colorAttachment());
        }
        if (info_.hasStencil || info_.hasDepth) {
            described["depthStencilAttachment"] = depthStencilAttachment();
        }
        if (std::any_of(steps_.begin(), steps_.end(),
                        [](const Step& step) { return step.draw->occlusionQuery; })) {
            described["occlusionQuerySet"] = job_.queries;
        }
        return described;
    }

    Json colorAttachment() {
        const auto [red, green, blue, alpha] = info_.begin.clearColor.value_or(Color{});
        return {{"view", job_.viewOf(info_.colorAt, Aspect::Color)},
                {"loadOp", info_.begin.clearColor ? "clear" : "load"},
                {"clearValue", {unitOf(red), unitOf(green), unitOf(blue), unitOf(alpha)}},
                {"storeOp", "store"}};
    }

    Json depthStencilAttachment() {
        const BeginPass& begin = info_.begin;
        Json described{{"view", job_.viewOf(begin.at, Aspect::Stencil)},
                       {"stencilClearValue", begin.loadedStencil().value_or(kDecoyStencil)},
                       {"depthClearValue", begin.loadedDepth().value_or(kDecoyDepth)}};
        for (const Aspect aspect : aspectsAmong(info_.hasStencil, info_.hasDepth)) {
            const AspectUse& use = begin.use(aspect);
            const std::string name(nameOf(aspect));
            if (use.readOnly) {
                described[name + "ReadOnly"] = true;
                continue;
            }
            // A store op takes the whole view, whatever the pass's area.
            const bool discards = use.store == StoreOp::DontCare && info_.area == info_.extent;
            described[name + "LoadOp"] = use.load == LoadOp::Clear ? "clear" : "load";
            described[name + "StoreOp"] = discards ? "discard" : "store";
        }
        return described;
    }

    /// For what a bundle cannot hold.
    template <class... Arguments>
    void onPass(std::string_view method, const Arguments&... arguments) {
        if (std::exchange(isInBundle_, false)) {
            script_.call(pass_, "executeBundles",
                         std::vector{script_.make("bundle", bundle_, "finish")});
            bound_ = {};
        }
        script_.call(pass_, method, arguments...);
    }

    template <class... Arguments>
    void record(std::string_view method, const Arguments&... arguments) {
        if (usesBundles_ && !std::exchange(isInBundle_, true)) {
            script_.make(bundle_.text, device(), "createRenderBundleEncoder",
                         attachmentLayoutOf(info_));
        }
        script_.call(usesBundles_ ? bundle_ : pass_, method, arguments...);
    }

    /// Whether it has changed.
    template <class Value> static bool update(Value& held, const Value& wanted) {
        return std::exchange(held, wanted) != wanted;
    }

    void draw(const Step& step) {
        sendPassState(*step.state);
        if (step.draw->occlusionQuery) {
            onPass("beginOcclusionQuery", step.query);
        }
        bind(step);
        for (const DrawRange& range : job_.list.rangesOf(step)) {
            issue(*step.draw, range);
        }
        if (step.draw->occlusionQuery) {
            onPass("endOcclusionQuery");
        }
    }

    void sendPassState(const State& state) {
        if (update(viewport_, info_.viewport(state))) {
            onPass("setViewport", viewport_.x, viewport_.y, viewport_.width, viewport_.height, 0,
                   1);
        }
        const Rect scissor = info_.scissor(state);
        if (update(scissor_, scissor.empty() ? Rect{} : scissor)) {
            onPass("setScissorRect", scissor_.x, scissor_.y, scissor_.width, scissor_.height);
        }
        if (update(reference_, static_cast<std::uint32_t>(state.front.reference))) {
            onPass("setStencilReference", reference_);
        }
    }

    void bind(const Step& step) {
        if (update(bound_.pipeline, job_.pipelines.pipelineOf(script_, job_.scene, info_, step))) {
            record("setPipeline", bound_.pipeline);
        }
        const std::size_t offset = job_.paramsOffsets.at(&step);
        if (update(bound_.paramsOffset, std::optional(offset))) {
            record("setBindGroup", 0, job_.paramsGroup, std::array{offset});
        }
        if (update(bound_.hasVertices, true)) {
            record("setVertexBuffer", 0, job_.vertices);
        }
        if (isIndexed(step.draw->call) && update(bound_.hasIndices, true)) {
            record("setIndexBuffer", job_.indices, "uint32");
        }
        const Shader& shader = step.draw->shader;
        if (const auto layout = job_.pipelines.layoutOfResource(script_, job_.scene, shader)) {
            const Json entry{{"binding", 0}, {"resource", resourceOf(shader)}};
            record("setBindGroup", 1,
                   script_.make("resource", device(), "createBindGroup",
                                Json{{"layout", *layout}, {"entries", Json::array({entry})}}));
        }
    }

    /// Compatibility mode binds only views of every layer.
    Json resourceOf(const Shader& shader) {
        if (shader.effect == Effect::Mark) {
            return {{"buffer", job_.marks}};
        }
        const Source& source = shader.source;
        return script_.make("sourceView", JobWriter::textureOf(source.at.target, source.aspect),
                            "createView",
                            Json{{"aspect", nameList("stencil-only", "depth-only",
                                                     "all")[indexOf(source.aspect)]}});
    }

    void issue(const Draw& draw, const DrawRange& range) {
        const std::string method = isIndexed(draw.call) ? "drawIndexed" : "draw";
        if (isIndirect(draw.call)) {
            record(method + "Indirect", job_.arguments, range.arguments);
        } else {
            record(method, range.count, draw.instances, range.first);
        }
    }

    JobWriter& job_;
    Script& script_;
    const std::vector<Step>& steps_;
    const PassInfo& info_;
    const Name pass_{"pass"};
    const Name bundle_{"bundleEncoder"};
    bool usesBundles_;
    bool isInBundle_ = false;
    Bindings bound_;
    // Each pass starts with these.
    Rect viewport_;
    Rect scissor_;
    std::uint32_t reference_ = 0;
};

} // namespace

void writePass(JobWriter& job, const Pass& pass) {
    if (pass.steps.empty() || !pass.steps.front().draw->mayBeRefused) {
        PassWriter(job, pass).write();
        return;
    }
    // An error spoils its whole command buffer, so the draw gets one of its own.
    job.submit();
    job.script.call(device(), "pushErrorScope", "validation");
    PassWriter(job, pass).write();
    job.submit();
    job.refusals[pass.steps.front().draw] = job.script.ask(web::services(), "popError", device());
}

} // namespace stencil::webgpu
