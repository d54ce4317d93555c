#include "suite/cases/families.hpp"

// Every two commands in every order, since drivers filter, merge and defer what they are given.
namespace stencil {
namespace {

constexpr int kSteps = 4;
/// A column for each step, for the draw before them, and for the draw after.
constexpr Target kTarget{.width = (kSteps + 2) * kCell};

/// Each setter goes back and forth between two values, so that earlier states come again.
class Sequence {
  public:
    explicit Sequence(const Route& route) : scene_(kTarget, route) {
        state_.back.pass = StencilOp::DecrWrap;
        scene_.fill();
    }

    void nextColumn() { column_.x += kCell; }
    SceneBuilder scene() const { return scene_; }

    void draw() { scene_.draw(state_, bothFaces()); }
    void drawIndirectly() { drawWith(&Draw::call, DrawCall::Indirect); }
    void drawCounted() { drawWith(&Draw::occlusionQuery, true); }
    void drawIfTrue() { drawWith(&Draw::condition, std::optional(true)); }
    void drawIfFalse() { drawWith(&Draw::condition, std::optional(false)); }
    void drawDiscarding() { drawWith(&Draw::shader, Shader{.discard = true}); }
    void drawDepth() { scene_.draw({.depthTest = true}, bothFaces()); }
    void drawElsewhere() {
        const Place other = filledTarget();
        scene_.add(BeginPass{other}).draw(state_, bothFaces()).end();
    }

    void setReference() { state_.back.reference = state_.front.reference ^= 0xAA; }
    void setWriteMask() { state_.back.writeMask = state_.front.writeMask ^= 0x92U; }
    void setBackOps() { std::swap(state_.back.fail, state_.back.pass); }

    void clearStencil() { clear({.stencil = 0xA6}); }
    void clearDepth() { clear({.depth = 0.75F}); }
    void clearColumn() { clear({0x2D, 0.25F, {column_}}); }
    void endPass() { scene_.end(); }
    void loadClearStencil() {
        scene_.add(BeginPass{.stencil = {.load = LoadOp::Clear}, .clearStencil = 0xA6});
    }
    void loadClearDepth() {
        scene_.add(BeginPass{.depth = {.load = LoadOp::Clear}, .clearStencil = 0x21});
    }

    void flush() { scene_.add(Flush{}); }
    void upload() {
        Upload part = fillOf(kTarget, {}, 9);
        part.area = column_;
        scene_.add(part);
    }
    void copy() { scene_.add(Copy{.from = filledTarget()}); }

  private:
    Draw bothFaces() const {
        const Rect half{column_.x, 0, kCell, kCell / 2};
        return {.quads = {{half, Winding::Clockwise, 17.0F / 32},
                          {half.moved(0, kCell / 2), Winding::CounterClockwise, 17.0F / 32}}};
    }

    template <class T> void drawWith(T Draw::*member, const T& value) {
        Draw special = bothFaces();
        special.*member = value;
        scene_.draw(state_, special);
    }

    void clear(const Clear& command) { scene_.add(SetState{state_}).add(command); }

    Place filledTarget() {
        const Place place = scene_.addTarget(kTarget);
        scene_.fill(place);
        return place;
    }

    SceneBuilder scene_;
    State state_{.stencilTest = true, .front = kBusyFace, .back = kBusyFace, .depthTest = true};
    Rect column_{0, 0, kCell, kCell};
};

using Action = void (Sequence::*)();

Dimension<Action> steps(std::string name) {
    return {std::move(name),
            {{"draw", &Sequence::draw},
             {"indirect", &Sequence::drawIndirectly},
             {"query", &Sequence::drawCounted},
             {"discard", &Sequence::drawDiscarding},
             {"depth_draw", &Sequence::drawDepth},
             {"other_target", &Sequence::drawElsewhere},
             {"new_reference", &Sequence::setReference},
             {"new_write_mask", &Sequence::setWriteMask},
             {"new_back_ops", &Sequence::setBackOps},
             {"clear", &Sequence::clearStencil},
             {"depth_clear", &Sequence::clearDepth},
             {"partial_clear", &Sequence::clearColumn},
             {"new_pass", &Sequence::endPass},
             {"load_clear", &Sequence::loadClearStencil},
             {"depth_load_clear", &Sequence::loadClearDepth},
             {"flush", &Sequence::flush},
             {"upload", &Sequence::upload},
             {"copy", &Sequence::copy, kRare},
             {"taken", &Sequence::drawIfTrue, kRare},
             {"skipped", &Sequence::drawIfFalse, kRare}}};
}

SceneBuilder inOrder(Action first, Action second, Action third, Action fourth, const Route& route) {
    Sequence sequence(route);
    for (const Action step : {&Sequence::draw, first, second, third, fourth, &Sequence::draw}) {
        (sequence.*step)();
        sequence.nextColumn();
    }
    return sequence.scene();
}

} // namespace

void addSequenceCases(Catalog& catalog) {
    // The static route is left out, because it needs a new pipeline for every change of state.
    Dimension<Route> sharing = routes();
    std::erase_if(sharing.choices,
                  [](const Choice<Route>& route) { return !route.value.dynamic.reference; });
    // Triples would be ten thousand cases, and random scenes reach further for less.
    Family& family = catalog.add(
        "mixed.sequence", "Runs four commands in order between two draws.", rules::kWholePipeline,
        pairwise(steps("first"), steps("second"), steps("third"), steps("fourth"), sharing),
        inOrder);
    family.fullStrength = 2;
    family.kind = CaseKind::Combination;
}

} // namespace stencil
