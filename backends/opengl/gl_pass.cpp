#include "backends/opengl/gl_pass.hpp"

#include "backends/opengl/gl_conditions.hpp"
#include "backends/opengl/gl_draws.hpp"
#include "reference/queried_state.hpp"

namespace stencil::opengl {
namespace {

/// The pass's area, unless that is everything.
std::optional<Rect> partOf(const PassInfo& pass) {
    return pass.area == pass.extent ? std::nullopt : std::optional(pass.area);
}

State stateIn(const PassInfo& pass, State state) {
    state.viewport = pass.viewport(state);
    state.scissor = state.scissor ? pass.scissor(state) : partOf(pass);
    return state;
}

void invalidate(const PassInfo& pass, bool stencil, bool depth) {
    const std::array<GLenum, 2> names =
        pass.target.storage == Storage::Window
            ? std::array<GLenum, 2>{GL_STENCIL, GL_DEPTH}
            : std::array<GLenum, 2>{GL_STENCIL_ATTACHMENT, GL_DEPTH_ATTACHMENT};
    std::vector<GLenum> points;
    for (const Aspect aspect : aspectsAmong(stencil, depth)) {
        points.push_back(names[indexOf(aspect)]);
    }
    const auto count = static_cast<GLsizei>(points.size());
    if (const std::optional<Rect> part = partOf(pass); part && count > 0) {
        glInvalidateSubFramebuffer(GL_DRAW_FRAMEBUFFER, count, points.data(), part->x, part->y,
                                   part->width, part->height);
    } else if (count > 0) {
        glInvalidateFramebuffer(GL_DRAW_FRAMEBUFFER, count, points.data());
    }
}

} // namespace

void PassRunner::run(const Pass& pass) {
    const PassInfo& info = pass.info;
    job_.bind(GL_DRAW_FRAMEBUFFER,
              {info.begin.at, info.hasStencil, info.hasDepth,
               info.hasColor ? std::optional(info.colorAt) : std::nullopt, info.begin.layering,
               info.begin.layers,
               pass.route.extraColor && info.hasColor && info.begin.layers == 1});
    load(info);
    for (const Step& step : pass.steps) {
        step.begin();
        const Conditional conditional(job_, step.condition());
        step.clear != nullptr ? clear(step, info) : draw(step, pass);
    }
    store(info);
}

void PassRunner::load(const PassInfo& pass) {
    const BeginPass& begin = pass.begin;
    invalidate(pass, begin.stencil.load == LoadOp::DontCare, begin.depth.load == LoadOp::DontCare);
    if (begin.clearColor && pass.hasColor) {
        std::array<GLfloat, 4> channels{};
        std::transform(begin.clearColor->begin(), begin.clearColor->end(), channels.begin(),
                       unitOf);
        job_.unmask(partOf(pass));
        glClearBufferfv(GL_COLOR, 0, channels.data());
    }
    if (begin.loadedStencil() || begin.loadedDepth()) {
        job_.unmask(partOf(pass));
        job_.clear(begin.loadedStencil(), begin.loadedDepth());
    }
}

void PassRunner::store(const PassInfo& pass) {
    const BeginPass& begin = pass.begin;
    const bool dropsStencil = begin.stencil.store == StoreOp::DontCare;
    const bool dropsDepth = begin.depth.store == StoreOp::DontCare;
    if (begin.resolveTo) {
        const Rect& a = pass.area;
        job_.blit(begin.at, a, *begin.resolveTo, {a.x, a.y, a.right(), a.bottom()},
                  bufferBits(begin.stencil.resolve != ResolveMode::None,
                             begin.depth.resolve != ResolveMode::None));
        if (dropsStencil || dropsDepth) {
            job_.bind(GL_DRAW_FRAMEBUFFER, job_.attachmentsOf(begin.at));
        }
    }
    invalidate(pass, dropsStencil, dropsDepth);
}

void PassRunner::clear(const Step& step, const PassInfo& pass) {
    State state = stateIn(pass, *step.state);
    const std::vector<Rect>& rects = step.clear->rects;
    for (std::size_t i = 0; i < std::max<std::size_t>(rects.size(), 1); ++i) {
        state.scissor = rects.empty() ? state.scissor : rects[i];
        job_.shared.state.send(state, job_.scene.route.bothFacesFirst);
        job_.clear(step.clear->stencil, step.clear->depth);
    }
}

void PassRunner::sendState(const Step& step, const Pass& pass) {
    const bool isFlipped = pass.route.viewport == ViewportUse::Flipped;
    State state = stateIn(pass.info, *step.state);
    if (isFlipped) {
        // The upper left origin turns the picture back, and also changes the sign of each area.
        state.frontFace = opposite(state.frontFace);
    }
    StateSender& sender = job_.shared.state;
    sender.send(state, job_.scene.route.bothFacesFirst);
    const bool isEs = job_.shared.adapter.isEs();
    sender.send(
        DrawSettings{.depthBiasUnits = depthBiasUnits(state.depthBias, pass.info.target.format),
                     .pointSize = isEs ? 1 : state.pointSize,
                     .isFlipped = isFlipped,
                     .shadesSamples = pass.route.shading == Shading::Sample,
                     .reversesDepth = pass.route.viewport == ViewportUse::ReversedDepth,
                     .restarts = step.form == DrawForm::Restart,
                     .clips = step.variant.output == VertexOutput::Clipped},
        isEs);
    if (step.variant.secondViewport) {
        sender.spoilFirstViewport();
    }
}

void PassRunner::draw(const Step& step, const Pass& whole) {
    const PassInfo& pass = whole.info;
    const Draw& draw = *step.draw;
    sendState(step, whole);
    ProgramKey program{step.variant};
    program.views = pass.begin.layering == Layering::Multiview ? pass.begin.layers : 1;
    const bool fetches =
        draw.shader.effect == Effect::Fetch && step.variant.access != SourceAccess::Input;
    const bool fetchesAttached = fetches && (pass.hasStencil || pass.hasDepth) &&
                                 draw.shader.source.at.target == pass.begin.at.target;
    if (fetches) {
        bindSource(draw.shader.source);
        program.fetchesArray =
            job_.image(draw.shader.source.at, draw.shader.source.aspect).isArray();
    }
    if (fetchesAttached) {
        // Only after this may a shader read what earlier commands wrote to an attachment.
        glTextureBarrier();
    }
    job_.shared.programs.use(program, step.params);
    if (draw.queryState) {
        queryState(pass);
    }
    const GLenum queryKind = job_.shared.adapter.isEs() ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
    if (draw.occlusionQuery) {
        glBeginQuery(queryKind, job_.queries[step.query].name());
    }
    const bool hasSampler = fetches && whole.route.samplerObjects && !step.variant.multisampled;
    hasSampler ? drawThroughSampler(step, whole) : issue(step, whole);
    if (fetchesAttached && pass.begin.stencil.writable()) {
        // And only after this may later commands write what it has read.
        glTextureBarrier();
    }
    if (draw.occlusionQuery) {
        glEndQuery(queryKind);
    }
    job_.countersSoFar +=
        (draw.occlusionQuery ? 1 : 0) + (draw.shader.effect == Effect::Mark ? 1 : 0);
}

void PassRunner::issue(const Step& step, const Pass& pass) {
    const bool captures = step.variant.output == VertexOutput::Captured;
    if (captures) {
        const GLuint room = job_.newBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, kCapturedBytes, nullptr);
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, room);
        glBeginTransformFeedback(GL_TRIANGLES);
    }
    issueDraws(job_, step, pass.route.indirect);
    if (captures) {
        glEndTransformFeedback();
    }
}

