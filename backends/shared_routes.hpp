#pragma once

#include "backends/profile.hpp"

// Route options that several APIs act on.
namespace stencil {

template <auto kMember, auto kValue> bool routeHas(const Route& route) {
    return route.*kMember == kValue;
}

/// Those of Vulkan, OpenGL, OpenGL ES, and Direct3D 12 and 11.
inline void addNativeRouteOptions(std::vector<RouteOption>& options) {
    options.insert(
        options.end(),
        {{"stage", routeHas<&Route::stage, Stage::Geometry>, Feature::GeometryStage},
         {"stage", routeHas<&Route::stage, Stage::Tessellation>, Feature::TessellationStage},
         {"unused_states", routeHas<&Route::unusedStates, true>, Feature::UnusedStates},
         {"extra_color", routeHas<&Route::extraColor, true>, Feature::ExtraColor},
         {"draw_form", routeHas<&Route::drawForm, DrawForm::ShortIndices>, Feature::ShortIndices},
         {"draw_form", routeHas<&Route::drawForm, DrawForm::Offsets>, Feature::DrawOffsets},
         {"draw_form", routeHas<&Route::drawForm, DrawForm::Restart>, Feature::PrimitiveRestart},
         {"draw_form", routeHas<&Route::drawForm, DrawForm::Adjacency>, Feature::Adjacency}});
}

/// Of the same APIs, less OpenGL ES.
inline constexpr RouteOption kSecondViewportOption{
    "viewport", routeHas<&Route::viewport, ViewportUse::Second>, Feature::SecondViewport};

/// Those of Vulkan, OpenGL and OpenGL ES.
inline void addKhronosRouteOptions(std::vector<RouteOption>& options) {
    options.insert(
        options.end(),
        {{"shading", routeHas<&Route::shading, Shading::Sample>, Feature::ForcedSampleShading},
         {"stage", routeHas<&Route::stage, Stage::Reshaping>, Feature::ReshapingStage},
         {"viewport", routeHas<&Route::viewport, ViewportUse::ReversedDepth>,
          Feature::ReversedDepth},
         {"failing_condition", routeHas<&Route::failingCondition, true>,
          Feature::FailingCondition}});
}

/// Those of Vulkan, OpenGL and Direct3D 12.
inline void addDesktopRouteOptions(std::vector<RouteOption>& options) {
    options.insert(
        options.end(),
        {kSecondViewportOption,
         {"inverted_conditions", routeHas<&Route::invertedConditions, true>,
          Feature::InvertedConditions},
         {"indirect", routeHas<&Route::indirect, IndirectForm::Multi>, Feature::MultiDraw},
         {"indirect", routeHas<&Route::indirect, IndirectForm::Counted>, Feature::CountedDraw}});
}

// Of Vulkan, OpenGL and Direct3D 12.
inline constexpr RouteOption kCapturedOutputOption{
    "vertex_output", routeHas<&Route::vertexOutput, VertexOutput::Captured>,
    Feature::TransformFeedback};
inline constexpr RouteOption kOneDimensionalOption{
    "one_dimensional", routeHas<&Route::oneDimensional, true>, Feature::OneDimensionalImages};

/// Those of Vulkan and OpenGL.
inline void addKhronosDesktopRouteOptions(std::vector<RouteOption>& options) {
    options.insert(
        options.end(),
        {{"viewport", routeHas<&Route::viewport, ViewportUse::Flipped>, Feature::FlippedViewport},
         {"draw_form", routeHas<&Route::drawForm, DrawForm::Listed>, Feature::ListedDraws},
         {"vertex_output", routeHas<&Route::vertexOutput, VertexOutput::Clipped>,
          Feature::ClipDistances},
         kCapturedOutputOption,
         kOneDimensionalOption});
}

/// Of Vulkan and OpenGL ES.
inline constexpr RouteOption kFramebufferFetchOption{
    "framebuffer_fetch", routeHas<&Route::framebufferFetch, true>, Feature::FramebufferFetch};

/// Of Vulkan and Direct3D 12.
inline constexpr RouteOption kSharedMemoryOption{
    "memory", [](const Route& route) { return isShared(route.memory); }, Feature::SharedMemory};

} // namespace stencil
