#include "backends/webgl/webgl_state.hpp"

#include <utility>

namespace stencil::webgl {
namespace {

Name constantOf(const Gl& gl, CompareOp op) {
    constexpr auto kNames =
        nameList("NEVER", "LESS", "EQUAL", "LEQUAL", "GREATER", "NOTEQUAL", "GEQUAL", "ALWAYS");
    return gl[kNames[indexOf(op)]];
}

Name constantOf(const Gl& gl, StencilOp op) {
    constexpr auto kNames =
        nameList("KEEP", "ZERO", "REPLACE", "INCR", "DECR", "INVERT", "INCR_WRAP", "DECR_WRAP");
    return gl[kNames[indexOf(op)]];
}

void sendSwitch(const Gl& gl, const Name& capability, bool wanted, bool held) {
    if (wanted != held) {
        gl(wanted ? "enable" : "disable", capability);
    }
}

void sendOneFace(const Gl& gl, Face which, const FaceState& face, const FaceState& old) {
    const Name side = gl[which == Face::Front ? "FRONT" : "BACK"];
    if (face.compare != old.compare || face.reference != old.reference ||
        face.readMask != old.readMask) {
        gl("stencilFuncSeparate", side, constantOf(gl, face.compare), face.reference,
           face.readMask);
    }
    if (face.fail != old.fail || face.depthFail != old.depthFail || face.pass != old.pass) {
        gl("stencilOpSeparate", side, constantOf(gl, face.fail), constantOf(gl, face.depthFail),
           constantOf(gl, face.pass));
    }
    if (face.writeMask != old.writeMask) {
        gl("stencilMaskSeparate", side, face.writeMask);
    }
}

void sendBothFaces(const Gl& gl, const FaceState& face) {
    gl("stencilFunc", constantOf(gl, face.compare), face.reference, face.readMask);
    gl("stencilOp", constantOf(gl, face.fail), constantOf(gl, face.depthFail),
       constantOf(gl, face.pass));
    gl("stencilMask", face.writeMask);
}

} // namespace

Name bufferBits(const Gl& gl, bool stencil, bool depth) {
    const Name bits = stencil ? gl["STENCIL_BUFFER_BIT"] : Name{};
    return depth ? bits | gl["DEPTH_BUFFER_BIT"] : bits;
}

void StateSender::send(const Gl& gl, const State& state, bool bothFacesFirst) {
    sendSwitch(gl, gl["STENCIL_TEST"], state.stencilTest, held_.stencilTest);
    if (bothFacesFirst && state.front != held_.front) {
        sendBothFaces(gl, state.front);
        held_.front = held_.back = state.front;
    }
    for (const Face face : allOf<Face>()) {
        sendOneFace(gl, face, state.face(face), held_.face(face));
    }
    sendDepth(gl, state);
    sendRasteriser(gl, state);
    sendOutput(gl, state);
    const std::optional<Rect> viewport = state.viewport ? state.viewport : held_.viewport;
    held_ = state;
    held_.viewport = viewport;
}

void StateSender::sendDepthBias(const Gl& gl, int units) {
    const int old = std::exchange(depthBiasUnits_, units);
    sendSwitch(gl, gl["POLYGON_OFFSET_FILL"], units != 0, old != 0);
    if (units != 0 && units != old) {
        gl("polygonOffset", 0, units);
    }
}

void StateSender::unmask(const Gl& gl, std::optional<Rect> area) {
    State open = held_;
    open.front.writeMask = open.back.writeMask = kAllBits;
    open.depthWrite = true;
    open.colorMask = 0xF;
    open.rasterizerDiscard = false;
    open.scissor = area;
    send(gl, open, false);
}

void StateSender::clear(const Gl& gl, std::optional<std::uint32_t> stencil,
                        std::optional<float> depth) {
    if (stencil && std::exchange(clearStencil_, *stencil) != *stencil) {
        gl("clearStencil", static_cast<std::int32_t>(*stencil));
    }
    if (depth && std::exchange(clearDepth_, *depth) != *depth) {
        gl("clearDepth", *depth);
    }
    gl("clear", bufferBits(gl, stencil.has_value(), depth.has_value()));
}

void StateSender::sendDepth(const Gl& gl, const State& state) const {
    sendSwitch(gl, gl["DEPTH_TEST"], state.depthTest, held_.depthTest);
    if (state.depthWrite != held_.depthWrite) {
        gl("depthMask", state.depthWrite);
    }
    if (state.depthCompare != held_.depthCompare) {
        gl("depthFunc", constantOf(gl, state.depthCompare));
    }
    sendSwitch(gl, gl.nameOf("EXT_depth_clamp")["DEPTH_CLAMP_EXT"], state.depthClamp,
               held_.depthClamp);
}

void StateSender::sendRasteriser(const Gl& gl, const State& state) const {
    sendSwitch(gl, gl["CULL_FACE"], state.cull != CullMode::None, held_.cull != CullMode::None);
    if (state.cull != CullMode::None && state.cull != held_.cull) {
        gl("cullFace", gl[nameList("", "FRONT", "BACK", "FRONT_AND_BACK")[indexOf(state.cull)]]);
    }
    if (state.frontFace != held_.frontFace) {
        // The suite's top row is WebGL's bottom row.
        gl("frontFace", gl[state.frontFace == Winding::Clockwise ? "CCW" : "CW"]);
    }
    if (state.polygonMode != held_.polygonMode) {
        const Name extension = gl.nameOf("WEBGL_polygon_mode");
        gl.script.call(
            extension, "polygonModeWEBGL", gl["FRONT_AND_BACK"],
            extension[state.polygonMode == PolygonMode::Line ? "LINE_WEBGL" : "FILL_WEBGL"]);
    }
    sendSwitch(gl, gl["RASTERIZER_DISCARD"], state.rasterizerDiscard, held_.rasterizerDiscard);
    sendSwitch(gl, gl["SCISSOR_TEST"], state.scissor.has_value(), held_.scissor.has_value());
    if (const auto& box = state.scissor; box && box != held_.scissor) {
        gl("scissor", box->x, box->y, box->width, box->height);
    }
    if (const auto& box = state.viewport; box && box != held_.viewport) {
        gl("viewport", box->x, box->y, box->width, box->height);
    }
}

void StateSender::sendOutput(const Gl& gl, const State& state) const {
    sendSwitch(gl, gl["SAMPLE_ALPHA_TO_COVERAGE"], state.alphaToCoverage, held_.alphaToCoverage);
    if (state.colorMask != held_.colorMask) {
        const auto has = [&](unsigned channel) { return (state.colorMask >> channel & 1U) != 0; };
        gl("colorMask", has(0), has(1), has(2), has(3));
    }
    sendSwitch(gl, gl["BLEND"], state.blend != Blend::None, held_.blend != Blend::None);
    if (state.blend == Blend::Add && held_.blend != Blend::Add) {
        gl("blendFunc", gl["ONE"], gl["ONE"]);
    } else if (state.blend == Blend::Alpha && held_.blend != Blend::Alpha) {
        gl("blendFunc", gl["SRC_ALPHA"], gl["ONE_MINUS_SRC_ALPHA"]);
    }
}

} // namespace stencil::webgl
