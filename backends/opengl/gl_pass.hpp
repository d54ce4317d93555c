#pragma once

#include "backends/opengl/gl_job.hpp"

namespace stencil::opengl {

/// OpenGL has no passes: load ops become clears, don't-care invalidation, and resolves blits.
class PassRunner {
  public:
    explicit PassRunner(JobResources& job) : job_(job) {}

    void run(const Pass& pass);

  private:
    void load(const PassInfo& pass);
    void store(const PassInfo& pass);
    void clear(const Step& step, const PassInfo& pass);
    void sendState(const Step& step, const Pass& pass);
    void draw(const Step& step, const Pass& whole);
    void issue(const Step& step, const Pass& pass);
    void drawThroughSampler(const Step& step, const Pass& pass);
    void bindSource(const Source& source);
    void queryState(const PassInfo& pass);

    JobResources& job_;
};

} // namespace stencil::opengl
