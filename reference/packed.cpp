#include "reference/packed.hpp"

#include "reference/model.hpp"

namespace stencil {

Sample PackedExpected::decode(Code stencil, Code depth, Code color) const {
    return {stencil == kUndefined ? std::nullopt : std::optional(stencil),
            depth == kUndefined ? std::nullopt : std::optional(depths[depth]),
            color == kUndefined ? std::nullopt : std::optional(shades[color])};
}

Sample PackedExpected::sampleAt(const PackedSurface& surface, std::size_t index) const {
    return decode(surface.at(Aspect::Stencil, index), surface.at(Aspect::Depth, index),
                  surface.at(Aspect::Color, index));
}

Expected PackedExpected::unpacked() const {
    Expected expected = rest;
    for (const PackedSurface& surface : surfaces) {
        std::vector<Sample> samples;
        samples.reserve(surface.grid.size());
        for (std::size_t index = 0; index < surface.grid.size(); ++index) {
            samples.push_back(sampleAt(surface, index));
        }
        expected.surfaces.push_back({surface.place, surface.grid, std::move(samples)});
    }
    return expected;
}

bool PackedExpected::definesAny(Aspect aspect) const {
    return std::any_of(surfaces.begin(), surfaces.end(), [&](const PackedSurface& surface) {
        const std::vector<Code>& plane = surface.plane(aspect);
        return std::any_of(plane.begin(), plane.end(),
                           [](Code code) { return code != kUndefined; });
    });
}

bool isWorthPacking(const Scene& scene) {
    constexpr std::size_t kFewestSamples = std::size_t{1} << 12U;
    return scene.countSamples() >= kFewestSamples;
}

Expected evaluateQuickly(const Scene& scene, const Dialect& dialect) {
    const std::optional<PackedExpected> packed =
        isWorthPacking(scene) ? evaluatePacked(scene, dialect) : std::nullopt;
    return packed ? packed->unpacked() : evaluate(scene, dialect);
}

} // namespace stencil
