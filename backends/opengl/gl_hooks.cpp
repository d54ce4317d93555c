#include "backends/opengl/gl_hooks.hpp"

#include "backends/transcript/transcript.hpp"

#include <glad/gl.h>

#include <utility>

namespace stencil::opengl {
namespace {

template <class Type> Argument argumentOf(Type value) {
    if constexpr (std::is_pointer_v<Type>) {
        return {.pointer = static_cast<const void*>(value)};
    } else {
        return {.number = static_cast<double>(value)};
    }
}

template <auto* Slot, class Function> class Hook;

template <auto* Slot, class Result, class... Parameters>
class Hook<Slot, Result(GLAD_API_PTR*)(Parameters...)> {
  public:
    Hook(std::string_view name, std::string_view letters) {
        described = {name, letters};
        // A new context loads only the functions of its own API again.
        if (*Slot != nullptr && *Slot != &call) {
            real = std::exchange(*Slot, &call);
        }
    }

  private:
    static Result GLAD_API_PTR call(Parameters... arguments) {
        Call made{described.first, described.second, {argumentOf(arguments)...}};
        if constexpr (std::is_void_v<Result>) {
            if (!transcript::Transcript::withholds(made.name)) {
                real(arguments...);
            }
            record(made);
        } else {
            const Result result = real(arguments...);
            made.result = argumentOf(result);
            record(made);
            return result;
        }
    }

