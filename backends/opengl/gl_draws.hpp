#pragma once

#include "backends/opengl/gl_job.hpp"

namespace stencil::opengl {

/// Makes the step's calls of glDraw* or glMultiDraw*, under the state that was sent.
void issueDraws(const JobResources& job, const Step& step, IndirectForm indirect);

} // namespace stencil::opengl
