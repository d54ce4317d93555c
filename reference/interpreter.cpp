#include "reference/canvas.hpp"
#include "reference/equation.hpp"
#include "reference/queried_state.hpp"
#include "reference/rasteriser.hpp"
#include "reference/refusal.hpp"

#include <bit>
#include <limits>

namespace stencil {
namespace {

class Interpreter {
  public:
    Interpreter(const Scene& scene, const Dialect& dialect, Canvas& canvas)
        : scene_(scene), dialect_(dialect), rules_(rulesOf(dialect.api)), canvas_(canvas) {}

    Expected run() && {
        for (command_ = 0; command_ < scene_.commands.size(); ++command_) {
            canvas_.beginCommand(command_);
            std::visit(*this, scene_.commands[command_]);
        }
        if (rules_.mayClipAtFirstCentres) {
            forgetSamplesOutOfReach();
        }
        return std::move(expected_);
    }

    void operator()(const Upload& upload) {
        canvas_.upload({upload.at, upload.area.value_or(scene_.extentOf(upload.at)), "upload"},
                       upload, maxOf(upload.at));
    }

    void operator()(const BeginPass& begin) {
        pass_.emplace(scene_, begin);
        mayLoseStencil_ = false;
        for (const int layer : begin.usedLayers()) {
            const Place place = begin.at.plusLayers(layer);
            drop({place, pass_->area, "load op dont_care"}, begin.stencil.load == LoadOp::DontCare,
                 begin.depth.load == LoadOp::DontCare);
            clear({place, pass_->area, "load op clear"}, begin.loadedStencil(),
                  begin.loadedDepth());
            if (begin.clearColor && pass_->hasColor) {
                canvas_.fill({pass_->colorAt.plusLayers(layer), pass_->area, "colour clear"},
                             {.color = Shade{*begin.clearColor, 1}});
            }
        }
    }

    void operator()(const EndPass&) {
        const BeginPass& begin = pass_->begin;
        if (begin.resolveTo && dialect_.statedRulesOnly) {
            forgetResolvesOfSkippedViews();
        }
        for (const int layer : begin.usedLayers()) {
            const Place place = begin.at.plusLayers(layer);
            if (begin.resolveTo) {
                canvas_.resolve({begin.resolveTo->plusLayers(layer), pass_->area, "resolve"}, place,
                                begin);
            }
            dropByStoreOps({place, pass_->area, "store op dont_care"});
            forget({place, pass_->area, "store op none"}, mayLoseStencil_, false);
        }
    }

    void operator()(const SetState& set) { state_ = set.state; }

    void operator()(const Draw& draw) {
        if (draw.queryState && rules_.hasStateQueries) {
            expectQueriedState();
        }
        mayLoseStencil_ = mayLoseStencil_ || keepsUnderStoreNone();
        DrawTotals totals;
        const bool refused =
            draw.mayBeRefused && isRefused(state_, *pass_, rules_, maxOf(pass_->begin.at));
        if (draw.mayBeRefused) {
            const std::uint64_t count = refused ? 1 : 0;
            expect("number of refused draws", {count, count});
        }
        if (draw.condition.value_or(true) && !state_.rasterizerDiscard && !refused) {
            const bool everyLayer = pass_->begin.layering == Layering::Multiview;
            const State state = stateInEffect();
            for (const int layer :
                 everyLayer ? pass_->begin.usedLayers() : std::vector{draw.layer}) {
                canvas_.draw({draw, state, *pass_, layer}, totals);
            }
        }
        expected_.advisory = expected_.advisory || totals.advisory;
        if (draw.occlusionQuery) {
            expectOcclusion(draw, totals.counted);
        }
        if (draw.shader.effect == Effect::Mark) {
            expect("pixels marked by the shader", totals.marked);
        }
    }

