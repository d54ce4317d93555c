#pragma once

#include "backends/caches.hpp"
#include "backends/opengl/gl_context.hpp"
#include "backends/opengl/gl_images.hpp"
#include "backends/opengl/gl_programs.hpp"
#include "backends/opengl/gl_state.hpp"

#include <map>

namespace stencil::opengl {

/// A context, and what it keeps from one job to the next.
struct Shared {
    /// `debugOutput` may be null.
    Shared(std::unique_ptr<Context> newContext, Api api, std::vector<std::string>* debugOutput,
           bool continuesJob = false);
    Shared(const Shared&) = delete;
    Shared& operator=(const Shared&) = delete;
    ~Shared();

    /// Makes the context current if it can, so that its objects can be deleted.
    void activateForDeletion() const;

    std::unique_ptr<Context> context;
    std::vector<std::string>* messages;
    Adapter adapter;
    Programs programs{adapter};
    StateSender state;
    Object vertexArray;
    Pool<std::pair<Target, Format>, Image> images{8};
    Pool<std::size_t, Object> readBuffers{8};
    std::vector<std::byte> staging;
};

/// Which images a framebuffer holds.
struct Attachments {
    Place at;
    bool stencil = false;
    bool depth = false;
    std::optional<Place> color;
    Layering layering = Layering::Single;
    int layers = 1;
    bool extraColor = false;
    bool operator==(const Attachments&) const = default;
};

/// Everything that one job makes.
class JobResources {
  public:
    JobResources(Shared& context, const Scene& jobScene);

    /// For a job that goes on in a context which shares the other's objects.
    void adoptImagesOf(const JobResources& other) { images_ = other.images_; }
    const Image& image(const Place& place, Aspect aspect = Aspect::Stencil);
    /// Every aspect that the place has, but for colour.
    Attachments attachmentsOf(const Place& place) const;
    /// Binds only if another framebuffer is bound.
    void bind(GLenum binding, const Attachments& attachments);
    /// A buffer with a copy of `data`, or without contents, left bound.
    GLuint newBuffer(GLenum binding, std::size_t size, const void* data);
    /// Clears the bound framebuffer under whatever state was sent last.
    void clear(std::optional<std::uint32_t> stencil, std::optional<float> depth);
    /// Sends what a clear needs to write all bits in `area`, or everywhere.
    void unmask(std::optional<Rect> area);
    /// `corners` are x and y of one corner of the destination, and then of the other.
    void blit(const Place& from, const Rect& area, const Place& to,
              const std::array<GLint, 4>& corners, GLbitfield buffers,
              std::optional<Rect> scissor = {});

    Shared& shared;
    const Scene& scene;
    const DrawList list;
    std::vector<Object> queries;
    /// Queries that found no sample, and some.
    std::array<Object, 2> conditions;
    GLuint marks = 0;
    /// The answers to each draw's state queries, and how many counters come before them.
    std::vector<std::pair<std::size_t, std::vector<std::uint64_t>>> queriedStates;
    std::size_t countersSoFar = 0;

  private:
    struct Framebuffer {
        GLenum binding;
        Attachments attachments;
        Object object;
    };
    const Image& view(const Place& first, Aspect aspect, int layers);
    void attach(GLenum binding, const Attachments& attachments);
    void attachExtraColor(const Place& beside);
    void bindWindow(GLenum binding, bool color);
    void clearByName(std::optional<std::uint32_t> stencil, std::optional<float> depth);
    /// Unbinds the framebuffer, and returns its name.
    GLuint unbind(GLenum binding);

    std::map<std::pair<int, bool>, std::shared_ptr<Image>> images_;
    std::map<std::tuple<Place, bool, int>, Image> views_;
    std::vector<Image> extraColors_;
    std::vector<Framebuffer> framebuffers_;
    std::map<GLenum, GLuint> bound_;
    GLenum windowColor_ = GL_NONE;
    std::vector<Object> buffers_;
};

/// Throws for any error that the context has recorded.
void checkErrors();

} // namespace stencil::opengl
