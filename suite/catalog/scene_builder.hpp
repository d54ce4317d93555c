#pragma once

#include "reference/scene.hpp"

namespace stencil {

/// Appends commands, and begins or ends a pass wherever the next command needs that.
class SceneBuilder {
  public:
    explicit SceneBuilder(const Target& target, const Route& route = {});

    Place addTarget(const Target& target);
    const Scene& scene() const { return scene_; }

    /// Uploads all 256 stencil values and varied depths, which differ from place to place.
    SceneBuilder& fill(const Place& place = {});
    SceneBuilder& fillAll();
    /// The pass that a draw or clear begins when none is open.
    SceneBuilder& drawingTo(const BeginPass& pass);
    SceneBuilder& add(const Command& command);
    SceneBuilder& draw(const State& state, const Draw& draw);
    /// Ends the pass, if one is open.
    SceneBuilder& end();
    /// Turns stencil into colour by a test, which uses what the driver has cached of the image
    /// where a read-back may not.
    SceneBuilder& probe();

    SceneBuilder& readingOnlyStencil();

    Scene build();

  private:
    Scene scene_;
    BeginPass nextPass_;
    Place current_;
    State state_;
    bool inPass_ = false;
};

/// The upload of `SceneBuilder::fill`, with another seed for other values.
Upload fillOf(const Target& target, const Place& place, std::uint32_t seed);

} // namespace stencil
