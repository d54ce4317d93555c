#include "backends/opengl/gl_pass.hpp"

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
    std::vector<GLenum> points;
    for (const Aspect aspect : aspectsAmong(stencil, depth)) {
        points.push_back(aspect == Aspect::Stencil ? GL_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT);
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

PassRunner::PassRunner(JobResources& job) : job_(job) {
    for (const Pass& pass : job.list.passes) {
        if (std::any_of(pass.steps.begin(), pass.steps.end(),
                        [](const Step& step) { return step.condition().has_value(); })) {
            prepareConditions();
            return;
        }
    }
}

void PassRunner::prepareConditions() {
    const Image image(job_.shared.adapter, {}, Format::None);
    const Object framebuffer = newFramebuffer(GL_DRAW_FRAMEBUFFER, true);
    image.attach(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, {});
    job_.shared.state.send({.viewport = Target{}.extent()});
    job_.shared.programs.use({}, {});
    for (const GLsizei triangles : {0, 1}) {
        conditions_[triangles] = Object(glGenQueries, glDeleteQueries);
        glBeginQuery(GL_ANY_SAMPLES_PASSED, conditions_[triangles].name());
        glDrawArrays(GL_TRIANGLES, 0, 3 * triangles);
        glEndQuery(GL_ANY_SAMPLES_PASSED);
    }
}

void PassRunner::run(const Pass& pass) {
    const PassInfo& info = pass.info;
    job_.bind(GL_DRAW_FRAMEBUFFER, {info.begin.at, info.hasStencil, info.hasDepth,
                                    info.hasColor ? std::optional(info.colorAt) : std::nullopt,
                                    info.begin.layering, info.begin.layers});
    load(info);
    for (const Step& step : pass.steps) {
        const std::optional<bool> condition = step.condition();
        if (condition) {
            glBeginConditionalRender(conditions_[*condition ? 1 : 0].name(), GL_QUERY_WAIT);
        }
        step.clear != nullptr ? clear(step, info) : draw(step, info);
        if (condition) {
            glEndConditionalRender();
        }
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

void PassRunner::draw(const Step& step, const PassInfo& pass) {
    const Draw& draw = *step.draw;
    job_.shared.state.send(stateIn(pass, *step.state), job_.scene.route.bothFacesFirst);
    ProgramKey program{step.variant};
    program.views = pass.begin.layering == Layering::Multiview ? pass.begin.layers : 1;
    if (draw.shader.effect == Effect::Fetch) {
        bindSource(draw.shader.source);
        if (draw.shader.source.at.target == pass.begin.at.target &&
            (pass.hasStencil || pass.hasDepth)) {
            // Only after this may a shader read what earlier commands wrote to an attachment.
            glTextureBarrier();
        }
        program.fetchesArray = job_.scene.targetOf(draw.shader.source.at).layers > 1;
    }
    job_.shared.programs.use(program, step.params);
    if (draw.queryState) {
        queryState(pass);
    }
    const GLenum queryKind = job_.shared.adapter.isEs() ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
    if (draw.occlusionQuery) {
        glBeginQuery(queryKind, job_.queries[step.query].name());
    }
    issue(step);
    if (draw.occlusionQuery) {
        glEndQuery(queryKind);
    }
    job_.countersSoFar +=
        (draw.occlusionQuery ? 1 : 0) + (draw.shader.effect == Effect::Mark ? 1 : 0);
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

void PassRunner::issue(const Step& step) const {
    const Draw& draw = *step.draw;
    const GLenum mode = toGl(draw.primitive);
    for (const DrawRange& range : job_.list.rangesOf(step)) {
        const auto first = static_cast<GLint>(range.first);
        const auto count = static_cast<GLsizei>(range.count);
        const void* indices = asPointer(range.first * sizeof(std::uint32_t));
        switch (draw.call) {
        case DrawCall::Direct:
            draw.instances == 1 ? glDrawArrays(mode, first, count)
                                : glDrawArraysInstanced(mode, first, count, draw.instances);
            break;
        case DrawCall::Indexed:
            draw.instances == 1
                ? glDrawElements(mode, count, GL_UNSIGNED_INT, indices)
                : glDrawElementsInstanced(mode, count, GL_UNSIGNED_INT, indices, draw.instances);
            break;
        case DrawCall::Indirect: glDrawArraysIndirect(mode, asPointer(range.arguments)); break;
        case DrawCall::IndexedIndirect:
            glDrawElementsIndirect(mode, GL_UNSIGNED_INT, asPointer(range.arguments));
            break;
        }
    }
}

} // namespace stencil::opengl
