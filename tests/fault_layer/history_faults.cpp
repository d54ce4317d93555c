#include "tests/fault_layer/face_edits.hpp"

// Faults that need a long command buffer, or a return to something earlier in it.
namespace stencil::faults {
namespace {

constexpr std::size_t kPipelineNumbers = 256;
constexpr std::size_t kDrawsPerBinning = 1024;
constexpr std::size_t kDrawsPerChunk = 4096;

void takeStaticOps(DrawCall& call, const PastBind& from) {
    if (from.hasStaticOps && !call.recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_OP)) {
        takeOps(call.state.faces[0], from.faces[0]);
        takeOps(call.state.faces[1], from.faces[1]);
    }
}

/// A command buffer numbers its pipelines in 8 bits, and finds their stencil ops by that number.
void wrapPipelineNumber(DrawCall& call) {
    const std::vector<PastBind>& binds = call.recording.history.binds;
    if (!binds.empty() && binds.back().number >= kPipelineNumbers) {
        takeStaticOps(call, *std::ranges::find(binds, binds.back().number % kPipelineNumbers,
                                               &PastBind::number));
    }
}

/// A bind of the last draw's pipeline is filtered out, though another bind has set its ops since.
void keepOpsOfUnusedPipeline(DrawCall& call) {
    const std::vector<PastBind>& binds = call.recording.history.binds;
    if (binds.size() < 3) {
        return;
    }
    const PastBind& current = binds.back();
    const PastBind& between = binds[binds.size() - 2];
    const PastBind& earlier = binds[binds.size() - 3];
    if (earlier.number == current.number && earlier.drawsBefore < between.drawsBefore &&
        between.drawsBefore == current.drawsBefore) {
        takeStaticOps(call, between);
    }
}

/// A tiler whose bins are full splits the pass, and the next part keeps the stencil's load op.
void repeatClearWhenBinsFill(DrawCall& call) {
    const Recording& recording = call.recording;
    if (recording.pass && recording.pass->ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR &&
        !recording.draws.empty() && recording.draws.size() % kDrawsPerBinning == 0) {
        call.strayClear = recording.clearOfPass(recording.pass->area, recording.pass->stencilValue);
    }
}

/// A new chunk of commands starts with the default read masks, and only a change sends them.
void loseReadMaskInNewChunk(DrawCall& call) {
    const std::vector<TestState>& draws = call.recording.history.draws;
    const auto start = static_cast<std::ptrdiff_t>(draws.size() / kDrawsPerChunk * kDrawsPerChunk);
    for (std::size_t face = 0; face < 2 && start > 0; ++face) {
        std::uint32_t& mask = call.state.faces[face].compareMask;
        if (std::all_of(draws.begin() + start - 1, draws.end(), [&](const TestState& past) {
                return past.faces[face].compareMask == mask;
            })) {
            mask = 0xFF;
        }
    }
}

/// A target is put aside with its clear still marked as pending.
void repeatClearOnReturn(Recording& recording, PassStart& start) {
    const std::vector<PassStart>& passes = recording.history.passes;
    const auto last = std::find_if(passes.rbegin(), passes.rend(), [&](const PassStart& past) {
        return past.target.view == start.target.view;
    });
    const bool otherCameBetween = std::any_of(
        passes.rbegin(), last, [](const PassStart& past) { return past.ops.hasStencil; });
    if (last != passes.rend() && otherCameBetween &&
        last->ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR &&
        start.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_LOAD) {
        recording.strayClear = recording.clearOfPass(start.area, last->stencilValue);
    }
}

} // namespace

std::vector<Fault> historyFaults() {
    return {
        {.name = "pipeline_number_wraps", .draw = wrapPipelineNumber},
        {.name = "unused_pipeline_leaves_ops", .draw = keepOpsOfUnusedPipeline},
        {.name = "full_bins_repeat_clear", .draw = repeatClearWhenBinsFill},
        {.name = "new_chunk_loses_read_mask", .draw = loseReadMaskInNewChunk},
        {.name = "return_to_target_repeats_clear", .passStart = repeatClearOnReturn},
    };
}

} // namespace stencil::faults
