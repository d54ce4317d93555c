#pragma once

#include "backends/webgl/webgl_calls.hpp"
#include "reference/scene.hpp"

#include <map>
#include <set>

namespace stencil::webgl {

/// The depth-stencil image of a target, or its colour.
struct Image {
    Name object;
    /// The name of the constant that it is bound to, such as "TEXTURE_2D" or "RENDERBUFFER".
    std::string_view kind;

    bool isArray() const { return kind == "TEXTURE_2D_ARRAY"; }
    /// The constant for one face of a cube, and else the same as `kind`.
    Name faceAt(const Gl& gl, int layer) const;
};

struct Attachments {
    Place at;
    bool stencil = false;
    bool depth = false;
    std::optional<Place> color;

    std::strong_ordering operator<=>(const Attachments&) const = default;
};

std::string_view internalFormatOf(Format format, bool isSecondVersion);

/// The images and framebuffers of one job. Each is made when it is first needed, so that it is new.
class Images {
  public:
    Images(const Gl& gl, const Scene& scene) : gl_(gl), scene_(scene) {}

    const Image& imageOf(const Place& place, Aspect aspect);
    const Image& bindSource(const Source& source);
    /// All that the place has of depth and stencil.
    Attachments attachmentsOf(const Place& place) const;
    /// `target` is "DRAW_FRAMEBUFFER" or "READ_FRAMEBUFFER", which in WebGL 1 are one.
    void bind(std::string_view target, const Attachments& attachments);
    void deleteAll() const;

  private:
    Image makeImage(const Target& target, Format format, const std::string& name) const;
    void attach(const Name& target, const char* point, const Place& place, Aspect aspect);
    void attachAll(const Name& target, const Attachments& attachments);

    const Gl& gl_;
    const Scene& scene_;
    /// By target, and by whether it is colour.
    std::map<std::pair<int, bool>, Image> images_;
    /// The targets whose texture gives a shader stencil, and not depth.
    std::set<int> showingStencil_;
    std::map<Attachments, Name> framebuffers_;
    std::map<std::string_view, Attachments> bound_;
};

} // namespace stencil::webgl
