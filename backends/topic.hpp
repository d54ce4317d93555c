#pragma once

#include <cstdint>

namespace stencil {

/// A subject that cases check. Each API's profile says where its specification deals with it, and
/// suite/catalog/rules.hpp puts each into a sentence.
enum class Topic : std::uint8_t {
    StencilTest,
    StencilOp,
    Facing,
    DepthOrder,
    NoStencil,
    Defaults,
    WideReference,
    Clear,
    ClearState,
    Conditions,
    LoadStore,
    Transfer,
    Target,
    Multisample,
    SingleSampleMask,
    Resolve,
    ShaderOrder,
    Export,
    Sampling,
    PrimitiveOrder,
    Removed,
    Occlusion,
    StatePersists,
    WholePipeline,
    DefinedContents,
    Refusal
};

} // namespace stencil