    void operator()(const Clear& command) {
        const bool obeys = rules_.clearsObeyState;
        if (!command.condition.value_or(true) || (obeys && state_.rasterizerDiscard)) {
            return;
        }
        const bool refused = rules_.refusesClearOfMissingAspect && pass_->lacksAspectOf(command);
        if (refused) {
            expect("number of refused clears", {1, 1});
        }
        const bool writesDepth = pass_->hasDepth && (!obeys || state_.depthWrite);
        const std::optional<float> depth = writesDepth ? command.depth : std::nullopt;
        const std::optional<std::uint32_t> stencil =
            pass_->hasStencil ? command.stencil : std::nullopt;
        const bool masksInDoubt = dialect_.statedRulesOnly && !rules_.statesClearUnderMasks;
        const bool masksStencil = (~state_.front.writeMask & maxOf(pass_->begin.at)) != 0;
        const int samples = pass_->target.samples;
        const bool masksSamples = samples > 1 && std::countr_one(state_.sampleMask) < samples;
        for (const Region& region : regionsOf(command)) {
            clear(region, stencil, depth, obeys ? state_.front.writeMask : kAllBits);
            forget(region, stencil && (refused || (masksInDoubt && (masksStencil || masksSamples))),
                   depth && (refused || (masksInDoubt && (!state_.depthWrite || masksSamples))));
        }
    }

    void operator()(const ClearImage& command) {
        for (const Place& place : placesOf(command)) {
            clear({place, scene_.extentOf(place), "image clear"}, command.stencil, command.depth);
        }
    }

    void operator()(const Copy& copy) {
        const bool obeysCondition = copy.method == Copy::Method::Blit ? rules_.conditionSkipsBlits
                                                                      : rules_.conditionSkipsCopies;
        if (obeysCondition && !copy.condition.value_or(true)) {
            return;
        }
        const Rect whole = copy.destination(copy.area.value_or(scene_.extentOf(copy.from)));
        const Rect written = intersection(whole, copy.scissor.value_or(whole));
        for (int layer = 0; layer < copy.layers; ++layer) {
            const bool hasUndefinedDepth = canvas_.copy(
                {copy.to.plusLayers(layer), written, "copy"}, copy.from.plusLayers(layer), copy);
            expected_.uploadsUndefinedDepth |=
                hasUndefinedDepth && copy.method == Copy::Method::Buffer;
        }
    }

    void operator()(const Flush& flush) {
        if (flush.window == WindowEvent::None) {
            return;
        }
        const Place place = scene_.window().value();
        const Target& window = scene_.targetOf(place);
        const bool isResized = flush.window == WindowEvent::Resize;
        if (isResized || !window.preserved) {
            canvas_.fill({place, window.extent(), isResized ? "resize" : "presentation"},
                         contentsOfNew(window, rules_));
        }
    }

  private:
    /// Only draws can read a multisampled target, and they may miss its first row and column.
    void forgetSamplesOutOfReach() {
        for (const Place& place : scene_.places()) {
            const Target& target = scene_.targetOf(place);
            if (target.samples > 1) {
                forget({place, {0, 0, target.width, 1}, "read-back"}, true, true);
                forget({place, {0, 0, 1, target.height}, "read-back"}, true, true);
            }
        }
    }

    /// Vulkan says that load and store ops act view by view, but does not say so of resolves.
    void forgetResolvesOfSkippedViews() {
        const BeginPass& begin = pass_->begin;
        for (int layer = 0; begin.skippedViews >> layer != 0; ++layer) {
            if ((begin.skippedViews >> layer & 1U) != 0) {
                forget({begin.resolveTo->plusLayers(layer), pass_->area, "resolve"},
                       begin.stencil.resolve != ResolveMode::None,
                       begin.depth.resolve != ResolveMode::None);
            }
        }
    }

    State stateInEffect() const {
        State state = state_;
        if (rules_.readOnlyBlocksWrites && pass_->begin.stencil.readOnly) {
            state.front.writeMask = state.back.writeMask = 0;
        }
        if (rules_.readOnlyBlocksWrites && pass_->begin.depth.readOnly) {
            state.depthWrite = false;
        }
        return state;
    }

    std::vector<Region> regionsOf(const Clear& command) const {
        const std::vector whole{rules_.clearsObeyState ? pass_->scissor(state_) : pass_->area};
        const Rect bounds = rules_.clearsAreClipped
                                ? intersection(pass_->scissor(state_), pass_->viewport(state_))
                                : pass_->extent;
        std::vector<Region> regions;
        for (const int layer :
             command.layer ? std::vector{*command.layer} : pass_->begin.usedLayers()) {
            for (const Rect& rect : command.rects.empty() ? whole : command.rects) {
                regions.push_back(
                    {pass_->begin.at.plusLayers(layer), intersection(rect, bounds), "clear"});
            }
        }
        return regions;
    }

