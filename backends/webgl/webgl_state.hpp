#pragma once

#include "backends/webgl/webgl_calls.hpp"
#include "reference/state.hpp"

namespace stencil::webgl {

/// Sends a context only the state that it does not have.
class StateSender {
  public:
    /// A state without a viewport leaves the last one.
    void send(const Gl& gl, const State& state, bool bothFacesFirst);
    void sendDepthBias(const Gl& gl, int units);
    /// So that a clear or a blit reaches all of `area`, or without one everything.
    void unmask(const Gl& gl, std::optional<Rect> area);
    void clear(const Gl& gl, std::optional<std::uint32_t> stencil, std::optional<float> depth);

  private:
    void sendDepth(const Gl& gl, const State& state) const;
    void sendRasteriser(const Gl& gl, const State& state) const;
    void sendOutput(const Gl& gl, const State& state) const;

    /// The defaults are those of a new context.
    State held_;
    int depthBiasUnits_ = 0;
    std::uint32_t clearStencil_ = 0;
    float clearDepth_ = 1;
};

Name bufferBits(const Gl& gl, bool stencil, bool depth);

} // namespace stencil::webgl
