#include "backends/features.hpp"
#include "backends/profile.hpp"

namespace stencil {
namespace {

bool isMinOrMax(ResolveMode mode) { return mode == ResolveMode::Min || mode == ResolveMode::Max; }

bool isPacked(const Target& target) { return hasStencil(target.format) && hasDepth(target.format); }

class FeatureFinder {
  public:
    explicit FeatureFinder(const Scene& scene) : scene_(scene) {}

    FeatureSet find() && {
        addRoute(scene_.route);
        for (const Target& target : scene_.targets) {
            addTarget(target);
        }
        for (const Command& command : scene_.commands) {
            std::visit(*this, command);
        }
        return used_;
    }

    void operator()(const Upload& upload) {
        if (upload.method != Upload::Method::Copy) {
            return;
        }
        const Rect extent = scene_.extentOf(upload.at);
        used_.set(Feature::UploadCopy);
        used_.addIf(upload.area.value_or(extent) != extent, Feature::PartialTransfer);
        used_.addIf(isPacked(scene_.targetOf(upload.at)) && !(upload.stencil && upload.depth),
                    Feature::UploadOneAspect);
        addCopyFromBuffer(scene_.targetOf(upload.at));
    }

    void operator()(const BeginPass& begin) {
        const PassInfo& pass = pass_.emplace(scene_, begin);
        used_.addIf(begin.layering == Layering::Layered, Feature::LayeredPass);
        used_.addIf(begin.layering == Layering::Layered && begin.layers != pass.target.layers,
                    Feature::LayerRange);
        if (begin.layering == Layering::Multiview) {
            used_.set(Feature::Multiview);
            used_.addIf(pass.target.storage == Storage::Cube, Feature::MultiviewCubes);
            used_.addIf(pass.target.samples > 1, Feature::MultiviewSamples);
            used_.addIf(begin.layers > 4, Feature::ManyViews);
            used_.addIf(begin.skippedViews != 0, Feature::ViewGaps);
        }
        used_.addIf(pass.area != pass.extent, Feature::PartialArea);
        used_.addIf(scene_.extentOf(pass.colorAt) != scene_.extentOf(begin.at),
                    Feature::UnequalAttachments);
        used_.addIf(begin.resolveTo && begin.layers > 1, Feature::LayeredResolves);
        used_.addIf(isPacked(pass.target) && pass.hasStencil != pass.hasDepth,
                    Feature::AttachOneAspect);
        for (const AspectUse& use : {begin.stencil, begin.depth}) {
            used_.addIf(use.load == LoadOp::DontCare || use.store == StoreOp::DontCare,
                        Feature::DontCare);
            used_.addIf(use.load == LoadOp::None, Feature::LoadNone);
            used_.addIf(use.store == StoreOp::None, Feature::StoreNone);
            used_.addIf(use.readOnly, Feature::ReadOnly);
            used_.addIf(begin.resolveTo && !(use.attached && use.writable()),
                        Feature::ResolvesBesideUnusedAspect);
            used_.addIf(use.resolve == ResolveMode::Any, Feature::ResolveAny);
            used_.addIf(use.resolve == ResolveMode::SampleZero, Feature::ResolveSampleZero);
        }
        used_.addIf(isMinOrMax(begin.stencil.resolve), Feature::StencilResolveMinMax);
        used_.addIf(isMinOrMax(begin.depth.resolve), Feature::DepthResolveMinMax);
        used_.addIf(begin.depth.resolve == ResolveMode::Average, Feature::DepthResolveAverage);
        if (isPacked(pass.target) && begin.stencil.resolve != begin.depth.resolve) {
            const bool alone = begin.stencil.resolve == ResolveMode::None ||
                               begin.depth.resolve == ResolveMode::None;
            used_.set(alone ? Feature::ResolveOneAspect : Feature::IndependentResolve);
        }
    }

    void operator()(const EndPass&) const {}

    void operator()(const SetState& set) {
        state_ = &set.state;
        used_.addIf(state_->sampleMask != kAllBits, Feature::SampleMask);
        used_.addIf(state_->depthBounds.has_value(), Feature::DepthBounds);
        used_.addIf(state_->polygonMode == PolygonMode::Line, Feature::PolygonLines);
        used_.addIf(state_->polygonMode == PolygonMode::Point, Feature::PolygonPoints);
        used_.addIf(state_->stencilTest, Feature::StencilTest);
        used_.addIf(state_->scissor || state_->viewport, Feature::Viewports);
        used_.addIf(state_->alphaToCoverage, Feature::AlphaToCoverage);
        used_.addIf(state_->cull == CullMode::Both, Feature::CullBoth);
        used_.addIf(state_->rasterizerDiscard, Feature::RasterizerDiscard);
        used_.addIf(state_->depthBias != DepthBias::None, Feature::DepthBias);
        used_.addIf(state_->depthClamp, Feature::DepthClamp);
        used_.addIf(state_->lineWidth > 1, Feature::WideLines);
        used_.addIf(state_->pointSize > 1, Feature::LargePoints);
    }

