#include "tests/fault_layer/face_edits.hpp"

// Faults in which the driver's record of what it has sent parts from the truth.
namespace stencil::faults {
namespace {

constexpr std::size_t kClearGenerations = 256;

/// A draw with the test off marks the write mask as sent, and does not send it.
void loseMaskSetWhileDisabled(DrawCall& call) {
    if (!call.recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_WRITE_MASK)) {
        return;
    }
    const std::vector<TestState>& draws = call.recording.history.draws;
    for (std::size_t face = 0; face < 2; ++face) {
        std::uint32_t& mask = call.state.faces[face].writeMask;
        const auto beforeChange = std::find_if(draws.rbegin(), draws.rend(), [&](const auto& past) {
            return past.faces[face].writeMask != mask;
        });
        if (beforeChange == draws.rbegin() || std::prev(beforeChange)->stencilTest) {
            continue;
        }
        const auto sent =
            std::find_if(beforeChange, draws.rend(), std::mem_fn(&TestState::stencilTest));
        mask = sent != draws.rend() ? sent->faces[face].writeMask : mask;
    }
}

/// A clear advances an 8-bit generation, in which 0 stands for no clear.
void loseClearOfGenerationZero(Recording& recording, ClearCall& call) {
    if ((call.attachment.aspectMask & kStencil) != 0 &&
        ++recording.history.stencilClears % kClearGenerations == 0) {
        call.attachment.aspectMask &= ~kStencil;
    }
}

/// The filter for redundant references outlives a reset, though each recording starts from 0.
void filterReferenceOfLastRecording(DrawCall& call) {
    const History& history = call.recording.history;
    if (!history.lastRecording ||
        !call.recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE)) {
        return;
    }
    for (std::size_t face = 0; face < 2; ++face) {
        std::uint32_t& reference = call.state.faces[face].reference;
        const auto hasIt = [&](const TestState& past) {
            return past.faces[face].reference == reference;
        };
        if (hasIt(*history.lastRecording) && std::ranges::all_of(history.draws, hasIt)) {
            reference = 0;
        }
    }
}

/// A secondary is linked into its primary by a node of its own, which can be in the list only once.
void skipRepeatedSecondaries(std::vector<Secondary>& buffers) {
    std::erase_if(buffers, std::mem_fn(&Secondary::isRepeat));
}

/// A primary filters out the state that it last sent, though a secondary has replaced it since.
void keepStateOfSecondary(DrawCall& call) {
    const History& history = call.recording.history;
    const std::optional<PastSecondary>& secondary = history.lastSecondary;
    if (!secondary || secondary->drawsBefore == 0) {
        return;
    }
    const auto isCurrent = [&](const TestState& past) {
        return past.stencilTest && isSame(past.faces[0], call.state.faces[0]) &&
               isSame(past.faces[1], call.state.faces[1]);
    };
    if (std::all_of(history.draws.begin() + static_cast<std::ptrdiff_t>(secondary->drawsBefore - 1),
                    history.draws.end(), isCurrent)) {
        call.state.faces = secondary->state.faces;
    }
}

bool hasReadOnlyStencil(const PassStart& pass) {
    switch (pass.ops.stencilLayout) {
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL: return pass.ops.hasStencil;
    default: return false;
    }
}

/// A read-only pass sends a write mask of 0, and the next pass sends a mask only if it changes.
void keepMaskOfReadOnlyPass(DrawCall& call) {
    const History& history = call.recording.history;
    const std::size_t passes = history.passes.size();
    const auto drawsOfPass = static_cast<std::ptrdiff_t>(call.recording.draws.size());
    if (passes < 2 || !hasReadOnlyStencil(history.passes[passes - 2]) ||
        std::ssize(history.draws) <= drawsOfPass) {
        return;
    }
    for (std::size_t face = 0; face < 2; ++face) {
        std::uint32_t& mask = call.state.faces[face].writeMask;
        if (std::all_of(
                history.draws.end() - drawsOfPass - 1, history.draws.end(),
                [&](const TestState& past) { return past.faces[face].writeMask == mask; })) {
            mask = 0;
        }
    }
}

} // namespace

std::vector<Fault> trackingFaults() {
    return {
        {.name = "mask_set_while_disabled_lost", .draw = loseMaskSetWhileDisabled},
        {.name = "clear_generation_wraps", .clear = loseClearOfGenerationZero},
        {.name = "rerecording_filters_reference", .draw = filterReferenceOfLastRecording},
        {.name = "repeated_secondary_runs_once", .secondaries = skipRepeatedSecondaries},
        {.name = "state_of_secondary_lingers", .draw = keepStateOfSecondary},
        {.name = "read_only_pass_leaves_writes_off", .draw = keepMaskOfReadOnlyPass},
    };
}

} // namespace stencil::faults
