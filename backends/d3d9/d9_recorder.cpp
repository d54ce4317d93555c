#include "backends/d3d9/d9_recorder.hpp"

#include "backends/d3d9/d9_source_names.hpp"

#include <fmt/format.h>

namespace stencil::d3d9 {
namespace {

using transcript::Element;
using transcript::Value;
using transcript::Values;

/// The name of a state says what kind of value it takes.
std::string_view hintForValueOf(std::string_view state) {
    for (const auto& [ending, hint] : {std::pair{"ENABLE", "BOOL"},
                                       {"STENCILMODE", "BOOL"},
                                       {"FUNC", "function"},
                                       {"FAIL", "op"},
                                       {"PASS", "op"},
                                       {"CULLMODE", "cull"},
                                       {"FILLMODE", "fill"},
                                       {"BLEND", "blend"},
                                       {"OP", "stageOp"},
                                       {"ARG1", "stageArgument"},
                                       {"ARG2", "stageArgument"}}) {
        if (state.ends_with(ending) && state != "D3DRS_COLORWRITEENABLE") {
            return hint;
        }
    }
    return "hex";
}

class Recorder9 final : public direct3d::ComRecorder {
  public:
    Recorder9(transcript::Transcript& transcript, IDirect3DDevice9& device, bool isEx)
        : ComRecorder(transcript, typesForTranscript(), hintsForTranscript()), isEx_(isEx) {
        speller_.nameObject(nullptr, &device, "device");
        speller_.specials["presentParameters"] = [](const Value&, const Values&) {
            return "&presentParameters";
        };
        speller_.specials["shader"] = [this](const Value& code, const Values&) {
            return "(const DWORD*)" + transcript_.pointerTo(code.as<const void*>());
        };
        speller_.specials["constants"] = [this](const Value& values, const Values& arguments) {
            return transcript_.defineData(
                       "constants",
                       {values.as<const std::byte*>(), 4 * sizeof(float) * arguments[2].bits()},
                       Element::Float) +
                   ".data()";
        };
        speller_.specials["stateValue"] = [this](Value value, const Values& arguments) {
            const std::string state = speller_.spell(arguments[arguments.size() - 2]);
            if (state == "D3DRS_DEPTHBIAS" || state == "D3DRS_POINTSIZE") {
                return fmt::format("std::bit_cast<DWORD>(float({}))",
                                   transcript::floatText(value.as<float>()));
            }
            value.hint = hintForValueOf(state);
            return speller_.spell(value);
        };
    }

    std::vector<std::string_view> helperFiles() const override {
        return {"com_helpers.cpp.in", "d9_helpers.cpp.in"};
    }
    std::string_view includes() const override { return "#include <d3d9.h>"; }
    std::string buildCommand() const override { return buildCommandWith("-ld3d9"); }
    std::vector<std::string> opening(std::string& /*constants*/,
                                     const std::string& /*calls*/) const override {
        return {isEx_ ? "openDevice(true);" : "openDevice(false);"};
    }

  protected:
    bool addSpecial(const std::string& object, std::string_view method,
                    const Values& arguments) override {
        if (method == "fillBuffer") {
            const bool hasVertices =
                arguments[0].shape == transcript::shapeOf<IDirect3DVertexBuffer9*>();
            const std::string data =
                transcript_.defineData(hasVertices ? "vertices" : "indices",
                                       {arguments[1].as<const std::byte*>(), arguments[2].bits()},
                                       hasVertices ? Element::Float : Element::Word);
            transcript_.add(fmt::format("fillBuffer({}, {});", speller_.spell(arguments[0]), data));
        } else if (method == "LockRect") {
            const std::string locked = transcript_.newName("locked");
            transcript_.add(
                fmt::format("D3DLOCKED_RECT {0}{{}};\ncheck({1}->LockRect(&{0}, nullptr, {2}));",
                            locked, object, arguments[2].bits() == 0 ? "0" : "D3DLOCK_READONLY"));
            transcript_.nameMemory(arguments[0].as<D3DLOCKED_RECT*>()->pBits, 1,
                                   fmt::format("(uint8_t*){}.pBits", locked), locked + ".Pitch");
        } else if (method == "countOf") {
            transcript_.counters.push_back(
                fmt::format("resultOf({})", speller_.spell(arguments[0])));
        } else {
            return false;
        }
        return true;
    }

  private:
    bool isEx_;
};

} // namespace

void startTranscript(IDirect3DDevice9& device, bool isEx) {
    transcript::Transcript::start([&](transcript::Transcript& transcript) {
        return std::make_unique<Recorder9>(transcript, device, isEx);
    });
}

} // namespace stencil::d3d9
