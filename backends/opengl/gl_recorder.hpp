#pragma once

#include "backends/opengl/gl_adapter.hpp"

// OpenGL's part of a transcript. Neither does anything unless one is wanted.
namespace stencil::opengl {

/// Puts itself between glad's functions and the driver, for the current context.
void startTranscript(const Adapter& adapter);

/// The context has a framebuffer of its own.
void transcribeWindow(const Rect& size);
/// The job goes on in the context that has just become current.
void transcribeSharedContext();

} // namespace stencil::opengl
