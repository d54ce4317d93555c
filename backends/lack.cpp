#include "backends/lack.hpp"

#include "backends/lowering.hpp"

#include <fmt/format.h>

#include <bit>

namespace stencil {
namespace {

/// OpenGL ES 3.0 has multisampled renderbuffers, but no way to write or read one sample. It can run
/// a scene that uploads the same to all samples of a pixel, and shows the result by a resolve.
bool needsOnlyResolvedRenderbuffers(const Scene& scene) {
    const auto isTexture = [](const Target& target) {
        return target.samples > 1 && target.storage != Storage::Renderbuffer;
    };
    bool resolves = false;
    for (const Command& command : scene.commands) {
        const auto* pass = std::get_if<BeginPass>(&command);
        resolves = resolves || (pass != nullptr && pass->resolveTo);
        const auto* upload = std::get_if<Upload>(&command);
        if (upload != nullptr && scene.targetOf(upload->at).samples > 1 &&
            variesBySample(*upload)) {
            return false;
        }
    }
    return resolves && std::none_of(scene.targets.begin(), scene.targets.end(), isTexture);
}

bool hasOp(const FaceState& face, StencilOp op) {
    return face.fail == op || face.depthFail == op || face.pass == op;
}

std::string_view forbiddenIn(const Scene& scene, const ApiProfile& profile) {
    return profile.findForbidden != nullptr ? profile.findForbidden(scene) : "";
}

class LackFinder {
  public:
    LackFinder(const Scene& scene, const Capabilities& capabilities)
        : scene_(scene), capabilities_(capabilities), api_(capabilities.dialect.api),
          profile_(capabilities.profile()) {}

    std::optional<Lack> find() && {
        if (!scene_.isFor(api_)) {
            return Lack{fmt::format("the scene's \"apis\" leave out {}", titleOf(api_))};
        }
        FeatureSet used = featuresOf(scene_);
        if (!capabilities_.has(Feature::Multisample) && needsOnlyResolvedRenderbuffers(scene_)) {
            used.set(Feature::Multisample, false);
        }
        for (const FeatureInfo& info : featureTable()) {
            if (used.has(info.feature) && !capabilities_.has(info.feature)) {
                note(info.feature);
            }
        }
        if (const std::string_view what = forbiddenIn(scene_, profile_); !what.empty()) {
            note(Availability::Absent, what);
        }
        for (const Target& target : scene_.targets) {
            checkTarget(target);
        }
        for (const Command& command : scene_.commands) {
            std::visit(*this, command);
        }
        return lack_;
    }

    void operator()(const Upload& upload) {
        const Target& target = scene_.targetOf(upload.at);
        needs(upload.method != Upload::Method::Copy || supportOf(target).copiesWithBuffers(),
              "copies", target.format);
    }

    void operator()(const ClearImage& clear) {
        const Target& target = scene_.targetOf(clear.at);
        needs(supportOf(target).transfers, "image clears", target.format);
    }

    void operator()(const Copy& copy) {
        const Target& from = scene_.targetOf(copy.from);
        const Target& to = scene_.targetOf(copy.to);
        needs(supportOf(from).transfers, "copies", from.format);
        needs(copy.method != Copy::Method::Blit || supportOf(from).blits, "blits", from.format);
        needs(copy.method != Copy::Method::Buffer ||
                  (supportOf(from).copiesThroughBuffer && supportOf(from).trustsBuffers),
              "copies through a buffer", from.format);
        const bool isWholeImage = from.levels * from.layers * to.levels * to.layers == 1;
        if (profile_.copiesPlacesByAspect && !isWholeImage &&
            !capabilities_.has(Feature::CopyOneAspect)) {
            note(Feature::CopyOneAspect);
        }
    }

    void operator()(const Draw& draw) {
        // The plan would give both faces the same values, and the query would show that.
        if (draw.queryState && facesDiffer_ && !draw.mayBeRefused &&
            capabilities_.has(Feature::StateQueries) &&
            !capabilities_.has(Feature::SeparateFaceValues)) {
            note(std::max(profile_.availabilityOf(Feature::SeparateFaceValues),
                          Availability::Optional),
                 titleOf(Feature::SeparateFaceValues));
        }
        if (draw.shader.effect == Effect::Fetch) {
            Target source = scene_.targetOf(draw.shader.source.at);
            // The scene's features say how a cube may be read.
            source.storage = source.storage == Storage::Cube ? Storage::Texture : source.storage;
            needs(capabilities_.canSample(source, Aspect::Stencil),
                  "sampling stencil at this sample count", source.format);
        }
    }

    void operator()(const SetState& set) {
        facesDiffer_ = !set.state.sharesFaceValues();
        if (set.state.viewport) {
            checkViewport(*set.state.viewport);
        }
        for (const StencilOp op : capabilities_.lackedOps) {
            if (set.state.stencilTest &&
                (hasOp(set.state.front, op) || hasOp(set.state.back, op))) {
                note(Availability::Optional, fmt::format("the op {}", nameOf(op)));
            }
        }
    }

