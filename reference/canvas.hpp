#pragma once

#include "reference/dialect.hpp"
#include "reference/expected.hpp"
#include "reference/scene.hpp"

// The model has two halves. `interpret` knows what each command means, and a canvas holds the
// samples that the commands change.
namespace stencil {

/// Counts things that surely happened, and things that may have.
struct Tally {
    std::uint64_t min = 0;
    std::uint64_t max = 0;

    void add(Truth happened, std::uint64_t times = 1) {
        min += happened == Truth::Yes ? times : 0;
        max += happened != Truth::No ? times : 0;
    }
};

/// An area of a place, and the words for a command that changes it.
struct Region {
    Place place;
    Rect area;
    const char* what = "";
};

/// Gives each aspect that it names one value.
struct Fill {
    std::optional<StencilValue> stencil;
    std::optional<Depth> depth;
    std::optional<Shade> color;
    /// The bits of stencil that it leaves alone.
    StencilValue keptBits = 0;
};

/// One draw, on one layer.
struct LayerDraw {
    const Draw& draw;
    const State& state;
    const PassInfo& pass;
    int layer = 0;
};

/// What a draw adds up, over its layers.
struct DrawTotals {
    Tally counted;
    Tally marked;
    /// As in `Expected`.
    bool advisory = false;
};

/// What a new image holds, of the aspects that its target has.
inline Fill contentsOfNew(const Target& target, const ApiRules& rules) {
    Fill contents;
    if (rules.depthOfNewImage && target.has(Aspect::Stencil)) {
        contents.stencil = 0;
    }
    if (rules.depthOfNewImage && target.has(Aspect::Depth)) {
        contents.depth = constantDepth(*rules.depthOfNewImage);
    }
    if (target.color) {
        contents.color = Shade{};
    }
    return contents;
}

/// It starts with the contents of new images.
class Canvas {
  public:
    virtual ~Canvas() = default;

    virtual void beginCommand(std::size_t /*index*/) {}
    virtual void upload(const Region& to, const Upload& upload, StencilValue max) = 0;
    virtual void fill(const Region& to, const Fill& fill) = 0;
    /// Makes the aspect undefined.
    virtual void forget(const Region& region, bool stencil, bool depth) = 0;
    /// Makes stencil undefined wherever it is not 0.
    virtual void forgetStencilButZero(const Region& region) = 0;
    virtual void resolve(const Region& to, const Place& from, const BeginPass& pass) = 0;
    /// `copy` gives the aspects and the geometry. Returns whether any depth that it wrote is
    /// undefined.
    virtual bool copy(const Region& to, const Place& from, const Copy& copy) = 0;
    virtual void draw(const LayerDraw& draw, DrawTotals& totals) = 0;
};

/// Runs the commands on the canvas. What it returns has no surfaces, since the canvas has them.
Expected interpret(const Scene& scene, const Dialect& dialect, Canvas& canvas);

} // namespace stencil
