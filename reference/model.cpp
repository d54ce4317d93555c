#include "reference/model.hpp"

#include "reference/equation.hpp"
#include "reference/narration.hpp"
#include "reference/queried_state.hpp"
#include "reference/resolve.hpp"

#include <limits>

namespace stencil {
namespace {

/// Counts things that surely happened, and things that may have.
struct Tally {
    std::uint64_t min = 0;
    std::uint64_t max = 0;

    void add(Truth happened) {
        min += happened == Truth::Yes ? 1 : 0;
        max += happened != Truth::No ? 1 : 0;
    }
};

class Model {
  public:
    Model(const Scene& scene, const Dialect& dialect)
        : scene_(scene), dialect_(dialect), rules_(rulesOf(dialect.api)) {
        for (const Place& place : scene.places()) {
            const Target& target = scene.targetOf(place);
            const Grid grid = gridOf(target, place.level);
            const Sample initial{.color = target.color ? std::optional(Shade{}) : std::nullopt};
            expected_.surfaces.push_back({place, grid, std::vector(grid.size(), initial)});
        }
    }

    void watch(const SamplePosition& position, std::vector<HistoryStep>& history) {
        watched_ = &surface(position.place).at(position.x, position.y, position.sample);
        history_ = &history;
    }

    Expected run() && {
        for (command_ = 0; command_ < scene_.commands.size(); ++command_) {
            std::visit(*this, scene_.commands[command_]);
        }
        return std::move(expected_);
    }

    void operator()(const Upload& upload) {
        const Rect area = upload.area.value_or(scene_.extentOf(upload.at));
        const StencilValue max = maxOf(upload.at);
        change(upload.at, area, "upload", [&](Sample& sample, int x, int y, int index) {
            if (upload.stencil) {
                sample.stencil = upload.stencil->at(x - area.x, y - area.y, index) & max;
            }
            if (upload.depth) {
                sample.depth = constantDepth(upload.depth->at(x - area.x, y - area.y, index));
            }
        });
    }

    void operator()(const BeginPass& begin) {
        pass_.emplace(scene_, begin);
        mayLoseStencil_ = false;
        for (int layer = 0; layer < begin.layers; ++layer) {
            const Place place = begin.at.plusLayers(layer);
            forget(place, "load op dont_care", begin.stencil.load == LoadOp::DontCare,
                   begin.depth.load == LoadOp::DontCare);
            fill(place, pass_->area, "load op clear", begin.loadedStencil(), begin.loadedDepth());
            if (begin.clearColor && pass_->hasColor) {
                change(pass_->colorAt.plusLayers(layer), pass_->area, "colour clear",
                       [&](Sample& sample, int, int, int) {
                           sample.color = Shade{*begin.clearColor, 1};
                       });
            }
        }
    }

    void operator()(const EndPass&) {
        const BeginPass& begin = pass_->begin;
        if (begin.resolveTo) {
            const ExpectedSurface& from = surface(begin.at);
            change(*begin.resolveTo, pass_->area, "resolve", [&](Sample& to, int x, int y, int) {
                if (begin.stencil.resolve != ResolveMode::None) {
                    to.stencil = resolveStencil(from, x, y, begin.stencil.resolve);
                }
                if (begin.depth.resolve != ResolveMode::None) {
                    to.depth = resolveDepth(from, x, y, begin.depth.resolve);
                }
            });
        }
        for (int layer = 0; layer < begin.layers; ++layer) {
            forget(begin.at.plusLayers(layer), "store op dont_care",
                   begin.stencil.store == StoreOp::DontCare,
                   begin.depth.store == StoreOp::DontCare);
            forget(begin.at.plusLayers(layer), "store op none", mayLoseStencil_, false);
        }
    }

    void operator()(const SetState& set) { state_ = set.state; }

