#include "backends/webgl/webgl_job.hpp"
#include "reference/queried_state.hpp"

#include <fmt/format.h>

namespace stencil::webgl {
namespace {

/// `first` is the index of the first of seven results, in the order of `kQueriedFaceFields`.
FaceState queriedFace(const web::Answer& answer, std::size_t first) {
    constexpr std::int64_t kNever = 0x200;
    constexpr std::array<std::int64_t, 8> kOps{0x1E00, 0,      0x1E01, 0x1E02,
                                               0x1E03, 0x150A, 0x8507, 0x8508};
    const auto op = [&](std::size_t field) {
        return static_cast<StencilOp>(
            std::find(kOps.begin(), kOps.end(), answer.number(first + field)) - kOps.begin());
    };
    return {static_cast<CompareOp>(answer.number(first) - kNever),
            op(1),
            op(2),
            op(3),
            static_cast<std::int32_t>(answer.number(first + 4)),
            static_cast<std::uint32_t>(answer.number(first + 5)),
            static_cast<std::uint32_t>(answer.number(first + 6))};
}

class PassWriter {
  public:
    PassWriter(JobWriter& job, const Pass& pass)
        : job_(job), gl_(job.gl), sender_(job.context.state), pass_(pass), info_(pass.info),
          begin_(pass.info.begin),
          part_(info_.area == info_.extent ? std::nullopt : std::optional(info_.area)) {}

    void write() {
        bind();
        load();
        for (const Step& step : pass_.steps) {
            step.begin();
            step.clear != nullptr ? clear(step) : draw(step);
        }
        store();
    }

  private:
    void bind() {
        job_.images.bind("DRAW_FRAMEBUFFER",
                         {begin_.at, info_.hasStencil, info_.hasDepth,
                          info_.hasColor ? std::optional(info_.colorAt) : std::nullopt});
    }

    void load() {
        invalidate(begin_.stencil.load == LoadOp::DontCare, begin_.depth.load == LoadOp::DontCare);
        if (const auto& color = begin_.clearColor; color && info_.hasColor) {
            sender_.unmask(gl_, part_);
            const auto [red, green, blue, alpha] = *color;
            gl_("clearColor", unitOf(red), unitOf(green), unitOf(blue), unitOf(alpha));
            gl_("clear", gl_["COLOR_BUFFER_BIT"]);
        }
        if (begin_.loadedStencil() || begin_.loadedDepth()) {
            sender_.unmask(gl_, part_);
            job_.clear(begin_.loadedStencil(), begin_.loadedDepth());
        }
    }

    void store() {
        const bool dropsStencil = begin_.stencil.store == StoreOp::DontCare;
        const bool dropsDepth = begin_.depth.store == StoreOp::DontCare;
        if (begin_.resolveTo) {
            const Rect& area = info_.area;
            job_.blit(begin_.at, area, *begin_.resolveTo,
                      {area.x, area.y, area.right(), area.bottom()},
                      bufferBits(gl_, begin_.stencil.resolve != ResolveMode::None,
                                 begin_.depth.resolve != ResolveMode::None));
        }
        if (dropsStencil || dropsDepth) {
            bind();
            invalidate(dropsStencil, dropsDepth);
        }
    }

    /// WebGL 1 has no such call, and keeping the contents is allowed.
    void invalidate(bool stencil, bool depth) const {
        const bool isCanvas = info_.target.storage == Storage::Window;
        std::vector<Name> points;
        for (const Aspect aspect : aspectsAmong(stencil, depth)) {
            const std::string buffer = aspect == Aspect::Stencil ? "STENCIL" : "DEPTH";
            points.push_back(gl_[isCanvas ? buffer : buffer + "_ATTACHMENT"]);
        }
        if (points.empty() || !gl_.isSecondVersion) {
            return;
        }
        if (part_) {
            gl_("invalidateSubFramebuffer", gl_["DRAW_FRAMEBUFFER"], points, part_->x, part_->y,
                part_->width, part_->height);
        } else {
            gl_("invalidateFramebuffer", gl_["DRAW_FRAMEBUFFER"], points);
        }
    }

    State stateOf(const Step& step) const {
        State state = *step.state;
        state.viewport = info_.viewport(state);
        state.scissor = state.scissor ? info_.scissor(state) : part_;
        const bool keepsColor = !gl_.isSecondVersion || info_.target.storage == Storage::Window;
        state.colorMask = keepsColor && !info_.hasColor ? 0 : state.colorMask;
        return state;
    }

