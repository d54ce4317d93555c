#include "reference/model.hpp"

#include "reference/canvas.hpp"
#include "reference/copy_source.hpp"
#include "reference/equation.hpp"
#include "reference/narration.hpp"
#include "reference/resolve.hpp"

// The plain model: a canvas that changes one sample at a time.
namespace stencil {
namespace {

/// Whether a shader may read a value before or after the same draw writes it.
bool racesWithItself(const LayerDraw& call, const ApiRules& rules) {
    const Draw& draw = call.draw;
    const bool coversEachPixelOnce = draw.quads.size() + draw.triangles.size() == 1 &&
                                     draw.instances == 1 && isPolygon(draw.primitive) &&
                                     coversOnce(draw.primitive, call.state) &&
                                     call.pass.target.samples == 1 && call.pass.begin.layers == 1;
    return call.pass.attaches(draw.shader.source.at) && call.state.mayWriteStencil() &&
           !(rules.readsBeforeOwnOp && coversEachPixelOnce &&
             draw.shader.source.lookup == Lookup::Texel);
}

class PlainCanvas final : public Canvas {
  public:
    PlainCanvas(const Scene& scene, const Dialect& dialect)
        : dialect_(dialect), rules_(rulesOf(dialect.api)) {
        for (const Place& place : scene.places()) {
            const Target& target = scene.targetOf(place);
            const Grid grid = gridOf(target, place.level);
            const Fill contents = contentsOfNew(target, rules_);
            const Sample initial{contents.stencil, contents.depth, contents.color};
            surfaces.push_back({place, grid, std::vector(grid.size(), initial)});
        }
    }

    void watch(const SamplePosition& position) {
        watched_ = &surface(position.place).at(position.x, position.y, position.sample);
    }

    void beginCommand(std::size_t index) override { command_ = index; }

    void upload(const Region& to, const Upload& upload, StencilValue max) override {
        change(to, [&](Sample& sample, int x, int y, int index) {
            if (upload.stencil) {
                sample.stencil = upload.stencil->at(x - to.area.x, y - to.area.y, index) & max;
            }
            if (upload.depth) {
                sample.depth = constantDepth(upload.depth->at(x - to.area.x, y - to.area.y, index));
            }
        });
    }

    void fill(const Region& to, const Fill& fill) override {
        change(to, [&](Sample& sample, int, int, int) {
            if (fill.stencil && (sample.stencil || fill.keptBits == 0)) {
                sample.stencil = (sample.stencil.value_or(0) & fill.keptBits) | *fill.stencil;
            }
            if (fill.depth) {
                sample.depth = fill.depth;
            }
            if (fill.color) {
                sample.color = fill.color;
            }
        });
    }

    void forget(const Region& region, bool stencil, bool depth) override {
        change(region, [&](Sample& sample, int, int, int) {
            if (stencil) {
                sample.stencil.reset();
            }
            if (depth) {
                sample.depth.reset();
            }
        });
    }

    void forgetStencilButZero(const Region& region) override {
        change(region, [](Sample& sample, int, int, int) {
            if (sample.stencil != 0) {
                sample.stencil.reset();
            }
        });
    }

    void resolve(const Region& to, const Place& from, const BeginPass& pass) override {
        const ExpectedSurface& source = surface(from);
        change(to, [&](Sample& sample, int x, int y, int) {
            if (pass.stencil.resolve != ResolveMode::None) {
                sample.stencil = resolveStencil(source, x, y, pass.stencil.resolve);
            }
            if (pass.depth.resolve != ResolveMode::None) {
                sample.depth = resolveDepth(source, x, y, pass.depth.resolve);
            }
        });
    }

    bool copy(const Region& to, const Place& from, const Copy& copy) override {
        const ExpectedSurface& source = surface(from);
        const Rect area = copy.area.value_or(source.grid.extent());
        bool hasUndefinedDepth = false;
        change(to, [&](Sample& sample, int x, int y, int index) {
            const Sample taken = agreedBy(source, sourceOf(copy, area, x, y), index);
            if (copy.stencil) {
                sample.stencil = taken.stencil;
            }
            if (copy.depth) {
                sample.depth = taken.depth;
                hasUndefinedDepth = hasUndefinedDepth || !taken.depth;
                if (taken.depth && copy.method == Copy::Method::Blit) {
                    // A blit may go by way of floats, and round again.
                    sample.depth->approximate = true;
                }
            }
        });
        return hasUndefinedDepth;
    }

