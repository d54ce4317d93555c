#pragma once

#include "suite/catalog/parameters.hpp"
#include "suite/catalog/scene_builder.hpp"

// Short scenes that between them use each kind of command, for trying a route on.
namespace stencil {

struct Workload {
    /// Whether its point is in what happens outside the passes.
    bool transfers = false;
    SceneBuilder (*build)(Format, const Route&) = nullptr;
    /// What it varies, if it needs many pipelines for that. Options that change only the other
    /// thing meet it in the full tier.
    enum class Stress : std::uint8_t { Neither, Passes, Pipelines };
    Stress stress = Stress::Neither;
};

Dimension<Workload> workloads();

/// Tests depth and stencil, and has another state with three other ops on each face.
State twoSidedState();
/// The same, with another reference and other masks on each face.
State facesApartState();
/// A front and a back face side by side, which leave a border of the area untouched.
Draw bothFacesIn(const Rect& area, float depth = 17.0F / 32);
/// A front face on the upper half of the area, and a back face on the lower.
Draw bothFacesStacked(const Rect& area, float depth = 17.0F / 32);

/// Nothing where the format has no depth.
std::optional<float> depthOf(Format format, float depth);

constexpr Target kTwoCellsSquare{.width = 32, .height = 32};

/// A pass of several draws for each way to load or clear the two aspects, each on its own target.
SceneBuilder withEachLoad(const State& state, Format format, const Route& route);

/// Fills a stencil image, and draws what a shader reads from it into colour.
SceneBuilder sampledOn(const Route& route, Lookup lookup, Format format);

} // namespace stencil
