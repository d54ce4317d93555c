#pragma once

#include "backends/features.hpp"
#include "suite/catalog/random.hpp"

namespace stencil {

/// What tells one generator of random scenes from another.
class GrowthStyle {
  public:
    virtual ~GrowthStyle() = default;

    virtual bool allows(const FeatureSet& used) const = 0;
    /// How many more features than usual the scene may have that some devices lack.
    virtual int extraAllowance() const { return 0; }
    /// These may make the scene invalid, which then costs another try.
    virtual void alterOutline(Scene& /*withoutCommands*/) const {}
    virtual void alter(Command& /*proposed*/, const Scene& /*soFar*/) const {}
};

/// A valid scene that leaves some stencil defined. Released generators rest on this, so it is
/// frozen.
Scene growScene(Random& random, const GrowthStyle& style);

} // namespace stencil
