#include "backends/opengl/gl_job.hpp"

#include "backends/opengl/gl_recorder.hpp"

#include <fmt/format.h>

namespace stencil::opengl {
namespace {

void GLAD_API_PTR onMessage(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum /*severity*/,
                            GLsizei /*length*/, const GLchar* text, const void* messages) {
    // The other types are hints on speed and notes on memory, which correct programs get too.
    if (type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR ||
        type == GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR || type == GL_DEBUG_TYPE_PORTABILITY) {
        static_cast<std::vector<std::string>*>(const_cast<void*>(messages))->emplace_back(text);
    }
}

/// Drivers differ on which side the one buffer of an offscreen surface is.
GLenum colorBufferOfWindow(GLenum binding) {
    GLint kind = GL_NONE;
    glGetFramebufferAttachmentParameteriv(binding, GL_BACK_LEFT,
                                          GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &kind);
    return kind == GL_NONE ? GL_FRONT_LEFT : GL_BACK_LEFT;
}

std::unique_ptr<Context> activated(std::unique_ptr<Context> context) {
    context->activate();
    return context;
}

} // namespace

Shared::Shared(std::unique_ptr<Context> newContext, Api api, std::vector<std::string>* debugOutput,
               bool continuesJob)
    : context(activated(std::move(newContext))), messages(debugOutput), adapter(api) {
    // Probing for formats may leave errors behind, which are no case's.
    for (int left = 16; left > 0 && glGetError() != GL_NO_ERROR; --left) {
    }
    if (messages != nullptr) {
        if (!adapter.hasDebugOutput) {
            throw Unavailable("--validate needs KHR_debug, which this context lacks");
        }
        glEnable(GL_DEBUG_OUTPUT);
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        // ANGLE gives out the function of ES 3.2 in any version, and then refuses the call.
        (adapter.has(0, 32) ? glDebugMessageCallback : glDebugMessageCallbackKHR)(onMessage,
                                                                                  messages);
    }
    continuesJob ? transcribeSharedContext() : startTranscript(adapter);
    vertexArray = Object(glGenVertexArrays, glDeleteVertexArrays);
    glBindVertexArray(vertexArray.name());
    glEnableVertexAttribArray(0);
    glDisable(GL_DITHER);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
}

Shared::~Shared() { activateForDeletion(); }

void Shared::activateForDeletion() const {
    try {
        context->activate();
    } catch (const Unavailable&) {
        // With no context to call, deletions do nothing.
        return;
    }
}

JobResources::JobResources(Shared& context, const Scene& jobScene)
    : shared(context), scene(jobScene), list(jobScene) {
    const auto store = [&](GLenum binding, const auto& values) {
        return values.empty() ? 0
                              : newBuffer(binding, std::span(values).size_bytes(), values.data());
    };
    store(GL_ARRAY_BUFFER, list.vertices);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, nullptr);
    store(GL_ELEMENT_ARRAY_BUFFER, list.indices);
    const GLuint arguments = store(GL_DRAW_INDIRECT_BUFFER, list.arguments);
    if (scene.route.indirect == IndirectForm::Counted) {
        glBindBuffer(GL_PARAMETER_BUFFER, arguments);
    }
    marks = store(GL_SHADER_STORAGE_BUFFER, std::vector<std::uint32_t>(list.marks));
    if (marks != 0) {
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, marks);
    }
    for (std::uint32_t i = 0; i < list.queries; ++i) {
        queries.emplace_back(glGenQueries, glDeleteQueries);
    }
}

const Image& JobResources::image(const Place& place, Aspect aspect) {
    const bool isColor = aspect == Aspect::Color;
    std::shared_ptr<Image>& image = images_[{place.target, isColor}];
    if (!image) {
        Target target = scene.targetOf(place);
        if (isColor) {
            const bool canBeTexture =
                target.samples == 1 || shared.adapter.capabilities.has(Feature::Multisample);
            target.storage = canBeTexture ? Storage::Texture : Storage::Renderbuffer;
        }
        const Format format = isColor ? Format::None : target.format;
        const auto make = [&] {
            return Image(shared.adapter, target, format,
                         !isColor && hasOneDimensionalImages(scene));
        };
        image = scene.route.reuseTargets ? shared.images.take({target, format}, make)
                                         : std::make_shared<Image>(make());
    }
    return *image;
}

