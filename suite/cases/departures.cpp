#include "suite/cases/departures.hpp"

#include "suite/cases/workloads.hpp"

namespace stencil {
namespace {

std::vector<State> withEachEdit(const State& base, const std::vector<StateEdit>& edits) {
    std::vector<State> states{base};
    for (const StateEdit edit : edits) {
        edit(states.emplace_back(base));
    }
    return states;
}

} // namespace

Dimension<StateEdit> departures() {
    return {"departure",
            {{"reference", [](State& s) { s.front.reference = s.back.reference = 0xD2; }},
             {"read_mask", [](State& s) { s.front.readMask = s.back.readMask = 0x0F; }},
             {"write_mask", [](State& s) { s.front.writeMask = s.back.writeMask = 0x0F; }},
             {"no_writes", [](State& s) { s.front.writeMask = s.back.writeMask = 0; }},
             {"function", [](State& s) { s.front.compare = CompareOp::Always; }},
             {"back_ops", [](State& s) { s.back.pass = s.back.fail = StencilOp::Zero; }},
             {"faces_alike", [](State& s) { s.back = s.front; }},
             {"stencil_off", [](State& s) { s.stencilTest = false; }},
             {"depth_off", [](State& s) { s.depthTest = false; }},
             {"front_face", [](State& s) { s.frontFace = Winding::CounterClockwise; }},
             {"scissor", [](State& s) {
                  s.scissor = Rect{4, 0, 20, 64};
              }}}};
}

std::vector<State> nearbyStates(const std::vector<StateEdit>& further) {
    std::vector<StateEdit> edits{[](State& s) { s.colorMask = 0; },
                                 [](State& s) { s.depthWrite = false; }};
    for (const Choice<StateEdit>& departure : departures().choices) {
        edits.push_back(departure.value);
    }
    edits.insert(edits.end(), further.begin(), further.end());
    return withEachEdit(twoSidedState(), edits);
}

std::vector<State> statesNearEachField() {
    std::vector<State> states =
        nearbyStates({[](State& s) { s.front.fail = StencilOp::Keep; },
                      [](State& s) { s.front.depthFail = StencilOp::Zero; },
                      [](State& s) { s.front.pass = StencilOp::DecrWrap; },
                      [](State& s) { s.back.fail = StencilOp::Invert; },
                      [](State& s) { s.back.depthFail = StencilOp::Keep; },
                      [](State& s) { s.back.pass = StencilOp::DecrWrap; },
                      [](State& s) { s.back.compare = CompareOp::NotEqual; },
                      [](State& s) { s.depthCompare = CompareOp::Greater; },
                      [](State& s) { std::swap(s.front, s.back); }});
    std::erase_if(states, [](const State& state) {
        return state.scissor || state.frontFace != twoSidedState().frontFace;
    });
    return states;
}

std::vector<State> statesNearFacesApart() {
    return withEachEdit(facesApartState(),
                        {[](State& s) { s.front.readMask = 0xFF; },
                         [](State& s) { s.back.readMask = s.front.readMask; },
                         [](State& s) { s.front.writeMask = 0; },
                         [](State& s) { s.back.writeMask = 0xFF; },
                         [](State& s) { std::swap(s.front.readMask, s.back.readMask); },
                         [](State& s) { std::swap(s.front.writeMask, s.back.writeMask); },
                         [](State& s) {
                             s.back = s.front;
                             s.back.readMask &= 0x1FU;
                             s.back.writeMask &= 0x1FU;
                         },
                         [](State& s) { s.colorMask = s.back.writeMask = 0; },
                         [](State& s) { s = twoSidedState(); }});
}

std::vector<State> engineStates() {
    using enum StencilOp;
    const auto onPass = [](CompareOp function, StencilOp op) {
        const FaceState face{.compare = function, .pass = op, .readMask = 0xFF, .writeMask = 0xFF};
        return State{.stencilTest = true, .front = face, .back = face};
    };
    State winding = onPass(CompareOp::Always, IncrWrap);
    winding.back.pass = DecrWrap;
    winding.colorMask = 0;
    State shadow = winding;
    shadow.depthTest = true;
    shadow.depthWrite = false;
    std::swap(shadow.front.pass, shadow.back.depthFail);
    std::swap(shadow.back.pass, shadow.front.depthFail);
    // Marks what is visible, and unmarks what is hidden.
    State visible = onPass(CompareOp::Always, Replace);
    visible.depthTest = true;
    visible.front.depthFail = visible.back.depthFail = Zero;
    return {twoSidedState(),
            visible,
            onPass(CompareOp::Always, Replace),
            onPass(CompareOp::Always, Invert),
            onPass(CompareOp::Equal, IncrSat),
            onPass(CompareOp::Equal, DecrSat),
            onPass(CompareOp::NotEqual, Zero),
            winding,
            shadow};
}

} // namespace stencil