    void operator()(const Draw& draw) {
        if (draw.queryState && rules_.hasStateQueries) {
            expectQueriedState();
        }
        mayLoseStencil_ = mayLoseStencil_ || keepsUnderStoreNone();
        Tally counted;
        std::vector<Truth> marks(
            draw.shader.effect == Effect::Mark ? surface(pass_->begin.at).grid.size() : 0);
        if (draw.condition.value_or(true) && !state_.rasterizerDiscard) {
            const bool everyLayer = pass_->begin.layering == Layering::Multiview;
            for (int view = 0; view < (everyLayer ? pass_->begin.layers : 1); ++view) {
                drawToLayer(draw, draw.layer + view, counted, marks);
            }
        }
        if (draw.occlusionQuery) {
            expectOcclusion(draw, counted);
        }
        if (draw.shader.effect == Effect::Mark) {
            Tally marked;
            std::for_each(marks.begin(), marks.end(), [&](Truth mark) { marked.add(mark); });
            expect("pixels marked by the shader", marked);
        }
    }

    void operator()(const Clear& clear) {
        const bool obeys = rules_.clearsObeyState;
        if (!clear.condition.value_or(true) || (obeys && state_.rasterizerDiscard)) {
            return;
        }
        const bool writesDepth = pass_->hasDepth && (!obeys || state_.depthWrite);
        const std::optional<float> depth = writesDepth ? clear.depth : std::nullopt;
        const std::optional<std::uint32_t> stencil =
            pass_->hasStencil ? clear.stencil : std::nullopt;
        const std::vector whole{obeys ? pass_->scissor(state_) : pass_->area};
        const int end = clear.layer ? *clear.layer + 1 : pass_->begin.layers;
        for (int layer = clear.layer.value_or(0); layer < end; ++layer) {
            for (const Rect& rect : clear.rects.empty() ? whole : clear.rects) {
                fill(pass_->begin.at.plusLayers(layer), rect, "clear", stencil, depth,
                     obeys ? state_.front.writeMask : kAllBits);
            }
        }
    }

    void operator()(const ClearImage& clear) {
        for (const Place& place : placesOf(clear)) {
            fill(place, scene_.extentOf(place), "image clear", clear.stencil, clear.depth);
        }
    }

    void operator()(const Copy& copy) {
        for (int layer = 0; layer < copy.layers; ++layer) {
            copyLayer(copy, layer);
        }
    }

    void copyLayer(const Copy& copy, int layer) {
        const ExpectedSurface& from = surface(copy.from.plusLayers(layer));
        const Rect area = copy.area.value_or(from.grid.extent());
        const Rect written = copy.destination(area);
        change(copy.to.plusLayers(layer), intersection(written, copy.scissor.value_or(written)),
               "copy", [&](Sample& to, int x, int y, int index) {
                   const int row = (y - copy.toY) / copy.scale;
                   const Sample& source =
                       from.at(area.x + (x - copy.toX) / copy.scale,
                               copy.flip ? area.bottom() - 1 - row : area.y + row, index);
                   if (copy.stencil) {
                       to.stencil = source.stencil;
                   }
                   if (copy.depth) {
                       to.depth = source.depth;
                       expected_.uploadsUndefinedDepth |=
                           !to.depth && copy.method == Copy::Method::Buffer;
                       if (to.depth && copy.method == Copy::Method::Blit) {
                           // A blit may go by way of floats, and round again.
                           to.depth->approximate = true;
                       }
                   }
               });
    }

    void operator()(const Flush&) const {}