    void operator()(const Draw& draw) {
        addFaceValues(draw);
        addShader(draw.shader);
        used_.addIf(draw.mayBeRefused, Feature::RefusedDraws);
        if (!draw.mayBeRefused) {
            addWrites(state_->mayWriteStencil(), state_->mayWriteDepth());
        }
        used_.addIf(pass_->begin.layering == Layering::Layered, Feature::Layered);
        used_.addIf(draw.primitive == Primitive::Strip, Feature::Strips);
        used_.addIf(draw.primitive == Primitive::Fan, Feature::Fans);
        used_.addIf(!isPolygon(draw.primitive), Feature::LinesAndPoints);
        used_.addIf(isIndexed(draw.call), Feature::Indexed);
        used_.addIf(isIndirect(draw.call), Feature::Indirect);
        for (const Quad& quad : draw.quads) {
            used_.addIf(quad.depth < 0 || quad.depth > 1, Feature::DepthClip);
        }
        used_.addIf(draw.instances > 1, Feature::Instanced);
        used_.addIf(draw.occlusionQuery, Feature::Occlusion);
        used_.addIf(draw.queryState, Feature::StateQueries);
        used_.addIf(draw.condition.has_value(), Feature::Conditions);
    }

    void operator()(const Clear& clear) {
        used_.set(Feature::Clears);
        addWrites(clear.stencil.has_value(), clear.depth.has_value());
        used_.addIf(pass_->lacksAspectOf(clear), Feature::ClearsMissingAspect);
        used_.addIf(clear.layer.has_value(), Feature::ClearOneLayer);
        used_.addIf(clear.stencil && (~state_->front.writeMask & 0xFFU) != 0,
                    Feature::MaskedClears);
        used_.addIf(clear.condition.has_value(), Feature::Conditions);
    }

    void operator()(const ClearImage&) { used_.set(Feature::ImageClears); }

    void operator()(const Copy& copy) {
        const Target& from = scene_.targetOf(copy.from);
        const Rect extent = scene_.extentOf(copy.from);
        const bool oneAspect = isPacked(from) && !(copy.stencil && copy.depth);
        used_.addIf(copy.area.value_or(extent) != extent || scene_.extentOf(copy.to) != extent,
                    Feature::PartialTransfer);
        switch (copy.method) {
        case Copy::Method::Image: used_.set(Feature::ImageCopy); break;
        case Copy::Method::Buffer:
            used_.set(Feature::BufferCopy);
            addCopyFromBuffer(scene_.targetOf(copy.to));
            break;
        case Copy::Method::Blit:
            used_.set(Feature::Blit);
            used_.addIf(from.samples > 1, Feature::MultisampledBlits);
            break;
        }
        used_.addIf(copy.scissor.has_value(), Feature::ScissoredBlit);
        used_.addIf(copy.toWidth != 0 || copy.toHeight != 0 || copy.mirror,
                    Feature::StretchedBlits);
        used_.addIf(copy.condition.has_value(), Feature::ConditionalCopies);
        used_.addIf(oneAspect && copy.method != Copy::Method::Blit, Feature::CopyOneAspect);
    }

    void operator()(const Flush& flush) {
        used_.set(Feature::Submissions);
        used_.addIf(flush.window != WindowEvent::None, Feature::WindowEvents);
    }

  private:
    void addRoute(const Route& route) {
        used_.addIf(route.readBack == ReadBack::Copy, Feature::ReadCopy);
        used_.addIf(route.readBack == ReadBack::Sampling, Feature::Sampling);
        used_.addIf(route.readBack == ReadBack::TestDraws, Feature::TestDraws);
        for (const Api api : allOf<Api>()) {
            for (const RouteOption& option : profileOf(api).routeOptions) {
                if (option.feature && option.isUsedBy(route)) {
                    used_.set(*option.feature);
                }
            }
        }
    }

    void addCopyFromBuffer(const Target& to) {
        used_.addIf(to.storage == Storage::Renderbuffer, Feature::RenderbufferUploads);
        used_.addIf(to.samples > 1, Feature::MultisampledBufferCopies);
    }

    void addWrites(bool stencil, bool depth) {
        used_.addIf((stencil && pass_->hasStencil && !pass_->begin.stencil.writable()) ||
                        (depth && pass_->hasDepth && !pass_->begin.depth.writable()),
                    Feature::WritesReadOnly);
    }

    void addTarget(const Target& target) {
        used_.addIf(target.format == Format::S8, Feature::FormatS8);
        used_.addIf(target.format == Format::D16S8, Feature::FormatD16S8);
        used_.addIf(target.format == Format::D24S8, Feature::FormatD24S8);
        used_.addIf(target.format == Format::D32S8, Feature::FormatD32S8);
        used_.addIf(target.format >= Format::S1 && target.format <= Format::S16,
                    Feature::OtherWidths);
        used_.addIf(target.format >= Format::D15S1, Feature::Direct3d9Formats);
        used_.addIf(target.storage == Storage::Renderbuffer, Feature::Renderbuffers);
        used_.addIf(target.storage == Storage::Cube, Feature::Cubes);
        used_.addIf(target.storage == Storage::Window, Feature::WindowFramebuffer);
        used_.addIf(target.storage == Storage::Window && !isPacked(target),
                    Feature::OtherWindowFormats);
        used_.addIf(target.levels > 1, Feature::Levels);
        used_.addIf(target.layers > 1, Feature::Layers);
        used_.addIf(target.samples > 1, Feature::Multisample);
    }

