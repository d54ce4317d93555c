#include "backends/opengl/gl_source_names.hpp"

#include "backends/transcript/api_types.hpp"
#include "backends/transcript/source_text.hpp"

#include <fmt/format.h>
#include <glad/gl.h>

#include <algorithm>

namespace stencil::opengl {
namespace {

using Enumerators = std::vector<std::pair<unsigned, std::string_view>>;

const Enumerators& enumeratorsOfBoth() {
    static const Enumerators all{NAMED(GL_ALPHA),
                                 NAMED(GL_ALWAYS),
                                 NAMED(GL_ANY_SAMPLES_PASSED),
                                 NAMED(GL_ARRAY_BUFFER),
                                 NAMED(GL_BACK),
                                 NAMED(GL_BLEND),
                                 NAMED(GL_BLUE),
                                 NAMED(GL_CCW),
                                 NAMED(GL_COLOR),
                                 NAMED(GL_COLOR_ATTACHMENT0),
                                 NAMED(GL_COLOR_ATTACHMENT2),
                                 NAMED(GL_COPY_READ_BUFFER),
                                 NAMED(GL_CULL_FACE),
                                 NAMED(GL_CW),
                                 NAMED(GL_DECR),
                                 NAMED(GL_DECR_WRAP),
                                 NAMED(GL_DEPTH),
                                 NAMED(GL_DEPTH24_STENCIL8),
                                 NAMED(GL_DEPTH32F_STENCIL8),
                                 NAMED(GL_DEPTH_ATTACHMENT),
                                 NAMED(GL_DEPTH_COMPONENT),
                                 NAMED(GL_DEPTH_COMPONENT16),
                                 NAMED(GL_DEPTH_STENCIL),
                                 NAMED(GL_DEPTH_STENCIL_ATTACHMENT),
                                 NAMED(GL_DEPTH_STENCIL_TEXTURE_MODE),
                                 NAMED(GL_DEPTH_TEST),
                                 NAMED(GL_DITHER),
                                 NAMED(GL_DRAW_FRAMEBUFFER),
                                 NAMED(GL_DRAW_INDIRECT_BUFFER),
                                 NAMED(GL_ELEMENT_ARRAY_BUFFER),
                                 NAMED(GL_EQUAL),
                                 NAMED(GL_FLOAT),
                                 NAMED(GL_FLOAT_32_UNSIGNED_INT_24_8_REV),
                                 NAMED(GL_FRAGMENT_SHADER),
                                 NAMED(GL_FRONT),
                                 NAMED(GL_FRONT_AND_BACK),
                                 NAMED(GL_GEOMETRY_SHADER),
                                 NAMED(GL_GEQUAL),
                                 NAMED(GL_GREATER),
                                 NAMED(GL_GREEN),
                                 NAMED(GL_INCR),
                                 NAMED(GL_INCR_WRAP),
                                 NAMED(GL_INTERLEAVED_ATTRIBS),
                                 NAMED(GL_INVERT),
                                 NAMED(GL_KEEP),
                                 NAMED(GL_LEQUAL),
                                 NAMED(GL_LESS),
                                 NAMED(GL_LINEAR),
                                 NAMED(GL_NEAREST),
                                 NAMED(GL_NEAREST_MIPMAP_NEAREST),
                                 NAMED(GL_NEVER),
                                 NAMED(GL_NOTEQUAL),
                                 NAMED(GL_ONE_MINUS_SRC_ALPHA),
                                 NAMED(GL_PACK_ALIGNMENT),
                                 NAMED(GL_PACK_ROW_LENGTH),
                                 NAMED(GL_PACK_SKIP_PIXELS),
                                 NAMED(GL_PATCHES),
                                 NAMED(GL_PIXEL_PACK_BUFFER),
                                 NAMED(GL_PIXEL_UNPACK_BUFFER),
                                 NAMED(GL_POLYGON_OFFSET_FILL),
                                 NAMED(GL_PRIMITIVE_RESTART_FIXED_INDEX),
                                 NAMED(GL_RASTERIZER_DISCARD),
                                 NAMED(GL_READ_FRAMEBUFFER),
                                 NAMED(GL_RED),
                                 NAMED(GL_RENDERBUFFER),
                                 NAMED(GL_REPLACE),
                                 NAMED(GL_RGBA),
                                 NAMED(GL_RGBA8),
                                 NAMED(GL_SAMPLE_ALPHA_TO_COVERAGE),
                                 NAMED(GL_SAMPLE_MASK),
                                 NAMED(GL_SAMPLE_SHADING),
                                 NAMED(GL_SCISSOR_TEST),
                                 NAMED(GL_SHADER_STORAGE_BUFFER),
                                 NAMED(GL_SRC_ALPHA),
                                 NAMED(GL_STENCIL),
                                 NAMED(GL_STENCIL_ATTACHMENT),
                                 NAMED(GL_STENCIL_INDEX),
                                 NAMED(GL_STENCIL_INDEX8),
                                 NAMED(GL_STENCIL_TEST),
                                 NAMED(GL_STREAM_DRAW),
                                 NAMED(GL_STREAM_READ),
                                 NAMED(GL_TESS_CONTROL_SHADER),
                                 NAMED(GL_TESS_EVALUATION_SHADER),
                                 NAMED(GL_TEXTURE_2D),
                                 NAMED(GL_TEXTURE_2D_ARRAY),
                                 NAMED(GL_TEXTURE_2D_MULTISAMPLE),
                                 NAMED(GL_TEXTURE_2D_MULTISAMPLE_ARRAY),
                                 NAMED(GL_TEXTURE_CUBE_MAP),
                                 NAMED(GL_TEXTURE_CUBE_MAP_NEGATIVE_X),
                                 NAMED(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y),
                                 NAMED(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z),
                                 NAMED(GL_TEXTURE_CUBE_MAP_POSITIVE_X),
                                 NAMED(GL_TEXTURE_CUBE_MAP_POSITIVE_Y),
                                 NAMED(GL_TEXTURE_CUBE_MAP_POSITIVE_Z),
                                 NAMED(GL_TEXTURE_MAG_FILTER),
                                 NAMED(GL_TEXTURE_MAX_LEVEL),
                                 NAMED(GL_TEXTURE_MIN_FILTER),
                                 NAMED(GL_TEXTURE_SWIZZLE_A),
                                 NAMED(GL_TEXTURE_SWIZZLE_B),
                                 NAMED(GL_TEXTURE_SWIZZLE_G),
                                 NAMED(GL_TEXTURE_SWIZZLE_R),
                                 NAMED(GL_TRANSFORM_FEEDBACK_BUFFER),
                                 NAMED(GL_TRIANGLES_ADJACENCY),
                                 NAMED(GL_UNPACK_ALIGNMENT),
                                 NAMED(GL_UNPACK_ROW_LENGTH),
                                 NAMED(GL_UNPACK_SKIP_PIXELS),
                                 NAMED(GL_UNSIGNED_BYTE),
                                 NAMED(GL_UNSIGNED_INT),
                                 NAMED(GL_UNSIGNED_INT_24_8),
                                 NAMED(GL_UNSIGNED_SHORT),
                                 NAMED(GL_VERTEX_SHADER)};
    return all;
}

/// The header of OpenGL ES has these only with the suffix of an extension, or not at all.
const Enumerators& enumeratorsOfDesktop() {
    static const Enumerators all{NAMED(GL_BACK_LEFT),        NAMED(GL_DEPTH_BOUNDS_TEST_EXT),
                                 NAMED(GL_DEPTH_CLAMP),      NAMED(GL_FILL),
                                 NAMED(GL_FRONT_LEFT),       NAMED(GL_LINE),
                                 NAMED(GL_LOWER_LEFT),       NAMED(GL_NEGATIVE_ONE_TO_ONE),
                                 NAMED(GL_PARAMETER_BUFFER), NAMED(GL_POINT),
                                 NAMED(GL_QUERY_WAIT),       NAMED(GL_QUERY_WAIT_INVERTED),
                                 NAMED(GL_SAMPLES_PASSED),   NAMED(GL_STENCIL_INDEX1),
                                 NAMED(GL_STENCIL_INDEX16),  NAMED(GL_STENCIL_INDEX4),
                                 NAMED(GL_UPPER_LEFT),       NAMED(GL_CLIP_DISTANCE0),
                                 NAMED(GL_TEXTURE_1D)};
    return all;
}

/// What a program needs if its text has the sign.
struct Need {
    std::string_view sign;
    /// As 43 for 4.3. With 0, only the extension will do.
    int version;
    std::string_view extension;
    /// If an extension of OpenGL ES has the function, its suffix and type.
    std::string_view suffix;
    std::string_view type;
};

std::vector<Need> needsOf(bool isEs) {
    if (isEs) {
        return {{"glPolygonMode", 0, "NV_polygon_mode", "NV", "GLenum, GLenum"},
                {"glBeginConditionalRender", 0, "NV_conditional_render", "NV", "GLuint, GLenum"},
                {"glEndConditionalRender", 0, "NV_conditional_render", "NV", ""},
                {"glTextureView", 0, "OES_texture_view", "OES",
                 "GLuint, GLenum, GLuint, GLenum, GLuint, GLuint, GLuint, GLuint"},
                {"glClearTexSubImage", 0, "EXT_clear_texture", "EXT",
                 "GLuint, GLint, GLint, GLint, GLint, GLsizei, GLsizei, GLsizei, GLenum, GLenum, "
                 "const void*"},
                {"glFramebufferTextureMultiviewOVR", 0, "OVR_multiview", "",
                 "GLenum, GLenum, GLuint, GLint, GLint, GLsizei"},
                {"GL_DEPTH_CLAMP", 0, "EXT_depth_clamp"},
                {"gl_LastFragStencilARM", 0, "ARM_shader_framebuffer_fetch_depth_stencil"},
                {"glCopyImageSubData", 32, "OES_copy_image"},
                {"glMinSampleShading", 32, "OES_sample_shading"},
                {"GL_DEPTH_STENCIL_TEXTURE_MODE", 31},
                {"GL_DRAW_INDIRECT_BUFFER", 31},
                {"GL_TRIANGLES_ADJACENCY", 32, "OES_geometry_shader"},
                {"glDrawElementsInstancedBaseVertex", 32},
                {"glSampleMaski", 31}};
    }
    return {{"glDepthBoundsEXT", 0, "EXT_depth_bounds_test"},
            {"glFramebufferTextureMultiviewOVR", 0, "OVR_multiview"},
            {"gl_FragStencilRefARB", 0, "ARB_shader_stencil_export"},
            {"gl_LastFragStencilARM", 0, "ARM_shader_framebuffer_fetch_depth_stencil"},
            {"glTexStorage2D", 42, "ARB_texture_storage"},
            {"glClearTexSubImage", 44, "ARB_clear_texture"},
            {"glCopyImageSubData", 43, "ARB_copy_image"},
            {"glTextureView", 43, "ARB_texture_view"},
            {"glTextureBarrier", 45, "ARB_texture_barrier"},
            {"glClipControl", 45, "ARB_clip_control"},
            {"glMinSampleShading", 40, "ARB_sample_shading"},
            {"glInvalidateFramebuffer", 43, "ARB_invalidate_subdata"},
            {"glInvalidateSubFramebuffer", 43, "ARB_invalidate_subdata"},
            {"GL_DEPTH_STENCIL_TEXTURE_MODE", 43, "ARB_stencil_texturing"},
            {"GL_DRAW_INDIRECT_BUFFER", 40, "ARB_draw_indirect"},
            {"GL_PRIMITIVE_RESTART_FIXED_INDEX", 43, "ARB_ES3_compatibility"},
            {"glDrawArraysInstancedBaseInstance", 42, "ARB_base_instance"},
            {"glDrawElementsInstancedBaseVertexBaseInstance", 42, "ARB_base_instance"},
            {"GL_QUERY_WAIT_INVERTED", 45, "ARB_conditional_render_inverted"},
            {"glGetTextureSubImage", 45, "ARB_get_texture_sub_image"},
            {"glBlitNamedFramebuffer", 45, "ARB_direct_state_access"},
            {"glClearNamedFramebufferfi", 45, "ARB_direct_state_access"},
            {"glClearNamedFramebufferfv", 45, "ARB_direct_state_access"},
            {"glClearNamedFramebufferiv", 45, "ARB_direct_state_access"},
            {"glTextureSubImage2D", 45, "ARB_direct_state_access"},
            {"glTextureSubImage3D", 45, "ARB_direct_state_access"},
            {"GL_PARAMETER_BUFFER", 46, "ARB_indirect_parameters"}};
}

/// Returns the version that the shaders then have.
int lowerShaderVersion(std::string& shaders, bool isEs, int version) {
    const auto laterFeatures =
        nameList("gl_Sample", "early_fragment", "buffer Marks", "2DMS", "gl_in[", "#extension");
    const bool isPlain =
        std::none_of(laterFeatures.begin(), laterFeatures.end(), [&](std::string_view sign) {
            return shaders.find(sign) != std::string::npos;
        });
    const int lowest = std::min(version, isPlain ? (isEs ? 30 : 33) : (isEs ? 32 : 43));
    const std::string line = fmt::format("#version {}0", version);
    for (std::size_t at = shaders.find(line); at != std::string::npos;
         at = shaders.find(line, at + 1)) {
        shaders.replace(at, line.size(), fmt::format("#version {}0", lowest));
    }
    return lowest;
}

} // namespace

std::string enumeratorText(unsigned value) {
    for (const Enumerators* list : {&enumeratorsOfBoth(), &enumeratorsOfDesktop()}) {
        for (const auto& [number, name] : *list) {
            if (number == value) {
                return std::string(name);
            }
        }
    }
    return transcript::hexNumber(value);
}

std::vector<std::string> openingFor(std::string& constants, const std::string& calls, bool isEs,
                                    int version, std::optional<Rect> window) {
    const int least = lowerShaderVersion(constants, isEs, version);
    std::vector<std::string> statements{fmt::format(
        "openContext({}, {}, {}{});", isEs ? "EGL_OPENGL_ES_API" : "EGL_OPENGL_API", least / 10,
        least % 10, window ? fmt::format(", {}, {}", window->width, window->height) : "")};
    for (const Need& need : needsOf(isEs)) {
        if (!transcript::mentions(calls, need.sign) &&
            !transcript::mentions(constants, need.sign)) {
            continue;
        }
        statements.push_back(fmt::format(
            R"(needFeature({}, "{}");)", need.version,
            need.extension.empty() ? std::string(need.sign) : "GL_" + std::string(need.extension)));
        if (!need.suffix.empty() || !need.type.empty()) {
            statements.push_back(
                fmt::format(R"(const auto {0} = (void (*)({1}))eglGetProcAddress("{0}{2}");)",
                            need.sign, need.type, need.suffix));
        }
    }
    for (const auto& [number, name] : enumeratorsOfDesktop()) {
        if (isEs && transcript::mentions(calls, name)) {
            statements.push_back(fmt::format("const GLenum {} = {:#x};", name, number));
        }
    }
    return statements;
}

} // namespace stencil::opengl
