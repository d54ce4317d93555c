#include "tests/fault_layer/face_edits.hpp"

// Faults that need one way of drawing.
namespace stencil::faults {
namespace {

/// Instances that write no colour are taken to repeat the first to no effect.
void drawOneIndexedInstance(DrawCall& call) {
    if (call.form.indexed && !call.recording.pipeline.writesColor) {
        call.form.instances = std::min(call.form.instances, 1U);
    }
}

void keepReferenceForIndirect(DrawCall& call) {
    const PastDraw* last = earlierWithPipeline(call);
    if (call.form.indirect && last != nullptr) {
        call.state.faces[0].reference = last->state.faces[0].reference;
        call.state.faces[1].reference = last->state.faces[1].reference;
    }
}

/// Indexed strips are rewritten as lists, by a path that knows only one face.
void useFrontForIndexedStrip(DrawCall& call) {
    if (call.form.indexed &&
        call.recording.pipeline.topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP) {
        call.state.faces[1] = call.state.faces[0];
    }
}

/// A draw that writes nothing is taken to need no stencil, though a query counts its samples.
void skipTestOfCountingDraw(DrawCall& call) {
    TestState& state = call.state;
    const bool writes = call.recording.pipeline.writesColor ||
                        (state.depthTest && state.depthWrite) || mayWrite(state.faces[0]) ||
                        mayWrite(state.faces[1]);
    if (call.recording.inQuery && !writes) {
        state.stencilTest = false;
    }
}

/// The end of conditional rendering undoes a change of reference that was made under it.
void undoConditionalReference(DrawCall& call) {
    const PastDraw* inside = earlierWithPipeline(call);
    const PastDraw* before = earlierWithPipeline(call, 2);
    if (inside == nullptr || before == nullptr || !inside->conditional ||
        call.recording.conditional) {
        return;
    }
    for (std::size_t face = 0; face < 2; ++face) {
        std::uint32_t& reference = call.state.faces[face].reference;
        if (reference == inside->state.faces[face].reference) {
            reference = before->state.faces[face].reference;
        }
    }
}

/// Stencil writes are turned off for a culled face, though points and lines are never culled.
bool isLineOrPointWithFrontCulled(const DrawCall& call) {
    return call.recording.pipeline.topology <= VK_PRIMITIVE_TOPOLOGY_LINE_STRIP &&
           (call.state.cull & VK_CULL_MODE_FRONT_BIT) != 0;
}

} // namespace

std::vector<Fault> primitiveFaults() {
    return {
        {.name = "indexed_instances_collapse", .draw = drawOneIndexedInstance},
        {.name = "indirect_keeps_old_reference", .draw = keepReferenceForIndirect},
        {.name = "indexed_strip_uses_front", .draw = useFrontForIndexedStrip},
        {.name = "query_skips_read_only_test", .draw = skipTestOfCountingDraw},
        {.name = "condition_undoes_reference", .draw = undoConditionalReference},
        {.name = "culling_stops_line_writes",
         .draw = onFaces(writeNothing, isLineOrPointWithFrontCulled)},
    };
}

} // namespace stencil::faults