    void draw(const LayerDraw& call, DrawTotals& totals) override {
        const auto& [draw, state, pass, layer] = call;
        const FragmentPipeline pipeline(draw, state, pass, dialect_);
        ExpectedSurface& attachment = surface(pass.begin.at.plusLayers(layer));
        ExpectedSurface& colors = surface(pass.colorAt.plusLayers(layer));
        std::vector<Truth> marks(draw.shader.effect == Effect::Mark ? attachment.grid.size() : 0);
        rasteriseSpans(draw, state, pass, dialect_, [&](const Span& span) {
            for (Fragment at = span.first; at.x < span.first.x + span.length; ++at.x) {
                const std::size_t index = attachment.grid.index(at.x, at.y, at.sample);
                Sample& sample = attachment.samples[index];
                const std::optional<StencilValue> before = sample.stencil;
                const FragmentFate fate = pipeline.run(at, shaderColor(call, at), sample,
                                                       colors.at(at.x, at.y, at.sample).color);
                totals.counted.add(fate.counted);
                totals.advisory = totals.advisory || fate.advisory;
                if (!marks.empty()) {
                    marks[index] = either(marks[index], fate.shaded);
                }
                if (&sample == watched_) {
                    tellOf(call, at, fate, before);
                }
            }
        });
        for (const Truth mark : marks) {
            totals.marked.add(mark);
        }
    }

    std::vector<ExpectedSurface> surfaces;
    /// Of the watched sample.
    std::vector<HistoryStep> history;

  private:
    ExpectedSurface& surface(const Place& place) {
        return *std::lower_bound(
            surfaces.begin(), surfaces.end(), place,
            [](const ExpectedSurface& each, const Place& wanted) { return each.place < wanted; });
    }

    template <class Edit> void change(const Region& region, Edit edit) {
        ExpectedSurface& changed = surface(region.place);
        for (int index = 0; index < changed.grid.samples; ++index) {
            forEachPixel(region.area, [&](int x, int y) {
                Sample& sample = changed.at(x, y, index);
                const std::optional<StencilValue> before = sample.stencil;
                edit(sample, x, y, index);
                if (&sample == watched_) {
                    history.push_back({command_, before, sample.stencil, region.what});
                }
            });
        }
    }

    /// Each aspect that all these pixels have alike.
    static Sample agreedBy(const ExpectedSurface& source, const Rect& pixels, int index) {
        Sample agreed = source.at(pixels.x, pixels.y, index);
        forEachPixel(pixels, [&](int x, int y) {
            const Sample& other = source.at(x, y, index);
            if (other.stencil != agreed.stencil) {
                agreed.stencil.reset();
            }
            if (!areIdentical(other.depth, agreed.depth)) {
                agreed.depth.reset();
            }
        });
        return agreed;
    }

    std::optional<Color> shaderColor(const LayerDraw& call, const Fragment& fragment) {
        const Shader& shader = call.draw.shader;
        if (shader.effect != Effect::Fetch) {
            return shader.effect == Effect::Absent ? std::nullopt : std::optional(call.draw.color);
        }
        if (shader.source.lookup == Lookup::Border) {
            return stencilAsColor(kBorderStencil);
        }
        const ExpectedSurface& from = surface(shader.source.at);
        const std::optional<StencilValue> texel =
            rules_.sampleOrderIsFixed
                ? from.at(fragment.x, fragment.y, shader.source.sample).stencil
                : resolveStencil(from, fragment.x, fragment.y, ResolveMode::Any);
        return texel && !racesWithItself(call, rules_) ? std::optional(stencilAsColor(*texel))
                                                       : std::nullopt;
    }

    /// A sample that may be covered, as by lines, is told of once for the whole draw.
    void tellOf(const LayerDraw& call, const Fragment& fragment, const FragmentFate& fate,
                std::optional<StencilValue> before) {
        if (fragment.covered == Truth::Yes || before != watched_->stencil || history.empty() ||
            history.back().command != command_) {
            const StencilValue max =
                call.pass.hasStencil ? maxValue(dialect_.stencilBits(call.pass.target.format)) : 0;
            history.push_back({command_, before, watched_->stencil,
                               narrate(call.state, fragment.face, fate, before, max),
                               call.state.mayWriteStencil()});
        }
    }

    const Dialect& dialect_;
    ApiRules rules_;
    std::size_t command_ = 0;
    const Sample* watched_ = nullptr;
};

} // namespace

Expected evaluate(const Scene& scene, const Dialect& dialect) {
    PlainCanvas canvas(scene, dialect);
    Expected expected = interpret(scene, dialect, canvas);
    expected.surfaces = std::move(canvas.surfaces);
    return expected;
}

std::vector<HistoryStep> historyOf(const Scene& scene, const Dialect& dialect,
                                   const SamplePosition& position) {
    PlainCanvas canvas(scene, dialect);
    canvas.watch(position);
    interpret(scene, dialect, canvas);
    return std::move(canvas.history);
}

} // namespace stencil
