#include "suite/fault_layer/face_edits.hpp"

// Faults in which state is lost, or outlives its time. fault_list.py says what each one is.
namespace stencil::faults {
namespace {

void setOnBothFaces(Recording& recording, std::uint32_t Face::*member, std::uint32_t value) {
    recording.state.faces[0].*member = recording.state.faces[1].*member = value;
}

} // namespace

std::vector<Fault> leakFaults() {
    const auto clearOverwrites = [](std::uint32_t Face::*member,
                                    std::optional<std::uint32_t> value) {
        return [=](Recording& recording, ClearCall& call) {
            if ((call.attachment.aspectMask & VK_IMAGE_ASPECT_STENCIL_BIT) != 0) {
                setOnBothFaces(
                    recording, member,
                    value.value_or(call.attachment.clearValue.depthStencil.stencil & 0xFFU));
            }
        };
    };
    return {
        {.name = "clear_overwrites_reference",
         .clear = clearOverwrites(&Face::reference, std::nullopt)},
        {.name = "clear_overwrites_write_mask", .clear = clearOverwrites(&Face::writeMask, 0xFF)},
        {.name = "lone_dynamic_mask_ignored",
         .draw = onFaces([](Face& face) { face.compareMask = 0xFF; },
                         [](const DrawCall& call) {
                             const PipelineFacts& pipeline = call.recording.pipeline;
                             // Beside the viewport and the scissor.
                             return pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK) &&
                                    pipeline.dynamic.size() == 3;
                         })},
        {.name = "reference_lost_on_bind",
         .bind =
             [](Recording& recording) {
                 if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_REFERENCE)) {
                     setOnBothFaces(recording, &Face::reference, 0);
                 }
             }},
        {.name = "read_mask_lost_on_pass",
         .passStart =
             [](Recording& recording, PassStart&) {
                 if (recording.pipeline.isDynamic(VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK)) {
                     setOnBothFaces(recording, &Face::compareMask, 0);
                 }
             }},
        {.name = "secondary_back_reference",
         .draw =
             [](DrawCall& call) {
                 if (call.recording.isSecondary) {
                     call.state.faces[1].reference = call.state.faces[0].reference;
                 }
             }},
        {.name = "threads_corrupt_reference",
         .draw = onFaces([](Face& face) { face.reference = 0; },
                         [](const DrawCall& call) { return call.recording.onOtherThread; })},
        {.name = "threads_lose_write_mask",
         .draw = onFaces([](Face& face) { face.writeMask = 0xFF; },
                         [](const DrawCall& call) { return call.recording.onOtherThread; })},
    };
}

} // namespace stencil::faults
