#include "tools/mutants/slips.hpp"

#include "backends/draw_list.hpp"

#include <fmt/format.h>

#include <utility>

namespace stencil::mutation {
namespace {

constexpr bool kCoarse = true;

/// Null unless the command is a draw with the stencil test on.
State* stateOfDraw(Scene& scene, std::size_t command) {
    if (!std::holds_alternative<Draw>(scene.commands[command])) {
        return nullptr;
    }
    State& state = std::get<SetState>(scene.commands[command - 1]).state;
    return state.stencilTest ? &state : nullptr;
}

class SlipList {
  public:
    std::vector<Slip> make() && {
        addOps();
        addFunctionsAndValues();
        addStale("reference", &FaceState::reference);
        addStale("read mask", &FaceState::readMask);
        addStale("write mask", &FaceState::writeMask);
        addStale("pass op", &FaceState::pass);
        addClears<Clear>("a clear");
        addClears<ClearImage>("an image clear");
        addPasses();
        addTransfers();
        return std::move(slips_);
    }

  private:
    template <class Kind>
    void on(std::string name, const std::function<void(Kind&)>& edit, bool coarse = false) {
        slips_.push_back({std::move(name),
                          [edit](Scene& scene, std::size_t command) {
                              auto* typed = std::get_if<Kind>(&scene.commands[command]);
                              if (typed == nullptr) {
                                  return false;
                              }
                              const Kind before = *typed;
                              edit(*typed);
                              return *typed != before;
                          },
                          coarse});
    }

    void onState(std::string name, const std::function<void(State&)>& edit, bool coarse = false) {
        slips_.push_back({std::move(name),
                          [edit](Scene& scene, std::size_t command) {
                              State* state = stateOfDraw(scene, command);
                              if (state == nullptr) {
                                  return false;
                              }
                              const State before = *state;
                              edit(*state);
                              return *state != before;
                          },
                          coarse});
    }

    void onFaces(std::string name, const std::function<void(FaceState&)>& edit,
                 bool coarse = false) {
        onState(
            std::move(name),
            [edit](State& state) {
                edit(state.front);
                edit(state.back);
            },
            coarse);
    }

    void addOps() {
        using enum StencilOp;
        onFaces(
            "a draw writes no stencil", [](FaceState& face) { face.writeMask = 0; }, kCoarse);
        for (const OpSlot slot : allOf<OpSlot>()) {
            for (const Face face : allOf<Face>()) {
                onState(fmt::format("the {} {} op is skipped", nameOf(face), nameOf(slot)),
                        [=](State& state) { state.face(face).op(slot) = Keep; });
            }
        }
        // Each acts as the op that is hardest to tell from it.
        for (const auto& mixUp : {std::pair{Zero, Keep},
                                  {Replace, Keep},
                                  {Invert, Keep},
                                  {IncrSat, IncrWrap},
                                  {IncrWrap, IncrSat},
                                  {DecrSat, DecrWrap},
                                  {DecrWrap, DecrSat}}) {
            onFaces(fmt::format("{} acts as {}", nameOf(mixUp.first), nameOf(mixUp.second)),
                    [mixUp](FaceState& face) {
                        for (StencilOp* op : {&face.fail, &face.depthFail, &face.pass}) {
                            *op = *op == mixUp.first ? mixUp.second : *op;
                        }
                    });
        }
    }

    void addFunctionsAndValues() {
        for (const CompareOp op : allOf<CompareOp>()) {
            // Bit 1 of a function says whether equal values pass.
            const auto other = static_cast<CompareOp>(indexOf(op) ^ 2U);
            onFaces(fmt::format("{} acts as {}", nameOf(op), nameOf(other)), [=](FaceState& face) {
                face.compare = face.compare == op ? other : face.compare;
            });
        }
        onFaces(
            "the test always passes", [](FaceState& face) { face.compare = CompareOp::Always; },
            kCoarse);
        onFaces("the read mask is ignored", [](FaceState& face) { face.readMask = kAllBits; });
        onFaces("the write mask is ignored", [](FaceState& face) { face.writeMask = kAllBits; });
        onFaces("the reference is 0", [](FaceState& face) { face.reference = 0; });
        onState("the back has the front's reference",
                [](State& state) { state.back.reference = state.front.reference; });
        onState("the back has the front's read mask",
                [](State& state) { state.back.readMask = state.front.readMask; });
        onState("the back has the front's write mask",
                [](State& state) { state.back.writeMask = state.front.writeMask; });
    }

    template <class Value> void addStale(const std::string& name, Value FaceState::*member) {
        slips_.push_back(
            {"a draw keeps the last one's " + name, [=](Scene& scene, std::size_t command) {
                 State* state = stateOfDraw(scene, command);
                 for (std::size_t i = command; state != nullptr && i-- > 0;) {
                     if (const State* last = stateOfDraw(scene, i)) {
                         const State before = *state;
                         state->front.*member = last->front.*member;
                         state->back.*member = last->back.*member;
                         return *state != before;
                     }
                 }
                 return false;
             }});
    }

    template <class Kind> void addClears(const std::string& kind) {
        on<Kind>(
            kind + " leaves out stencil", [](Kind& clear) { clear.stencil.reset(); }, kCoarse);
        on<Kind>(
            kind + " also writes stencil",
            [](Kind& clear) { clear.stencil = clear.stencil.value_or(kDecoyStencil); }, kCoarse);
        on<Kind>(kind + " also writes depth",
                 [](Kind& clear) { clear.depth = clear.depth.value_or(kDecoyDepth); });
    }

    void addPasses() {
        on<Clear>(
            "a clear ignores its rectangles", [](Clear& clear) { clear.rects.clear(); }, kCoarse);
        on<BeginPass>(
            "a load op does not clear",
            [](BeginPass& pass) {
                pass.stencil.load = pass.loadedStencil() ? LoadOp::Load : pass.stencil.load;
            },
            kCoarse);
        on<BeginPass>(
            "a pass does not load stencil",
            [](BeginPass& pass) { pass.stencil.load = LoadOp::Clear; }, kCoarse);
        on<BeginPass>(
            "a pass ignores its area", [](BeginPass& pass) { pass.area.reset(); }, kCoarse);
        on<BeginPass>(
            "stencil is not resolved",
            [](BeginPass& pass) { pass.stencil.resolve = ResolveMode::None; }, kCoarse);
    }

    void addTransfers() {
        on<Upload>(
            "an upload leaves out stencil", [](Upload& upload) { upload.stencil.reset(); },
            kCoarse);
        on<Upload>(
            "an upload also writes the other aspect",
            [](Upload& upload) {
                upload.stencil = upload.stencil.value_or(Pattern{Pattern::Kind::Constant});
                upload.depth = upload.depth.value_or(DepthPattern{0});
            },
            kCoarse);
        on<Copy>(
            "a copy leaves out stencil", [](Copy& copy) { copy.stencil = false; }, kCoarse);
        on<Copy>(
            "a copy also writes the other aspect",
            [](Copy& copy) { copy.stencil = copy.depth = true; }, kCoarse);
        on<Copy>("a copy ignores its offset", [](Copy& copy) { copy.toX = copy.toY = 0; });
    }

    std::vector<Slip> slips_;
};

} // namespace

std::vector<Slip> allSlips() { return SlipList().make(); }

} // namespace stencil::mutation