/// Depth and stencil get the same view, since a driver may refuse two images.
const Image& JobResources::view(const Place& first, Aspect aspect, int layers) {
    return views_
        .try_emplace({first, aspect == Aspect::Color, layers}, image(first, aspect),
                     scene.targetOf(first), first.layer, layers)
        .first->second;
}

Attachments JobResources::attachmentsOf(const Place& place) const {
    const Target& target = scene.targetOf(place);
    return {place, target.has(Aspect::Stencil), target.has(Aspect::Depth)};
}

void JobResources::bind(GLenum binding, const Attachments& attachments) {
    if (scene.targetOf(attachments.color.value_or(attachments.at)).storage == Storage::Window) {
        bindWindow(binding, attachments.color.has_value());
        return;
    }
    const auto found = std::find_if(framebuffers_.begin(), framebuffers_.end(), [&](const auto& f) {
        return f.binding == binding && f.attachments == attachments;
    });
    if (found == framebuffers_.end()) {
        framebuffers_.push_back(
            {binding, attachments, newFramebuffer(binding, attachments.color.has_value())});
        bound_[binding] = framebuffers_.back().object.name();
        if (binding == GL_READ_FRAMEBUFFER && shared.adapter.isEs()) {
            // OpenGL ES reads nothing while the read buffer is NONE, not even stencil.
            glReadBuffer(GL_COLOR_ATTACHMENT0);
        }
        attach(binding, attachments);
    } else if (std::exchange(bound_[binding], found->object.name()) != found->object.name()) {
        glBindFramebuffer(binding, found->object.name());
    }
}

void JobResources::bindWindow(GLenum binding, bool color) {
    const auto bound = bound_.find(binding);
    if (bound == bound_.end() || bound->second != 0) {
        bound_[binding] = 0;
        glBindFramebuffer(binding, 0);
    }
    if (windowColor_ == GL_NONE) {
        windowColor_ = shared.adapter.isEs() ? GL_BACK : colorBufferOfWindow(binding);
    }
    if (binding == GL_DRAW_FRAMEBUFFER) {
        const GLenum buffer = color ? windowColor_ : GL_NONE;
        glDrawBuffers(1, &buffer);
    } else {
        glReadBuffer(windowColor_);
    }
}

/// No shader writes to it and nothing reads it, so what it holds does not matter.
void JobResources::attachExtraColor(const Place& beside) {
    const Rect extent = scene.extentOf(beside);
    const int most = shared.adapter.capabilities.maxSize;
    const int samples = scene.targetOf(beside).samples;
    const bool canBeTexture = samples == 1 || shared.adapter.capabilities.has(Feature::Multisample);
    const Target larger{.width = std::min(extent.width + 5, most),
                        .height = std::min(extent.height + 3, most),
                        .samples = samples,
                        .storage = canBeTexture ? Storage::Texture : Storage::Renderbuffer};
    extraColors_.emplace_back(shared.adapter, larger, Format::None)
        .attach(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT2, {});
    constexpr std::array<GLenum, 3> kBuffers{GL_COLOR_ATTACHMENT0, GL_NONE, GL_COLOR_ATTACHMENT2};
    glDrawBuffers(kBuffers.size(), kBuffers.data());
}

void JobResources::attach(GLenum binding, const Attachments& attachments) {
    const auto attachTo = [&](GLenum point, const Place& place, Aspect aspect) {
        const bool isPart = attachments.layering == Layering::Layered &&
                            attachments.layers != scene.targetOf(place).layers;
        (isPart ? view(place, aspect, attachments.layers) : image(place, aspect))
            .attach(binding, point, place, attachments.layering, attachments.layers);
    };
    if (attachments.stencil && attachments.depth && !scene.route.splitAttachment) {
        attachTo(GL_DEPTH_STENCIL_ATTACHMENT, attachments.at, Aspect::Stencil);
    } else {
        for (const Aspect aspect : aspectsAmong(attachments.stencil, attachments.depth)) {
            attachTo(aspect == Aspect::Stencil ? GL_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT,
                     attachments.at, aspect);
        }
    }
    if (attachments.color) {
        attachTo(GL_COLOR_ATTACHMENT0, *attachments.color, Aspect::Color);
    }
    if (attachments.color && attachments.extraColor) {
        attachExtraColor(*attachments.color);
    }
    const GLenum status = glCheckFramebufferStatus(binding);
    if (status == GL_FRAMEBUFFER_UNSUPPORTED && attachments.stencil != attachments.depth) {
        // Only depth, and packed depth with stencil, are sure to combine with other attachments.
        throw Unsupported("the device lacks: framebuffers with this one aspect alone");
    }
    if (status != GL_FRAMEBUFFER_COMPLETE) {
        checkErrors();
        throw DriverError(fmt::format("a framebuffer is incomplete, with status {:#x}", status));
    }
}

