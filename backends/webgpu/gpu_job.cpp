#include "backends/webgpu/gpu_job.hpp"

#include "backends/device.hpp"
#include "backends/texels.hpp"

#include <fmt/format.h>

#include <cstring>

namespace stencil::webgpu {
namespace {

/// A read, and where it lies in the buffer that comes back.
struct PlacedRead {
    TexelRead layout;
    std::size_t start = 0;

    std::size_t end() const { return start + layout.pitch * layout.extent.height; }
};

/// Only stencil and colour come here.
std::vector<PlacedRead> placeReads(const Job& job) {
    std::vector<PlacedRead> reads;
    for (const Read& read : job.reads) {
        const Rect extent = job.scene.extentOf(read.place);
        const Format format = job.scene.targetOf(read.place).format;
        const std::size_t pitch =
            alignedUp(texelSize(format, read.aspect) * extent.width, kAlignment);
        reads.push_back({{read.place, read.aspect, format, extent, pitch},
                         reads.empty() ? 0 : reads.back().end()});
    }
    return reads;
}

/// Where a measurement comes from.
struct Measure {
    enum class Kind : std::uint8_t { Refusal, Counter };
    Kind kind;
    std::size_t index;
};

/// In the model's order.
std::vector<Measure> measuresOf(const JobWriter& job) {
    std::vector<Measure> measures;
    std::size_t counters = 0;
    for (const Pass& pass : job.list.passes) {
        for (const Step& step : pass.steps) {
            if (step.draw->mayBeRefused) {
                measures.push_back({Measure::Kind::Refusal, job.refusals.at(step.draw)});
            }
            for (const bool counts :
                 {step.draw->occlusionQuery, step.draw->shader.effect == Effect::Mark}) {
                if (counts) {
                    measures.push_back({Measure::Kind::Counter, counters++});
                }
            }
        }
    }
    return measures;
}

/// One buffer brings back the images, then the queries, and then the marks.
class ReadBackBuffer {
  public:
    ReadBackBuffer(JobWriter& job, const Job& whole)
        : reads_(placeReads(whole)), queriesStart_(reads_.empty() ? 0 : reads_.back().end()),
          marksStart_(queriesStart_ + sizeof(std::uint64_t) * job.list.queries),
          size_(marksStart_ + sizeof(std::uint32_t) * job.list.marks) {
        Script& script = job.script;
        const Name buffer =
            script.make("readBack", web::services(), "newReadBuffer", device(), size_);
        for (const auto& [layout, start] : reads_) {
            script.call(job.encoder(), "copyTextureToBuffer", texelsAt(layout.place, layout.aspect),
                        Json{{"buffer", buffer}, {"offset", start}, {"bytesPerRow", layout.pitch}},
                        std::array{layout.extent.width, layout.extent.height});
        }
        if (job.list.queries > 0) {
            const std::size_t bytes = marksStart_ - queriesStart_;
            const Name resolved = job.newBuffer(bytes, {"QUERY_RESOLVE", "COPY_SRC"});
            script.call(job.encoder(), "resolveQuerySet", job.queries, 0, job.list.queries,
                        resolved, 0);
            script.call(job.encoder(), "copyBufferToBuffer", resolved, 0, buffer, queriesStart_,
                        bytes);
        }
        if (job.list.marks > 0) {
            script.call(job.encoder(), "copyBufferToBuffer", job.marks, 0, buffer, marksStart_,
                        size_ - marksStart_);
        }
        job.submit();
        index_ = script.askForBytes(size_, "readBuffer", device(), buffer);
    }

    std::vector<Surface> surfaces(const web::Answer& answer) const {
        std::vector<Surface> decoded;
        decoded.reserve(reads_.size());
        for (const PlacedRead& read : reads_) {
            decoded.push_back(read.layout.decode(answer.bytes(index_, size_) + read.start));
        }
        return decoded;
    }

    std::uint64_t valueOf(const Counter& counter, const web::Answer& answer) const {
        const std::byte* bytes = answer.bytes(index_, size_);
        if (counter.query) {
            std::uint64_t result = 0;
            std::memcpy(&result, bytes + queriesStart_ + sizeof result * *counter.query,
                        sizeof result);
            // Only zero and not zero have a meaning.
            return result != 0 ? 1 : 0;
        }
        std::vector<std::uint32_t> marks(counter.marks);
        std::memcpy(marks.data(), bytes + marksStart_ + sizeof(std::uint32_t) * counter.firstMark,
                    sizeof(std::uint32_t) * marks.size());
        return marks.size() - std::count(marks.begin(), marks.end(), 0U);
    }

