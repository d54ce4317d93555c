#pragma once

#include "reference/rasteriser.hpp"

namespace stencil {

/// What happened to one fragment.
struct FragmentFate {
    /// Whether it got as far as the stencil test, and how the two tests ended.
    Truth tested = Truth::No;
    Truth stencilPassed = Truth::Yes;
    Truth depthPassed = Truth::Yes;
    std::optional<StencilValue> reference;
    /// Whether an occlusion query counts it, and whether its shader ran to the end.
    Truth counted = Truth::No;
    Truth shaded = Truth::No;
    /// Its reference is out of range, and the specification only implies what happens then.
    bool advisory = false;
};

/// The per-sample operations of one draw.
class FragmentPipeline {
  public:
    FragmentPipeline(const Draw& draw, const State& state, const PassInfo& pass,
                     const Dialect& dialect);

    /// `sample` is in the depth/stencil attachment, `color` in the colour attachment, and
    /// `shaded` is the colour that the shader writes.
    FragmentFate run(const Fragment& fragment, std::optional<Color> shaded, Sample& sample,
                     std::optional<Shade>& color) const;

  private:
    Truth isCounted(Truth unmasked, Truth passed, Truth visible) const;
    bool isFaceInDoubt() const;
    Truth passesSampleMask(int sample) const;
    Truth survivesShader(const Fragment& fragment) const;
    Truth passesDepthBounds(const std::optional<Depth>& stored) const;
    std::optional<StencilValue> referenceFor(const Fragment& fragment) const;
    std::optional<StencilValue> updatedStencil(const FaceState& face, const FragmentFate& fate,
                                               std::optional<StencilValue> stored) const;
    bool restsOnDerivedRule(const FaceState& face) const;
    std::optional<Shade> blended(std::optional<Color> source,
                                 const std::optional<Shade>& destination) const;

    const Draw& draw_;
    const State& state_;
    const PassInfo& pass_;
    ApiRules rules_;
    StencilValue max_;
    bool masksApply_;
    bool statedRulesOnly_;
};

} // namespace stencil
