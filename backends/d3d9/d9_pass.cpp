#include "backends/d3d9/d9_pass.hpp"

#include <utility>

namespace stencil::d3d9 {
namespace {

/// From BeginScene to EndScene.
class SceneScope {
  public:
    explicit SceneScope(IDirect3DDevice9& device) : device_(device) {
        check(RECORDED(device, BeginScene)(), "BeginScene");
    }
    ~SceneScope() { RECORDED(device_, EndScene)(); }
    SceneScope(const SceneScope&) = delete;
    SceneScope& operator=(const SceneScope&) = delete;

  private:
    IDirect3DDevice9& device_;
};

bool testsAlike(const FaceState& one, const FaceState& other) {
    return one.compare == other.compare && one.fail == other.fail &&
           one.depthFail == other.depthFail && one.pass == other.pass;
}

/// How a draw's two faces are fitted into the device's states.
struct Sides {
    Face main = Face::Front;
    bool twoSided = false;
    /// Then the main states are set anew for each run of triangles that wind alike.
    bool splitsByWinding = false;
};

class PassRunner {
  public:
    PassRunner(JobResources& job, const Pass& pass)
        : job_(job), device_(job.session.device()), caps_(job.session.adapter().caps), pass_(pass),
          info_(pass.info), begin_(pass.info.begin),
          colorAt_(info_.hasColor ? info_.colorAt : begin_.at),
          whole_(job.scene.extentOf(colorAt_)), viewport_(whole_), scissor_(whole_) {}

    void run() {
        bindSurfaces();
        {
            const SceneScope scope(device_);
            load();
            for (const Step& step : pass_.steps) {
                step.begin();
                step.clear != nullptr ? clear(step) : draw(step);
            }
        }
        job_.session.pixelStage().unbindTexture();
        if (begin_.resolveTo) {
            check(RECORDED(device_,
                           StretchRect)(job_.surfaces(colorAt_).color(colorAt_), nullptr,
                                        job_.surfaces(*begin_.resolveTo).color(*begin_.resolveTo),
                                        nullptr, D3DTEXF_NONE),
                  "StretchRect");
        }
    }

  private:
    /// SetRenderTarget makes the viewport and the scissor rectangle as large as the target.
    void bindSurfaces() {
        check(RECORDED(device_, SetRenderTarget)(0, job_.surfaces(colorAt_).color(colorAt_)),
              "SetRenderTarget");
        const bool isAttached = info_.hasStencil || info_.hasDepth;
        check(RECORDED(device_, SetDepthStencilSurface)(
                  isAttached ? job_.surfaces(begin_.at).depthStencil(begin_.at) : nullptr),
              "SetDepthStencilSurface");
    }

    void load() {
        const std::optional<Color> color = info_.hasColor ? begin_.clearColor : std::nullopt;
        if (!begin_.loadedStencil() && !begin_.loadedDepth() && !color) {
            return;
        }
        // A load op obeys no state. A clear obeys the scissor, and the manual is silent on most
        // masks.
        states_ = {{D3DRS_SCISSORTESTENABLE, FALSE}};
        if (info_.target.samples > 1) {
            states_.emplace_back(D3DRS_MULTISAMPLEMASK, kAllBits);
        }
        if (begin_.loadedStencil() || begin_.loadedDepth()) {
            states_.insert(states_.end(),
                           {{D3DRS_STENCILWRITEMASK, kAllBits}, {D3DRS_ZWRITEENABLE, TRUE}});
        }
        if (color) {
            states_.emplace_back(D3DRS_COLORWRITEENABLE, 0xF);
        }
        job_.session.states().set(states_);
        Clear loaded{begin_.loadedStencil(), begin_.loadedDepth()};
        if (info_.area != whole_) {
            loaded.rects = {info_.area};
        }
        check(callClear(loaded, color), "Clear");
    }

