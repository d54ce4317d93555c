#include "backends/webgl/webgl_images.hpp"

#include <fmt/format.h>

namespace stencil::webgl {
namespace {

std::string_view kindOf(const Target& target, Format format, bool isSecondVersion) {
    const bool isColor = format == Format::None;
    const bool hasNoTextures = format == Format::S8 || (format == Format::D16 && !isSecondVersion);
    if (target.samples > 1 || hasNoTextures ||
        (target.storage == Storage::Renderbuffer && !isColor)) {
        return "RENDERBUFFER";
    }
    if (target.storage == Storage::Cube) {
        return "TEXTURE_CUBE_MAP";
    }
    return target.layers > 1 ? "TEXTURE_2D_ARRAY" : "TEXTURE_2D";
}

void allocateTexture(const Gl& gl, const Image& image, const Target& target, Format format) {
    const Name kind = gl[image.kind];
    const Name internal = gl[internalFormatOf(format, gl.isSecondVersion)];
    if (image.isArray()) {
        gl("texStorage3D", kind, target.levels, internal, target.width, target.height,
           target.layers);
    } else if (gl.isSecondVersion) {
        gl("texStorage2D", kind, target.levels, internal, target.width, target.height);
    } else {
        const Name type = format == Format::None
                              ? gl["UNSIGNED_BYTE"]
                              : gl.nameOf("WEBGL_depth_texture")["UNSIGNED_INT_24_8_WEBGL"];
        gl("texImage2D", kind, 0, internal, target.width, target.height, 0, internal, type,
           nullptr);
    }
    // A shader cannot read depth or stencil under a filter that blends.
    gl("texParameteri", kind, gl["TEXTURE_MIN_FILTER"],
       gl[target.levels > 1 ? "NEAREST_MIPMAP_NEAREST" : "NEAREST"]);
    gl("texParameteri", kind, gl["TEXTURE_MAG_FILTER"], gl["NEAREST"]);
}

} // namespace

std::string_view internalFormatOf(Format format, bool isSecondVersion) {
    switch (format) {
    case Format::None: return isSecondVersion ? "RGBA8" : "RGBA";
    case Format::S8: return "STENCIL_INDEX8";
    case Format::D16: return "DEPTH_COMPONENT16";
    case Format::D32S8: return "DEPTH32F_STENCIL8";
    default: return isSecondVersion ? "DEPTH24_STENCIL8" : "DEPTH_STENCIL";
    }
}

Name Image::faceAt(const Gl& gl, int layer) const {
    constexpr auto kFaces = nameList("POSITIVE_X", "NEGATIVE_X", "POSITIVE_Y", "NEGATIVE_Y",
                                     "POSITIVE_Z", "NEGATIVE_Z");
    return kind == "TEXTURE_CUBE_MAP" ? gl[fmt::format("{}_{}", kind, kFaces[layer])] : gl[kind];
}

Image Images::makeImage(const Target& target, Format format, const std::string& name) const {
    Image image{.kind = kindOf(target, format, gl_.isSecondVersion)};
    if (image.kind != "RENDERBUFFER") {
        image.object = gl_.make(name, "createTexture");
        gl_("bindTexture", gl_[image.kind], image.object);
        allocateTexture(gl_, image, target, format);
        return image;
    }
    image.object = gl_.make(name, "createRenderbuffer");
    const Name internal = gl_[internalFormatOf(format, gl_.isSecondVersion)];
    gl_("bindRenderbuffer", gl_[image.kind], image.object);
    if (target.samples > 1) {
        gl_("renderbufferStorageMultisample", gl_[image.kind], target.samples, internal,
            target.width, target.height);
    } else {
        gl_("renderbufferStorage", gl_[image.kind], internal, target.width, target.height);
    }
    return image;
}

const Image& Images::imageOf(const Place& place, Aspect aspect) {
    const bool isColor = aspect == Aspect::Color;
    const auto [entry, isNew] = images_.try_emplace({place.target, isColor});
    if (isNew) {
        const Target& target = scene_.targetOf(place);
        entry->second = makeImage(target, isColor ? Format::None : target.format,
                                  fmt::format("{}{}", isColor ? "color" : "stencil", place.target));
    }
    return entry->second;
}

const Image& Images::bindSource(const Source& source) {
    const Image& image = imageOf(source.at, source.aspect);
    gl_("bindTexture", gl_[image.kind], image.object);
    const Name extension = gl_.nameOf("WEBGL_stencil_texturing");
    const Name mode = extension["DEPTH_STENCIL_TEXTURE_MODE_WEBGL"];
    if (source.aspect == Aspect::Stencil && showingStencil_.insert(source.at.target).second) {
        gl_("texParameteri", gl_[image.kind], mode, extension["STENCIL_INDEX_WEBGL"]);
    } else if (source.aspect == Aspect::Depth && showingStencil_.erase(source.at.target) != 0) {
        gl_("texParameteri", gl_[image.kind], mode, gl_["DEPTH_COMPONENT"]);
    }
    return image;
}

Attachments Images::attachmentsOf(const Place& place) const {
    const Target& target = scene_.targetOf(place);
    return {place, target.has(Aspect::Stencil), target.has(Aspect::Depth)};
}

void Images::bind(std::string_view target, const Attachments& attachments) {
    target = gl_.isSecondVersion ? target : "FRAMEBUFFER";
    if (const auto held = bound_.find(target);
        held != bound_.end() && held->second == attachments) {
        return;
    }
    bound_[target] = attachments;
    if (scene_.targetOf(attachments.at).storage == Storage::Window) {
        gl_("bindFramebuffer", gl_[target], nullptr);
        return;
    }
    const auto [entry, isNew] = framebuffers_.try_emplace(attachments);
    if (isNew) {
        entry->second =
            gl_.make(fmt::format("framebuffer{}", framebuffers_.size()), "createFramebuffer");
    }
    gl_("bindFramebuffer", gl_[target], entry->second);
    if (isNew) {
        attachAll(gl_[target], attachments);
    }
}

void Images::attachAll(const Name& target, const Attachments& attachments) {
    const auto& [at, stencil, depth, color] = attachments;
    const bool splits = scene_.route.splitAttachment && gl_.isSecondVersion;
    if (stencil && depth && !splits) {
        attach(target, "DEPTH_STENCIL_ATTACHMENT", at, Aspect::Stencil);
    } else {
        if (depth) {
            attach(target, "DEPTH_ATTACHMENT", at, Aspect::Depth);
        }
        if (stencil) {
            attach(target, "STENCIL_ATTACHMENT", at, Aspect::Stencil);
        }
    }
    if (color) {
        attach(target, "COLOR_ATTACHMENT0", *color, Aspect::Color);
    } else if (!gl_.isSecondVersion) {
        // WebGL 1 promises no framebuffer without colour. The pass masks this one.
        attach(target, "COLOR_ATTACHMENT0", at, Aspect::Color);
    }
}

void Images::attach(const Name& target, const char* point, const Place& place, Aspect aspect) {
    const Image& image = imageOf(place, aspect);
    if (image.kind == "RENDERBUFFER") {
        gl_("framebufferRenderbuffer", target, gl_[point], gl_[image.kind], image.object);
    } else if (image.isArray()) {
        gl_("framebufferTextureLayer", target, gl_[point], image.object, place.level, place.layer);
    } else {
        gl_("framebufferTexture2D", target, gl_[point], image.faceAt(gl_, place.layer),
            image.object, place.level);
    }
}

void Images::deleteAll() const {
    for (const auto& [attachments, framebuffer] : framebuffers_) {
        gl_("deleteFramebuffer", framebuffer);
    }
    for (const auto& [key, image] : images_) {
        gl_(image.kind == "RENDERBUFFER" ? "deleteRenderbuffer" : "deleteTexture", image.object);
    }
}

} // namespace stencil::webgl
