#pragma once

#include "backends/opengl/gl_job.hpp"

namespace stencil::opengl {

/// OpenGL has no passes: load ops become clears, don't-care invalidation, and resolves blits.
class PassRunner {
  public:
    explicit PassRunner(JobResources& job);

    void run(const Pass& pass);

  private:
    void prepareConditions();
    void load(const PassInfo& pass);
    void store(const PassInfo& pass);
    void clear(const Step& step, const PassInfo& pass);
    void draw(const Step& step, const PassInfo& pass);
    void bindSource(const Source& source);
    void queryState(const PassInfo& pass);
    void issue(const Step& step) const;

    JobResources& job_;
    /// Queries that found no sample, and some.
    std::array<Object, 2> conditions_;
};

} // namespace stencil::opengl
