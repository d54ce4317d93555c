#include "reference/narration.hpp"

#include <charconv>

namespace stencil {
namespace {

std::string verdictText(Truth passed) {
    return std::string(nameList("fails", "is undefined", "passes")[indexOf(passed)]);
}

} // namespace

std::string hexText(std::optional<std::uint32_t> value) {
    if (!value) {
        return "undefined";
    }
    std::array<char, 8> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), *value, 16).ptr;
    return (*value < 16 ? "0x0" : "0x") + std::string(digits.data(), end);
}

std::string narrate(const State& state, Face face, const FragmentFate& fate,
                    std::optional<StencilValue> stored, StencilValue max) {
    std::string text = "draw, " + std::string(nameOf(face)) + " face: ";
    if (fate.tested == Truth::No) {
        return text + "the sample is removed before the tests";
    }
    if (fate.tested == Truth::Maybe) {
        text += "if the sample is tested, ";
    }
    const std::string depth = state.depthTest ? "depth " + std::string(nameOf(state.depthCompare)) +
                                                    " " + verdictText(fate.depthPassed)
                                              : "no depth test";
    if (!state.stencilTest || max == 0) {
        return text + "no stencil test; " + depth;
    }
    const FaceState& used = state.face(face);
    const std::string readMask = hexText(used.readMask & max);
    text += "(ref " + hexText(fate.reference) + " & " + readMask + ") " +
            std::string(nameOf(used.compare)) + " (stored " + hexText(stored) + " & " + readMask +
            ") " + verdictText(fate.stencilPassed);
    OpSlot outcome = OpSlot::Fail;
    if (fate.stencilPassed != Truth::No) {
        text += "; " + depth;
        if (fate.stencilPassed == Truth::Maybe || fate.depthPassed == Truth::Maybe) {
            return text;
        }
        outcome = fate.depthPassed == Truth::Yes ? OpSlot::Pass : OpSlot::DepthFail;
    }
    return text + "; " + std::string(nameOf(outcome)) + " op " +
           std::string(nameOf(used.op(outcome))) + " under write mask " +
           hexText(used.writeMask & max);
}

} // namespace stencil
