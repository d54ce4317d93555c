#pragma once

#include "reference/api.hpp"

namespace stencil {

/// What a case checks, and where each specification says so.
struct Rule {
    std::string_view text;
    /// An anchor in the Vulkan specification.
    std::string_view vulkan;
    std::string_view openGl;
    std::string_view gles;
    /// "§" is the Direct3D 11.3 Functional Specification, which binds 12 unless overridden.
    std::string_view d3d12;

    constexpr std::string_view placeIn(Api api) const {
        return std::array{vulkan, openGl, gles, d3d12}[indexOf(api)];
    }
};

namespace rules {
inline constexpr Rule kStencilTest{
    "A sample passes if (reference & mask) compares as asked with (stored & mask).",
    "fragops-stencil", "4.6 §17.3.3", "3.2 §15.1.2", "§17.12"};
inline constexpr Rule kStencilOp{
    "The outcome picks one op, which sees unmasked values; the write mask applies last.",
    "fragops-stencil", "4.6 §17.3.3, §17.4.2", "3.2 §15.1.2, §15.2.2", "§17.12"};
inline constexpr Rule kFacing{
    "Polygons use the state of the face that they show; points and lines use the front's.",
    "primsrast-polygons-basic, fragops-stencil", "4.6 §14.6.1, §17.3.3", "3.2 §13.7.1, §15.1.2",
    "§15.11.1, §15.12"};
inline constexpr Rule kDepthOrder{
    "The depth test follows the stencil test, and passes where it is off or has no attachment.",
    "fragops-depth", "4.6 §17.3.4", "3.2 §15.1.3", "§17.9, §17.11"};
inline constexpr Rule kNoStencil{
    "Without the test or an attachment, every sample passes and stencil is not written.",
    "fragops-stencil", "4.6 §17.3.3", "3.2 §15.1.2", "§17.9, §17.12"};
inline constexpr Rule kDefaults{
    "Stencil starts off, with ALWAYS, KEEP, a reference of 0 and masks of all ones.",
    "VkStencilOpState", "4.6 §17.3.3, §17.4.2", "3.2 §15.1.2, §15.2.2",
    "D3D12_DEPTH_STENCIL_DESC, ClearState"};
inline constexpr Rule kWideReference{
    "OpenGL clamps a reference that is out of range, and Direct3D keeps its low bits.",
    "fragops-stencil", "4.6 §17.3.3", "3.2 §15.1.2", "§17.12"};
inline constexpr Rule kClear{
    "A clear writes the low bits of its value to the aspects and area that it names, and no more.",
    "clears", "4.6 §17.4.3", "3.2 §15.2.3", "§5.2.3.1, ClearDepthStencilView"};
inline constexpr Rule kClearState{
    "Only OpenGL's clears obey the front write mask, the scissor and rasteriser discard.",
    "clears-inside", "4.6 §14.1, §17.4.2, §17.4.3", "3.2 §13.1, §15.2.3", "§5.2.3.1"};
inline constexpr Rule kConditions{"Conditional rendering skips draws, and clears inside a pass.",
                                  "drawing-conditional-rendering", "4.6 §10.9",
                                  "NV_conditional_render", "SetPredication"};
inline constexpr Rule kLoadStore{
    "Load and store ops act on their own aspect, within the render area.",
    "renderpass-load-operations, renderpass-store-operations", "4.6 §17.4.3, §17.4.4",
    "3.2 §15.2.3, §15.2.4", "Render Passes"};
inline constexpr Rule kTransfer{
    "A transfer moves the aspects and area that it names unchanged, and nothing else.", "copies",
    "4.6 §8.6, §18.2, §18.3", "3.2 §8.6, §16.2", "Planar Depth Stencil, CopyTextureRegion"};
inline constexpr Rule kTarget{
    "Drawing changes only the attached level and layers, inside the viewport and the scissor.",
    "renderpass, fragops-scissor", "4.6 §9.2, §9.8, §14.9.2", "3.2 §9.2, §9.8, §13.8.2",
    "§5.2, §15.6, §15.7"};
inline constexpr Rule kMultisample{
    "Each sample has its own stencil value, test and update; a masked sample runs no op.",
    "fragops-samplemask, fragops-stencil", "4.6 §14.9.3, §17.3.10", "3.2 §13.8.3, §15.1",
    "§3.5.4, §17.17"};
inline constexpr Rule kSingleSampleMask{
    "The sample mask acts on a single-sampled target, except in OpenGL.", "fragops-samplemask",
    "4.6 §14.9.3", "3.2 §13.8.3", "§17.17"};
inline constexpr Rule kResolve{"Each aspect is resolved by its own mode, within the render area.",
                               "renderpass-resolve-operations", "4.6 §18.3.1", "3.2 §16.2.1",
                               "Programmable Sample Positions, ResolveSubresourceRegion"};
inline constexpr Rule kShaderOrder{
    "A sample that the shader removes runs no op, unless early tests are forced.", "fragops",
    "4.6 §14.9.4, §15.2.4", "3.2 §13.8.4", "§16.12"};
inline constexpr Rule kExport{
    "An exported value replaces the reference, for the test and for REPLACE.",
    "fragops-shader-stencilrefreplacement", "ARB_shader_stencil_export", "none",
    "Shader Specified Stencil Reference Value"};
inline constexpr Rule kSampling{
    "A shader reads stencil as an unsigned integer: in red, or in Direct3D green.",
    "images-component-substitution", "4.6 §8.16, §11.1.3.5", "3.2 §8.16, §11.1.3.5",
    "Planar Depth Stencil"};
inline constexpr Rule kPrimitiveOrder{
    "Stencil is updated in primitive order, once for each primitive that covers the sample.",
    "primsrast-order", "4.6 §2.1", "3.2 §2.1", "§4.2"};
inline constexpr Rule kRemoved{
    "Discarded primitives, and samples outside the depth bounds, leave stencil alone.",
    "primsrast-discard, fragops-dbt", "4.6 §14.1, EXT_depth_bounds_test", "3.2 §13.1",
    "Depth Bounds Test"};
inline constexpr Rule kOcclusion{
    "An occlusion query counts the samples that pass both the stencil and the depth test.",
    "queries-occlusion", "4.6 §17.3.5", "3.2 §15.1.4", "§20.4.6"};
inline constexpr Rule kStatePersists{
    "Stencil state holds until it is set again, however it was set.", "pipelines-dynamic-state",
    "4.6 §17.3.3, §22.1", "3.2 §15.1.2, §20.1", "OMSetStencilRef"};
inline constexpr Rule kWholePipeline{
    "The commands together give what the per-fragment operations define.", "fragops", "4.6 §17.3",
    "3.2 §15.1", "§17"};
} // namespace rules

} // namespace stencil
