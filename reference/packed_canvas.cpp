#include "reference/copy_source.hpp"
#include "reference/resolve.hpp"
#include "reference/span_shader.hpp"
#include "reference/validate.hpp"

#include <span>

// A canvas that changes whole rows of codes. reference/model.cpp says the same more plainly.
namespace stencil {
namespace {

using Row = std::span<Code>;

class PackedCanvas final : public Canvas {
  public:
    PackedCanvas(const Scene& scene, const Dialect& dialect, PackedExpected& packed)
        : packed_(packed), palettes_(packed), shader_(palettes_, dialect) {
        for (const Place& place : scene.places()) {
            const Target& target = scene.targetOf(place);
            PackedSurface& made =
                packed.surfaces.emplace_back(PackedSurface{place, gridOf(target, place.level)});
            const Fill contents = contentsOfNew(target, rulesOf(dialect.api));
            const std::array<Code, 3> codes{contents.stencil.value_or(kUndefined),
                                            palettes_.codeOf(contents.depth),
                                            palettes_.codeOf(contents.color)};
            for (const Aspect aspect : allOf<Aspect>()) {
                made.plane(aspect).assign(target.has(aspect) ? made.grid.size() : 0,
                                          codes[indexOf(aspect)]);
            }
        }
    }

    void upload(const Region& to, const Upload& upload, StencilValue max) override {
        if (upload.stencil) {
            forEachRow(to, Aspect::Stencil, [&](Row row, int y, int sample) {
                uploadStencil(*upload.stencil, row, y - to.area.y, sample, max);
            });
        }
        if (upload.depth) {
            forEachRow(to, Aspect::Depth, [&](Row row, int y, int sample) {
                uploadDepth(*upload.depth, row, y - to.area.y, sample, to.place);
            });
        }
    }

    void fill(const Region& to, const Fill& fill) override {
        if (fill.stencil && fill.keptBits != 0) {
            forEachRow(to, Aspect::Stencil, [=](Row row, int, int) {
                for (Code& code : row) {
                    code = code == kUndefined ? code : (code & fill.keptBits) | *fill.stencil;
                }
            });
        } else if (fill.stencil) {
            set(to, Aspect::Stencil, *fill.stencil);
        }
        if (fill.depth) {
            set(to, Aspect::Depth, palettes_.codeOf(fill.depth));
        }
        if (fill.color) {
            set(to, Aspect::Color, palettes_.codeOf(fill.color));
        }
    }

    void forget(const Region& region, bool stencil, bool depth) override {
        if (stencil) {
            set(region, Aspect::Stencil, kUndefined);
        }
        if (depth) {
            set(region, Aspect::Depth, kUndefined);
        }
    }

    void forgetStencilButZero(const Region& region) override {
        forEachRow(region, Aspect::Stencil, [](Row row, int, int) {
            std::replace_if(
                row.begin(), row.end(), [](Code code) { return code != 0; }, kUndefined);
        });
    }

    void resolve(const Region& to, const Place& from, const BeginPass& pass) override {
        for (const Aspect aspect : {Aspect::Stencil, Aspect::Depth}) {
            if (pass.use(aspect).resolve != ResolveMode::None) {
                resolveAspect(to, surface(from), aspect, pass.use(aspect).resolve);
            }
        }
    }

    bool copy(const Region& to, const Place& from, const Copy& copy) override {
        const PackedSurface& source = surface(from);
        if (copy.stencil) {
            copyAspect(to, source, copy, Aspect::Stencil);
        }
        if (!copy.depth) {
            return false;
        }
        copyAspect(to, source, copy, Aspect::Depth);
        bool hasUndefinedDepth = source.plane(Aspect::Depth).empty() && !to.area.empty();
        forEachRow(to, Aspect::Depth, [&](Row row, int, int) {
            hasUndefinedDepth |= std::count(row.begin(), row.end(), kUndefined) > 0;
            if (copy.method == Copy::Method::Blit) {
                makeApproximate(row);
            }
        });
        return hasUndefinedDepth;
    }

    void draw(const LayerDraw& call, DrawTotals& totals) override {
        shader_.draw(call, surface(call.pass.begin.at.plusLayers(call.layer)),
                     surface(call.pass.colorAt.plusLayers(call.layer)), totals);
    }

  private:
    PackedSurface& surface(const Place& place) {
        return *std::lower_bound(
            packed_.surfaces.begin(), packed_.surfaces.end(), place,
            [](const PackedSurface& each, const Place& wanted) { return each.place < wanted; });
    }

    template <class Visit> void forEachRow(const Region& region, Aspect aspect, Visit visit) {
        PackedSurface& changed = surface(region.place);
        const Rect& area = region.area;
        const Row plane = changed.plane(aspect);
        for (int sample = 0; sample < changed.grid.samples && !plane.empty(); ++sample) {
            for (int y = area.y; y < area.bottom(); ++y) {
                visit(plane.subspan(changed.grid.index(area.x, y, sample), area.width), y, sample);
            }
        }
    }

