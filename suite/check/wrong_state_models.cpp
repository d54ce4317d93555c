#include "suite/check/wrong_models.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

template <NamedEnum E> std::string shouted(E value) {
    std::string name(nameOf(value));
    for (char& c : name) {
        c = c == '_' ? c : static_cast<char>(c - 'a' + 'A');
    }
    return name;
}

std::string slotName(OpSlot slot) {
    return std::string(nameList("fail", "depth-fail", "pass")[indexOf(slot)]);
}

class StateModels {
  public:
    explicit StateModels(std::vector<WrongModel>& models) : models_(models) {}

    void addAll() {
        addSkippedStages();
        addSkippedOps();
        addOpsAndFunctions();
        addMasks();
        addFacesAndSlots();
    }

  private:
    void onDraws(std::string description, const std::function<void(State&, Draw&)>& edit) {
        models_.push_back(
            {std::move(description), [edit](Scene& scene) { editSteps<Draw>(scene, edit); }});
    }

    void onFaces(std::string description, const std::function<void(FaceState&)>& edit) {
        onDraws(std::move(description), [edit](State& state, Draw&) {
            if (state.stencilTest) {
                edit(state.front);
                edit(state.back);
            }
        });
    }

    void mapOps(std::string description,
                const std::vector<std::pair<StencilOp, StencilOp>>& mapping) {
        onFaces(std::move(description), [mapping](FaceState& face) {
            for (const OpSlot slot : allOf<OpSlot>()) {
                const auto found = std::find_if(mapping.begin(), mapping.end(), [&](const auto& m) {
                    return m.first == face.op(slot);
                });
                face.op(slot) = found == mapping.end() ? face.op(slot) : found->second;
            }
        });
    }

    void addOpsAndFunctions() {
        using enum StencilOp;
        const std::vector<std::tuple<StencilOp, StencilOp, const char*>> atTheEnds{
            {IncrWrap, IncrSat, "INCR_WRAP saturates at the maximum"},
            {DecrWrap, DecrSat, "DECR_WRAP saturates at 0"},
            {IncrSat, IncrWrap, "INCR_SAT wraps to 0"},
            {DecrSat, DecrWrap, "DECR_SAT wraps to the maximum"}};
        for (const StencilOp op : allOf<StencilOp>()) {
            for (const StencilOp other : allOf<StencilOp>()) {
                const auto special =
                    std::find_if(atTheEnds.begin(), atTheEnds.end(), [&](const auto& end) {
                        return std::get<0>(end) == op && std::get<1>(end) == other;
                    });
                mapOps(special != atTheEnds.end() ? std::get<2>(*special)
                                                  : shouted(op) + " acts as " + shouted(other),
                       {{op, other}});
            }
        }
        mapOps("the wrapping ops saturate", {{IncrWrap, IncrSat}, {DecrWrap, DecrSat}});
        mapOps("the saturating ops wrap", {{IncrSat, IncrWrap}, {DecrSat, DecrWrap}});
        for (const CompareOp op : allOf<CompareOp>()) {
            for (const CompareOp other : allOf<CompareOp>()) {
                onFaces(shouted(op) + " acts as " + shouted(other), [=](FaceState& face) {
                    face.compare = face.compare == op ? other : face.compare;
                });
            }
        }
        onFaces("the stencil test always passes",
                [](FaceState& face) { face.compare = CompareOp::Always; });
        onFaces("the comparison's operands are reversed", [](FaceState& face) {
            using enum CompareOp;
            face.compare = std::array{Never, Greater,  Equal,     GreaterEqual,
                                      Less,  NotEqual, LessEqual, Always}[indexOf(face.compare)];
        });
    }

    void addMasks() {
        onFaces("the write mask is ignored", [](FaceState& f) { f.writeMask = kAllBits; });
        onFaces("the read mask is ignored", [](FaceState& f) { f.readMask = kAllBits; });
        onFaces("the read and write masks are swapped",
                [](FaceState& f) { std::swap(f.readMask, f.writeMask); });
        onFaces("REPLACE writes the reference under the read mask",
                [](FaceState& f) { f.reference &= static_cast<std::int32_t>(f.readMask); });
        onFaces("a wide reference keeps its low bits", [](FaceState& f) { f.reference &= 0xFF; });
        onFaces("a wide reference is clamped",
                [](FaceState& f) { f.reference = std::clamp(f.reference, 0, 0xFF); });
        for (const FaceValue& value : kFaceValues) {
            for (unsigned bit = 0; bit < 8; ++bit) {
                onFaces(fmt::format("bit {} of the {} is lost", bit, value.name),
                        [=](FaceState& f) { value.set(f, value.get(f) & ~(1U << bit)); });
            }
        }
    }

