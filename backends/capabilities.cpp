#include "backends/capabilities.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

class LackFinder {
  public:
    LackFinder(const Scene& scene, const Capabilities& capabilities)
        : scene_(scene), capabilities_(capabilities), api_(capabilities.dialect.api) {}

    std::optional<Lack> find() && {
        const FeatureSet used = featuresOf(scene_);
        for (const FeatureInfo& info : featureTable()) {
            if (used.has(info.feature) && !capabilities_.has(info.feature)) {
                note(info.in(api_), info.title);
            }
        }
        for (const Target& target : scene_.targets) {
            checkTarget(target);
        }
        for (const Command& command : scene_.commands) {
            checkCommand(command);
        }
        return lack_;
    }

  private:
    void note(Availability availability, std::string_view what) {
        const bool mandatory = availability == Availability::Mandatory;
        if (availability == Availability::Ignored || (lack_ && (mandatory || !lack_->mandatory))) {
            return;
        }
        if (mandatory) {
            lack_ = Lack{fmt::format("the device lacks what {} requires: {}", titleOf(api_), what),
                         true};
        } else if (availability == Availability::Absent) {
            lack_ = Lack{fmt::format("not in {}: {}", titleOf(api_), what)};
        } else {
            lack_ = Lack{fmt::format("the device lacks: {}", what)};
        }
    }

    void needs(bool offered, std::string_view what, Format format) {
        if (!offered) {
            note(Availability::Optional, fmt::format("{} of format {}", what, nameOf(format)));
        }
    }

    FormatSupport supportOf(const Target& target) const {
        const auto found = capabilities_.formats.find(target.format);
        return found == capabilities_.formats.end() ? FormatSupport{} : found->second;
    }

    bool isMandatoryCount(const Target& target, unsigned offered) const {
        if (isGl(api_)) {
            // OpenGL promises a renderbuffer of at least four samples, and nothing of textures.
            return target.storage == Storage::Renderbuffer && target.samples == 4 && offered < 4;
        }
        return target.samples == 4 || (api_ == Api::D3d12 && target.samples == 8);
    }

    void checkTarget(const Target& target) {
        if (!capabilities_.offers(target.format)) {
            if (!lack_) {
                note(Availability::Optional, fmt::format("format {}", nameOf(target.format)));
            }
            return;
        }
        const FormatSupport support = supportOf(target);
        const bool renderbuffer = target.storage == Storage::Renderbuffer;
        const unsigned counts = renderbuffer ? support.renderbufferSamples : support.textureSamples;
        const unsigned colorCounts = capabilities_.formats.at(Format::None).textureSamples;
        if ((counts & target.samples) == 0 && target.samples == 1) {
            needs(false, "textures", target.format);
        } else if ((counts & target.samples) == 0) {
            note(isMandatoryCount(target, counts) ? Availability::Mandatory
                                                  : Availability::Optional,
                 fmt::format("{} samples", target.samples));
        } else if ((colorCounts & target.samples) == 0) {
            note(Availability::Optional,
                 fmt::format("colour textures of {} samples", target.samples));
        }
        if (std::max(target.width, target.height) > capabilities_.maxSize) {
            note(Availability::Optional,
                 fmt::format("targets larger than {}", capabilities_.maxSize));
        }
        needs(target.storage != Storage::Cube || support.cubes, "cubes", target.format);
        needs(target.samples == 1 || target.layers == 1 || support.multisampledLayers,
              "multisampled arrays", target.format);
        if (target.has(Aspect::Stencil) && target.storage == Storage::Texture) {
            needs(scene_.route.readBack != ReadBack::Sampling ||
                      capabilities_.canSample(target, Aspect::Stencil),
                  "sampling stencil at this sample count", target.format);
        }
        needs(scene_.route.readBack != ReadBack::Copy || support.transfers, "copies",
              target.format);
    }

    void checkCopy(const Copy& copy) {
        const Target& from = scene_.targetOf(copy.from);
        const Target& to = scene_.targetOf(copy.to);
        needs(supportOf(from).transfers, "copies", from.format);
        needs(copy.method != Copy::Method::Blit || supportOf(from).blits, "blits", from.format);
        // Direct3D copies anything less than a whole resource plane by plane.
        if (api_ == Api::D3d12 && !capabilities_.has(Feature::CopyOneAspect) &&
            from.levels * from.layers * to.levels * to.layers > 1) {
            note(Availability::Mandatory, featureTable()[indexOf(Feature::CopyOneAspect)].title);
        }
    }

    void checkCommand(const Command& command) {
        if (const auto* copy = std::get_if<Copy>(&command)) {
            checkCopy(*copy);
        } else if (const auto* clear = std::get_if<ClearImage>(&command)) {
            const Target& target = scene_.targetOf(clear->at);
            needs(supportOf(target).transfers, "image clears", target.format);
        } else if (const auto* upload = std::get_if<Upload>(&command)) {
            const Target& target = scene_.targetOf(upload->at);
            needs(upload->method != Upload::Method::Copy || supportOf(target).transfers, "copies",
                  target.format);
        } else if (const auto* pass = std::get_if<BeginPass>(&command)) {
            const Target& target = scene_.targetOf(pass->at);
            if (isGl(api_) && pass->layering == Layering::Multiview &&
                (target.samples > 1 || target.storage == Storage::Cube)) {
                note(Availability::Absent, "multiview with cubes or multisampling");
            }
        } else if (const auto* draw = std::get_if<Draw>(&command);
                   draw != nullptr && draw->shader.effect == Effect::Fetch) {
            const Target& source = scene_.targetOf(draw->shader.source.at);
            needs(capabilities_.canSample(source, Aspect::Stencil),
                  "sampling stencil at this sample count", source.format);
        }
    }

    const Scene& scene_;
    const Capabilities& capabilities_;
    Api api_;
    std::optional<Lack> lack_;
};

} // namespace

void Capabilities::deriveFormatFeatures() {
    features.set(Feature::FormatS8, offers(Format::S8));
    features.set(Feature::FormatD16S8, offers(Format::D16S8));
    features.set(Feature::FormatD24S8, offers(Format::D24S8));
    features.set(Feature::FormatD32S8, offers(Format::D32S8));
    features.set(Feature::OtherWidths,
                 offers(Format::S1) || offers(Format::S4) || offers(Format::S16));
}

bool Capabilities::canSample(const Target& target, Aspect aspect) const {
    const auto support = formats.find(target.format);
    if (support == formats.end() || (isGl(dialect.api) && target.storage != Storage::Texture)) {
        return false;
    }
    const unsigned counts =
        aspect == Aspect::Stencil ? support->second.sampledStencil : support->second.sampledDepth;
    return (counts & target.samples) != 0;
}

Scene withDeviceFormats(Scene scene, const Capabilities& capabilities) {
    for (Target& target : scene.targets) {
        if (target.format == Format::Common) {
            target.format = capabilities.offers(Format::D24S8) ? Format::D24S8 : Format::D32S8;
        }
    }
    return scene;
}

std::optional<Lack> findLack(const Scene& scene, const Capabilities& capabilities) {
    return LackFinder(scene, capabilities).find();
}

} // namespace stencil
