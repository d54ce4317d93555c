#pragma once

#include "backends/job.hpp"
#include "backends/web/answer.hpp"
#include "backends/webgpu/gpu_pipelines.hpp"

#include <functional>

namespace stencil::webgpu {

/// No device asks more of a dynamic offset, of a row in a buffer, or of resolved queries.
constexpr std::size_t kAlignment = 256;

/// What the parts of a job share while its calls are written.
class JobWriter {
  public:
    JobWriter(Script& calls, Pipelines& lasting, const Scene& jobScene);

    /// Begins one if none is open.
    Name encoder();
    /// Does nothing if no encoder is open.
    void submit();

    static Name textureOf(int target, Aspect aspect);
    /// Of one level and layer.
    Name viewOf(const Place& place, Aspect aspect);
    Name newBuffer(std::size_t bytes, std::initializer_list<const char*> usage);
    /// The bytes must be a multiple of 4.
    Name newFilledBuffer(std::span<const std::byte> bytes, const char* usage);
    void destroyAll();

    Script& script;
    Pipelines& pipelines;
    const Scene& scene;
    DrawList list;

    Name vertices;
    Name indices;
    Name arguments;
    Name marks;
    Name queries;
    Name paramsGroup;
    /// Where each step's uniforms are in the buffer of that group.
    std::map<const Step*, std::size_t> paramsOffsets;
    /// For each draw that may be refused, the result that holds its error.
    std::map<const Draw*, std::size_t> refusals;

  private:
    void makeTextures(int index);
    void makeParams();

    bool hasEncoder_ = false;
    std::vector<Name> owned_;
};

/// Writes all the calls. What it returns turns their answer into the job's frame.
std::function<Frame(const web::Answer&)> writeJob(Script& script, Pipelines& pipelines,
                                                  const Job& job);

/// The size of the buffer that takes all that the job reads, apart from queries and marks.
std::size_t bytesReadBy(const Job& job);

void writePass(JobWriter& job, const Pass& pass);

/// Commands outside passes.
void writeTransfer(JobWriter& job, const Upload& upload);
void writeTransfer(JobWriter& job, const ClearImage& clear);
void writeTransfer(JobWriter& job, const Copy& copy);
void writeTransfer(JobWriter& job, const Flush& flush);

/// One aspect of a place, as a copy names it.
Json texelsAt(const Place& place, Aspect aspect);

} // namespace stencil::webgpu