    HRESULT callClear(const Clear& clear, std::optional<Color> color) const {
        std::vector<D3DRECT> rects;
        rects.reserve(clear.rects.size());
        for (const Rect& rect : clear.rects) {
            rects.push_back({rect.x, rect.y, rect.right(), rect.bottom()});
        }
        const DWORD flags = (clear.stencil ? D3DCLEAR_STENCIL : 0) |
                            (clear.depth ? D3DCLEAR_ZBUFFER : 0) | (color ? D3DCLEAR_TARGET : 0);
        // The value must be within the format's range.
        const DWORD max = (1U << stencilBitsOf(info_.target.format)) - 1;
        return RECORDED(device_, Clear)(
            static_cast<DWORD>(rects.size()), rects.empty() ? nullptr : rects.data(), flags,
            toDx(color.value_or(Color{})), clear.depth.value_or(kDecoyDepth),
            clear.stencil.value_or(kDecoyStencil) & max);
    }

    /// A viewport must lie on the render target, and have some pixels. Where the scene's has none
    /// there, an empty scissor keeps all out.
    void setBounds(const State& state, Rect scissor) {
        const Rect viewport = intersection(info_.viewport(state), info_.extent);
        if (viewport.empty()) {
            scissor = {};
        } else if (std::exchange(viewport_, viewport) != viewport) {
            const D3DVIEWPORT9 box{static_cast<DWORD>(viewport.x),
                                   static_cast<DWORD>(viewport.y),
                                   static_cast<DWORD>(viewport.width),
                                   static_cast<DWORD>(viewport.height),
                                   0,
                                   1};
            check(RECORDED(device_, SetViewport)(&box), "SetViewport");
        }
        const bool isScissored = state.scissor || scissor != whole_;
        states_.emplace_back(D3DRS_SCISSORTESTENABLE, isScissored);
        if (isScissored && std::exchange(scissor_, scissor) != scissor) {
            const RECT box{scissor.x, scissor.y, scissor.right(), scissor.bottom()};
            check(RECORDED(device_, SetScissorRect)(&box), "SetScissorRect");
        }
    }

    void clear(const Step& step) {
        states_.clear();
        setBounds(*step.state, info_.scissor(*step.state));
        addCommonStates(*step.state, info_, states_);
        job_.session.states().set(states_, pass_.route.stateBlocks);
        const HRESULT result = callClear(*step.clear, std::nullopt);
        if (info_.lacksAspectOf(*step.clear)) {
            job_.noteRefusal(FAILED(result));
        } else {
            check(result, "Clear");
        }
    }

    Sides sidesOf(const Draw& draw, const State& state) const {
        const bool differ = !testsAlike(state.front, state.back);
        // Two-sided mode goes with no culling.
        const bool mayBeTwoSided = (caps_.StencilCaps & D3DSTENCILCAPS_TWOSIDED) != 0 &&
                                   !pass_.route.oneSided && state.cull == CullMode::None;
        if (!isPolygon(draw.primitive)) {
            // Lines and points must ignore the mode.
            return {Face::Front, differ && mayBeTwoSided};
        }
        if (state.cull != CullMode::None) {
            return {state.culls(Face::Front) ? Face::Back : Face::Front};
        }
        return {state.faceOf(Winding::Clockwise), differ && mayBeTwoSided,
                differ && !mayBeTwoSided};
    }

    void draw(const Step& step) {
        const Draw& draw = *step.draw;
        const State& state = *step.state;
        states_.clear();
        // Vertices that are already transformed need not be clipped to the viewport.
        setBounds(state, intersection(info_.scissor(state), info_.viewport(state)));
        addCommonStates(state, info_, states_);
        const Place& source = draw.shader.source.at;
        job_.session.pixelStage().prepare(step, pass_.route.alphaTest,
                                          draw.shader.effect == Effect::Fetch
                                              ? job_.surfaces(source).texture(source.layer)
                                              : nullptr,
                                          info_.extent, states_);
        const Sides sides = sidesOf(draw, state);
        addFaceStates(state, sides.main, sides.twoSided, states_);
        job_.session.states().set(states_, pass_.route.stateBlocks);

        IDirect3DQuery9* query = draw.occlusionQuery ? &job_.newOcclusionQuery() : nullptr;
        if (query != nullptr) {
            check(RECORDED(query, Issue)(D3DISSUE_BEGIN), "Issue");
        }
        for (const DrawRange& range : job_.list.rangesOf(step)) {
            drawRange(step, range, sides.splitsByWinding);
        }
        if (query != nullptr) {
            check(RECORDED(query, Issue)(D3DISSUE_END), "Issue");
        }
    }

