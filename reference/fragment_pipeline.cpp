#include "reference/fragment_pipeline.hpp"

#include "reference/equation.hpp"

#include <cmath>

namespace stencil {
namespace {

/// The value after a write that may or may not happen.
template <class T>
std::optional<T> written(Truth happens, std::optional<T> old, std::optional<T> value) {
    if (happens == Truth::No) {
        return old;
    }
    return happens == Truth::Yes || old == value ? value : std::nullopt;
}

/// Depths that are computed in different ways may differ in their last bits, except for 0.
Truth compareDepths(CompareOp op, const std::optional<Depth>& left,
                    const std::optional<Depth>& right) {
    if (op == CompareOp::Never || op == CompareOp::Always) {
        return truthOf(op == CompareOp::Always);
    }
    if (!left || !right) {
        return Truth::Maybe;
    }
    const bool bothZero = *left == Depth{} && *right == Depth{};
    if (!bothZero && std::abs(left->value - right->value) <= 2 * kDepthMargin) {
        return Truth::Maybe;
    }
    return truthOf(compare(op, left->value, right->value));
}

Truth passesStencilTest(CompareOp op, std::optional<StencilValue> reference,
                        std::optional<StencilValue> stored, StencilValue readMask) {
    const bool valuesMatter = op != CompareOp::Never && op != CompareOp::Always && readMask != 0;
    if (valuesMatter && !(reference && stored)) {
        return Truth::Maybe;
    }
    return truthOf(stencilTest(op, reference.value_or(0), stored.value_or(0), readMask));
}

} // namespace

FragmentPipeline::FragmentPipeline(const Draw& draw, const State& state, const PassInfo& pass,
                                   const Dialect& dialect)
    : draw_(draw), state_(state), pass_(pass), rules_(rulesOf(dialect.api)),
      max_(maxValue(dialect.stencilBits(pass.target.format))),
      masksApply_(pass.target.samples > 1 || rules_.masksSingleSample) {}

FragmentFate FragmentPipeline::run(const Fragment& fragment, std::optional<Color> shaded,
                                   Sample& sample, std::optional<Shade>& color) const {
    const Shader& shader = draw_.shader;
    const FaceState& face = state_.face(fragment.face);
    const bool stencilOn = state_.stencilTest && pass_.hasStencil;
    const bool depthOn = state_.depthTest && pass_.hasDepth;
    const std::optional<Depth> depth =
        shader.effect == Effect::Depth ? constantDepth(shader.depth) : fragment.depth;

    // A sample that is removed before the tests runs no op, not even the fail op.
    const Truth unmasked = passesSampleMask(fragment.sample);
    const Truth survives = survivesShader(fragment);
    const Truth beforeEarlyTests =
        rules_.earlyTestOrderIsFixed ? unmasked : either(unmasked, Truth::Maybe);
    FragmentFate fate;
    fate.tested = both(both(fragment.covered, passesDepthBounds(sample.depth)),
                       shader.earlyTests ? beforeEarlyTests : both(unmasked, survives));

    if (depthOn) {
        fate.depthPassed = compareDepths(state_.depthCompare, depth, sample.depth);
    }
    if (stencilOn) {
        fate.reference = referenceFor(fragment);
        fate.stencilPassed =
            passesStencilTest(face.compare, fate.reference, sample.stencil, face.readMask & max_);
        fate.advisory = restsOnDerivedRule(face);
        sample.stencil =
            written(fate.tested, sample.stencil, updatedStencil(face, fate, sample.stencil));
    }
    const Truth passed = both(fate.tested, both(fate.stencilPassed, fate.depthPassed));
    if (depthOn && state_.depthWrite) {
        sample.depth = written(passed, sample.depth, depth);
    }
    const Truth visible = both(passed, both(unmasked, survives));
    if (pass_.hasColor && state_.colorMask != 0 && visible != Truth::No) {
        color = written(visible, color, blended(shaded, color));
    }

    const bool countedEarly =
        rules_.earlyTestOrderIsFixed && shader.effect != Effect::Mask && !state_.alphaToCoverage;
    fate.counted = countedEarly ? passed : either(visible, both(passed, Truth::Maybe));
    fate.shaded =
        both(both(shader.earlyTests ? passed : fragment.covered, either(unmasked, Truth::Maybe)),
             truthOf(!shader.discard || !isDiscarded(fragment.x, fragment.y)));
    return fate;
}

Truth FragmentPipeline::passesSampleMask(int sample) const {
    return truthOf(!masksApply_ || (state_.sampleMask >> sample & 1U) != 0);
}

Truth FragmentPipeline::survivesShader(const Fragment& fragment) const {
    const Shader& shader = draw_.shader;
    const bool writesMask = shader.effect == Effect::Mask;
    Truth survives = truthOf(!shader.discard || !isDiscarded(fragment.x, fragment.y));
    if (writesMask && (shader.value >> fragment.sample & 1U) == 0) {
        survives = both(survives, masksApply_ ? Truth::No : Truth::Maybe);
    }
    if (state_.alphaToCoverage && masksApply_ &&
        !(writesMask && rules_.outputMaskDisablesAlphaToCoverage)) {
        const std::uint8_t alpha = draw_.color[3];
        survives =
            both(survives, alpha == 0 || alpha == 255 ? truthOf(alpha == 255) : Truth::Maybe);
    }
    return survives;
}

Truth FragmentPipeline::passesDepthBounds(const std::optional<Depth>& stored) const {
    if (!state_.depthBounds || !pass_.hasDepth) {
        return Truth::Yes;
    }
    return both(compareDepths(CompareOp::GreaterEqual, stored, Depth{state_.depthBounds->min}),
                compareDepths(CompareOp::LessEqual, stored, Depth{state_.depthBounds->max}));
}

std::optional<StencilValue> FragmentPipeline::referenceFor(const Fragment& fragment) const {
    const Shader& shader = draw_.shader;
    if (exportsReference(shader.effect)) {
        const int sample = shader.effect == Effect::SampleExport ? fragment.sample : 0;
        const std::uint32_t exported =
            exportedReference(shader.value, fragment.x, fragment.y, sample);
        if (exported > max_ && !rules_.wideExportKeepsLowBits) {
            return std::nullopt;
        }
        return static_cast<StencilValue>(exported & max_);
    }
    const std::int32_t reference = state_.face(fragment.face).reference;
    if (rules_.wideReference == WideReference::Clamped) {
        return static_cast<StencilValue>(std::clamp<std::int32_t>(reference, 0, max_));
    }
    if (rules_.wideReference == WideReference::Undefined && (reference < 0 || reference > max_)) {
        return std::nullopt;
    }
    return static_cast<StencilValue>(reference & max_);
}

/// Defined only if every outcome that is possible leaves the same value.
std::optional<StencilValue>
FragmentPipeline::updatedStencil(const FaceState& face, const FragmentFate& fate,
                                 std::optional<StencilValue> stored) const {
    const StencilValue writeMask = face.writeMask & max_;
    const auto after = [&](StencilOp op) -> std::optional<StencilValue> {
        const bool overwrites =
            writeMask == max_ && (op == StencilOp::Zero || op == StencilOp::Replace);
        if ((!stored && !overwrites) ||
            (!fate.reference && op == StencilOp::Replace && writeMask != 0)) {
            return std::nullopt;
        }
        const StencilValue old = stored.value_or(0);
        return maskedWrite(old, applyOp(op, old, fate.reference.value_or(0), max_), writeMask);
    };
    return written(fate.stencilPassed, after(face.fail),
                   written(fate.depthPassed, after(face.depthFail), after(face.pass)));
}

/// OpenGL says that a wide reference is clamped for the test, but not for REPLACE. Direct3D
/// says nothing of either.
bool FragmentPipeline::restsOnDerivedRule(const FaceState& face) const {
    if (exportsReference(draw_.shader.effect) || (face.reference >= 0 && face.reference <= max_)) {
        return false;
    }
    const bool replaces = face.fail == StencilOp::Replace || face.depthFail == StencilOp::Replace ||
                          face.pass == StencilOp::Replace;
    return rules_.wideReference == WideReference::LowBits ||
           (rules_.wideReference == WideReference::Clamped && replaces);
}

std::optional<Shade> FragmentPipeline::blended(std::optional<Color> source,
                                               const std::optional<Shade>& destination) const {
    const bool replaces = state_.blend == Blend::None && state_.colorMask == 0xF;
    if (!source || (!replaces && !destination)) {
        return std::nullopt;
    }
    if (replaces) {
        return Shade{*source, 1};
    }
    Shade result = *destination;
    result.slack = static_cast<std::uint8_t>(std::min(result.slack + 2, 255));
    const int alpha = (*source)[3];
    for (std::size_t channel = 0; channel < 4; ++channel) {
        const int from = (*source)[channel];
        const int onto = result.value[channel];
        const std::array byMode{from, std::min(from + onto, 255),
                                (from * alpha + onto * (255 - alpha) + 127) / 255};
        if ((state_.colorMask >> channel & 1U) != 0) {
            result.value[channel] = static_cast<std::uint8_t>(byMode[indexOf(state_.blend)]);
        }
    }
    return result;
}

} // namespace stencil
