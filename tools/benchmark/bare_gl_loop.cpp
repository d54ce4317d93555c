#include "backends/opengl/gl_context.hpp"
#include "backends/opengl/gl_types.hpp"
#include "reference/sweep_tile.hpp"
#include "tools/benchmark/bare_loop.hpp"

#include <span>

namespace stencil::bench {
namespace {

using opengl::Object;
using opengl::toGl;

class BareGlLoop final : public BareLoop {
  public:
    BareGlLoop() : context_(opengl::createEglContext(Api::OpenGl, 0, false)) {
        context_->activate();
        const GLuint program = glCreateProgram();
        for (const auto& [stage, source] :
             {std::pair<GLenum, const char*>{GL_VERTEX_SHADER,
                                             "#version 330\nin vec3 p; void main() { gl_Position = "
                                             "vec4(p.xy, p.z * 2. - 1., 1); }"},
              {GL_FRAGMENT_SHADER, "#version 330\nvoid main() {}"}}) {
            const GLuint shader = glCreateShader(stage);
            glShaderSource(shader, 1, &source, nullptr);
            glCompileShader(shader);
            glAttachShader(program, shader);
        }
        glLinkProgram(program);
        glUseProgram(program);
        glBindVertexArray(objects_.emplace_back(glGenVertexArrays, glDeleteVertexArrays).name());
        glBindBuffer(GL_ARRAY_BUFFER, objects_.emplace_back(glGenBuffers, glDeleteBuffers).name());
        const auto vertices = tileVertices();
        glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(std::span(vertices).size_bytes()),
                     vertices.data(), GL_STATIC_DRAW);
        glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, nullptr);
        glEnableVertexAttribArray(0);
        const GLuint texture = objects_.emplace_back(glGenTextures, glDeleteTextures).name();
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH24_STENCIL8, kTile, kTile);
        glBindFramebuffer(GL_FRAMEBUFFER,
                          objects_.emplace_back(glGenFramebuffers, glDeleteFramebuffers).name());
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, texture,
                               0);
        glViewport(0, 0, kTile, kTile);
        glEnable(GL_STENCIL_TEST);
        glDepthMask(GL_FALSE);
        forEachPixel({0, 0, kTile, kTile},
                     [&](int x, int y) { texels_.push_back(0x80000000U | Pattern{}.at(x, y)); });
    }

    void resume() override { context_->activate(); }

    const std::uint8_t* render(const SweepSlice::Tile& tile) override {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kTile, kTile, GL_DEPTH_STENCIL,
                        GL_UNSIGNED_INT_24_8, texels_.data());
        (tile.state.depthTest ? glEnable : glDisable)(GL_DEPTH_TEST);
        for (const Face side : allOf<Face>()) {
            const FaceState& face = tile.state.face(side);
            glStencilOpSeparate(toGl(side), toGl(face.fail), toGl(face.depthFail), toGl(face.pass));
            glStencilMaskSeparate(toGl(side), face.writeMask);
            glStencilFuncSeparate(toGl(side), toGl(face.compare), 0, face.readMask);
        }
        const FaceState& face = tile.state.face(tile.face);
        for (int reference = 0; reference < kTile; ++reference) {
            glStencilFuncSeparate(toGl(tile.face), toGl(face.compare), reference, face.readMask);
            glDrawArrays(GL_TRIANGLES, firstVertexOf(tile, reference), 6);
        }
        glReadPixels(0, 0, kTile, kTile, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, result_.data());
        return result_.data();
    }

  private:
    std::unique_ptr<opengl::Context> context_;
    std::vector<Object> objects_;
    std::vector<std::uint32_t> texels_;
    std::vector<std::uint8_t> result_ = std::vector<std::uint8_t>(std::size_t{kTile} * kTile);
};

} // namespace

std::unique_ptr<BareLoop> makeBareGlLoop() { return std::make_unique<BareGlLoop>(); }

} // namespace stencil::bench
