#include "backends/renderer.hpp"

namespace stencil {

std::unique_ptr<Rendering> Renderer::start(const Scene& scene, const Capabilities& usable) {
    for (const Target& target : scene.targets) {
        const auto count = static_cast<unsigned>(target.samples);
        if ((probedCounts_ & count) == 0) {
            exactEdges_ |= hasExactEdges(target.samples) ? count : 0;
            probedCounts_ |= count;
        }
    }
    return std::make_unique<Rendering>(*device_, scene, usable, exactEdges_);
}

/// Where an API leaves the sample positions open, one may lie on a pixel's border. The answer only
/// chooses how quads are drawn, never what is expected of them.
bool Renderer::hasExactEdges(int samples) {
    if (device_->capabilities().dialect.standardSamplePositions && samples <= 8) {
        return true;
    }
    if (!device_->capabilities().has(Feature::Multisample)) {
        // The probe's samples could not be read.
        return false;
    }
    // Each side at an odd and an even position, since patterns may differ within 2x2 pixels.
    const std::vector<Quad> quads{{{1, 1, 3, 3}}, {{6, 2, 3, 3}, Winding::CounterClockwise}};
    const Scene probe{.targets = {{.format = Format::None, .samples = samples}},
                      .commands = {BeginPass{}, Draw{.quads = quads}, EndPass{}}};
    const Surface drawn =
        Rendering(*device_, probe, device_->capabilities(), kAllBits).finish().surfaces.front();
    bool exact = true;
    forEachPixel(drawn.grid.extent(), [&](int x, int y) {
        const bool inside = quads[0].rect.contains(x, y) || quads[1].rect.contains(x, y);
        for (int sample = 0; sample < samples; ++sample) {
            exact = exact && (drawn.color[drawn.grid.index(x, y, sample)][0] > 127) == inside;
        }
    });
    return exact;
}

} // namespace stencil
