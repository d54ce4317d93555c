#include "backends/opengl/gl_programs.hpp"

#include "backends/shader_files.hpp"

#include <fmt/format.h>

namespace stencil::opengl {
namespace {

std::string extensionLines(const Adapter& adapter, const ProgramKey& key, GLenum stage) {
    const Effect effect = key.variant.effect;
    const bool fragment = stage == GL_FRAGMENT_SHADER;
    const bool usesSamples = effect == Effect::Mask || effect == Effect::SampleExport;
    std::string lines;
    for (const auto& [needed, extension] :
         {std::pair{exportsReference(effect), "GL_ARB_shader_stencil_export"},
          {key.variant.access == SourceAccess::Input,
           "GL_ARM_shader_framebuffer_fetch_depth_stencil"},
          {usesSamples && !adapter.has(40, 32),
           adapter.isEs() ? "GL_OES_sample_variables" : "GL_ARB_sample_shading"},
          {key.variant.earlyTests && !adapter.has(42, 31), "GL_ARB_shader_image_load_store"},
          {effect == Effect::Mark && !adapter.has(43, 31), "GL_ARB_shader_storage_buffer_object"},
          {key.variant.multisampled && key.fetchesArray && !adapter.has(32, 32),
           "GL_OES_texture_storage_multisample_2d_array"}}) {
        if (needed && fragment) {
            lines += fmt::format("#extension {} : require\n", extension);
        }
    }
    if (stage == GL_GEOMETRY_SHADER && !adapter.has(32, 32)) {
        lines += fmt::format("#extension GL_{}_geometry_shader : require\n",
                             adapter.hasExtension("GL_OES_geometry_shader") ? "OES" : "EXT");
    }
    if (key.views > 1 && stage == GL_VERTEX_SHADER) {
        lines += fmt::format("#extension GL_OVR_multiview : require\nlayout(num_views = {}) in;\n",
                             key.views);
    }
    return lines;
}

std::string sourceOf(const Adapter& adapter, const ProgramKey& key, GLenum stage,
                     const char* file) {
    std::string source =
        fmt::format("#version {}0 {}\n{}", adapter.version, adapter.isEs() ? "es" : "core",
                    extensionLines(adapter, key, stage));
    if (stage == GL_FRAGMENT_SHADER && key.variant.effect == Effect::Absent) {
        // With no shader at all, OpenGL leaves the fragments undefined.
        return source + "void main() {}\n";
    }
    source += adapter.isEs() ? "precision highp float;\nprecision highp int;\n" : "";
    for (const std::string& macro : key.variant.macros()) {
        source += fmt::format("#define {}\n", macro);
    }
    if (stage == GL_GEOMETRY_SHADER) {
        source += key.variant.layered ? "#define LAYERED\n" : "";
        source += key.variant.secondViewport ? "#define SECOND_VIEWPORT\n" : "";
        if (key.variant.stage == Stage::Reshaping) {
            source += key.variant.makesLines ? "#define TO_LINES\n" : "#define TO_QUADS\n";
        }
    }
    if (stage == GL_VERTEX_SHADER && key.variant.output == VertexOutput::Clipped) {
        source += "#define CLIPPED\n";
    }
    if (key.variant.access == SourceAccess::Cube) {
        source += "#define SAMPLER usamplerCube\n";
    } else if (key.variant.effect == Effect::Fetch) {
        source += fmt::format(
            "#define SAMPLER {}sampler2D{}{}\n", key.variant.fetched == Aspect::Stencil ? "u" : "",
            key.variant.multisampled ? "MS" : "", key.fetchesArray ? "Array\n#define ARRAY" : "");
    }
    return source.append(shaderFile("params.glsl")).append(shaderFile(file));
}

std::string logOf(GLuint name, PFNGLGETSHADERINFOLOGPROC getLog) {
    std::array<char, 2048> log{};
    getLog(name, static_cast<GLsizei>(log.size()), nullptr, log.data());
    return log.data();
}

void attachShader(GLuint program, GLenum stage, const std::string& source) {
    const GLuint shader = glCreateShader(stage);
    // The program owns the shader from here on.
    glAttachShader(program, shader);
    glDeleteShader(shader);
    const char* text = source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled == GL_FALSE) {
        throw DriverError("a shader does not compile: " + logOf(shader, glGetShaderInfoLog));
    }
}

void GLAD_API_PTR createProgram(GLsizei /*count*/, GLuint* name) { *name = glCreateProgram(); }
void GLAD_API_PTR deleteProgram(GLsizei /*count*/, const GLuint* name) { glDeleteProgram(*name); }

} // namespace

Programs::Program::Program(const Adapter& adapter, const ProgramKey& programKey)
    : key(programKey), object(createProgram, deleteProgram) {
    const auto add = [&](GLenum stage, const char* file) {
        attachShader(object.name(), stage, sourceOf(adapter, key, stage, file));
    };
    add(GL_VERTEX_SHADER, "draw.vert");
    if (key.variant.stage == Stage::Tessellation) {
        add(GL_TESS_CONTROL_SHADER, "draw.tesc");
        add(GL_TESS_EVALUATION_SHADER, "draw.tese");
    }
    if (key.variant.layered || key.variant.stage == Stage::Geometry ||
        key.variant.stage == Stage::Reshaping) {
        add(GL_GEOMETRY_SHADER, "draw.geom");
    }
    add(GL_FRAGMENT_SHADER, "draw.frag");
    if (key.variant.output == VertexOutput::Captured) {
        const char* captured = "gl_Position";
        glTransformFeedbackVaryings(object.name(), 1, &captured, GL_INTERLEAVED_ATTRIBS);
    }
    glLinkProgram(object.name());
    GLint linked = GL_FALSE;
    glGetProgramiv(object.name(), GL_LINK_STATUS, &linked);
    if (linked == GL_FALSE) {
        throw DriverError("a program does not link: " + logOf(object.name(), glGetProgramInfoLog));
    }
}

void Programs::use(const ProgramKey& key, const ShaderParams& params) {
    if (inUse_ == nullptr || inUse_->key != key) {
        const auto found = std::find_if(programs_.begin(), programs_.end(),
                                        [&](const Program& program) { return program.key == key; });
        inUse_ = found != programs_.end() ? &*found : &programs_.emplace_back(adapter_, key);
        glUseProgram(inUse_->object.name());
    }
    if (std::exchange(inUse_->params, params) == params) {
        return;
    }
    const auto location = [&](const char* name) {
        return glGetUniformLocation(inUse_->object.name(), name);
    };
    glUniform4fv(location("uColor"), 1, params.color.data());
    glUniform4fv(location("uDepth"), 1, params.depth.data());
    glUniform4ui(location("uDraw"), params.value, params.layer, params.firstMark, params.width);
    glUniform4ui(location("uSource"), params.sample, params.channel, params.sourceLevel,
                 params.sourceLayer);
}

} // namespace stencil::opengl