  private:
    ExpectedSurface& surface(const Place& place) {
        return *std::find_if(expected_.surfaces.begin(), expected_.surfaces.end(),
                             [&](const ExpectedSurface& s) { return s.place == place; });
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

    template <class Edit>
    void change(const Place& place, const Rect& area, const char* what, Edit edit) {
        ExpectedSurface& changed = surface(place);
        for (int index = 0; index < changed.grid.samples; ++index) {
            forEachPixel(area, [&](int x, int y) {
                Sample& sample = changed.at(x, y, index);
                const std::optional<StencilValue> before = sample.stencil;
                edit(sample, x, y, index);
                if (&sample == watched_) {
                    history_->push_back({command_, before, sample.stencil, what});
                }
            });
        }
    }

    void fill(const Place& place, const Rect& area, const char* what,
              std::optional<std::uint32_t> stencil, std::optional<float> depth,
              std::uint32_t writeMask = kAllBits) {
        if (!stencil && !depth) {
            return;
        }
        const StencilValue max = maxOf(place);
        change(place, area, what, [&](Sample& sample, int, int, int) {
            if (stencil && (sample.stencil || (writeMask & max) == max)) {
                sample.stencil =
                    maskedWrite(sample.stencil.value_or(0), *stencil & max, writeMask & max);
            }
            if (depth) {
                sample.depth = constantDepth(*depth);
            }
        });
    }

    void forget(const Place& place, const char* what, bool stencil, bool depth) {
        if (!stencil && !depth) {
            return;
        }
        change(place, pass_->area, what, [&](Sample& sample, int, int, int) {
            if (stencil) {
                sample.stencil.reset();
            }
            if (depth) {
                sample.depth.reset();
            }
        });
    }

    void drawToLayer(const Draw& draw, int layer, Tally& counted, std::vector<Truth>& marks) {
        const FragmentPipeline pipeline(draw, state_, *pass_, dialect_);
        ExpectedSurface& attachment = surface(pass_->begin.at.plusLayers(layer));
        ExpectedSurface& colors = surface(pass_->colorAt.plusLayers(layer));
        const std::function<void(const Fragment&)> shade = [&](const Fragment& fragment) {
            const std::size_t index =
                attachment.grid.index(fragment.x, fragment.y, fragment.sample);
            Sample& sample = attachment.samples[index];
            const std::optional<StencilValue> before = sample.stencil;
            const FragmentFate fate = pipeline.run(fragment, shaderColor(draw, fragment), sample,
                                                   colors.samples[index].color);
            counted.add(fate.counted);
            expected_.advisory = expected_.advisory || fate.advisory;
            if (!marks.empty()) {
                marks[index] = either(marks[index], fate.shaded);
            }
            // A sample that may be covered, as by lines, is told of once for the whole draw.
            if (&sample == watched_ &&
                (fragment.covered == Truth::Yes || before != sample.stencil || history_->empty() ||
                 history_->back().command != command_)) {
                const StencilValue max = pass_->hasStencil ? maxOf(attachment.place) : 0;
                history_->push_back({command_, before, sample.stencil,
                                     narrate(state_, fragment.face, fate, before, max),
                                     state_.mayWriteStencil()});
            }
        };
        rasterise(draw, state_, *pass_, dialect_, shade);
    }

    std::optional<Color> shaderColor(const Draw& draw, const Fragment& fragment) {
        if (draw.shader.effect == Effect::Absent) {
            return std::nullopt;
        }
        if (draw.shader.effect != Effect::Fetch) {
            return draw.color;
        }
        const Source& source = draw.shader.source;
        const ExpectedSurface& from = surface(source.at);
        const std::optional<StencilValue> texel =
            rules_.sampleOrderIsFixed
                ? from.at(fragment.x, fragment.y, source.sample).stencil
                : resolveStencil(from, fragment.x, fragment.y, ResolveMode::Any);
        return texel ? std::optional(stencilAsColor(*texel)) : std::nullopt;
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
    }

    const Scene& scene_;
    const Dialect& dialect_;
    ApiRules rules_;
    Expected expected_;
    State state_;
    std::optional<PassInfo> pass_;
    bool mayLoseStencil_ = false;
    std::size_t command_ = 0;
    const Sample* watched_ = nullptr;
    std::vector<HistoryStep>* history_ = nullptr;
};

} // namespace

Expected evaluate(const Scene& scene, const Dialect& dialect) {
    return Model(scene, dialect).run();
}

std::vector<HistoryStep> historyOf(const Scene& scene, const Dialect& dialect,
                                   const SamplePosition& position) {
    std::vector<HistoryStep> history;
    Model model(scene, dialect);
    model.watch(position, history);
    std::move(model).run();
    return history;
}

} // namespace stencil
