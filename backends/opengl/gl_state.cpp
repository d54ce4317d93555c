#include "backends/opengl/gl_state.hpp"

namespace stencil::opengl {
namespace {

void sendSwitch(GLenum capability, bool wanted, bool held) {
    if (wanted != held) {
        (wanted ? glEnable : glDisable)(capability);
    }
}

bool testDiffers(const FaceState& a, const FaceState& b) {
    return a.compare != b.compare || a.reference != b.reference || a.readMask != b.readMask;
}

bool opsDiffer(const FaceState& a, const FaceState& b) {
    return a.fail != b.fail || a.depthFail != b.depthFail || a.pass != b.pass;
}

void sendOneFace(Face which, const FaceState& face, const FaceState& old) {
    if (testDiffers(face, old)) {
        glStencilFuncSeparate(toGl(which), toGl(face.compare), face.reference, face.readMask);
    }
    if (opsDiffer(face, old)) {
        glStencilOpSeparate(toGl(which), toGl(face.fail), toGl(face.depthFail), toGl(face.pass));
    }
    if (face.writeMask != old.writeMask) {
        glStencilMaskSeparate(toGl(which), face.writeMask);
    }
}

void sendBothFaces(const FaceState& face) {
    glStencilFunc(toGl(face.compare), face.reference, face.readMask);
    glStencilOp(toGl(face.fail), toGl(face.depthFail), toGl(face.pass));
    glStencilMask(face.writeMask);
}

} // namespace

void StateSender::send(const State& state, bool bothFacesFirst) {
    if (std::exchange(isFirstViewportSpoilt_, false)) {
        held_.viewport.reset();
        held_.scissor = held_.scissor ? std::optional(Rect{-1, -1, -1, -1}) : std::nullopt;
    }
    sendSwitch(GL_STENCIL_TEST, state.stencilTest, held_.stencilTest);
    if (bothFacesFirst && state.front != held_.front) {
        sendBothFaces(state.front);
        held_.front = held_.back = state.front;
    }
    for (const Face face : allOf<Face>()) {
        sendOneFace(face, state.face(face), held_.face(face));
    }
    sendDepth(state);
    sendRasteriser(state);
    sendOutput(state);
    const std::optional<Rect> viewport = state.viewport ? state.viewport : held_.viewport;
    held_ = state;
    held_.viewport = viewport;
}

void StateSender::send(const DrawSettings& settings, bool es) {
    const DrawSettings old = std::exchange(heldSettings_, settings);
    sendSwitch(GL_POLYGON_OFFSET_FILL, settings.depthBiasUnits != 0, old.depthBiasUnits != 0);
    if (settings.depthBiasUnits != 0 && settings.depthBiasUnits != old.depthBiasUnits) {
        glPolygonOffset(0, static_cast<GLfloat>(settings.depthBiasUnits));
    }
    if (settings.pointSize != old.pointSize) {
        glPointSize(static_cast<GLfloat>(settings.pointSize));
    }
    if (settings.isFlipped != old.isFlipped) {
        glClipControl(settings.isFlipped ? GL_UPPER_LEFT : GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    }
    sendSwitch(GL_SAMPLE_SHADING, settings.shadesSamples, old.shadesSamples);
    if (settings.shadesSamples && !old.shadesSamples) {
        glMinSampleShading(1);
    }
    if (settings.reversesDepth != old.reversesDepth) {
        const GLfloat nearest = settings.reversesDepth ? 1 : 0;
        es ? glDepthRangef(nearest, 1 - nearest) : glDepthRange(nearest, 1 - nearest);
    }
    sendSwitch(GL_PRIMITIVE_RESTART_FIXED_INDEX, settings.restarts, old.restarts);
    sendSwitch(GL_CLIP_DISTANCE0, settings.clips, old.clips);
}

void StateSender::spoilFirstViewport() {
    glViewportIndexedf(0, 2, 1, 3, 2);
    glScissorIndexed(0, 2, 1, 1, 2);
    isFirstViewportSpoilt_ = true;
}

void StateSender::sendDepth(const State& state) const {
    sendSwitch(GL_DEPTH_TEST, state.depthTest, held_.depthTest);
    if (state.depthWrite != held_.depthWrite) {
        glDepthMask(static_cast<GLboolean>(state.depthWrite));
    }
    if (state.depthCompare != held_.depthCompare) {
        glDepthFunc(toGl(state.depthCompare));
    }
    sendSwitch(GL_DEPTH_BOUNDS_TEST_EXT, state.depthBounds.has_value(),
               held_.depthBounds.has_value());
    if (state.depthBounds && state.depthBounds != held_.depthBounds) {
        glDepthBoundsEXT(state.depthBounds->min, state.depthBounds->max);
    }
}

void StateSender::sendRasteriser(const State& state) const {
    sendSwitch(GL_CULL_FACE, state.cull != CullMode::None, held_.cull != CullMode::None);
    if (state.cull != CullMode::None && state.cull != held_.cull) {
        glCullFace(
            std::array<GLenum, 3>{GL_FRONT, GL_BACK, GL_FRONT_AND_BACK}[indexOf(state.cull) - 1]);
    }
    if (state.frontFace != held_.frontFace) {
        glFrontFace(toGl(state.frontFace));
    }
    if (state.polygonMode != held_.polygonMode) {
        glPolygonMode(
            GL_FRONT_AND_BACK,
            std::array<GLenum, 3>{GL_FILL, GL_LINE, GL_POINT}[indexOf(state.polygonMode)]);
    }
    if (state.lineWidth != held_.lineWidth) {
        glLineWidth(static_cast<GLfloat>(state.lineWidth));
    }
    sendSwitch(GL_DEPTH_CLAMP, state.depthClamp, held_.depthClamp);
    sendSwitch(GL_RASTERIZER_DISCARD, state.rasterizerDiscard, held_.rasterizerDiscard);
    sendSwitch(GL_SCISSOR_TEST, state.scissor.has_value(), held_.scissor.has_value());
    if (const auto& box = state.scissor; box && box != held_.scissor) {
        glScissor(box->x, box->y, box->width, box->height);
    }
    if (const auto& box = state.viewport; box && box != held_.viewport) {
        glViewport(box->x, box->y, box->width, box->height);
    }
}

void StateSender::sendOutput(const State& state) const {
    sendSwitch(GL_SAMPLE_MASK, state.sampleMask != kAllBits, held_.sampleMask != kAllBits);
    if (state.sampleMask != kAllBits && state.sampleMask != held_.sampleMask) {
        glSampleMaski(0, state.sampleMask);
    }
    sendSwitch(GL_SAMPLE_ALPHA_TO_COVERAGE, state.alphaToCoverage, held_.alphaToCoverage);
    if (state.colorMask != held_.colorMask) {
        const auto bit = [&](unsigned i) {
            return static_cast<GLboolean>(state.colorMask >> i & 1U);
        };
        glColorMask(bit(0), bit(1), bit(2), bit(3));
    }
    sendSwitch(GL_BLEND, state.blend != Blend::None, held_.blend != Blend::None);
    if (state.blend == Blend::Add && held_.blend != Blend::Add) {
        glBlendFunc(GL_ONE, GL_ONE);
    } else if (state.blend == Blend::Alpha && held_.blend != Blend::Alpha) {
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    }
}

void StateSender::sendClearValues(std::optional<std::uint32_t> stencil, std::optional<float> depth,
                                  bool es) {
    if (stencil && std::exchange(clearStencil_, *stencil) != *stencil) {
        glClearStencil(static_cast<GLint>(*stencil));
    }
    if (depth && std::exchange(clearDepth_, *depth) != *depth) {
        es ? glClearDepthf(*depth) : glClearDepth(*depth);
    }
}

FaceState queryFaceState(Face face) {
    const auto value = [&](GLenum front, GLenum back) {
        return integerOf(face == Face::Front ? front : back);
    };
    const auto op = [&](GLenum front, GLenum back) {
        const auto named = static_cast<GLenum>(value(front, back));
        return static_cast<StencilOp>(std::find(kGlOps.begin(), kGlOps.end(), named) -
                                      kGlOps.begin());
    };
    return {static_cast<CompareOp>(value(GL_STENCIL_FUNC, GL_STENCIL_BACK_FUNC) - GL_NEVER),
            op(GL_STENCIL_FAIL, GL_STENCIL_BACK_FAIL),
            op(GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_BACK_PASS_DEPTH_FAIL),
            op(GL_STENCIL_PASS_DEPTH_PASS, GL_STENCIL_BACK_PASS_DEPTH_PASS),
            value(GL_STENCIL_REF, GL_STENCIL_BACK_REF),
            static_cast<std::uint32_t>(value(GL_STENCIL_VALUE_MASK, GL_STENCIL_BACK_VALUE_MASK)),
            static_cast<std::uint32_t>(value(GL_STENCIL_WRITEMASK, GL_STENCIL_BACK_WRITEMASK))};
}

} // namespace stencil::opengl
