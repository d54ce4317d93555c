#pragma once

#include "backends/draw_list.hpp"
#include "backends/webgl/webgl_state.hpp"

#include <map>

namespace stencil::webgl {

/// A context turns on those that the browser has. Each is then `Gl::nameOf` its own name.
std::vector<std::string_view> extensionsOf(bool isSecondVersion);

/// Makes a context on a canvas like that window. The context is null if the browser refuses.
void makeContext(const Gl& gl, const Target& window, bool antialias);

/// What we know of one context of the page.
class Context {
  public:
    /// For one that has just been made.
    explicit Context(const Gl& gl);

    void useProgram(const Gl& gl, const Step& step, bool fetchesArray);

    StateSender state;

  private:
    /// By the name of each program, the values of its uniforms.
    std::map<std::string, std::optional<ShaderParams>> programs_;
    std::string program_;
};

} // namespace stencil::webgl