    void set(const Region& region, Aspect aspect, Code code) {
        forEachRow(region, aspect,
                   [code](Row row, int, int) { std::fill(row.begin(), row.end(), code); });
    }

    static void uploadStencil(const Pattern& pattern, Row row, int y, int sample, Code max) {
        const std::size_t period = pattern.repeats() ? kCell : row.size();
        for (std::size_t x = 0; x < std::min(period, row.size()); ++x) {
            row[x] = pattern.at(static_cast<int>(x), y, sample) & max;
        }
        for (std::size_t done = period; done < row.size(); done *= 2) {
            std::copy_n(row.data(), std::min(done, row.size() - done), row.data() + done);
        }
    }

    /// The pattern has squares of four pixels, so most rows repeat the one above.
    void uploadDepth(const DepthPattern& pattern, Row row, int y, int sample, const Place& place) {
        if (y % 4 != 0) {
            std::copy_n(row.data() - surface(place).grid.width, row.size(), row.data());
            return;
        }
        const std::size_t step = pattern.seed == 0 ? row.size() : 4;
        for (std::size_t x = 0; x < row.size(); x += step) {
            const Depth depth = constantDepth(pattern.at(static_cast<int>(x), y, sample));
            std::fill_n(&row[x], std::min(step, row.size() - x),
                        palettes_.codeOf(std::optional(depth)));
        }
    }

    /// The plain model resolves each pixel that differs from its left neighbour.
    void resolveAspect(const Region& to, const PackedSurface& from, Aspect aspect,
                       ResolveMode mode) {
        const int samples = from.grid.samples;
        ExpectedSurface pixel{{}, {1, 1, samples}, std::vector<Sample>(samples)};
        const std::vector<Code>& plane = from.plane(aspect);
        forEachRow(to, aspect, [&](Row row, int y, int) {
            for (int x = 0; x < to.area.width; ++x) {
                const auto at = [&](int i) { return from.grid.index(to.area.x + x, y, i); };
                bool repeats = x > 0;
                for (int i = 0; i < samples && repeats; ++i) {
                    repeats = plane[at(i)] == plane[at(i) - 1];
                }
                for (int i = 0; i < samples && !repeats; ++i) {
                    pixel.samples[i] = packed_.sampleAt(from, at(i));
                }
                row[x] = repeats ? row[x - 1] : resolvePixel(pixel, aspect, mode);
            }
        });
    }

    Code resolvePixel(const ExpectedSurface& pixel, Aspect aspect, ResolveMode mode) {
        return aspect == Aspect::Stencil ? resolveStencil(pixel, 0, 0, mode).value_or(kUndefined)
                                         : palettes_.codeOf(resolveDepth(pixel, 0, 0, mode));
    }

    void copyAspect(const Region& to, const PackedSurface& from, const Copy& copy, Aspect aspect) {
        const Rect area = copy.area.value_or(from.grid.extent());
        const std::vector<Code>& plane = from.plane(aspect);
        forEachRow(to, aspect, [&](Row row, int y, int sample) {
            if (!copy.reshapes()) {
                const Rect first = sourceOf(copy, area, to.area.x, y);
                std::copy_n(&plane[from.grid.index(first.x, first.y, sample)], row.size(),
                            row.data());
                return;
            }
            for (int x = 0; x < to.area.width; ++x) {
                const Rect pixels = sourceOf(copy, area, to.area.x + x, y);
                row[x] = plane[from.grid.index(pixels.x, pixels.y)];
                forEachPixel(pixels, [&](int otherX, int otherY) {
                    row[x] = plane[from.grid.index(otherX, otherY)] == row[x] ? row[x] : kUndefined;
                });
            }
        });
    }

    void makeApproximate(Row row) {
        Code before = kUndefined;
        Code after = kUndefined;
        for (Code& code : row) {
            if (code != before && code != kUndefined) {
                Depth depth = packed_.depths[code];
                depth.approximate = true;
                before = code;
                after = palettes_.codeOf(std::optional(depth));
            }
            code = code == kUndefined ? code : after;
        }
    }

    PackedExpected& packed_;
    Palettes palettes_;
    SpanShader shader_;
};

} // namespace

std::optional<PackedExpected> evaluatePacked(const Scene& scene, const Dialect& dialect) {
    if (needsPlainModel(scene)) {
        return std::nullopt;
    }
    try {
        PackedExpected packed;
        PackedCanvas canvas(scene, dialect, packed);
        packed.rest = interpret(scene, dialect, canvas);
        return packed;
    } catch (const OutOfCodes&) {
        return std::nullopt;
    }
}

} // namespace stencil
