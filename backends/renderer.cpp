#include "backends/renderer.hpp"

namespace stencil {

std::unique_ptr<Rendering> Renderer::start(const Scene& scene, const Capabilities& usable) {
    const auto sent = std::find_if(sentAhead_.begin(), sentAhead_.end(),
                                   [&](const auto& each) { return each.first == scene; });
    if (sent == sentAhead_.end()) {
        return std::make_unique<Rendering>(*device_, planOf(scene, usable));
    }
    std::unique_ptr<Rendering> rendering = std::move(sent->second);
    sentAhead_.erase(sentAhead_.begin(), sent + 1);
    return rendering;
}

void Renderer::sendAhead(const Scene& scene, const Capabilities& usable) {
    sentAhead_.emplace_back(scene, std::make_unique<Rendering>(*device_, planOf(scene, usable)));
}

Plan Renderer::planOf(const Scene& scene, const Capabilities& usable) {
    for (const Target& target : scene.targets) {
        const auto count = static_cast<unsigned>(target.samples);
        if ((probedCounts_ & count) == 0) {
            exactEdges_ |= hasExactEdges(target.samples) ? count : 0;
            probedCounts_ |= count;
        }
    }
    return {scene, usable, exactEdges_};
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
    const Capabilities& capabilities = device_->capabilities();
    Scene probe{.targets = {{.format = Format::None, .samples = samples}},
                .commands = {BeginPass{}, Draw{.quads = quads}, EndPass{}}};
    if (!capabilities.fetchesSamples) {
        const FaceState inverting{.pass = StencilOp::Invert};
        probe = withDeviceFormats(
            {.targets = {{.samples = samples, .color = false}},
             .commands = {ClearImage{.stencil = 0},
                          SetState{{.stencilTest = true, .front = inverting, .back = inverting}},
                          BeginPass{}, Draw{.quads = quads}, EndPass{}},
             .stencilOnly = true},
            capabilities);
        if (findLack(probe, capabilities)) {
            return false;
        }
    }
    const Surface drawn =
        Rendering(*device_, {probe, capabilities, kAllBits}).finish().surfaces.front();
    bool exact = true;
    forEachPixel(drawn.grid.extent(), [&](int x, int y) {
        const bool inside = quads[0].rect.contains(x, y) || quads[1].rect.contains(x, y);
        for (int sample = 0; sample < samples; ++sample) {
            const std::size_t index = drawn.grid.index(x, y, sample);
            const int value = drawn.color.empty() ? drawn.stencil[index] : drawn.color[index][0];
            exact = exact && (value > 127) == inside;
        }
    });
    return exact;
}

} // namespace stencil