    void drawRange(const Step& step, const DrawRange& range, bool splitsByWinding) {
        const Draw& draw = *step.draw;
        checkWithinGuardBand(draw, range);
        const std::vector<DrawCallPart> parts = job_.geometry.partsOf(draw, range, splitsByWinding);
        for (int instance = 0; instance < draw.instances; ++instance) {
            for (const DrawCallPart& part : parts) {
                if (splitsByWinding) {
                    states_.clear();
                    addFaceStates(*step.state, step.state->faceOf(part.winding), false, states_);
                    job_.session.states().set(states_, pass_.route.stateBlocks);
                }
                callDraw(draw, part);
            }
        }
    }

    void checkWithinGuardBand(const Draw& draw, const DrawRange& range) const {
        if ((caps_.PrimitiveMiscCaps & D3DPMISCCAPS_CLIPTLVERTS) != 0) {
            return;
        }
        const Rect band{static_cast<int>(caps_.GuardBandLeft), static_cast<int>(caps_.GuardBandTop),
                        static_cast<int>(caps_.GuardBandRight - caps_.GuardBandLeft),
                        static_cast<int>(caps_.GuardBandBottom - caps_.GuardBandTop)};
        if (!job_.geometry.fits(draw, range, band.empty() ? viewport_ : band)) {
            throw Unsupported(
                "the device lacks: clipping of transformed vertices beyond its guard band");
        }
    }

    void callDraw(const Draw& draw, const DrawCallPart& part) const {
        const auto vertices = static_cast<UINT>(job_.geometry.vertices.size());
        if (part.primitives > caps_.MaxPrimitiveCount ||
            (isIndexed(draw.call) && vertices > caps_.MaxVertexIndex)) {
            throw Unsupported("the device lacks: so many primitives in one call");
        }
        const D3DPRIMITIVETYPE type =
            std::array{D3DPT_TRIANGLELIST, D3DPT_TRIANGLESTRIP, D3DPT_TRIANGLEFAN, D3DPT_LINELIST,
                       D3DPT_POINTLIST}[indexOf(draw.primitive)];
        if (isIndexed(draw.call)) {
            check(RECORDED(device_, DrawIndexedPrimitive)(type, 0, 0, vertices, part.first,
                                                          part.primitives),
                  "DrawIndexedPrimitive");
        } else {
            check(RECORDED(device_, DrawPrimitive)(type, part.first, part.primitives),
                  "DrawPrimitive");
        }
    }

    JobResources& job_;
    IDirect3DDevice9& device_;
    const D3DCAPS9& caps_;
    const Pass& pass_;
    const PassInfo& info_;
    const BeginPass& begin_;
    Place colorAt_;
    Rect whole_;
    // What the device has
    Rect viewport_;
    Rect scissor_;
    /// Of the current step. It is kept to save allocations.
    StateList states_;
};

} // namespace

void runPass(JobResources& job, const Pass& pass) { PassRunner(job, pass).run(); }

void clearImage(JobResources& job, const ClearImage& clear) {
    for (const Place& place : placesOf(clear)) {
        const BeginPass begin{.at = place,
                              .stencil = {.load = clear.stencil ? LoadOp::Clear : LoadOp::Load},
                              .depth = {.load = clear.depth ? LoadOp::Clear : LoadOp::Load},
                              .clearStencil = clear.stencil.value_or(0),
                              .clearDepth = clear.depth.value_or(0)};
        runPass(job, {PassInfo(job.scene, begin)});
    }
}

} // namespace stencil::d3d9
