#pragma once

#include "backends/job.hpp"
#include "backends/web/answer.hpp"
#include "backends/webgl/webgl_context.hpp"
#include "backends/webgl/webgl_images.hpp"

#include <functional>

namespace stencil::webgl {

/// Adds a draw's measurements, or checks for an error.
using Measurer = std::function<void(const web::Answer&, std::vector<std::uint64_t>&)>;

/// What the parts of a job share while its calls are written.
struct JobWriter {
    JobWriter(const Gl& calls, Context& target, const Scene& jobScene);

    /// With the state as it is.
    void clear(std::optional<std::uint32_t> stencil, std::optional<float> depth);
    /// `corners` are left, top, right and bottom.
    void blit(const Place& from, const Rect& area, const Place& to, std::array<int, 4> corners,
              const Name& buffers, std::optional<Rect> scissor = std::nullopt);
    /// An error of any call so far fails the job.
    void expectNoError();

    const Gl& gl;
    Context& context;
    const Scene& scene;
    DrawList list;
    Images images;
    std::vector<Measurer> measurers;
    std::vector<Name> queries;
};

/// Writes all the calls. What it returns turns their answer into the job's frame.
std::function<Frame(const web::Answer&)> writeJob(const Gl& gl, Context& context, const Job& job,
                                                  bool releasesContext);

void writePass(JobWriter& job, const Pass& pass);

/// Throws unless it is NO_ERROR.
void checkError(std::int64_t error);

} // namespace stencil::webgl
