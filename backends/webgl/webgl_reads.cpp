#include "backends/webgl/webgl_reads.hpp"

namespace stencil::webgl {
namespace {

/// Above this, one more copy of the pixels takes longer than the waits that it saves.
constexpr std::size_t kMostSharedBytesForEachRead = std::size_t{1} << 16U;

std::size_t bytesOf(const TexelRead& layout) { return layout.pitch * layout.extent.height; }

void bindForReading(JobWriter& job, const Place& place) {
    job.images.bind("READ_FRAMEBUFFER", {.at = place, .color = place});
}

void askOneByOne(JobWriter& job, std::vector<AskedPixels>& reads) {
    for (AskedPixels& read : reads) {
        const Rect& extent = read.layout.extent;
        bindForReading(job, read.layout.place);
        read.offset = 0;
        read.resultBytes = bytesOf(read.layout);
        read.index = job.gl.script.askForBytes(read.resultBytes, "readPixels", job.gl.context,
                                               extent.width, extent.height);
    }
}

void askThroughBuffer(JobWriter& job, std::vector<AskedPixels>& reads, std::size_t bytes) {
    const Gl& gl = job.gl;
    const Name buffer = gl.make("PIXEL_PACK_BUFFER", "createBuffer");
    gl("bindBuffer", gl["PIXEL_PACK_BUFFER"], buffer);
    // For STREAM_READ, Chromium would keep a second copy, and warn that no fence was awaited.
    gl("bufferData", gl["PIXEL_PACK_BUFFER"], bytes, gl["STREAM_COPY"]);
    for (const AskedPixels& read : reads) {
        bindForReading(job, read.layout.place);
        gl("readPixels", 0, 0, read.layout.extent.width, read.layout.extent.height, gl["RGBA"],
           gl["UNSIGNED_BYTE"], read.offset);
    }
    const std::size_t index = gl.script.askForBytes(bytes, "readPackBuffer", gl.context, bytes);
    gl("deleteBuffer", buffer);
    for (AskedPixels& read : reads) {
        read.index = index;
        read.resultBytes = bytes;
    }
}

} // namespace

std::vector<AskedPixels> askForPixels(JobWriter& job, const std::vector<Read>& reads,
                                      bool mayShareBuffer) {
    std::vector<AskedPixels> asked;
    std::size_t bytes = 0;
    for (const Read& read : reads) {
        const Rect extent = job.scene.extentOf(read.place);
        asked.push_back({.layout = {read.place, read.aspect, Format::None, extent,
                                    sizeof(Color) * extent.width},
                         .offset = bytes});
        bytes += bytesOf(asked.back().layout);
    }
    if (mayShareBuffer && reads.size() > 1 && bytes <= kMostSharedBytesForEachRead * reads.size()) {
        askThroughBuffer(job, asked, bytes);
    } else {
        askOneByOne(job, asked);
    }
    return asked;
}

} // namespace stencil::webgl