  private:
    std::vector<PlacedRead> reads_;
    std::size_t queriesStart_;
    std::size_t marksStart_;
    std::size_t size_;
    std::size_t index_ = 0;
};

} // namespace

JobWriter::JobWriter(Script& calls, Pipelines& lasting, const Scene& jobScene)
    : script(calls), pipelines(lasting), scene(jobScene), list(jobScene) {
    for (std::size_t index = 0; index < scene.targets.size(); ++index) {
        makeTextures(static_cast<int>(index));
    }
    vertices = newFilledBuffer(std::as_bytes(std::span(list.vertices)), "VERTEX");
    if (!list.indices.empty()) {
        indices = newFilledBuffer(std::as_bytes(std::span(list.indices)), "INDEX");
    }
    if (!list.arguments.empty()) {
        arguments = newFilledBuffer(std::as_bytes(std::span(list.arguments)), "INDIRECT");
    }
    if (list.marks > 0) {
        marks = newBuffer(sizeof(std::uint32_t) * list.marks, {"STORAGE", "COPY_SRC"});
    }
    if (list.queries > 0) {
        queries =
            owned_.emplace_back(script.make("queries", device(), "createQuerySet",
                                            Json{{"type", "occlusion"}, {"count", list.queries}}));
    }
    makeParams();
}

void JobWriter::makeTextures(int index) {
    const Target& target = scene.targets[index];
    for (const bool isColor : {false, true}) {
        if (isColor ? !target.color : target.format == Format::None) {
            continue;
        }
        Name usage = flagsOf("GPUTextureUsage", {"RENDER_ATTACHMENT", "COPY_SRC", "COPY_DST"});
        if (isFetched(scene, index, isColor)) {
            usage = usage | flagsOf("GPUTextureUsage", {"TEXTURE_BINDING"});
        }
        owned_.push_back(
            script.make(textureOf(index, isColor ? Aspect::Color : Aspect::Stencil).text, device(),
                        "createTexture",
                        Json{{"format", formatNameOf(isColor ? Format::None : target.format)},
                             {"size", {target.width, target.height, target.layers}},
                             {"mipLevelCount", target.levels},
                             {"sampleCount", target.samples},
                             {"usage", usage}}));
    }
}

void JobWriter::makeParams() {
    std::vector<std::byte> bytes(kAlignment);
    const ShaderParams* last = nullptr;
    for (const Pass& pass : list.passes) {
        for (const Step& step : pass.steps) {
            if (last == nullptr || step.params != *last) {
                bytes.resize(bytes.size() + (last == nullptr ? 0 : kAlignment));
                last = &step.params;
                std::memcpy(&bytes[bytes.size() - kAlignment], last, sizeof *last);
            }
            paramsOffsets[&step] = bytes.size() - kAlignment;
        }
    }
    const Json buffer{{"buffer", newFilledBuffer(bytes, "UNIFORM")},
                      {"size", sizeof(ShaderParams)}};
    const Json entry{{"binding", 0}, {"resource", buffer}};
    paramsGroup = script.make(
        "params", device(), "createBindGroup",
        Json{{"layout", pipelines.layoutOfParams(script)}, {"entries", Json::array({entry})}});
}

Name JobWriter::encoder() {
    if (!std::exchange(hasEncoder_, true)) {
        script.make("encoder", device(), "createCommandEncoder");
    }
    return {"encoder"};
}

void JobWriter::submit() {
    if (hasEncoder_) {
        script.call(device()["queue"], "submit",
                    std::vector{script.make("commands", encoder(), "finish")});
        hasEncoder_ = false;
    }
}

Name JobWriter::textureOf(int target, Aspect aspect) {
    return {fmt::format("{}{}", aspect == Aspect::Color ? "color" : "depthStencil", target)};
}

Name JobWriter::viewOf(const Place& place, Aspect aspect) {
    return script.make(aspect == Aspect::Color ? "colorView" : "depthStencilView",
                       textureOf(place.target, aspect), "createView",
                       Json{{"dimension", "2d"},
                            {"baseMipLevel", place.level},
                            {"mipLevelCount", 1},
                            {"baseArrayLayer", place.layer},
                            {"arrayLayerCount", 1}});
}

Name JobWriter::newBuffer(std::size_t bytes, std::initializer_list<const char*> usage) {
    return owned_.emplace_back(
        script.make(fmt::format("buffer{}", owned_.size()), device(), "createBuffer",
                    Json{{"size", bytes}, {"usage", flagsOf("GPUBufferUsage", usage)}}));
}

Name JobWriter::newFilledBuffer(std::span<const std::byte> bytes, const char* usage) {
    Name buffer = newBuffer(bytes.size(), {usage, "COPY_DST"});
    script.call(device()["queue"], "writeBuffer", buffer, 0, script.array(bytes, "Uint8Array"));
    return buffer;
}

void JobWriter::destroyAll() {
    for (const Name& object : owned_) {
        script.call(object, "destroy");
    }
}

std::size_t bytesReadBy(const Job& job) {
    return job.reads.empty() ? 0 : placeReads(job).back().end();
}

std::function<Frame(const web::Answer&)> writeJob(Script& script, Pipelines& pipelines,
                                                  const Job& job) {
    for (const char* kind : {"out-of-memory", "internal", "validation"}) {
        script.call(device(), "pushErrorScope", kind);
    }
    JobWriter writer(script, pipelines, job.scene);
    Overloaded visit{[&](const Pass& pass) { writePass(writer, pass); },
                     [&](const auto& command) { writeTransfer(writer, command); }};
    forEachOperation(job.scene, writer.list, visit);
    const ReadBackBuffer readBack(writer, job);
    writer.destroyAll();
    const std::size_t invalid = script.ask(web::services(), "popError", device());
    const std::size_t internal = script.ask(web::services(), "popError", device());
    const std::size_t outOfMemory = script.ask(web::services(), "popError", device());
    return [=, measures = measuresOf(writer),
            counters = writer.list.counters](const web::Answer& answer) {
        if (!answer.isNull(outOfMemory)) {
            throw OutOfMemory("WebGPU is out of memory: " + answer.text(outOfMemory));
        }
        for (const std::size_t error : {internal, invalid}) {
            if (!answer.isNull(error)) {
                throw DriverError("WebGPU gave an error: " + answer.text(error));
            }
        }
        Frame frame{.surfaces = readBack.surfaces(answer)};
        for (const auto& [kind, index] : measures) {
            const std::uint64_t isRefused =
                kind == Measure::Kind::Refusal && !answer.isNull(index) ? 1 : 0;
            frame.measurements.push_back(kind == Measure::Kind::Refusal
                                             ? isRefused
                                             : readBack.valueOf(counters[index], answer));
        }
        return frame;
    };
}

} // namespace stencil::webgpu
