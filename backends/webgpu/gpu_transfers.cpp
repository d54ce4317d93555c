#include "backends/texels.hpp"
#include "backends/webgpu/gpu_job.hpp"

namespace stencil::webgpu {
namespace {

/// A whole level of stencil in a buffer.
struct StencilRows {
    StencilRows(const Rect& level, int padding)
        : extent(level), start(alignedUp(padding, 4)),
          pitch(alignedUp(level.width + padding, kAlignment)) {}

    std::size_t bytes() const { return start + pitch * extent.height; }
    std::array<int, 2> size() const { return {extent.width, extent.height}; }
    Json layout() const { return {{"offset", start}, {"bytesPerRow", pitch}}; }
    Json in(const Name& buffer) const {
        Json described = layout();
        described["buffer"] = buffer;
        return described;
    }

    Rect extent;
    std::size_t start;
    std::size_t pitch;
};

Json allAspectsAt(const Place& place) {
    Json described = texelsAt(place, Aspect::Stencil);
    described["aspect"] = "all";
    return described;
}

} // namespace

Json texelsAt(const Place& place, Aspect aspect) {
    return {{"texture", JobWriter::textureOf(place.target, aspect)},
            {"mipLevel", place.level},
            {"origin", {0, 0, place.layer}},
            {"aspect", aspect == Aspect::Color ? "all" : "stencil-only"}};
}

/// Only the stencil of a whole level comes here.
void writeTransfer(JobWriter& job, const Upload& upload) {
    const StencilRows rows(job.scene.extentOf(upload.at), upload.padding);
    std::vector<std::byte> bytes(rows.bytes());
    writeTexels(upload, rows.extent, job.scene.targetOf(upload.at).format, Aspect::Stencil,
                &bytes[rows.start], rows.pitch);
    const Json to = texelsAt(upload.at, Aspect::Stencil);
    if (upload.method == Upload::Method::Copy) {
        const Name buffer = job.newFilledBuffer(bytes, "COPY_SRC");
        job.script.call(job.encoder(), "copyBufferToTexture", rows.in(buffer), to, rows.size());
        return;
    }
    // The queue would write before the commands that have not been submitted.
    job.submit();
    job.script.call(device()["queue"], "writeTexture", to, job.script.array(bytes, "Uint8Array"),
                    rows.layout(), rows.size());
}

void writeTransfer(JobWriter& job, const ClearImage& clear) {
    for (const Place& place : placesOf(clear)) {
        const BeginPass begin{.at = place,
                              .stencil = {.load = clear.stencil ? LoadOp::Clear : LoadOp::Load},
                              .depth = {.load = clear.depth ? LoadOp::Clear : LoadOp::Load},
                              .clearStencil = clear.stencil.value_or(0),
                              .clearDepth = clear.depth.value_or(0),
                              .color = false};
        writePass(job, {PassInfo(job.scene, begin)});
    }
}

void writeTransfer(JobWriter& job, const Copy& copy) {
    const StencilRows rows(job.scene.extentOf(copy.from), copy.padding);
    if (copy.method == Copy::Method::Image) {
        job.script.call(job.encoder(), "copyTextureToTexture", allAspectsAt(copy.from),
                        allAspectsAt(copy.to), rows.size());
        return;
    }
    const Json between = rows.in(job.newBuffer(rows.bytes(), {"COPY_SRC", "COPY_DST"}));
    job.script.call(job.encoder(), "copyTextureToBuffer", texelsAt(copy.from, Aspect::Stencil),
                    between, rows.size());
    job.script.call(job.encoder(), "copyBufferToTexture", between,
                    texelsAt(copy.to, Aspect::Stencil), rows.size());
}

void writeTransfer(JobWriter& job, const Flush& flush) {
    job.submit();
    if (flush.wait) {
        job.script.call(web::services(), "finishWork", device());
    }
}

} // namespace stencil::webgpu
