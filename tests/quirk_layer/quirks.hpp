#pragma once

#include "reference/names.hpp"

#include <cstdint>

// A Vulkan layer, for our own tests only, that makes the driver different but still correct. A case
// that passes without it and fails with it accuses a correct driver.
//   STENCIL_QUIRKS     the names of the quirks, with commas between them
//   STENCIL_QUIRK_LOG  a file that gets the lines "acted QUIRK" and "misuse WHAT"
// The driver below must ignore image layouts and usage, and have one memory type that can be
// mapped.
namespace stencil::quirks {

/// Each with the anchor in the Vulkan specification that allows it.
enum class Quirk : std::uint8_t {
    /// New memory holds noise (memory-device-objects).
    GarbageMemory,
    /// An image that leaves the undefined layout is spoilt
    /// (synchronization-image-layout-transitions).
    UndefinedLayout,
    /// DONT_CARE spoils the render area (renderpass-load-operations, renderpass-store-operations).
    DontCare,
    /// The spare byte of 24-bit depth is not 0 in a buffer
    /// (copies-depth-stencil-aspect-copy-table).
    D24TopBits,
    /// Cached memory needs flushes and invalidations (memory-device-hostaccess).
    NonCoherent,
    /// Images need memory that cannot be mapped (memory-device-properties).
    DiscreteMemory,
    /// No work starts until the host waits for it (fundamentals-queueoperation).
    DeferredSubmit,
    /// State that has become undefined takes random values (dynamic-state-lifetime).
    StateGarbage,
    /// An occlusion query tells only zero from not zero (queries-occlusion).
    ImpreciseQueries,
    /// Two of four samples are on the pixel's top and left edges (limits-standardSampleLocations).
    SampleLocations,
    /// The same for the bottom and right edges. It overrides `SampleLocations`.
    SampleBorder,
    /// Lines are one pixel lower (primsrast-lines-bresenham).
    LineShift,
    /// The load op NONE is offered, and loads (VK_EXT_load_store_op_none).
    LoadNone,
    /// Points outside the viewport are drawn (vertexpostproc-clipping).
    PointClip,
    /// Colour is rounded up to 8 bits (fundamentals-fpfixedconv).
    RoundUp,
    /// Drawn depth is too small by one part in 2^22 (fundamentals-floating-point).
    DepthError,
    /// Vulkan 1.1 with the least limits, and nothing optional (features-requirements).
    Minimal,
    /// Every feature that VK_KHR_portability_subset lists is missing.
    Portability,
    /// There are families of queues for compute and for transfers alone (devsandqueues-queues).
    MoreQueues,
    // The rest take away what formats-mandatory-features-depth-stencil does not demand.
    NoD24S8,
    NoD32S8,
    NoS8,
    NoBlit,
    /// A format with stencil can only be attached.
    NoTransfer
};
constexpr auto namesOf(Quirk) {
    return nameList("garbage_memory", "undefined_layout", "dont_care", "d24_top_bits",
                    "non_coherent", "discrete_memory", "deferred_submit", "state_garbage",
                    "imprecise_queries", "sample_locations", "sample_border", "line_shift",
                    "load_none", "point_clip", "round_up", "depth_error", "minimal", "portability",
                    "more_queues", "no_d24s8", "no_d32s8", "no_s8", "no_blit", "no_transfer");
}

bool isOn(Quirk quirk);
/// As `isOn`, for a place where the quirk then changes something. The log gets a line for it.
bool acts(Quirk quirk);
/// For a call that this driver forbids, though the one below would take it.
void reportMisuse(std::string_view what);

/// The same sequence in every run.
std::uint32_t noise();
void fillWithNoise(void* bytes, std::size_t size);

} // namespace stencil::quirks
