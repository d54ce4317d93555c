#include "tests/fault_layer/face_edits.hpp"

// Faults that need many commands of one kind, or the same commands again.
namespace stencil::faults {
namespace {

constexpr std::size_t kLongRun = 256;
constexpr std::size_t kClearValueSlots = 16;
constexpr std::size_t kPassesInMask = 64;
constexpr std::size_t kStateSlots = 64;

bool hasSameFaces(const TestState& one, const TestState& other) {
    return isSame(one.faces[0], other.faces[0]) && isSame(one.faces[1], other.faces[1]);
}

/// Draws with one state are merged, and the draw that ends a long run is merged with them.
void missChangeAfterLongRun(DrawCall& call) {
    const std::vector<PastDraw>& draws = call.recording.draws;
    if (draws.size() >= kLongRun && !hasSameFaces(draws.back().state, call.state) &&
        std::all_of(draws.end() - kLongRun, draws.end(), [&](const PastDraw& draw) {
            return draw.state.stencilTest && hasSameFaces(draw.state, draws.back().state);
        })) {
        call.state.faces = draws.back().state.faces;
    }
}

/// A command buffer has a table of load ops' clear values, whose last entry serves once it is full.
void clearFromFullTable(Recording& recording, PassStart& start) {
    std::vector<std::uint32_t> table;
    const auto holds = [&](std::uint32_t value) {
        return std::ranges::count(table, value & 0xFFU) > 0;
    };
    for (const PassStart& past : recording.history.passes) {
        if (past.ops.hasStencil && past.ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_CLEAR &&
            !holds(past.stencilValue)) {
            table.push_back(past.stencilValue & 0xFFU);
        }
    }
    if (table.size() >= kClearValueSlots && !holds(start.stencilValue)) {
        start.stencilValue = table.back();
    }
}

/// One word marks the passes whose draws write stencil. A pass that clears is stored regardless.
bool isBeyondMaskOfPasses(const DrawCall& call) {
    const Recording& recording = call.recording;
    return recording.pass && recording.history.passes.size() > kPassesInMask &&
           recording.pass->ops.stencilLoad == VK_ATTACHMENT_LOAD_OP_LOAD;
}

/// Ops and masks go into a ring of slots, and a state still names its slot after it is evicted.
void useOccupantOfSlot(DrawCall& call) {
    const History& history = call.recording.history;
    const auto known = history.stateNumbers.find(call.state.opsAndMasks());
    if (!call.state.stencilTest || known == history.stateNumbers.end()) {
        return;
    }
    const std::size_t laps = (history.distinctStates.size() - 1 - known->second) / kStateSlots;
    const TestState& occupant = history.distinctStates[known->second + laps * kStateSlots];
    for (std::size_t index = 0; index < 2; ++index) {
        Face& face = call.state.faces[index];
        const std::uint32_t reference = face.reference;
        face = occupant.faces[index];
        face.reference = reference;
    }
}

/// References are patched in at submission, from a list that the first submission uses up.
void loseReferences(TestState& state) { state.faces[0].reference = state.faces[1].reference = 0; }

} // namespace

std::vector<Fault> sequenceFaults() {
    return {
        {.name = "long_run_misses_change", .draw = missChangeAfterLongRun},
        {.name = "clear_value_table_fills", .passStart = clearFromFullTable},
        {.name = "late_passes_not_stored", .draw = onFaces(writeNothing, isBeyondMaskOfPasses)},
        {.name = "evicted_state_not_reloaded", .draw = useOccupantOfSlot},
        {.name = "resubmission_loses_reference", .resubmittedDraw = loseReferences},
    };
}

} // namespace stencil::faults
