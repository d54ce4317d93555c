#include "reference/fragment_pipeline.hpp"

#include "reference/equation.hpp"

#include <cmath>

namespace stencil {
namespace {

/// For a step that a driver is free to take even where the rule says no.
constexpr Truth atLeastMaybe(Truth truth) { return either(truth, Truth::Maybe); }
/// For a step that a driver is free to leave out even where the rule says yes.
constexpr Truth atMostMaybe(Truth truth) { return both(truth, Truth::Maybe); }

/// The value after a write that may or may not happen.
template <class T>
std::optional<T> written(Truth happens, std::optional<T> old, std::optional<T> value) {
    if (happens == Truth::No) {
        return old;
    }
    return happens == Truth::Yes || old == value ? value : std::nullopt;
}

std::optional<Depth> asDrawn(std::optional<Depth> depth) {
    if (depth) {
        depth->drawn = true;
    }
    return depth;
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

/// The size of a bias has no upper bound, so it decides only what it leads away from. Near 0 it is
/// too small for floating-point depth, and near 1 it is clamped.
Truth compareBiasedDepths(CompareOp op, DepthBias bias, const std::optional<Depth>& unbiased,
                          const std::optional<Depth>& stored) {
    const bool farther = bias == DepthBias::Farther;
    const bool isMidRange = unbiased && unbiased->value >= 0.125F && unbiased->value <= 0.875F;
    const bool isExactTie = isMidRange && unbiased == stored && !unbiased->approximate;
    const CompareOp away = farther ? CompareOp::Greater : CompareOp::Less;
    if (isExactTie || (isMidRange && compareDepths(away, unbiased, stored) == Truth::Yes)) {
        return truthOf(compare(op, farther ? 1 : -1, 0));
    }
    return compareDepths(op, std::nullopt, stored);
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
      masksApply_(pass.target.samples > 1 || rules_.masksSingleSample),
      statedRulesOnly_(dialect.statedRulesOnly) {}

// Each step names its place in Vulkan, in OpenGL 4.6 and in the Direct3D 11.3 specification.
FragmentFate FragmentPipeline::run(const Fragment& fragment, std::optional<Color> shaded,
                                   Sample& sample, std::optional<Shade>& color) const {
    const Shader& shader = draw_.shader;
    const FaceState& face = state_.face(fragment.face);
    FragmentFate fate;

    // 1. The API's sample mask. fragops-samplemask; §14.9.3; §17.17.
    const Truth unmasked = passesSampleMask(fragment.sample);

    // 2. The shader may discard the sample, mask it out, or replace its depth. Then its alpha may
    //    remove it. fragops-shader, fragops-covg; §15.2.3, §17.3.1; §16.9, §17.18.
    const Truth survives = survivesShader(fragment);
    const std::optional<Depth> depth =
        shader.effect == Effect::Depth ? constantDepth(shader.depth) : fragment.depth;
    const bool isBiased = state_.depthBias != DepthBias::None && shader.effect != Effect::Depth;

    // 3. A sample that is gone by now runs no op, not even the fail op. Forced early tests run
    //    before step 2, and in Vulkan perhaps before step 1. fragops; §14.9.4, §15.2.4; §16.12.
    const Truth reachesEarlyTests =
        rules_.earlyTestOrderIsFixed ? unmasked : atLeastMaybe(unmasked);
    const Truth reachesTests = shader.earlyTests ? reachesEarlyTests : both(unmasked, survives);

    // 4. The depth bounds test looks at the stored depth, and removes the sample too. fragops-dbt;
    //    EXT_depth_bounds_test; Depth Bounds Test.
    fate.tested = both(both(fragment.covered, reachesTests), passesDepthBounds(sample.depth));

    // 5. The depth test passes where it is off or has no attachment. It follows the stencil test,
    //    but the stencil op needs its result. fragops-depth; §17.3.4; §17.9, §17.11.
    const bool depthOn = state_.depthTest && pass_.hasDepth;
    if (depthOn) {
        fate.depthPassed = isBiased ? compareBiasedDepths(state_.depthCompare, state_.depthBias,
                                                          depth, sample.depth)
                                    : compareDepths(state_.depthCompare, depth, sample.depth);
    }

    // 6. The stencil test, and the op that the two results pick. fragops-stencil; §17.3.3; §17.12.
    if (state_.stencilTest && pass_.hasStencil && isFaceInDoubt()) {
        fate.stencilPassed = Truth::Maybe;
        sample.stencil = written<StencilValue>(fate.tested, sample.stencil, std::nullopt);
    } else if (state_.stencilTest && pass_.hasStencil) {
        fate.reference = referenceFor(fragment);
        fate.stencilPassed =
            passesStencilTest(face.compare, fate.reference, sample.stencil, face.readMask & max_);
        fate.advisory = restsOnDerivedRule(face);
        sample.stencil =
            written(fate.tested, sample.stencil, updatedStencil(face, fate, sample.stencil));
    } else if (state_.stencilTest && statedRulesOnly_ && !rules_.statesTestWithoutStencil) {
        fate.stencilPassed = Truth::Maybe;
    }

    // 7. Depth is written only if both tests pass. fragops-depth-write; §17.4.2; §17.8.
    const Truth passed = both(fate.tested, both(fate.stencilPassed, fate.depthPassed));
    if (depthOn && state_.depthWrite) {
        sample.depth = written(passed, sample.depth, isBiased ? std::nullopt : asDrawn(depth));
    }

    // 8. Colour is written only if steps 1 and 2 kept the sample, whenever the tests ran.
    //    framebuffer-blending; §17.3.6; §17.1.
    const Truth visible = both(passed, both(unmasked, survives));
    if (pass_.hasColor && state_.colorMask != 0 && visible != Truth::No) {
        color = written(visible, color, blended(shaded, color));
    }

    // 9. An occlusion query counts what passed. fragops-samplecount; §17.3.5; §16.12.1, §20.4.6.
    fate.counted = isCounted(unmasked, passed, visible);
    if (statedRulesOnly_ && !rules_.statesCountAfterStencil) {
        fate.counted = either(fate.counted, atMostMaybe(both(fragment.covered, fate.depthPassed)));
    }

    // 10. The shader's stores happen unless early tests stop it, or it discards first. It may run
    //     even if the sample mask leaves no sample. fragops-shader; §15.2.4; §16.12.
    const Truth invoked =
        both(shader.earlyTests ? passed : fragment.covered, atLeastMaybe(unmasked));
    fate.shaded = both(invoked, truthOf(!shader.discard || !isDiscarded(fragment.x, fragment.y)));
    return fate;
}

/// A sample that passed early tests and was then removed is surely counted only where the order is
/// fixed, and a discard removed it.
Truth FragmentPipeline::isCounted(Truth unmasked, Truth passed, Truth visible) const {
    const Shader& shader = draw_.shader;
    if (statedRulesOnly_ && !rules_.statesEarlyCountAfterMask && shader.earlyTests &&
        unmasked == Truth::No) {
        return Truth::Maybe;
    }
    const bool countsBeforeShader =
        rules_.earlyTestOrderIsFixed && shader.effect != Effect::Mask && !state_.alphaToCoverage;
    return countsBeforeShader ? passed : either(visible, atMostMaybe(passed));
}

bool FragmentPipeline::isFaceInDoubt() const {
    return statedRulesOnly_ && !rules_.statesFaceOfOutlines && isPolygon(draw_.primitive) &&
           state_.polygonMode != PolygonMode::Fill && state_.front != state_.back;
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
    const bool hasNoRule = rules_.wideReference == WideReference::Undefined || statedRulesOnly_;
    if (hasNoRule && (reference < 0 || reference > max_)) {
        return std::nullopt;
    }
    return static_cast<StencilValue>(reference & max_);
}

/// Defined only if every outcome that is possible leaves the same value.
std::optional<StencilValue>
FragmentPipeline::updatedStencil(const FaceState& face, const FragmentFate& fate,
                                 std::optional<StencilValue> stored) const {
    const StencilValue writeMask = face.writeMask & max_;
    const bool knowsReplacement = fate.reference && !(statedRulesOnly_ && fate.advisory);
    const auto after = [&](StencilOp op) -> std::optional<StencilValue> {
        const bool overwrites =
            writeMask == max_ && (op == StencilOp::Zero || op == StencilOp::Replace);
        if ((!stored && !overwrites) ||
            (!knowsReplacement && op == StencilOp::Replace && writeMask != 0)) {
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