    void addFacesAndSlots() {
        for (const Face face : allOf<Face>()) {
            const std::string_view other = nameOf(opposite(face));
            onDraws(fmt::format("{} faces use the {} state", nameOf(face), other),
                    [=](State& state, Draw&) { state.face(face) = state.face(opposite(face)); });
            for (const OpSlot slot : allOf<OpSlot>()) {
                onDraws(
                    fmt::format("{} faces use the {} {} op", nameOf(face), other, slotName(slot)),
                    [=](State& state, Draw&) {
                        state.face(face).op(slot) = state.face(opposite(face)).op(slot);
                    });
            }
            for (const FaceValue& value : kFaceValues) {
                onDraws(fmt::format("{} faces use the {} {}", nameOf(face), other, value.name),
                        [=](State& state, Draw&) {
                            value.set(state.face(face), value.get(state.face(opposite(face))));
                        });
            }
        }
        // After the one-sided models, because of two that fit equally the earlier is named.
        onDraws("the front and back states are swapped",
                [](State& state, Draw&) { std::swap(state.front, state.back); });
        onFaces("the pass and depth-fail ops are swapped",
                [](FaceState& face) { std::swap(face.pass, face.depthFail); });
        for (const OpSlot slot : allOf<OpSlot>()) {
            for (const OpSlot other : allOf<OpSlot>()) {
                onFaces(fmt::format("the {} op runs in place of the {} op", slotName(other),
                                    slotName(slot)),
                        [=](FaceState& face) { face.op(slot) = face.op(other); });
            }
        }
    }

    /// Of models that fit equally, the first is named, so each claims less than the next.
    void addSkippedOps() {
        for (const OpSlot slot : allOf<OpSlot>()) {
            for (const Face face : allOf<Face>()) {
                onDraws(fmt::format("the {} face's {} op is skipped", nameOf(face), slotName(slot)),
                        [=](State& state, Draw&) { state.face(face).op(slot) = StencilOp::Keep; });
            }
            onFaces(fmt::format("the {} op is skipped", slotName(slot)),
                    [=](FaceState& face) { face.op(slot) = StencilOp::Keep; });
        }
        onFaces("draws do not write stencil", [](FaceState& face) { face.writeMask = 0; });
        onDraws("the stencil test runs though it is off",
                [](State& state, Draw&) { state.stencilTest = true; });
        onDraws("the stencil test does not run",
                [](State& state, Draw&) { state.stencilTest = false; });
        onDraws("the depth test does not run",
                [](State& state, Draw&) { state.depthTest = false; });
    }

    void addSkippedStages() {
        onDraws("discarded fragments write depth and stencil", [](State&, Draw& draw) {
            draw.shader.earlyTests = draw.shader.earlyTests || draw.shader.discard;
        });
        onDraws("forced early tests run late",
                [](State&, Draw& draw) { draw.shader.earlyTests = false; });
        onDraws("an exported reference is written whatever the op", [](State& state, Draw& draw) {
            for (FaceState* face : {&state.front, &state.back}) {
                if (exportsReference(draw.shader.effect)) {
                    face->fail = face->depthFail = face->pass = StencilOp::Replace;
                }
            }
        });
        onDraws("the exported reference is ignored", [](State&, Draw& draw) {
            draw.shader.effect =
                exportsReference(draw.shader.effect) ? Effect::Color : draw.shader.effect;
        });
        for (const int sample : {0, 3}) {
            onDraws(fmt::format("every sample gets the reference that sample {} exports", sample),
                    [=](State&, Draw& draw) {
                        if (draw.shader.effect == Effect::SampleExport) {
                            draw.shader.effect = Effect::Export;
                            draw.shader.value = exportedReference(draw.shader.value, 0, 0, sample);
                        }
                    });
        }
        onDraws("the tests ignore the shader's depth", [](State&, Draw& draw) {
            draw.shader.effect =
                draw.shader.effect == Effect::Depth ? Effect::Color : draw.shader.effect;
        });
        onDraws("the shader's sample mask is ignored", [](State&, Draw& draw) {
            draw.shader.value = draw.shader.effect == Effect::Mask ? kAllBits : draw.shader.value;
        });
        onDraws("the sample mask is ignored",
                [](State& state, Draw&) { state.sampleMask = kAllBits; });
        onDraws("alpha-to-coverage is ignored",
                [](State& state, Draw&) { state.alphaToCoverage = false; });
        onDraws("the scissor is ignored", [](State& state, Draw&) { state.scissor.reset(); });
        onDraws("culling is ignored", [](State& state, Draw&) { state.cull = CullMode::None; });
        onDraws("the depth bounds are ignored",
                [](State& state, Draw&) { state.depthBounds.reset(); });
        onDraws("rasteriser discard is ignored",
                [](State& state, Draw&) { state.rasterizerDiscard = false; });
        onDraws("only one instance is drawn", [](State&, Draw& draw) { draw.instances = 1; });
        onDraws("a draw ignores its condition", [](State&, Draw& draw) { draw.condition.reset(); });
        onDraws("every draw goes to the first layer", [](State&, Draw& draw) { draw.layer = 0; });
    }

    std::vector<WrongModel>& models_;
};

} // namespace

void addWrongStateModels(std::vector<WrongModel>& models) { StateModels(models).addAll(); }

} // namespace stencil
