#pragma once

#include "backends/profile.hpp"

namespace stencil {

/// What a case checks.
struct Rule {
    Topic topic;
    std::string_view text;

    /// Where that API's specification says so.
    std::string_view placeIn(Api api) const { return profileOf(api).placeOf(topic); }
};

namespace rules {

inline constexpr Rule kStencilTest{
    Topic::StencilTest,
    "A sample passes if (reference & mask) compares as asked with (stored & mask)."};
inline constexpr Rule kStencilOp{
    Topic::StencilOp,
    "The outcome picks one op, which sees unmasked values; the write mask applies last."};
inline constexpr Rule kFacing{
    Topic::Facing,
    "Polygons use the state of the face that they show; points and lines use the front's."};
inline constexpr Rule kDepthOrder{
    Topic::DepthOrder,
    "The depth test follows the stencil test, and passes where it is off or has no attachment."};
inline constexpr Rule kNoStencil{
    Topic::NoStencil,
    "Without the test or an attachment, every sample passes and stencil is not written."};
inline constexpr Rule kDefaults{
    Topic::Defaults,
    "Stencil starts off, with ALWAYS, KEEP, a reference of 0 and masks of all ones."};
inline constexpr Rule kWideReference{
    Topic::WideReference,
    "OpenGL clamps a reference that is out of range, and Direct3D keeps its low bits."};
inline constexpr Rule kClear{
    Topic::Clear,
    "A clear writes the low bits of its value to the aspects and area that it names, and no more."};
inline constexpr Rule kClearState{Topic::ClearState,
                                  "OpenGL's clears obey the front write mask, the scissor and "
                                  "rasteriser discard, Direct3D 9's obey "
                                  "the viewport and the scissor, and the others obey no state."};
inline constexpr Rule kConditions{Topic::Conditions,
                                  "Conditional rendering skips draws, and clears inside a pass."};
inline constexpr Rule kConditionalCopy{
    Topic::Conditions,
    "A condition skips copies in Direct3D and blits in OpenGL, and no other transfer."};
inline constexpr Rule kLoadStore{
    Topic::LoadStore, "Load and store ops act on their own aspect, within the render area."};
inline constexpr Rule kReadOnly{
    Topic::LoadStore,
    "In Direct3D 11, a read-only view blocks the writes that the state asks for."};
inline constexpr Rule kMissingAspect{
    Topic::Clear,
    "A clear of an aspect that is not there fails in Direct3D 9, and does nothing in OpenGL."};
inline constexpr Rule kTransfer{
    Topic::Transfer,
    "A transfer moves the aspects and area that it names unchanged, and nothing else."};
inline constexpr Rule kTarget{
    Topic::Target,
    "Drawing changes only the attached level and layers, inside the viewport and the scissor."};
inline constexpr Rule kMultisample{
    Topic::Multisample,
    "Each sample has its own stencil value, test and update; a masked sample runs no op."};
inline constexpr Rule kSingleSampleMask{
    Topic::SingleSampleMask,
    "The sample mask acts on a single-sampled target, except in OpenGL and Direct3D 9."};
inline constexpr Rule kResolve{Topic::Resolve,
                               "Each aspect is resolved by its own mode, within the render area."};
inline constexpr Rule kShaderOrder{
    Topic::ShaderOrder,
    "A sample that the shader removes runs no op, unless early tests are forced."};
inline constexpr Rule kExport{
    Topic::Export, "An exported value replaces the reference, for the test and for REPLACE."};
inline constexpr Rule kSampling{
    Topic::Sampling,
    "A shader reads stencil as an unsigned integer: in red, or in Direct3D green."};
inline constexpr Rule kPrimitiveOrder{
    Topic::PrimitiveOrder,
    "Stencil is updated in primitive order, once for each primitive that covers the sample."};
inline constexpr Rule kRemoved{
    Topic::Removed,
    "Discarded and clipped primitives, and samples outside the depth bounds, leave stencil alone."};
inline constexpr Rule kOcclusion{
    Topic::Occlusion,
    "An occlusion query counts the samples that pass both the stencil and the depth test."};
inline constexpr Rule kStatePersists{
    Topic::StatePersists, "Stencil state holds until it is set again, however it was set."};
inline constexpr Rule kWholePipeline{
    Topic::WholePipeline, "The commands together give what the per-fragment operations define."};
inline constexpr Rule kDefinedContents{Topic::DefinedContents,
                                       "In a browser, stencil is 0 when it is new, discarded, "
                                       "resized or presented without being preserved."};
inline constexpr Rule kRefusal{
    Topic::Refusal,
    "A browser refuses exactly the draws that its API forbids, and they change nothing."};

} // namespace rules
} // namespace stencil
