#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

/// Vulkan state that is set by commands. The pipeline then holds a decoy in its place.
struct DynamicState {
    bool reference = true;
    bool readMask = false;
    bool writeMask = false;
    bool ops = false;
    bool stencilTest = false;
    bool depth = false;
    bool facing = false;

    constexpr bool isExtended() const { return ops || stencilTest || depth || facing; }
    bool operator==(const DynamicState&) const = default;
};
constexpr DynamicState kAllStatic{.reference = false};
constexpr DynamicState kAllDynamic{true, true, true, true, true, true, true};

enum class Recording : std::uint8_t { Primary, Secondary, Bundle, Threads };
constexpr auto namesOf(Recording) { return nameList("primary", "secondary", "bundle", "threads"); }

/// `Any` is a copy where the device has one, and test draws where it has not.
enum class ReadBack : std::uint8_t { Any, Copy, Sampling, TestDraws };
constexpr auto namesOf(ReadBack) { return nameList("any", "copy", "sampling", "test_draws"); }

/// How a scene reaches the driver. No field changes the expected image. Each API's profile lists
/// the fields that it acts on, and docs/scene-files.md describes them all.
struct Route {
    ReadBack readBack = ReadBack::Any;
    /// Secondary is Vulkan's, Bundle is Direct3D's, and both have Threads.
    Recording recording = Recording::Primary;
    /// Lets the backend use the images of an earlier scene again.
    bool reuseTargets = false;

    // Vulkan
    DynamicState dynamic;
    /// Every second draw uses a wholly static pipeline.
    bool alternateStatic = false;
    bool dynamicRendering = false;
    bool generalLayout = false;

    // OpenGL
    /// glClearBuffer* instead of glClear.
    bool clearBuffer = false;
    /// Sets both faces with one call and then corrects the back, instead of one call a face.
    bool bothFacesFirst = false;
    /// Attaches a packed image to the depth and the stencil point one by one.
    bool splitAttachment = false;
    bool freshContext = false;

    // Direct3D 12
    /// BeginRenderPass instead of OMSetRenderTargets.
    bool renderPasses = false;
    bool placedResources = false;

    bool operator==(const Route&) const = default;
};

} // namespace stencil