    /// Vulkan says both that KEEP writes nothing, and that the test always updates the value.
    bool keepsUnderStoreNone() const {
        return dialect_.statedRulesOnly && rules_.keepMayCountAsWrite && pass_->hasStencil &&
               pass_->begin.stencil.store == StoreOp::None && state_.stencilTest &&
               ((state_.front.writeMask | state_.back.writeMask) & maxOf(pass_->begin.at)) != 0;
    }

    StencilValue maxOf(const Place& place) const {
        return maxValue(dialect_.stencilBits(scene_.targetOf(place).format));
    }

    void clear(const Region& region, std::optional<std::uint32_t> stencil,
               std::optional<float> depth, std::uint32_t writeMask = kAllBits) {
        const StencilValue max = maxOf(region.place);
        Fill fill{.keptBits = static_cast<StencilValue>(~writeMask & max)};
        if (stencil) {
            fill.stencil = *stencil & writeMask & max;
        }
        if (depth) {
            fill.depth = constantDepth(*depth);
        }
        if (stencil || depth) {
            canvas_.fill(region, fill);
        }
    }

    void forget(const Region& region, bool stencil, bool depth) {
        if (stencil || depth) {
            canvas_.forget(region, stencil, depth);
        }
    }

    void drop(const Region& region, bool stencil, bool depth) {
        const bool keepsZero = stencil && rules_.dropped == Dropped::OldOrNew;
        if (keepsZero) {
            canvas_.forgetStencilButZero(region);
        }
        forget(region, stencil && !keepsZero, depth);
    }

    void dropByStoreOps(const Region& region) {
        const bool stencil = pass_->begin.stencil.store == StoreOp::DontCare;
        const bool depth = pass_->begin.depth.store == StoreOp::DontCare;
        if (rules_.dropped == Dropped::Zero && pass_->area == pass_->extent) {
            clear(region, stencil ? std::optional(0U) : std::nullopt,
                  depth ? std::optional(0.0F) : std::nullopt);
        } else {
            drop(region, stencil, depth);
        }
    }

    void expect(const std::string& what, const Tally& range) {
        expected_.measurements.push_back(
            {what + " at command " + std::to_string(command_), range.min, range.max, what});
    }

    void expectOcclusion(const Draw& draw, Tally counted) {
        if (counted.max > 0 && !coversOnce(draw.primitive, state_)) {
            counted.max = std::numeric_limits<std::uint64_t>::max();
        }
        const bool hasOutputs = draw.shader.effect != Effect::Absent ||
                                (state_.stencilTest && pass_->hasStencil) ||
                                (state_.depthTest && pass_->hasDepth);
        if (!hasOutputs && rules_.mayDropDrawWithoutOutputs) {
            counted.min = 0;
        }
        if (!dialect_.exactOcclusionCounts ||
            (pass_->target.samples > 1 && !rules_.countsPartialPixels)) {
            counted = {std::min<std::uint64_t>(counted.min, 1),
                       counted.max == 0 ? 0 : std::numeric_limits<std::uint64_t>::max()};
        }
        expect("occlusion count", counted);
    }

    void expectQueriedState() {
        const StencilValue max = pass_->hasStencil ? maxOf(pass_->begin.at) : 0;
        for (const Face face : allOf<Face>()) {
            FaceState reported = state_.face(face);
            reported.reference = std::clamp<std::int32_t>(reported.reference, 0, max);
            const auto values = queriedValues(reported, max);
            for (std::size_t i = 0; i < values.size(); ++i) {
                expect("queried " + std::string(nameOf(face)) + " " +
                           std::string(kQueriedFaceFields[i]),
                       {values[i], values[i]});
            }
        }
        if (rules_.queriesStencilBits) {
            const auto bits = static_cast<std::uint64_t>(std::popcount(max));
            expect("queried number of stencil bits", {bits, bits});
        }
    }

    const Scene& scene_;
    const Dialect& dialect_;
    ApiRules rules_;
    Canvas& canvas_;
    Expected expected_;
    State state_;
    std::optional<PassInfo> pass_;
    bool mayLoseStencil_ = false;
    std::size_t command_ = 0;
};

} // namespace

Expected interpret(const Scene& scene, const Dialect& dialect, Canvas& canvas) {
    return Interpreter(scene, dialect, canvas).run();
}

} // namespace stencil