    void addFaceValues(const Draw& draw) {
        if (!state_->stencilTest || !pass_->hasStencil) {
            return;
        }
        const FaceState& front = state_->front;
        const FaceState& back = state_->back;
        const bool showsFront = showsFace(draw, *state_, Face::Front);
        const bool showsBack = showsFace(draw, *state_, Face::Back);
        const bool differ = front.reference != back.reference ||
                            ((front.readMask ^ back.readMask) & 0xFFU) != 0 ||
                            ((front.writeMask ^ back.writeMask) & 0xFFU) != 0;
        used_.addIf(showsFront && showsBack && differ && !draw.mayBeRefused,
                    Feature::SeparateFaceValues);
        const auto isWide = [&](const FaceState& face) {
            return face.reference < 0 || face.reference >> stencilBitsOf(pass_->target.format) != 0;
        };
        used_.addIf((showsFront && isWide(front)) || (showsBack && isWide(back)),
                    Feature::WideReference);
    }

    void addShader(const Shader& shader) {
        used_.addIf(shader.discard, Feature::Discard);
        used_.addIf(shader.earlyTests, Feature::EarlyTests);
        used_.addIf(shader.effect == Effect::Absent, Feature::NoFragmentShader);
        used_.addIf(shader.effect == Effect::Depth, Feature::DepthOutput);
        used_.addIf(shader.effect == Effect::Mask, Feature::MaskOutput);
        used_.addIf(exportsReference(shader.effect), Feature::Export);
        used_.addIf(shader.effect == Effect::SampleExport, Feature::SampleShading);
        used_.addIf(shader.effect == Effect::Mark, Feature::Marks);
        if (shader.effect == Effect::Fetch) {
            addFetch(shader);
        }
    }

    void addFetch(const Shader& shader) {
        const Source& source = shader.source;
        // OpenGL ES forbids framebuffer fetch under early tests.
        if (scene_.route.framebufferFetch && !shader.earlyTests && readsOwnPixel(*pass_, source)) {
            return;
        }
        const Target& target = scene_.targetOf(source.at);
        const bool isCube = target.storage == Storage::Cube;
        used_.set(Feature::Sampling);
        used_.addIf(target.storage == Storage::Renderbuffer, Feature::SamplingRenderbuffers);
        used_.addIf(isCube && source.lookup == Lookup::Texel, Feature::FetchingCubeFaces);
        used_.addIf(isCube && source.lookup == Lookup::Nearest, Feature::SamplingCubes);
        used_.addIf(source.lookup != Lookup::Texel, Feature::Samplers);
        used_.addIf(source.lookup > Lookup::Nearest, Feature::GatherAndBorder);
        const BeginPass& begin = pass_->begin;
        if (source.at.target != begin.at.target || !(pass_->hasStencil || pass_->hasDepth)) {
            return;
        }
        const bool readOnly =
            begin.stencil.readOnly && (begin.depth.readOnly || !target.has(Aspect::Depth));
        used_.set(readOnly ? Feature::SamplingAttached : Feature::FeedbackLoops);
        used_.addIf((isCube && source.lookup != Lookup::Texel) ||
                        (!readOnly && pass_->attaches(source.at) && !readsOwnPixel(*pass_, source)),
                    Feature::ComplexFeedbackLoops);
    }

    static constexpr State kInitialState{};
    const Scene& scene_;
    const State* state_ = &kInitialState;
    std::optional<PassInfo> pass_;
    FeatureSet used_;
};

} // namespace

bool readsOwnPixel(const PassInfo& pass, const Source& source) {
    return pass.attaches(source.at) && pass.begin.layers == 1 && pass.target.samples == 1 &&
           pass.hasStencil && pass.hasDepth == pass.target.has(Aspect::Depth) &&
           pass.begin.stencil.load != LoadOp::None && source.swizzle == Swizzle::Identity &&
           source.lookup == Lookup::Texel;
}

FeatureSet featuresOf(const Scene& scene) { return FeatureFinder(scene).find(); }

std::vector<std::string> distinctiveFeaturesOf(const Scene& scene) {
    const FeatureSet used = featuresOf(scene);
    std::vector<std::string> titles;
    for (const FeatureInfo& info : featureTable()) {
        const bool isCommon =
            info.group == FeatureGroup::Basic || info.group == FeatureGroup::Format;
        if (used.has(info.feature) && !isCommon) {
            titles.emplace_back(info.title);
        }
    }
    std::sort(titles.begin(), titles.end());
    return titles;
}

} // namespace stencil
