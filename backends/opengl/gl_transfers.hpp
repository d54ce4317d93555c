#pragma once

#include "backends/opengl/gl_job.hpp"
#include "backends/texels.hpp"

// The commands outside passes.
namespace stencil::opengl {

void runTransfer(JobResources& job, const Upload& upload);
void runTransfer(JobResources& job, const ClearImage& clear);
void runTransfer(JobResources& job, const Copy& copy);

/// A read into a pixel buffer, which does not wait for the device.
class BufferedRead {
  public:
    BufferedRead(JobResources& job, const Read& read);

    Surface collect() const;

  private:
    TexelRead layout_;
    std::shared_ptr<Object> buffer_;
};

/// The contents of a buffer, mapped for reading.
class Mapping {
  public:
    Mapping(GLuint buffer, std::size_t size);
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;
    ~Mapping() { glUnmapBuffer(GL_COPY_READ_BUFFER); }

    const std::byte* data = nullptr;
};

} // namespace stencil::opengl