    void clear(const Step& step) {
        State state = stateOf(step);
        const std::vector<Rect>& rects = step.clear->rects;
        for (std::size_t i = 0; i < std::max<std::size_t>(rects.size(), 1); ++i) {
            state.scissor = rects.empty() ? state.scissor : rects[i];
            sender_.send(gl_, state, job_.scene.route.bothFacesFirst);
            job_.clear(step.clear->stencil, step.clear->depth);
        }
    }

    void draw(const Step& step) {
        const Draw& draw = *step.draw;
        sender_.send(gl_, stateOf(step), job_.scene.route.bothFacesFirst);
        sender_.sendDepthBias(gl_, depthBiasUnits(step.state->depthBias, info_.target.format));
        const bool fetchesArray = draw.shader.effect == Effect::Fetch &&
                                  job_.images.bindSource(draw.shader.source).isArray();
        job_.context.useProgram(gl_, step, fetchesArray);
        if (draw.queryState) {
            queryState();
        }
        if (draw.mayBeRefused) {
            job_.expectNoError();
        }
        if (draw.occlusionQuery) {
            job_.queries.push_back(gl_.make(fmt::format("query{}", step.query), "createQuery"));
            gl_("beginQuery", gl_["ANY_SAMPLES_PASSED"], job_.queries.back());
        }
        for (const DrawRange& range : job_.list.rangesOf(step)) {
            issue(draw, range);
        }
        if (draw.mayBeRefused) {
            measureRefusal();
        }
        if (draw.occlusionQuery) {
            gl_("endQuery", gl_["ANY_SAMPLES_PASSED"]);
            measure(
                gl_.script.ask(web::services(), "queryResult", gl_.context, job_.queries.back()));
        }
    }

    void measure(std::size_t index) {
        job_.measurers.emplace_back([index](const web::Answer& answer, auto& values) {
            values.push_back(answer.number(index));
        });
    }

    void measureRefusal() {
        job_.measurers.emplace_back(
            [index = gl_.ask("getError")](const web::Answer& answer, auto& values) {
                constexpr std::int64_t kInvalidOperation = 0x502;
                constexpr std::int64_t kInvalidFramebufferOperation = 0x506;
                const std::int64_t error = answer.number(index);
                const bool isRefused =
                    error == kInvalidOperation || error == kInvalidFramebufferOperation;
                checkError(isRefused ? 0 : error);
                values.push_back(isRefused ? 1 : 0);
            });
    }

    void queryState() {
        const StencilValue max = info_.hasStencil ? 0xFF : 0;
        for (const std::string prefix : {"STENCIL_", "STENCIL_BACK_"}) {
            const std::size_t first = gl_.ask("getParameter", gl_[prefix + "FUNC"]);
            for (const char* field :
                 {"FAIL", "PASS_DEPTH_FAIL", "PASS_DEPTH_PASS", "REF", "VALUE_MASK", "WRITEMASK"}) {
                gl_.ask("getParameter", gl_[prefix + field]);
            }
            job_.measurers.emplace_back([=](const web::Answer& answer, auto& values) {
                const auto queried = queriedValues(queriedFace(answer, first), max);
                values.insert(values.end(), queried.begin(), queried.end());
            });
        }
        measure(gl_.ask("getParameter", gl_["STENCIL_BITS"]));
    }

    void issue(const Draw& draw, const DrawRange& range) const {
        const Name mode = gl_[nameList("TRIANGLES", "TRIANGLE_STRIP", "TRIANGLE_FAN", "LINES",
                                       "POINTS")[indexOf(draw.primitive)]];
        const std::size_t offset = range.first * sizeof(std::uint32_t);
        const Name instancer =
            gl_.isSecondVersion ? gl_.context : gl_.nameOf("ANGLE_instanced_arrays");
        const std::string instanced = gl_.isSecondVersion ? "Instanced" : "InstancedANGLE";
        if (isIndexed(draw.call) && draw.instances > 1) {
            gl_.script.call(instancer, "drawElements" + instanced, mode, range.count,
                            gl_["UNSIGNED_INT"], offset, draw.instances);
        } else if (isIndexed(draw.call)) {
            gl_("drawElements", mode, range.count, gl_["UNSIGNED_INT"], offset);
        } else if (draw.instances > 1) {
            gl_.script.call(instancer, "drawArrays" + instanced, mode, range.first, range.count,
                            draw.instances);
        } else {
            gl_("drawArrays", mode, range.first, range.count);
        }
    }

    JobWriter& job_;
    const Gl& gl_;
    StateSender& sender_;
    const Pass& pass_;
    const PassInfo& info_;
    const BeginPass& begin_;
    /// The pass's area, unless that is everything.
    std::optional<Rect> part_;
};

} // namespace

void writePass(JobWriter& job, const Pass& pass) { PassWriter(job, pass).write(); }

} // namespace stencil::webgl