    static inline Result(GLAD_API_PTR* real)(Parameters...);
    static inline std::pair<std::string_view, std::string_view> described;
};

} // namespace

#define HOOK(function, letters)                                                                    \
    static_cast<void>(Hook<&glad_##function, decltype(glad_##function)>(#function, letters))

void hookFunctions() {
    HOOK(glBeginConditionalRender, "Qe");
    HOOK(glBeginQuery, "eQ");
    HOOK(glBeginTransformFeedback, "m");
    HOOK(glBindBuffer, "eB");
    HOOK(glBindBufferBase, "enB");
    HOOK(glBindFramebuffer, "eF");
    HOOK(glBindRenderbuffer, "eR");
    HOOK(glBindSampler, "nS");
    HOOK(glBindTexture, "eT");
    HOOK(glBindVertexArray, "V");
    HOOK(glBlendFunc, "oo");
    HOOK(glBlitFramebuffer, "nnnnnnnnce");
    HOOK(glBlitNamedFramebuffer, "FFnnnnnnnnce");
    HOOK(glBufferData, "ende");
    HOOK(glClear, "c");
    HOOK(glClearBufferfi, "ennx");
    HOOK(glClearBufferfv, "env");
    HOOK(glClearBufferiv, "enw");
    HOOK(glClearDepth, "n");
    HOOK(glClearDepthf, "n");
    HOOK(glClearNamedFramebufferfi, "Fennx");
    HOOK(glClearNamedFramebufferfv, "Fenv");
    HOOK(glClearNamedFramebufferiv, "Fenw");
    HOOK(glClearStencil, "x");
    HOOK(glClearTexSubImage, "Tnnnnnnneet");
    HOOK(glClipControl, "ee");
    HOOK(glColorMask, "bbbb");
    HOOK(glCopyImageSubData, "IennnnIennnnnnn");
    HOOK(glCopyTexSubImage2D, "ennnnnnn");
    HOOK(glCopyTexSubImage3D, "ennnnnnnn");
    HOOK(glCullFace, "e");
    HOOK(glDepthBoundsEXT, "nn");
    HOOK(glDepthFunc, "e");
    HOOK(glDepthMask, "b");
    HOOK(glDepthRange, "nn");
    HOOK(glDepthRangef, "nn");
    HOOK(glDisable, "e");
    HOOK(glDrawArrays, "mnn");
    HOOK(glDrawArraysIndirect, "mp");
    HOOK(glDrawArraysInstanced, "mnnn");
    HOOK(glDrawArraysInstancedBaseInstance, "mnnnn");
    HOOK(glDrawBuffers, "nl");
    HOOK(glDrawElements, "mnep");
    HOOK(glDrawElementsIndirect, "mep");
    HOOK(glDrawElementsInstanced, "mnepn");
    HOOK(glDrawElementsInstancedBaseVertex, "mnepnn");
    HOOK(glDrawElementsInstancedBaseVertexBaseInstance, "mnepnnn");
    HOOK(glEnable, "e");
    HOOK(glEnableVertexAttribArray, "n");
    HOOK(glEndConditionalRender, "");
    HOOK(glEndQuery, "e");
    HOOK(glEndTransformFeedback, "");
    HOOK(glFinish, "");
    HOOK(glFlush, "");
    HOOK(glFramebufferRenderbuffer, "eeeR");
    HOOK(glFramebufferTexture, "eeTn");
    HOOK(glFramebufferTexture1D, "eeeTn");
    HOOK(glFramebufferTexture2D, "eeeTn");
    HOOK(glFramebufferTextureLayer, "eeTnn");
    HOOK(glFramebufferTextureMultiviewOVR, "eeTnnn");
    HOOK(glFrontFace, "e");
    HOOK(glGetTextureSubImage, "Tnnnnnnneenp");
    HOOK(glInvalidateFramebuffer, "enl");
    HOOK(glInvalidateSubFramebuffer, "enlnnnn");
    HOOK(glLineWidth, "n");
    HOOK(glMemoryBarrier, "c");
    HOOK(glMinSampleShading, "n");
    HOOK(glMultiDrawArrays, "maan");
    HOOK(glMultiDrawArraysIndirect, "mpnn");
    HOOK(glMultiDrawArraysIndirectCount, "mpnnn");
    HOOK(glMultiDrawElements, "maefn");
    HOOK(glMultiDrawElementsIndirect, "mepnn");
    HOOK(glMultiDrawElementsIndirectCount, "mepnnn");
    HOOK(glPixelStorei, "en");
    HOOK(glPointSize, "n");
    HOOK(glPolygonMode, "ee");
    HOOK(glPolygonOffset, "nn");
    HOOK(glReadBuffer, "e");
    HOOK(glReadPixels, "nnnneep");
    HOOK(glRenderbufferStorageMultisample, "enenn");
    HOOK(glSampleMaski, "nx");
    HOOK(glSamplerParameteri, "Sei");
    HOOK(glScissor, "nnnn");
    HOOK(glScissorIndexed, "nnnnn");
    HOOK(glStencilFunc, "exx");
    HOOK(glStencilFuncSeparate, "eexx");
    HOOK(glStencilMask, "x");
    HOOK(glStencilMaskSeparate, "ex");
    HOOK(glStencilOp, "ooo");
    HOOK(glStencilOpSeparate, "eooo");
    HOOK(glTexImage1D, "enenneep");
    HOOK(glTexImage2D, "enennneep");
    HOOK(glTexImage2DMultisample, "enennb");
    HOOK(glTexImage3D, "enennnneep");
    HOOK(glTexImage3DMultisample, "enennnb");
    HOOK(glTexParameteri, "eei");
    HOOK(glTexStorage2D, "enenn");
    HOOK(glTexStorage2DMultisample, "enennb");
    HOOK(glTexStorage3D, "enennn");
    HOOK(glTexStorage3DMultisample, "enennnb");
    HOOK(glTexSubImage1D, "ennneet");
    HOOK(glTexSubImage2D, "ennnnneet");
    HOOK(glTexSubImage3D, "ennnnnnneet");
    HOOK(glTextureBarrier, "");
    HOOK(glTextureSubImage2D, "Tnnnnneet");
    HOOK(glTextureSubImage3D, "Tnnnnnnneet");
    HOOK(glTextureView, "TeTennnn");
    HOOK(glTransformFeedbackVaryings, "Pnse");
    HOOK(glUniform4fv, "unv");
    HOOK(glUniform4ui, "unnnn");
    HOOK(glUseProgram, "P");
    HOOK(glVertexAttribPointer, "nnebnp");
    HOOK(glViewport, "nnnn");
    HOOK(glViewportIndexedf, "nnnnn");
    // The recorder writes these in ways of their own.
    HOOK(glGenBuffers, "?");
    HOOK(glGenFramebuffers, "?");
    HOOK(glGenQueries, "?");
    HOOK(glGenRenderbuffers, "?");
    HOOK(glGenSamplers, "?");
    HOOK(glGenTextures, "?");
    HOOK(glGenVertexArrays, "?");
    HOOK(glCreateProgram, "?");
    HOOK(glCreateShader, "?");
    HOOK(glShaderSource, "?");
    HOOK(glLinkProgram, "?");
    HOOK(glGetUniformLocation, "?");
    HOOK(glCheckFramebufferStatus, "?");
    HOOK(glMapBufferRange, "?");
    HOOK(glGetQueryObjectuiv, "?");
}

} // namespace stencil::opengl
