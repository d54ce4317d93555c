#pragma once

#include "backends/profile.hpp"

// Route options that several APIs act on.
namespace stencil {

/// Those of Vulkan, OpenGL and OpenGL ES.
inline void addKhronosRouteOptions(std::vector<RouteOption>& options) {
    options.insert(
        options.end(),
        {{"stage", [](const Route& route) { return route.stage == Stage::Geometry; },
          Feature::GeometryStage},
         {"stage", [](const Route& route) { return route.stage == Stage::Tessellation; },
          Feature::TessellationStage},
         {"shading", [](const Route& route) { return route.shading == Shading::Sample; },
          Feature::ForcedSampleShading},
         {"extra_color", [](const Route& route) { return route.extraColor; }, Feature::ExtraColor},
         {"failing_condition", [](const Route& route) { return route.failingCondition; },
          Feature::FailingCondition}});
}

/// Of Vulkan and OpenGL ES.
inline constexpr RouteOption kFramebufferFetchOption{
    "framebuffer_fetch", [](const Route& route) { return route.framebufferFetch; },
    Feature::FramebufferFetch};

/// Those of Vulkan and OpenGL.
inline void addDesktopRouteOptions(std::vector<RouteOption>& options) {
    options.insert(
        options.end(),
        {{"viewport", [](const Route& route) { return route.viewport == ViewportUse::Flipped; },
          Feature::FlippedViewport},
         {"viewport", [](const Route& route) { return route.viewport == ViewportUse::Second; },
          Feature::SecondViewport},
         {"indirect", [](const Route& route) { return route.indirect == IndirectForm::Multi; },
          Feature::MultiDraw},
         {"indirect", [](const Route& route) { return route.indirect == IndirectForm::Counted; },
          Feature::CountedDraw}});
}

} // namespace stencil