/// The source's texture is bound.
void PassRunner::drawThroughSampler(const Step& step, const Pass& pass) {
    const Source& source = step.draw->shader.source;
    const GLenum kind = job_.image(source.at, source.aspect).kind;
    const Object sampler(glGenSamplers, glDeleteSamplers);
    glSamplerParameteri(sampler.name(), GL_TEXTURE_MIN_FILTER,
                        nearestFilterOf(job_.scene.targetOf(source.at)));
    glSamplerParameteri(sampler.name(), GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindSampler(0, sampler.name());
    glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    issue(step, pass);
    glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindSampler(0, 0);
}

void PassRunner::bindSource(const Source& source) {
    const Image& image = job_.image(source.at, source.aspect);
    glBindTexture(image.kind, image.object.name());
    if (image.format.format == GL_DEPTH_STENCIL &&
        job_.shared.adapter.capabilities.has(Feature::Sampling)) {
        glTexParameteri(image.kind, GL_DEPTH_STENCIL_TEXTURE_MODE,
                        source.aspect == Aspect::Stencil ? GL_STENCIL_INDEX : GL_DEPTH_COMPONENT);
    }
    for (GLint channel = 0; channel < 4; ++channel) {
        const GLint moved = channel + 1 == static_cast<GLint>(source.swizzle) ? GL_RED : GL_ZERO;
        glTexParameteri(image.kind, GL_TEXTURE_SWIZZLE_R + channel,
                        source.swizzle == Swizzle::Identity ? GL_RED + channel : moved);
    }
}

void PassRunner::queryState(const PassInfo& pass) {
    const int bits = job_.shared.adapter.capabilities.dialect.stencilBits(pass.target.format);
    const auto max = static_cast<StencilValue>(pass.hasStencil ? (1U << bits) - 1 : 0);
    for (const Face face : allOf<Face>()) {
        const auto values = queriedValues(queryFaceState(face), max);
        job_.queriedStates.emplace_back(job_.countersSoFar,
                                        std::vector(values.begin(), values.end()));
    }
}

} // namespace stencil::opengl
