#include "suite/cases/departures.hpp"

#include "suite/cases/workloads.hpp"

namespace stencil {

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
    std::vector<StateEdit> edits{[](State&) {}, [](State& s) { s.colorMask = 0; },
                                 [](State& s) { s.depthWrite = false; }};
    for (const Choice<StateEdit>& departure : departures().choices) {
        edits.push_back(departure.value);
    }
    edits.insert(edits.end(), further.begin(), further.end());
    std::vector<State> states;
    for (const StateEdit edit : edits) {
        edit(states.emplace_back(twoSidedState()));
    }
    return states;
}

} // namespace stencil