    void operator()(const BeginPass& begin) {
        pass_.emplace(scene_, begin);
        if (begin.layers > capabilities_.maxPassLayers) {
            note(Availability::Optional,
                 fmt::format("passes of more than {} layers", capabilities_.maxPassLayers));
        }
        checkDrawnClear(loadsPartOfView(*pass_));
    }

    void operator()(const Clear& clear) { checkDrawnClear(clearsPartOfView(*pass_, clear)); }

    // What these need does not depend on the format, so their features say it all.
    void operator()(const EndPass&) const {}
    void operator()(const Flush&) const {}

  private:
    void checkDrawnClear(bool isPartial) {
        if (isPartial && profile_.clearsWholeViewsOnly && pass_->begin.layers > 1 &&
            !capabilities_.has(Feature::Layered)) {
            note(Feature::Layered);
        }
    }

    void note(Feature lacking) {
        const Availability availability = capabilities_.requiredByVersion.has(lacking)
                                              ? Availability::Mandatory
                                              : profile_.availabilityOf(lacking);
        std::string_view what = titleOf(lacking);
        for (const auto& [foundation, features] : profile_.foundations) {
            what = features.has(lacking) ? foundation : what;
        }
        const auto tool = capabilities_.missingTools.find(lacking);
        what = tool != capabilities_.missingTools.end() ? tool->second : what;
        note(availability, what);
    }

    void note(Availability availability, std::string_view what) {
        const bool mandatory = availability == Availability::Mandatory;
        const bool replacesEarlier = !lack_ || (lack_->mandatory && !mandatory);
        if (availability == Availability::Ignored || !replacesEarlier) {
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
        const int least = profile_.leastRenderbufferSamples;
        const bool isLeastRenderbuffer = target.storage == Storage::Renderbuffer &&
                                         target.samples == least &&
                                         offered < static_cast<unsigned>(least);
        const unsigned required =
            profile_.mandatorySamples | capabilities_.samplesRequiredByVersion;
        return isLeastRenderbuffer || (required & target.samples) != 0;
    }

    void checkViewport(const Rect& viewport) {
        const int most = capabilities_.maxViewport;
        if (std::max(viewport.width, viewport.height) > most ||
            !Rect{-most, -most, 3 * most - 1, 3 * most - 1}.contains(viewport)) {
            note(Availability::Optional, fmt::format("viewports beyond {}", most));
        }
    }

    void checkSize(const Target& target) {
        const int side = std::max(target.width, target.height);
        if (side > capabilities_.maxSize) {
            note(Availability::Optional,
                 fmt::format("targets larger than {}", capabilities_.maxSize));
        }
        if (target.layers > capabilities_.maxLayers) {
            note(Availability::Optional,
                 fmt::format("more than {} layers", capabilities_.maxLayers));
        }
        checkViewport({0, 0, static_cast<int>(std::bit_ceil(static_cast<unsigned>(side))), 1});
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
        const FormatSupport& color = capabilities_.formats.at(Format::None);
        const unsigned colorCounts = capabilities_.has(Feature::Multisample)
                                         ? color.textureSamples
                                         : color.renderbufferSamples;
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
        checkSize(target);
        needs(target.storage != Storage::Cube || support.cubes, "cubes", target.format);
        needs(target.samples == 1 || target.layers == 1 || support.multisampledLayers,
              "multisampled arrays", target.format);
        if (target.has(Aspect::Stencil) && target.storage == Storage::Texture) {
            needs(scene_.route.readBack != ReadBack::Sampling ||
                      capabilities_.canSample(target, Aspect::Stencil),
                  "sampling stencil at this sample count", target.format);
        }
        needs(scene_.route.readBack != ReadBack::Copy || support.copiesWithBuffers(), "copies",
              target.format);
    }

    const Scene& scene_;
    const Capabilities& capabilities_;
    Api api_;
    const ApiProfile& profile_;
    std::optional<PassInfo> pass_;
    bool facesDiffer_ = false;
    std::optional<Lack> lack_;
};

} // namespace

std::optional<Lack> findLack(const Scene& scene, const Capabilities& capabilities) {
    return LackFinder(scene, capabilities).find();
}

bool canExpress(Api api, const Scene& scene) {
    FeatureSet used = featuresOf(scene);
    if (profileOf(api).leastRenderbufferSamples > 0 && needsOnlyResolvedRenderbuffers(scene)) {
        used.set(Feature::Multisample, false);
    }
    return scene.isFor(api) && forbiddenIn(scene, profileOf(api)).empty() &&
           std::none_of(featureTable().begin(), featureTable().end(), [&](const FeatureInfo& info) {
               return used.has(info.feature) &&
                      profileOf(api).availabilityOf(info.feature) == Availability::Absent;
           });
}

} // namespace stencil
