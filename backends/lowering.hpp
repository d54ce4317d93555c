#pragma once

#include "backends/capabilities.hpp"

namespace stencil {

inline bool loadsPartOfView(const PassInfo& pass) {
    const BeginPass& begin = pass.begin;
    return pass.area != pass.extent &&
           (begin.loadedStencil() || begin.loadedDepth() || (begin.clearColor && pass.hasColor));
}

inline bool clearsPartOfView(const PassInfo& pass, const Clear& clear) {
    return clear.rects.empty() ? pass.area != pass.extent : clear.rects != std::vector{pass.extent};
}

/// Builds a scene for one device out of commands for any device. Where the device has no such
/// command, it adds others with the same effect, so that no backend has to.
class Lowering {
  public:
    /// Starts with the original's targets and route, with their colour cleared. `exactEdges` is
    /// the set of sample counts at which an edge along a pixel border is known to split no pixel.
    Lowering(const Scene& original, const Capabilities& capabilities, unsigned exactEdges);

    void add(const Command& command);
    Place addTarget(const Target& target);
    bool hasUploadedByDraws() const { return uploadedByDraws_; }
    bool hasUploadedDepthByDraws() const { return uploadedDepthByDraws_; }
    const Scene& scene() const { return scene_; }
    Scene finish() && { return std::move(scene_); }

  private:
    void addUpload(const Upload& upload);
    void addPass(BeginPass begin);
    void addClear(const Clear& clear);
    void clearByDraws(const Clear& clear, std::optional<Color> color);
    void addCopy(const Copy& copy);
    bool canCopy(const Upload& upload) const;
    void uploadByDraws(const Upload& upload);
    void drawStencil(const Pattern& pattern, const Rect& area, int bits, int sample, State state);
    void drawDepth(const DepthPattern& pattern, const Rect& area, int sample, State state);
    void addDraw(const Draw& draw, State state);
    void addScissoredQuads(const Draw& draw, const State& state);
    void send(const State& state);

    const Capabilities& capabilities_;
    unsigned exactEdges_;
    Scene scene_;
    State wanted_;
    State sent_;
    std::optional<PassInfo> pass_;
    bool uploadedByDraws_ = false;
    bool uploadedDepthByDraws_ = false;
};

} // namespace stencil