GLuint JobResources::newBuffer(GLenum binding, std::size_t size, const void* data) {
    const GLuint name = buffers_.emplace_back(glGenBuffers, glDeleteBuffers).name();
    glBindBuffer(binding, name);
    glBufferData(binding, static_cast<GLsizeiptr>(size), data, GL_STREAM_DRAW);
    return name;
}

void JobResources::clear(std::optional<std::uint32_t> stencil, std::optional<float> depth) {
    const auto value = static_cast<GLint>(stencil.value_or(0));
    if (scene.route.directStateAccess) {
        clearByName(stencil, depth);
    } else if (!scene.route.clearBuffer) {
        shared.state.sendClearValues(stencil, depth, shared.adapter.isEs());
        glClear(bufferBits(stencil.has_value(), depth.has_value()));
    } else if (stencil && depth) {
        glClearBufferfi(GL_DEPTH_STENCIL, 0, *depth, value);
    } else if (stencil) {
        glClearBufferiv(GL_STENCIL, 0, &value);
    } else {
        glClearBufferfv(GL_DEPTH, 0, &*depth);
    }
}

GLuint JobResources::unbind(GLenum binding) {
    glBindFramebuffer(binding, 0);
    return std::exchange(bound_[binding], 0);
}

void JobResources::clearByName(std::optional<std::uint32_t> stencil, std::optional<float> depth) {
    const auto value = static_cast<GLint>(stencil.value_or(0));
    const GLuint framebuffer = unbind(GL_DRAW_FRAMEBUFFER);
    if (stencil && depth) {
        glClearNamedFramebufferfi(framebuffer, GL_DEPTH_STENCIL, 0, *depth, value);
    } else if (stencil) {
        glClearNamedFramebufferiv(framebuffer, GL_STENCIL, 0, &value);
    } else {
        glClearNamedFramebufferfv(framebuffer, GL_DEPTH, 0, &*depth);
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, bound_[GL_DRAW_FRAMEBUFFER] = framebuffer);
}

void JobResources::unmask(std::optional<Rect> area) {
    State state = shared.state.held();
    state.front.writeMask = kAllBits;
    state.depthWrite = true;
    state.colorMask = 0xF;
    state.rasterizerDiscard = false;
    state.scissor = area;
    shared.state.send(state);
}

void JobResources::blit(const Place& from, const Rect& area, const Place& to,
                        const std::array<GLint, 4>& corners, GLbitfield buffers,
                        std::optional<Rect> scissor) {
    bind(GL_READ_FRAMEBUFFER, attachmentsOf(from));
    bind(GL_DRAW_FRAMEBUFFER, attachmentsOf(to));
    // A blit obeys the scissor. The masks stay as they are, because it must ignore them.
    State state = shared.state.held();
    state.scissor = scissor;
    state.rasterizerDiscard = false;
    shared.state.send(state);
    const auto [x0, y0, x1, y1] = corners;
    if (!scene.route.directStateAccess) {
        glBlitFramebuffer(area.x, area.y, area.right(), area.bottom(), x0, y0, x1, y1, buffers,
                          GL_NEAREST);
        return;
    }
    const GLuint source = unbind(GL_READ_FRAMEBUFFER);
    const GLuint destination = unbind(GL_DRAW_FRAMEBUFFER);
    glBlitNamedFramebuffer(source, destination, area.x, area.y, area.right(), area.bottom(), x0, y0,
                           x1, y1, buffers, GL_NEAREST);
}

void checkErrors() {
    const GLenum error = glGetError();
    if (error == GL_OUT_OF_MEMORY) {
        throw OutOfMemory("GL_OUT_OF_MEMORY");
    }
    if (error == GL_CONTEXT_LOST) {
        throw DeviceLost("GL_CONTEXT_LOST");
    }
    if (error != GL_NO_ERROR) {
        throw DriverError(fmt::format("OpenGL error {:#x}; --validate names the call", error));
    }
}

} // namespace stencil::opengl
