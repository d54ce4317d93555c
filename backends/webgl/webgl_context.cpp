#include "backends/webgl/webgl_context.hpp"

#include "backends/shader_files.hpp"

#include <fmt/format.h>

namespace stencil::webgl {
namespace {

std::string definitionsOf(const ShaderVariant& variant, bool fetchesArray) {
    std::string lines;
    for (const std::string& macro : variant.macros()) {
        lines += fmt::format("#define {}\n", macro);
    }
    if (variant.effect == Effect::Fetch) {
        lines += fmt::format("#define SAMPLER {}sampler2D{}\n",
                             variant.fetched == Aspect::Stencil ? "u" : "",
                             fetchesArray ? "Array\n#define ARRAY" : "");
    }
    return lines;
}

void makeProgram(const Gl& gl, const std::string& name, const std::string& definitions) {
    const Name program = gl.make(name, "createProgram");
    const auto attach = [&](const char* kind, const std::string& source) {
        const Name shader = gl.make("shader", "createShader", gl[kind]);
        gl("shaderSource", shader, (gl.isSecondVersion ? "#version 300 es\n" : "") + source);
        gl("compileShader", shader);
        gl("attachShader", program, shader);
    };
    attach("VERTEX_SHADER", std::string(shaderFile("webgl.vert")));
    attach("FRAGMENT_SHADER", definitions + std::string(shaderFile("webgl.frag")));
    gl("bindAttribLocation", program, 0, "position");
    gl("linkProgram", program);
    for (const char* uniform : {"uColor", "uDepth", "uPointSize", "uSource"}) {
        gl.make(name + "_" + uniform, "getUniformLocation", program, uniform);
    }
}

} // namespace

std::vector<std::string_view> extensionsOf(bool isSecondVersion) {
    if (isSecondVersion) {
        return {"EXT_depth_clamp", "WEBGL_polygon_mode", "WEBGL_stencil_texturing"};
    }
    return {"EXT_depth_clamp",     "WEBGL_polygon_mode",     "EXT_frag_depth",
            "WEBGL_depth_texture", "ANGLE_instanced_arrays", "OES_element_index_uint"};
}

void makeContext(const Gl& gl, const Target& window, bool antialias) {
    const Json attributes{{"depth", hasDepth(window.format)},
                          {"stencil", hasStencil(window.format)},
                          {"antialias", antialias},
                          {"preserveDrawingBuffer", window.preserved},
                          {"powerPreference", "high-performance"}};
    gl.script.make(gl.context.text, web::services(), "newContext",
                   gl.isSecondVersion ? "webgl2" : "webgl", attributes, window.width,
                   window.height);
}

Context::Context(const Gl& gl) {
    for (const std::string_view extension : extensionsOf(gl.isSecondVersion)) {
        gl.make(extension, "getExtension", extension);
    }
    gl("disable", gl["DITHER"]);
    gl("enableVertexAttribArray", 0);
}

void Context::useProgram(const Gl& gl, const Step& step, bool fetchesArray) {
    // WebGL refuses a draw whose shader leaves an attached colour unwritten.
    ShaderVariant variant = step.variant;
    variant.effect = variant.effect == Effect::Absent ? Effect::Color : variant.effect;
    const std::string name = variant.name() + (fetchesArray ? "-ARRAY" : "");
    const auto [entry, isNew] = programs_.try_emplace(name);
    if (isNew) {
        makeProgram(gl, name, definitionsOf(variant, fetchesArray));
    }
    if (std::exchange(program_, name) != name) {
        gl("useProgram", gl.nameOf(name));
    }
    const ShaderParams& wanted = step.params;
    const std::optional<ShaderParams> held = std::exchange(entry->second, wanted);
    if (!held || held->color != wanted.color) {
        gl("uniform4fv", gl.nameOf(name + "_uColor"), wanted.color);
    }
    if (variant.effect == Effect::Depth && (!held || held->depth[0] != wanted.depth[0])) {
        gl("uniform1f", gl.nameOf(name + "_uDepth"), wanted.depth[0]);
    }
    if (!held || held->depth[1] != wanted.depth[1]) {
        gl("uniform1f", gl.nameOf(name + "_uPointSize"), wanted.depth[1]);
    }
    if (variant.effect == Effect::Fetch) {
        gl("uniform2i", gl.nameOf(name + "_uSource"), wanted.sourceLevel, wanted.sourceLayer);
    }
}

} // namespace stencil::webgl
