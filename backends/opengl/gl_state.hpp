#pragma once

#include "backends/opengl/gl_types.hpp"

namespace stencil::opengl {

/// What a draw needs that is no part of a scene's state.
struct DrawSettings {
    int depthBiasUnits = 0;
    /// For `glPointSize`, which OpenGL ES lacks.
    int pointSize = 1;
    bool isFlipped = false;
    bool shadesSamples = false;
    bool reversesDepth = false;
    bool restarts = false;
    bool clips = false;
};

/// Sends a context the state that differs from what it holds, starting from OpenGL's defaults.
class StateSender {
  public:
    /// Without a viewport, it keeps the last one. Without a scissor, the scissor test is off.
    void send(const State& state, bool bothFacesFirst = false);
    void sendClearValues(std::optional<std::uint32_t> stencil, std::optional<float> depth, bool es);
    void send(const DrawSettings& settings, bool es);
    /// Makes viewport 0 and its scissor useless, until the next state is sent.
    void spoilFirstViewport();
    const State& held() const { return held_; }

  private:
    void sendDepth(const State& state) const;
    void sendRasteriser(const State& state) const;
    void sendOutput(const State& state) const;

    State held_;
    DrawSettings heldSettings_;
    bool isFirstViewportSpoilt_ = false;
    std::uint32_t clearStencil_ = 0;
    float clearDepth_ = 1;
};

/// What `glGet` says of a face's stencil state.
FaceState queryFaceState(Face face);

} // namespace stencil::opengl
