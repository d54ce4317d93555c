#include "backends/webgl/webgl_job.hpp"

#include "backends/device.hpp"
#include "backends/texels.hpp"
#include "backends/webgl/webgl_reads.hpp"

#include <fmt/format.h>

namespace stencil::webgl {
namespace {

constexpr std::string_view kDrawn = "DRAW_FRAMEBUFFER";
constexpr std::string_view kRead = "READ_FRAMEBUFFER";

/// Only D24S8 comes here.
void write(JobWriter& job, const Upload& upload) {
    const Gl& gl = job.gl;
    const Rect area = upload.area.value_or(job.scene.extentOf(upload.at));
    const Grid padded{area.width + upload.padding, area.height};
    std::vector<std::uint32_t> texels(padded.size());
    forEachPixel({0, 0, area.width, area.height}, [&](int x, int y) {
        texels[padded.index(upload.padding + x, y)] =
            encodeDepth(upload.depth.value().at(x, y), Format::D24S8) << 8U |
            (upload.stencil.value().at(x, y) & 0xFFU);
    });
    const auto setPadding = [&](int rowLength, int skipped) {
        if (upload.padding != 0) {
            gl("pixelStorei", gl["UNPACK_ROW_LENGTH"], rowLength);
            gl("pixelStorei", gl["UNPACK_SKIP_PIXELS"], skipped);
        }
    };
    const Image& image = job.images.imageOf(upload.at, Aspect::Stencil);
    const Json data = gl.script.array(std::as_bytes(std::span(texels)), "Uint32Array");
    gl("bindTexture", gl[image.kind], image.object);
    setPadding(padded.width, upload.padding);
    if (image.isArray()) {
        gl("texSubImage3D", gl[image.kind], upload.at.level, area.x, area.y, upload.at.layer,
           area.width, area.height, 1, gl["DEPTH_STENCIL"], gl["UNSIGNED_INT_24_8"], data);
    } else {
        gl("texSubImage2D", image.faceAt(gl, upload.at.layer), upload.at.level, area.x, area.y,
           area.width, area.height, gl["DEPTH_STENCIL"], gl["UNSIGNED_INT_24_8"], data);
    }
    setPadding(0, 0);
}

void write(JobWriter& job, const ClearImage& clear) {
    for (const Place& place : placesOf(clear)) {
        job.images.bind(kDrawn, job.images.attachmentsOf(place));
        job.context.state.unmask(job.gl, std::nullopt);
        job.clear(clear.stencil, clear.depth);
    }
}

void write(JobWriter& job, const Copy& copy) {
    const Gl& gl = job.gl;
    const Rect area = copy.area.value_or(job.scene.extentOf(copy.from));
    if (!copy.stencil && !copy.depth) {
        job.images.bind(kRead, {.at = copy.from});
        gl("bindTexture", gl["TEXTURE_2D"], job.images.imageOf(copy.to, Aspect::Color).object);
        gl("copyTexSubImage2D", gl["TEXTURE_2D"], 0, 0, 0, 0, 0, area.width, area.height);
        return;
    }
    const Target& target = job.scene.targetOf(copy.from);
    const Rect to = copy.destination(area);
    job.blit(copy.from, area, copy.to,
             {copy.mirror ? to.right() : to.x, copy.flip ? to.bottom() : to.y,
              copy.mirror ? to.x : to.right(), copy.flip ? to.y : to.bottom()},
             bufferBits(gl, copy.stencil && target.has(Aspect::Stencil),
                        copy.depth && target.has(Aspect::Depth)),
             copy.scissor);
}

void write(const JobWriter& job, const Flush& flush) {
    job.gl(flush.wait ? "finish" : "flush");
    if (flush.window != WindowEvent::None) {
        job.gl.script.call(web::services(),
                           flush.window == WindowEvent::Resize ? "resizeCanvas" : "presentCanvas",
                           job.gl.context);
    }
}

template <class Value>
Name bindNewBuffer(const Gl& gl, const char* target, const std::vector<Value>& values,
                   const char* type) {
    Name buffer = gl.make(target, "createBuffer");
    gl("bindBuffer", gl[target], buffer);
    gl("bufferData", gl[target], gl.script.array(std::as_bytes(std::span(values)), type),
       gl["STATIC_DRAW"]);
    return buffer;
}

std::vector<Name> bindBuffers(const Gl& gl, const DrawList& list) {
    std::vector<Name> buffers{bindNewBuffer(gl, "ARRAY_BUFFER", list.vertices, "Float32Array")};
    gl("vertexAttribPointer", 0, 3, gl["FLOAT"], false, 0, 0);
    if (!list.indices.empty()) {
        buffers.push_back(bindNewBuffer(gl, "ELEMENT_ARRAY_BUFFER", list.indices, "Uint32Array"));
    }
    return buffers;
}

} // namespace

void checkError(std::int64_t error) {
    constexpr std::int64_t kOutOfMemory = 0x505;
    if (error == kOutOfMemory) {
        throw OutOfMemory("WebGL is out of memory");
    }
    if (error != 0) {
        throw DriverError(fmt::format("WebGL gave the error {:#x}", error));
    }
}

JobWriter::JobWriter(const Gl& calls, Context& target, const Scene& jobScene)
    : gl(calls), context(target), scene(jobScene), list(jobScene), images(calls, jobScene) {}

void JobWriter::clear(std::optional<std::uint32_t> stencil, std::optional<float> depth) {
    const auto value = static_cast<std::int32_t>(stencil.value_or(0));
    if (!stencil && !depth) {
        return;
    }
    if (!scene.route.clearBuffer || !gl.isSecondVersion) {
        context.state.clear(gl, stencil, depth);
    } else if (stencil && depth) {
        gl("clearBufferfi", gl["DEPTH_STENCIL"], 0, *depth, value);
    } else if (depth) {
        gl("clearBufferfv", gl["DEPTH"], 0, std::array{*depth});
    } else {
        gl("clearBufferiv", gl["STENCIL"], 0, std::array{value});
    }
}

void JobWriter::blit(const Place& from, const Rect& area, const Place& to,
                     std::array<int, 4> corners, const Name& buffers, std::optional<Rect> scissor) {
    images.bind(kRead, images.attachmentsOf(from));
    images.bind(kDrawn, images.attachmentsOf(to));
    context.state.unmask(gl, scissor);
    gl("blitFramebuffer", area.x, area.y, area.right(), area.bottom(), corners[0], corners[1],
       corners[2], corners[3], buffers, gl["NEAREST"]);
}

void JobWriter::expectNoError() {
    const std::size_t error = gl.script.ask(web::services(), "takeErrors", gl.context);
    measurers.emplace_back(
        [error](const web::Answer& answer, auto& /*values*/) { checkError(answer.number(error)); });
}

std::function<Frame(const web::Answer&)> writeJob(const Gl& gl, Context& context, const Job& job,
                                                  bool releasesContext) {
    JobWriter writer(gl, context, job.scene);
    const std::vector<Name> buffers = bindBuffers(gl, writer.list);
    Overloaded visit{[&](const Pass& pass) { writePass(writer, pass); },
                     [&](const auto& command) { write(writer, command); }};
    forEachOperation(job.scene, writer.list, visit);
    // A context that serves one job costs far more than its reads, and they export more simply.
    const std::vector<AskedPixels> reads =
        askForPixels(writer, job.reads, gl.isSecondVersion && !releasesContext);
    writer.expectNoError();
    writer.images.deleteAll();
    for (const Name& buffer : buffers) {
        gl("deleteBuffer", buffer);
    }
    if (releasesContext) {
        gl.script.ask(web::services(), "releaseContextAfter", gl.context, writer.queries);
    }
    return [reads, measurers = std::move(writer.measurers)](const web::Answer& answer) {
        Frame frame;
        for (const Measurer& measure : measurers) {
            measure(answer, frame.measurements);
        }
        for (const AskedPixels& read : reads) {
            frame.surfaces.push_back(read.decode(answer));
        }
        return frame;
    };
}

} // namespace stencil::webgl
